//! What uber.objects documents, heading by heading.

use obj_util::*;
use serde_json::{Value, json};

fn stock() -> Value {
    json!({"bolts": 3, "nuts": 0, "pins": 5})
}

#[test]
fn copy_length_emptiness_and_values() {
    let doc = json!({"a": {"b": 1}});
    let mut copy = doc.clone();
    set(&mut copy, "a.b", 2).unwrap();
    assert_eq!(doc["a"]["b"], 1);

    let map = doc.as_object().unwrap();
    assert_eq!((map.len(), map.is_empty()), (1, false));
    assert_eq!(map.values().collect::<Vec<_>>(), [&json!({"b": 1})]);
}

#[test]
fn every_and_some_stop_at_the_answer() {
    let mut asked = Vec::new();
    let doc = stock();
    let mut in_stock = |key, count: &Value| {
        asked.push(key);
        *count != 0
    };
    assert!(!every(&doc, &mut in_stock));
    assert!(some(&doc, &mut in_stock));
    assert_eq!(asked, ["bolts", "nuts", "bolts"]);
    assert!(every(&json!({}), |_, _| false) && !some(&json!({}), |_, _| true));
}

#[test]
fn extend_and_merge() {
    let mut doc = stock();
    extend(&mut doc, [json!({"nuts": 1}), json!({"rivets": 2})]);
    assert_eq!(doc, json!({"bolts": 3, "nuts": 1, "pins": 5, "rivets": 2}));
    assert_eq!(merge_shallow([&stock(), &doc]), doc);
}

#[test]
fn filter_find_and_map() {
    let doc = stock();
    assert_eq!(filter(&doc, |_, count| *count != 0), json!({"bolts": 3, "pins": 5}));
    assert_eq!(find_value(&doc, |key, _| key == "pins"), Some(&json!(5)));
    assert_eq!(find_key(&doc, |_, count| *count == 9), None);
    let is_out = map_values(&doc, |_, count| *count == 0);
    assert_eq!(is_out, json!({"bolts": false, "nuts": true, "pins": false}));
}

#[test]
fn for_each_and_reduce() {
    let doc = stock();
    let mut keys = Vec::new();
    for_each(&doc, |key, _| keys.push(key));
    assert_eq!(keys, ["bolts", "nuts", "pins"]);

    assert_eq!(reduce(&doc, 10, |sum, _, count| sum + count.as_i64().unwrap()), 18);
    assert_eq!(reduce(&json!({}), 10, |_, _, _| 0), 10);
    let unseeded = |doc| entries(doc).filter_map(|(_, n)| n.as_i64()).reduce(|a, b| a + b);
    assert_eq!((unseeded(&doc), unseeded(&Value::Null)), (Some(8), None));
}

#[test]
fn has_key_of_subset_and_without() {
    let doc = stock();
    assert!(has_keys(&doc, ["nuts", "pins"]) && !has_keys(&doc, ["nuts", "gears"]));
    assert_eq!(key_of(&doc, &json!(5)), Some(Key::Name("pins")));
    assert_eq!(key_of(&json!([[1], [2]]), &json!([2.0])), Some(Key::Index(1)));
    assert_eq!(pick(&doc, ["nuts"]), json!({"nuts": 0}));
    assert_eq!(without(&doc, ["nuts"]), json!({"bolts": 3, "pins": 5}));
}

#[test]
fn an_array_acts_as_an_object_keyed_by_position() {
    let mut doc = json!(["a", "b", "c"]);
    assert_eq!(filter(&doc, |_, item| item != "a"), json!({"1": "b", "2": "c"}));
    assert_eq!(pick(&doc, [2, 7]), json!({"2": "c"}));
    assert_eq!(without(&doc, ["0", "2"]), json!({"1": "b"}));
    assert!(has_exact_keys(&doc, [2, 1, 0, 0]));
    assert_eq!(entries(&doc).next_back(), Some((Key::Index(2), &json!("c"))));
    extend(&mut doc, [json!(["z"])]);
    assert_eq!(doc, json!({"0": "z", "1": "b", "2": "c"}));
}
