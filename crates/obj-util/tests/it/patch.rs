//! RFC 6902 patches of a `Value`.

use obj_util::{ErrorKind, diff, patch, path};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::{any_value, assert_same, in_objects, keeps_order, parse, seeded};

#[track_caller]
fn check_refused(doc: &Value, operations: Value, kind: ErrorKind, message: &str) {
    let mut patched = doc.clone();
    let error = patch(&mut patched, &operations).unwrap_err();
    assert_eq!(error.kind(), kind, "{error}");
    assert!(error.to_string().contains(message), "{error}");
    assert_same(&patched, doc);
}

#[test]
fn keys_keep_their_order() {
    let mut doc = parse(r#"{"d": 1, "c": 2, "b": 3, "a": 4}"#);
    let operations = json!([
        {"op": "remove", "path": "/d"},
        {"op": "add", "path": "/b", "value": 0},
        {"op": "move", "from": "/c", "path": "/e"},
        {"op": "move", "from": "/b", "path": "/b"},
        {"op": "test", "path": "/a", "value": 4.0},
    ]);
    patch(&mut doc, &operations).unwrap();
    let wanted = if keeps_order() { r#"{"b":0,"a":4,"e":2}"# } else { r#"{"a":4,"b":0,"e":2}"# };
    assert_eq!(doc.to_string(), wanted);
}

#[test]
fn an_error_names_the_operation_and_changes_nothing() {
    let doc = json!({"a": {"b": 1}, "list": [1], "gone": 0});
    let cases = [
        (json!(7), ErrorKind::InvalidPatch, "operation 2: expected an object, found a number"),
        (json!({"op": "add", "path": "/x"}), ErrorKind::InvalidPatch, "it has no `value`"),
        (json!({"op": "drop", "path": "/a"}), ErrorKind::InvalidPatch, "`op` must be add"),
        (json!({"op": "remove", "path": "a.b"}), ErrorKind::InvalidPatch, "a JSON pointer"),
        (json!({"op": "remove", "path": ""}), ErrorKind::RootRemoval, "the root"),
        (json!({"op": "remove", "path": "/x"}), ErrorKind::MissingKey, "2 (remove /x): cannot"),
        (json!({"op": "add", "path": "/x/y", "value": 1}), ErrorKind::MissingKey, "no key \"x\""),
        (json!({"op": "add", "path": "/list/2", "value": 1}), ErrorKind::OutOfRange, "length 1"),
        (json!({"op": "move", "from": "/a", "path": "/a/c"}), ErrorKind::InvalidPath, "itself"),
        (json!({"op": "test", "path": "/a/b", "value": "1"}), ErrorKind::TestFailed, "found 1,"),
    ];
    for (operation, kind, message) in cases {
        check_refused(&doc, json!([{"op": "remove", "path": "/gone"}, operation]), kind, message);
    }
    check_refused(&doc, json!({}), ErrorKind::InvalidPatch, "an array of operations");

    let error = patch(&mut doc.clone(), &json!([{"op": "remove", "path": "/a/c"}])).unwrap_err();
    assert_eq!((error.path(), error.segment()), (Some(&path!["a", "c"]), Some(1)));
    assert!(error.is_absent());
}

#[test]
fn a_patch_keeps_to_the_limits() {
    let doubling = json!({"op": "copy", "from": "", "path": "/-"});
    let doc = json!(["x".repeat(64_000)]);
    check_refused(&doc, vec![doubling; 40].into(), ErrorKind::Limit, "limit of 2000000 nodes");

    let doc = Value::from_iter([("deep", in_objects(999, json!(1))), ("to", json!({}))]);
    for op in ["move", "copy"] {
        let sinking = json!([{"op": op, "from": "/deep", "path": "/to/deep"}]);
        let error = patch(&mut doc.clone(), &sinking).unwrap_err();
        assert!(error.to_string().ends_with("past the limit of 1000 levels"), "{error}");
    }
}

fn any_operation() -> impl Strategy<Value = Value> {
    let pointer = || "(/(a|b|0|1|-|01)){0,2}";
    ("add|add|remove|replace|move|copy|test", pointer(), pointer(), any_value()).prop_map(
        |(op, path, from, value)| json!({"op": op, "path": path, "from": from, "value": value}),
    )
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn each_operation_agrees_with_json_patch(
        (a, b) in (any_value(), any_value()),
        operations in prop::collection::vec(any_operation(), 8),
    ) {
        let mut ours = json!({"a": a, "b": [b, {}]});
        for operation in operations {
            let (operations, mut theirs) = (json!([operation]), ours.clone());
            let parsed: json_patch::Patch = serde_json::from_value(operations.clone())?;
            let is_applied = json_patch::patch(&mut theirs, &parsed).is_ok();
            let wanted = if is_applied { theirs } else { ours.clone() };
            // json-patch refuses to move the root onto itself, which the RFC allows.
            if operation["op"] == "move" && operation["from"] == "" && operation["path"] == "" {
                continue;
            }
            prop_assert_eq!(patch(&mut ours, &operations).is_ok(), is_applied, "{}", operations);
            prop_assert_eq!(&ours, &wanted, "{}", operations);
        }
    }

    #[test]
    fn the_patch_of_a_diff_gives_the_new_value(old in any_value(), new in any_value()) {
        let mut patched = old.clone();
        patch(&mut patched, &diff(&old, &new).to_patch())?;
        prop_assert_eq!(patched, new);
    }
}
