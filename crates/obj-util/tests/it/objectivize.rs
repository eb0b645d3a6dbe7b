//! What objectivize documents, heading by heading.

use obj_util::*;
use serde_json::{Value, json};

fn sample() -> Value {
    json!({"a": {"b": {"c": 1, "d": 2}}})
}

fn double(value: &Value) -> i64 {
    value.as_i64().unwrap() * 2
}

#[test]
fn get_and_has() {
    let doc = sample();
    assert_eq!(get(&doc, "a"), Some(&json!({"b": {"c": 1, "d": 2}})));
    assert_eq!(get(&doc, "a.b"), Some(&json!({"c": 1, "d": 2})));
    assert_eq!(get(&doc, ["a", "b", "d"]), Some(&json!(2)));
    assert_eq!(get(&doc, "c"), None);
    assert_eq!(get_or(&doc, "c", &json!("fallback")), "fallback");
    assert!(has(&doc, "a.b.c") && !has(&doc, "a.b.c.d"));
}

#[test]
fn set_replaces_adds_and_stops_at_a_scalar() {
    let after = |path, value| {
        let mut doc = sample();
        (set(&mut doc, path, value).is_ok(), doc)
    };
    assert_eq!(after("a.b", json!([1, 2, 3])), (true, json!({"a": {"b": [1, 2, 3]}})));
    assert_eq!(after("a.d", json!(true)), (true, json!({"a": {"b": {"c": 1, "d": 2}, "d": true}})));
    assert_eq!(after("a.b.c.d", json!("value")), (false, sample()));
}

#[test]
fn update_needs_a_value_of_any_kind() {
    let mut doc = sample();
    update(&mut doc, "a.b.c", |n| double(&n)).unwrap();
    assert!(update(&mut doc, "a.b.c.d", |n| double(&n)).is_err());
    assert_eq!(doc, json!({"a": {"b": {"c": 2, "d": 2}}}));

    let mut falsy = json!({"n": 0});
    update(&mut falsy, "n", |_| 1).unwrap();
    assert_eq!(falsy, json!({"n": 1}));
}

#[test]
fn del_and_generate() {
    let mut doc = sample();
    assert_eq!(del(&mut doc, "a.b.c"), Ok(Some(json!(1))));
    assert_eq!(doc, json!({"a": {"b": {"d": 2}}}));
    assert_eq!(generate("a.b.c", 1), Ok(json!({"a": {"b": {"c": 1}}})));
}

#[test]
fn merge_with_and_without_a_callback() {
    let (left, right) = (json!({"a": {"b": 1}}), json!({"a": {"b": 2, "c": 3}}));
    let (mut plain, mut paired) = (left.clone(), left);
    merge(&mut plain, &right);
    merge_with(&mut paired, &right, |_, ours, theirs| json!([ours, theirs]));
    assert_eq!(plain, right);
    assert_eq!(paired, json!({"a": {"b": [1, 2], "c": 3}}));
}

#[test]
fn destructure() {
    assert_eq!(flatten(&sample()), json!({"a.b.c": 1, "a.b.d": 2}));
    let flat = flatten_with(&sample(), |_, value| entries(value).len() == 1);
    assert_eq!(flat, json!({"a.b": {"c": 1, "d": 2}}));
}

#[test]
fn contains_and_equals() {
    assert!(contains(&sample(), &json!({"b": {"c": 1}})));
    assert!(!contains(&sample(), &json!({"c": 2, "d": 2})));
    assert!(equals(&sample(), &sample()));
    assert!(!equals(&sample(), &json!({"a": {"b": 5}})));
}

#[test]
fn keys_values_entries_and_from_entries() {
    let doc = json!({"a": 1, "b": 2});
    let map = doc.as_object().unwrap();
    assert_eq!(map.keys().collect::<Vec<_>>(), ["a", "b"]);
    assert_eq!(map.values().collect::<Vec<_>>(), [1, 2]);
    let pairs: Vec<_> = entries(&doc).collect();
    assert_eq!(pairs, [(Key::Name("a"), &json!(1)), (Key::Name("b"), &json!(2))]);
    assert_eq!(Value::from_iter([("key1", 1), ("key2", 2)]), json!({"key1": 1, "key2": 2}));
}

#[test]
fn map_entries_keys_and_values() {
    let doc = json!({"a": 1, "b": 2});
    assert_eq!(map(&doc, |key, n| (format!("{key}{n}"), double(n))), json!({"a1": 2, "b2": 4}));
    assert_eq!(map_keys(&doc, |key, _| format!("{key}{key}")), json!({"aa": 1, "bb": 2}));
    assert_eq!(map_keys(&doc, |_, _| "same"), json!({"same": 2}));
    assert_eq!(map_values(&doc, |_, n| double(n)), json!({"a": 2, "b": 4}));
}

#[test]
fn find_entry_key_and_value() {
    let doc = json!({"a": 1, "b": 2, "c": 3});
    let is_even = |_, n: &Value| n.as_i64().unwrap() % 2 == 0;
    assert_eq!(find(&doc, is_even), Some((Key::Name("b"), &json!(2))));
    assert_eq!(find_key(&doc, is_even), Some(Key::Name("b")));
    assert_eq!(find_value(&doc, is_even), Some(&json!(2)));
}
