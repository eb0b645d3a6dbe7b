use std::panic::{AssertUnwindSafe, catch_unwind};

use obj_util::{ArrayMerge, ErrorKind, MergeOptions, merge, merge_with};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::{any_value, assert_same, in_objects, seeded};

fn merged(options: &MergeOptions, mut doc: Value, other: Value) -> Value {
    let mut by_reference = doc.clone();
    options.merge(&mut by_reference, &other);
    options.merge(&mut doc, other);
    assert_same(&by_reference, &doc);
    doc
}

fn arrays(rule: &str) -> MergeOptions {
    MergeOptions::new().arrays(rule.parse().unwrap())
}

#[test]
fn each_rule_for_arrays() {
    let check = |rule, wanted: Value| {
        let (ours, theirs) = (json!([{"id": 1, "a": 1}, {"id": 2}]), json!([{"id": 2, "b": 2}]));
        assert_eq!(merged(&arrays(rule), json!({"v": ours}), json!({"v": theirs}))["v"], wanted);
    };
    check("replace", json!([{"id": 2, "b": 2}]));
    check("concat", json!([{"id": 1, "a": 1}, {"id": 2}, {"id": 2, "b": 2}]));
    check("index", json!([{"id": 2, "a": 1, "b": 2}, {"id": 2}]));
    check("key=id", json!([{"id": 1, "a": 1}, {"id": 2, "b": 2}]));
    assert_eq!(merged(&arrays("index"), json!([1]), json!([null, 3])), json!([null, 3]));
}

#[test]
fn ids_match_by_value_and_the_rest_is_appended() {
    let ours = json!([{"id": 1}, {"id": 1}, {"id": {"a": 1, "b": 2}}, {"x": 0}, 5]);
    let theirs =
        json!([{"id": 1.0, "n": 1}, {"id": {"b": 2, "a": 1}, "n": 2}, {"id": "1"}, {"x": 0}, 5]);
    let wanted = json!([
        {"id": 1.0, "n": 1}, {"id": 1}, {"id": {"a": 1, "b": 2}, "n": 2}, {"x": 0}, 5,
        {"id": "1"}, {"x": 0}, 5,
    ]);
    assert_eq!(merged(&arrays("key=id"), ours, theirs), wanted);
}

#[test]
fn array_rules_print_and_parse() {
    for text in ["replace", "concat", "index", "key=a=b"] {
        assert_eq!(text.parse::<ArrayMerge>().unwrap().to_string(), text);
    }
    for text in ["", "append", "key", "key="] {
        let error = text.parse::<ArrayMerge>().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Syntax);
        assert!(error.to_string().ends_with("expected replace, concat, index or key=NAME"));
    }
}

#[test]
fn values_at_the_depth_are_replaced_whole() {
    let at = |depth| {
        let options = arrays("concat").null_deletes(true).depth(depth);
        let ours = json!({"m": {"a": 1, "b": 1}, "v": [1], "x": 1});
        merged(&options, ours, json!({"m": {"a": null}, "v": [2], "x": null}))
    };
    assert_eq!(at(0), json!({"m": {"a": null}, "v": [2], "x": null}));
    assert_eq!(at(1), json!({"m": {"a": null}, "v": [2]}));
    assert_eq!(at(2), json!({"m": {"b": 1}, "v": [1, 2]}));
}

#[test]
fn null_deletes_keeps_the_order_of_the_rest() {
    let members = |keys: &mut dyn Iterator<Item = u32>, value: Value| -> Value {
        keys.map(|key| (key.to_string(), value.clone())).collect()
    };
    for doomed in [2, 40] {
        let (ours, theirs) =
            (members(&mut (0..50), json!(1)), members(&mut (0..doomed), Value::Null));
        let left = merged(&MergeOptions::new().null_deletes(true), ours, theirs);
        assert_same(&left, &members(&mut (doomed..50), json!(1)));
    }
}

#[test]
fn the_callback_sees_each_collision_in_order() {
    let (mut doc, mut seen) = (json!({"a": {"v": [1, 2]}, "b": 1, "c": 1}), Vec::new());
    let other = json!({"a": {"v": [3]}, "b": {"x": null}, "c": null, "d": 1});
    arrays("index").null_deletes(true).merge_with(&mut doc, other, |key, ours, theirs| {
        seen.push(format!("{key} {ours} {theirs}"));
        ours
    });
    assert_eq!(seen, ["0 1 3", "b 1 {}"]);
    assert_eq!(doc, json!({"a": {"v": [1, 2]}, "b": 1, "d": 1}));
}

#[test]
fn a_panic_in_the_callback_loses_no_other_value() {
    let mut doc = in_objects(100, json!({"a": 1, "b": 2}));
    let other = in_objects(100, json!({"a": 3}));
    let attempt = AssertUnwindSafe(|| merge_with(&mut doc, &other, |_, _, _| panic!("refused")));
    assert!(catch_unwind(attempt).is_err());
    assert_eq!(doc, in_objects(100, json!({"a": null, "b": 2})));
}

fn by_the_rule(ours: &Value, theirs: &Value) -> Value {
    let (Some(mut members), Some(others)) = (ours.as_object().cloned(), theirs.as_object()) else {
        return theirs.clone();
    };
    for (key, value) in others {
        members.insert(key.clone(), by_the_rule(&ours[key], value));
    }
    members.into()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn objects_merge_and_all_else_is_replaced(mut doc in any_value(), other in any_value()) {
        let wanted = by_the_rule(&doc, &other);
        merge(&mut doc, &other);
        assert_same(&doc, &wanted);
    }

    #[test]
    fn null_deletes_is_rfc_7396(mut doc in any_value(), patch in any_value()) {
        let found = merged(&MergeOptions::new().null_deletes(true), doc.clone(), patch.clone());
        json_patch::merge(&mut doc, &patch);
        prop_assert_eq!(found, doc);
    }

    #[test]
    fn a_deep_merge_is_the_same_as_a_shallow_one(
        doc in any_value(),
        other in any_value(),
        rule in "replace|concat|index|key=a",
        null_deletes: bool,
        depth in 60..68_usize,
    ) {
        let options = MergeOptions::new().arrays(rule.parse()?).null_deletes(null_deletes);
        let under = |depth| merged(&options, in_objects(depth, doc.clone()), in_objects(depth, other.clone()));
        assert_same(&under(depth + 1), &in_objects(depth, under(1)));
    }
}

#[test]
fn booleans_identify_elements_too() {
    let mut doc = json!([{"on": true, "a": 1}, {"on": false, "a": 2}]);
    let by_key = obj_util::MergeOptions::new().arrays("key=on".parse().unwrap());
    by_key.merge(&mut doc, json!([{"on": false, "b": 3}]));
    assert_eq!(doc, json!([{"on": true, "a": 1}, {"on": false, "a": 2, "b": 3}]));
}

#[test]
fn elements_that_share_a_key_pair_off_in_order() {
    let options = MergeOptions::new().arrays(ArrayMerge::Key("port".into()));
    let ports = json!([{"port": 514, "proto": "TCP"}, {"port": 514, "proto": "UDP"}]);
    let mut doc = ports.clone();
    options.merge(&mut doc, &ports);
    assert_eq!(doc, ports);
    options.merge(&mut doc, json!([{"port": 514}, {"port": 514, "n": 2}, {"port": 514}]));
    assert_eq!((&doc[1]["n"], &doc[2]), (&json!(2), &json!({"port": 514})));
}
