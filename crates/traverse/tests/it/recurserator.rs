//! What recurserator documents, heading by heading.

use serde_json::{Value, json};
use traverse::{Key, Walk};

use crate::support::{assert_listed, paths};

fn data() -> Value {
    json!({"value1": 10, "aList": [{"listKey": "HI!"}], "nested": {"anotherNested": {}}})
}

#[test]
fn each_entry_has_a_key_a_value_a_path_and_a_parent() {
    let data = data();
    let row =
        |key: &str, value: &Value, path: &str, parent: &Value| json!([key, value, path, parent]);
    let found: Vec<_> = (Walk::new().nested(true).over(&data).with_paths())
        .map(|(path, e)| row(&e.key().to_string(), e.value(), &path.to_string(), e.parent()))
        .collect();
    let (list, nested) = (&data["aList"], &data["nested"]);
    let wanted = [
        row("value1", &json!(10), "value1", &data),
        row("aList", list, "aList", &data),
        row("0", &list[0], "aList[0]", list),
        row("listKey", &json!("HI!"), "aList[0].listKey", &list[0]),
        row("nested", nested, "nested", &data),
        row("anotherNested", &json!({}), "nested.anotherNested", nested),
    ];
    assert_listed(&found, &wanted, "entries");
}

#[test]
fn a_derived_walk_leaves_its_base_alone() {
    let (data, base) = (data(), Walk::new().nested(true));
    let arrays_whole = base.clone().yield_on(|_, _| true).traverse_on(|_, value| !value.is_array());
    let containers = base.clone().yield_on(|_, value| value.is_object() || value.is_array());

    let wanted = ["value1", "aList", "nested", "nested.anotherNested"];
    assert_listed(&paths(&arrays_whole, &data), &wanted, "traverse_on");
    let wanted = ["aList", "aList[0]", "nested", "nested.anotherNested"];
    assert_listed(&paths(&containers, &data), &wanted, "yield_on");
    assert_eq!((base.over(&data).count(), base.over(&json!([1])).count()), (6, 1));
}

#[test]
fn read_entry_gives_the_keys_and_values() {
    let pairs = Walk::new().read_entry(|container| {
        let pairs = container.as_array().into_iter().flatten();
        pairs.filter_map(|pair| Some((Key::Name(pair[0].as_str()?), &pair[1]))).collect()
    });
    let doc = json!([["z", 1], ["m", [["a", 2]]], ["none listed", [3]]]);
    assert_eq!(paths(&pairs, &doc), ["z", "m.a", "none listed"]);
}

#[test]
fn read_next_by_key_and_by_closure() {
    let doc = json!([{"go": "left", "left": [1], "right": [2]}, {"go": "right", "right": [3]}, {}]);
    assert_eq!(paths(&Walk::new().read_next("left"), &doc), ["[0].left[0]", "[1]", "[2]"]);
    let chosen = Walk::new().read_next_with(|_, value| value["go"].as_str().map(Key::Name));
    assert_eq!(paths(&chosen, &doc), ["[0].left[0]", "[1].right[0]", "[2]"]);
}

#[test]
fn keys_values_and_parents() {
    let (doc, walk) = (json!({"v": [7]}), Walk::new().nested(true));
    assert_eq!(walk.over(&doc).keys().collect::<Vec<_>>(), [Key::Name("v"), Key::Index(0)]);
    assert_eq!(walk.over(&doc).values().collect::<Vec<_>>(), [&doc["v"], &doc["v"][0]]);
    assert_eq!(walk.over(&doc).parents().collect::<Vec<_>>(), [&doc, &doc["v"]]);
}
