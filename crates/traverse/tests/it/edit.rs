use serde_json::{Value, json};
use traverse::{Edit, EntryMut, Walk, path};

use crate::support::nest;

fn remove_null(entry: &mut EntryMut<'_>) -> Edit {
    if entry.value().is_null() { Edit::Remove } else { Edit::Keep }
}

#[test]
fn a_removal_skips_nothing_and_paths_stay_as_they_were() {
    let (mut doc, mut seen) = (json!({"x/s": [null, null, 5, null, null]}), Vec::new());
    let edits = Walk::new().edit(&mut doc, |entry| {
        seen.push(entry.path());
        remove_null(entry)
    });
    assert_eq!((edits, doc), (4, json!({"x/s": [5]})));
    assert_eq!(seen, Vec::from_iter((0..5_usize).map(|index| path!["x/s", index])));
}

#[test]
fn other_keys_keep_their_order_at_any_depth() {
    for depth in [0, 200] {
        let mut doc = nest(depth, json!({"north": null, "east": 2, "south": [null, 3], "west": 4}));
        Walk::new().edit(&mut doc, remove_null);
        let wanted = nest(depth, json!({"east": 2, "south": [3], "west": 4}));
        assert_eq!(doc.to_string(), wanted.to_string());
    }
}

#[test]
fn replace_skip_and_stop() {
    let (mut doc, mut seen) = (json!([[0], [1], [2, 3], 4]), Vec::new());
    let edits = Walk::new().nested(true).edit(&mut doc, |entry| {
        seen.push(entry.pointer().to_owned());
        match entry.pointer() {
            "/0" => Edit::Replace(json!([[9]])),
            "/1" => Edit::SkipSubtree,
            "/2/0" => Edit::Stop,
            _ => Edit::Keep,
        }
    });
    assert_eq!(seen, ["/0", "/1", "/2", "/2/0"]);
    assert_eq!((edits, doc), (1, json!([[[9]], [1], [2, 3], 4])));
}

#[test]
fn a_change_in_place_is_walked_unless_it_was_a_leaf() {
    let mut doc = json!([[1], 2]);
    Walk::new().nested(true).edit(&mut doc, |entry| {
        match entry.value_mut() {
            Value::Array(items) => items.push(json!(3)),
            leaf => *leaf = json!({"was": leaf}),
        }
        Edit::Keep
    });
    assert_eq!(doc, json!([[{"was": 1}, {"was": 3}], {"was": 2}]));
}

#[test]
fn nothing_is_offered_after_a_stop() {
    let mut doc = json!([[0, 1], 2]);
    let walk = Walk::new().nested(true).contents_first(true);
    walk.edit(&mut doc, |entry| if entry.value() == 1 { Edit::Stop } else { Edit::Remove });
    assert_eq!(doc, json!([[1], 2]));
}

#[test]
fn what_read_entry_leaves_out_is_not_edited() {
    let public = Walk::new().read_entry(|container| {
        let members = container.as_object().into_iter().flatten();
        members.filter(|(name, _)| !name.starts_with('_')).map(|(k, v)| (k.into(), v)).collect()
    });
    let mut doc = json!({"_id": 1, "m": {"_rev": 2, "x": 3}});
    public.edit(&mut doc, |_| Edit::Remove);
    assert_eq!(doc, json!({"_id": 1, "m": {"_rev": 2}}));
}

#[test]
fn a_scalar_root_has_nothing_to_edit() {
    let mut doc = json!(1);
    assert_eq!((Walk::new().edit(&mut doc, |_| Edit::Remove), doc), (0, json!(1)));
}

#[test]
fn a_panic_in_the_callback_loses_nothing_at_any_depth() {
    for depth in [1, 200] {
        let mut doc = nest(depth, json!({"a": null, "b": 1, "c": null, "d": [2]}));
        let edit = std::panic::AssertUnwindSafe(|| {
            Walk::new().edit(&mut doc, |entry| {
                assert_ne!(entry.value(), 1, "on purpose");
                remove_null(entry)
            })
        });
        let payload = std::panic::catch_unwind(edit).unwrap_err();
        assert!(payload.downcast_ref::<String>().unwrap().contains("on purpose"));
        assert_eq!(nest(depth, json!({"b": 1, "c": null, "d": [2]})), doc);
    }
}

#[test]
fn an_edit_sees_each_key_as_it_was() {
    let (mut doc, mut keys) = (json!({"a": [null, 1], "b": 2}), Vec::new());
    Walk::new().edit(&mut doc, |entry| {
        keys.push(entry.key().to_string());
        remove_null(entry)
    });
    assert_eq!(keys, ["0", "1", "b"]);
}
