//! Chains of edits, and patches.

use obj_path::{Path, Segment};
use obj_text::{Document, ErrorKind};
use proptest::prelude::*;
use proptest::sample::Index;
use serde_json::{Value, json};

use crate::agreement::{beyond, checked, path_into};
use crate::{messy, random_spec};

#[test]
fn each_step_sees_the_ones_before() {
    let doc = Document::parse("{\n  \"a\": [1, 2], // list\n  \"b\": 0\n}").unwrap();
    let mut editor = doc.edit();
    editor.insert("a[0]", 0).unwrap().del("a[1]").unwrap().set("a[-1]", 5).unwrap();
    editor.set("c", json!({"d": [1]})).unwrap().set("c.d[-]", 2).unwrap().del("b").unwrap();
    let wanted = "{\n  \"a\": [0, 5], // list\n  \"c\": {\n    \"d\": [1, 2]\n  }\n}";
    assert_eq!(editor.finish().unwrap().to_string(), wanted);
}

#[test]
fn a_moved_entry_takes_its_comments_and_its_layout_along() {
    let text = "{\n  // the pool\n  \"pool\": {\n    \"size\": [1,2] // max\n  }, // end\n  \"db\": {\n    \"a\": 1\n  }\n}";
    let doc = Document::parse(text).unwrap();
    let moved = "// the pool\n    \"pool\": {\n      \"size\": [1,2] // max\n    } // end\n  }\n}";
    let edited = doc.edit().move_to("pool", "db.pool").unwrap().finish().unwrap();
    assert_eq!(edited.to_string(), format!("{{\n  \"db\": {{\n    \"a\": 1,\n    {moved}"));
    let edited =
        doc.edit().del("db").unwrap().move_to("pool", "new.pool").unwrap().finish().unwrap();
    assert_eq!(
        edited.to_string(),
        format!("{{\n  \"new\": {{\n    {}", moved.replace("1,2", "1, 2"))
    );
}

