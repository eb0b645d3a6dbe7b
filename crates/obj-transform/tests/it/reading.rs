//! Every reader of a spec's JSON gives the same spec.

use obj_transform::Transform;
use serde::Deserialize;
use serde_json::{Map, Value, json};

use crate::with_stack;

fn by_every_reader(spec: &Value) -> [Transform; 6] {
    let text = spec.to_string();
    [
        Transform::from_json(spec).unwrap(),
        text.parse().unwrap(),
        serde_json::from_str(&text).unwrap(),
        serde_json::from_reader(text.as_bytes()).unwrap(),
        Transform::deserialize(spec).unwrap(),
        serde_json::from_value(spec.clone()).unwrap(),
    ]
}

#[test]
fn private_keys_of_serde_json_are_data() {
    for key in ["$serde_json::private::Number", "$serde_json::private::RawValue"] {
        for held in [json!("12"), json!("no number"), json!(1.5)] {
            let literal = json!([{key: held}, 0.25]);
            for transform in by_every_reader(&json!({"a": {"$default": literal}})) {
                assert_eq!(transform.create(&json!({})).unwrap(), json!({"a": literal}));
            }
        }
        for transform in by_every_reader(&json!({"$glob": {key: {"$remove": true}}})) {
            assert_eq!(transform.create(&json!({key: 1, "b": 2})).unwrap(), json!({"b": 2}));
        }
    }
}

#[test]
fn numbers_survive_the_buffer_of_an_untagged_enum() {
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Setting {
        Spec(Transform),
    }
    let Setting::Spec(transform) = serde_json::from_str(r#"{"a": {"$default": 1.5}}"#).unwrap();
    assert_eq!(transform.create(&json!({})).unwrap(), json!({"a": 1.5}));
}

#[test]
fn parsed_text_stops_at_127_levels() {
    let text =
        |levels: usize| [&r#"{"a":"#.repeat(levels - 1), "{}", &"}".repeat(levels - 1)].concat();
    text(127).parse::<Transform>().unwrap();
    let error = text(128).parse::<Transform>().unwrap_err();
    assert!(error.to_string().contains("limit of 127 levels"), "{error}");
}

#[test]
fn the_deepest_spec_compiles_and_prints_on_a_tiny_stack() {
    let wrap = |inner, _| Value::Object(Map::from_iter([("a".to_owned(), inner)]));
    let spec = (0..999).fold(json!({"$rename": "b"}), wrap);
    let faulty = (0..999).fold(json!({"$rename": 1}), wrap);
    with_stack(128 << 10, || {
        for transform in
            [Transform::from_json(&spec).unwrap(), Transform::deserialize(&spec).unwrap()]
        {
            assert_eq!(serde_json::to_string(&transform).unwrap().matches('{').count(), 1000);
        }
        assert_eq!(Transform::from_json(&faulty).unwrap_err().path().len(), 1000);
    });
}
