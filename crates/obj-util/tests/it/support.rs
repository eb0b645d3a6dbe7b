use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

/// Whether serde_json was built with `preserve_order`.
pub(crate) fn keeps_order() -> bool {
    json!({"b": 0, "a": 0}).to_string().starts_with(r#"{"b""#)
}

/// Whether serde_json was built with `arbitrary_precision`.
pub(crate) fn keeps_digits() -> bool {
    serde_json::from_str::<Value>("1e999").is_ok()
}

pub(crate) fn parse(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

/// Unlike `==`, this sees the order of keys.
#[track_caller]
pub(crate) fn assert_same(found: &Value, wanted: &Value) {
    assert_eq!(found.to_string(), wanted.to_string());
}

pub(crate) fn seeded() -> ProptestConfig {
    ProptestConfig { rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..Default::default() }
}

/// Few keys, so that documents share some, and awkward ones.
pub(crate) fn any_key() -> impl Strategy<Value = String> {
    let awkward = ["", "0", "1", "-", "a.b", "v[0]", "/x", "~1", "\"", "\\", "\n", "é", ".", "]"];
    prop_oneof!["[a-c]", proptest::sample::select(awkward.to_vec()).prop_map(String::from)]
}

pub(crate) fn any_value() -> impl Strategy<Value = Value> {
    let scalar = prop_oneof![
        Just(Value::Null),
        any::<bool>().prop_map(Value::from),
        (0..3).prop_map(Value::from),
        "[xy]?".prop_map(Value::from),
    ];
    scalar.prop_recursive(4, 64, 4, |inner| {
        prop_oneof![
            1 => proptest::collection::vec(inner.clone(), 0..4).prop_map(Value::from),
            2 => proptest::collection::vec((any_key(), inner), 0..5).prop_map(Value::from_iter),
        ]
    })
}

/// `value` under `depth` objects with the key "k".
pub(crate) fn in_objects(depth: usize, value: Value) -> Value {
    (0..depth).fold(value, |inner, _| Value::from_iter([("k", inner)]))
}

pub(crate) fn in_arrays(depth: usize, value: Value) -> Value {
    (0..depth).fold(value, |inner, _| Value::Array(vec![inner]))
}
