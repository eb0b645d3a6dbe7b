use obj_util::{ErrorKind, flatten, flatten_with, get, unflatten};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::{any_value, assert_same, parse, seeded};

#[test]
fn the_stored_format_opens_and_is_written_again() {
    let flat = parse(include_str!("../formats/flattened.json"));
    let doc = json!({
        "name": "demo", "ports": [80, 443], "grid": [[{"on": true}]], "rooms": {"12": null},
        "files": {"app.log": 1, "app": {"log": 2}},
        "": {"a[0]": []}, "/etc": {"a/b": {}}, "line\nbreak": "é",
    });
    assert_same(&unflatten(&flat).unwrap(), &doc);
    assert_same(&flatten(&doc), &flat);
}

#[test]
fn a_root_with_no_children() {
    for (doc, flat) in [("{}", "{}"), ("[]", r#"{"":[]}"#), ("null", r#"{"":null}"#)] {
        assert_eq!(flatten(&parse(doc)), parse(flat));
        assert_eq!(unflatten(parse(flat)), Ok(parse(doc)));
    }
}

#[test]
fn indices_may_sort_as_text() {
    let doc = json!({"v": Value::from_iter(0..25)});
    let mut flat = flatten(&doc);
    flat.sort_all_objects();
    assert_eq!(unflatten(flat), Ok(doc));
}

#[test]
fn refusals_name_the_place() {
    let check = |flat: Value, kind, message: &str| {
        let error = unflatten(flat).unwrap_err();
        assert_eq!(error.kind(), kind, "{error}");
        assert!(error.to_string().contains(message), "{error}");
    };
    let conflict = ErrorKind::Conflict;
    check(json!({"a": 1, "a.b": 2}), conflict, "`a.b`: another key already makes `a` a whole");
    check(json!({"a": {}, "a.b": 2}), conflict, "`a` a whole value (an object)");
    check(json!({".a.b": 1, "a": 2}), conflict, "`a`: another key already makes `a` an object");
    check(json!({"a.0": 1, "a[0]": 2}), conflict, "makes `a` an object");
    check(json!({"[0]": 1, "b": 2}), conflict, "makes the root an array");
    check(json!({"/a/b": 1, "a.b": 1}), conflict, "makes `a.b` a whole value (a number)");
    check(json!({"": 1, "a": 2}), conflict, "makes the root a whole value");
    check(json!({"a": 0, "m[0].v[0]": 1, "m[0].v[2]": 1}), ErrorKind::Hole, "gives `m[0].v[1]`");
    check(json!({"v[4000000000]": 1}), ErrorKind::Hole, "goes on to index 4000000000");
    check(json!({"v[99999999999999999999999]": 1}), ErrorKind::InvalidPath, "expected an index");
    check(
        json!({"v[-1]": 1}),
        ErrorKind::InvalidPath,
        "`v[-1]`: an index must count from the start",
    );
    check(json!([1]), ErrorKind::WrongType, "cannot unflatten an array of length 1");
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn flatten_then_unflatten(doc in any_value()) {
        let flat = flatten(&doc);
        assert_same(&unflatten(&flat).unwrap(), &doc);
        assert_same(&unflatten(flatten_with(&doc, |_, value| value.is_object())).unwrap(), &doc);

        let leaves = flat.as_object().unwrap();
        prop_assert!(leaves.iter().all(|(path, leaf)| get(&doc, path) == Some(leaf)));
        let backwards: Value = leaves.clone().into_iter().rev().collect();
        prop_assert_eq!(unflatten(backwards), Ok(doc));
    }
}