#[test]
fn a_new_member_comes_before_the_first_use_of_a_repeated_key() {
    let doc = Document::parse(r#"{"b": {"x": 1}, "c": 2, "a": 0, "a": 1}"#).unwrap();
    let edited = doc.edit().move_to("b.x", "x").unwrap().move_to("x", "c").unwrap().finish();
    assert_eq!(edited.unwrap().to_string(), r#"{"b": {}, "c": 1, "a": 0, "a": 1}"#);
}

#[test]
fn bad_steps_say_why() {
    let doc = Document::parse(r#"{"a": {"b": 1}}"#).unwrap();
    let mut editor = doc.edit();
    assert!(editor.del("a.c").unwrap_err().is_absent());
    assert_eq!(
        editor.move_to("a", "a.c").unwrap_err().to_string(),
        "cannot move `a` into itself, to `a.c`"
    );
    assert!(
        editor.set("a[-]", 1).unwrap_err().to_string().contains("[-] appends only to an array")
    );
    for float in [f64::NAN, f64::NEG_INFINITY] {
        let error = doc.set("x", Some([(1, float)])).unwrap_err();
        assert_eq!(error.to_string(), format!("cannot set `x`: {float} is not a JSON number"));
    }
    assert!(!editor.finish().unwrap().is_changed());
}

#[test]
fn many_steps_in_one_long_array() {
    let mut model: Vec<usize> = (0..3_000).collect();
    let text = json!(model).to_string();
    let doc = Document::parse(&text).unwrap();
    let mut editor = doc.edit();
    for step in 0..6_000 {
        let (from, to) = (step * 7_919 % model.len(), step * 104_729 % model.len());
        match step % 3 {
            0 => editor.del(from).map(|_| _ = model.remove(from)),
            1 => editor.insert(to, step).map(|_| model.insert(to, step)),
            _ => editor.move_to(from, to).map(|_| {
                let moved = model.remove(from);
                model.insert(to, moved);
            }),
        }
        .unwrap();
    }
    assert_eq!(editor.finish().unwrap().to_string(), json!(model).to_string());
}

fn patched(text: &str, patch: &Value) -> Result<String, obj_text::Error> {
    let patch = patch.to_string();
    Ok(Document::parse(text)?.patch(Document::parse(&patch)?.root())?.to_string())
}

#[test]
fn a_patch_has_six_operations() {
    let patch = json!([
        {"op": "test", "path": "/a", "value": [1.0, 2]},
        {"op": "add", "path": "/a/-", "value": 3},
        {"op": "remove", "path": "/a/0"},
        {"op": "copy", "from": "/a", "path": "/c"},
        {"op": "replace", "path": "/c/0", "value": null},
        {"op": "move", "from": "/b", "path": "/a/0"},
    ]);
    let edited = patched(r#"{"a": [1, 2] /* a */, "b": 1E5}"#, &patch).unwrap();
    assert_eq!(edited, r#"{"a": [1E5, 2, 3] /* a */, "c": [null, 3] /* a */}"#);
}

#[test]
fn a_failed_patch_names_the_operation() {
    for (operation, kind, part) in [
        (
            json!({"op": "test", "path": "/a", "value": 2}),
            ErrorKind::TestFailed,
            "(test /a): found 1",
        ),
        (json!({"op": "add", "path": "/b/c", "value": 2}), ErrorKind::MissingKey, "(add /b/c)"),
        (json!({"op": "replace", "path": "/b", "value": 2}), ErrorKind::MissingKey, "no key \"b\""),
        (json!({"op": "add", "path": "a", "value": 2}), ErrorKind::InvalidPatch, "JSON pointer"),
        (json!({"op": "add", "path": "/a"}), ErrorKind::InvalidPatch, "no `value`"),
        (json!({"op": "put", "path": "/a"}), ErrorKind::InvalidPatch, "must be add"),
        (json!(7), ErrorKind::InvalidPatch, "found a number"),
    ] {
        let patch = json!([{"op": "add", "path": "/z", "value": 0}, operation]);
        let error = patched(r#"{"a": 1}"#, &patch).unwrap_err();
        let message = error.to_string();
        assert!(
            error.kind() == kind && message.contains("operation 2") && message.contains(part),
            "{message}"
        );
    }
}

#[test]
fn copies_meet_the_growth_limit() {
    let text = json!(["x".repeat(1 << 20)]).to_string();
    let pair =
        [json!({"op": "copy", "from": "/0", "path": "/0"}), json!({"op": "remove", "path": "/0"})];
    let patch = pair.into_iter().cycle().take(400).collect();
    assert_eq!(patched(&text, &patch).unwrap_err().kind(), ErrorKind::Limit);
}

/// What [`obj_text::Editor::insert`] does.
fn insert(doc: &mut Value, path: &Path, value: Value) -> Option<()> {
    if let Some(Value::Array(items)) =
        path.parent().and_then(|parent| obj_util::get_mut(doc, parent))
    {
        let index = path.last()?.index_in(items.len()).filter(|&index| index <= items.len())?;
        items.insert(index, value);
        return Some(());
    }
    obj_util::set(doc, path, value).ok().map(drop)
}

fn step() -> impl Strategy<Value = (u8, Index, Index, Vec<Segment<'static>>, Value)> {
    (0..5_u8, any::<Index>(), any::<Index>(), beyond(), random_spec::document())
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn steps_agree_with_edits_of_a_value((mut value, text) in messy::document(), steps in prop::collection::vec(step(), 1..10)) {
        let doc = Document::parse(&text).unwrap();
        let mut editor = doc.edit();
        for (verb, from, to, beyond, new) in steps {
            let (from, to, mut next) = (path_into(&value, from, &[]), path_into(&value, to, &beyond), value.clone());
            let (ours, theirs) = match verb {
                0 => (editor.set(&to, &new), obj_util::set(&mut next, &to, new).ok().map(drop)),
                1 => (editor.insert(&to, &new), insert(&mut next, &to, new)),
                2 => (editor.del(&from), obj_util::del(&mut next, &from).ok().flatten().map(drop)),
                _ if to.starts_with(&from) => (editor.move_to(&from, &to), from.same_place(&to).then_some(())),
                _ => (editor.move_to(&from, &to), obj_util::del(&mut next, &from).unwrap().and_then(|moved| insert(&mut next, &to, moved))),
            };
            prop_assert_eq!(ours.is_ok(), theirs.is_some(), "step {} from {} to {}", verb, from, to);
            value = if theirs.is_some() { next } else { value };
            checked(&editor.finish().unwrap(), &value);
        }
    }
}
