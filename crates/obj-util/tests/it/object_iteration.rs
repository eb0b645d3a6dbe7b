//! What object-iteration documents, heading by heading.

use obj_util::{Key, View};
use serde_json::{Value, json};

fn kingdoms() -> Value {
    json!({"animal": "dog", "vegetable": "carrot", "mineral": "diamond"})
}

fn lines(view: &View<'_>) -> Vec<String> {
    let mut lines = Vec::new();
    view.for_each(|key, value| lines.push(format!("{key}:{}", value.as_str().unwrap())));
    lines
}

#[test]
fn sorting() {
    let doc = kingdoms();
    assert_eq!(lines(&View::new(&doc)), ["animal:dog", "mineral:diamond", "vegetable:carrot"]);
    let reversed = View::new(&doc).sort_by(|left, right| right.0.cmp(&left.0));
    assert_eq!(lines(&reversed), ["vegetable:carrot", "mineral:diamond", "animal:dog"]);
}

#[test]
fn a_chain_keeps_its_order() {
    let doc = kingdoms();
    let chain = View::new(&doc)
        .sort_by(|left, right| left.1.as_str().cmp(&right.1.as_str()))
        .filter(|key, _| key != "mineral")
        .map(|_, value| value.as_str().unwrap().to_uppercase());
    let join = |text: String, _, value: &Value| text + value.as_str().unwrap();
    assert_eq!(chain.reduce(String::new(), join), "CARROTDOG");
    assert_eq!(chain.reduce_right(String::new(), join), "DOGCARROT");
    assert!(chain.some(|_, value| value == "DOG") && !chain.some(|_, value| value == "dog"));
    assert!(chain.every(|_, value| value.is_string()) && !chain.every(|key, _| key == "animal"));
    assert_eq!((chain.len(), chain.is_empty()), (2, false));
}

#[test]
fn index_methods() {
    let doc =
        json!({"animal2": "dog", "animal": "dog", "vegetable": "carrot", "mineral": "diamond"});
    assert_eq!(View::new(&doc).index_of(&json!("dog")), Some(Key::Name("animal")));
    assert_eq!(View::new(&doc).last_index_of(&json!("dog")), Some(Key::Name("animal2")));
}

#[test]
fn one_closure_serves_arrays_and_objects() {
    let likes = |key: Key<'_>, food: &Value| format!("{key} likes {}", food.as_str().unwrap());
    let sentence = |key: Key<'_>, food: &Value| match key {
        Key::Name(_) => format!("Friend {}!", likes(key, food)),
        Key::Index(_) => format!("Subject #{}.", likes(key, food)),
    };
    let (list, names) = (json!(["pizza", "pasta"]), json!({"Jane": "ice cream"}));
    assert_eq!(View::new(&list).map(likes).into_value(), json!(["0 likes pizza", "1 likes pasta"]));
    assert_eq!(View::new(&names).map(likes).into_value(), json!({"Jane": "Jane likes ice cream"}));
    assert_eq!(View::new(&list).map(sentence).into_value()[1], "Subject #1 likes pasta.");
    assert_eq!(
        Value::from(View::new(&names).map(sentence))["Jane"],
        "Friend Jane likes ice cream!"
    );
}

#[test]
fn counting_beside_the_keys() {
    let doc = kingdoms();
    let counted: Vec<_> =
        View::new(&doc).iter().enumerate().map(|(n, (key, _))| format!("{n} {key}")).collect();
    assert_eq!(counted, ["0 animal", "1 mineral", "2 vegetable"]);
}

#[test]
fn an_array_is_ordered_by_position() {
    let doc = Value::from_iter(0..12);
    assert_eq!(View::new(&doc).into_value(), doc);
    assert_eq!(View::new(&doc).filter(|key, _| key == 10).into_value(), json!([10]));
}

#[test]
fn the_members_of_an_object_come_from_either_end() {
    let doc = json!({"a": 1, "b": 2, "c": 3});
    assert!(obj_util::entries(&doc).rev().map(|(key, _)| key.to_string()).eq(["c", "b", "a"]));
}
