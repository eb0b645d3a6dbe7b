//! Layers that are loaded from text.

use base_core::{Error, ErrorKind, Set, Store, Syntax};
use obj_text::Document;
use serde_json::{Value, json};

use crate::{read, resolve};

fn load(text: &str, syntax: Syntax) -> Result<String, Error> {
    let mut store = Store::new();
    let root = store.load("1.json", None, syntax, Document::parse(text).unwrap().root())?;
    store.node(root)?.compute().map(|value| value.to_string())
}

#[test]
fn text_gives_what_its_value_gives() {
    for text in [
        r#"{"$types": {"t": {"n": 1}}, "a": {"b": {"\u0024type": "t"}}, "c": "\u0024root.a"}"#,
        r#"{"a": 1, "a": [-0, 1.10, 1e2, 18446744073709551615, 123456789012345678901234567890]}"#,
        r#"{"$$a": "$$root", "b": {"$val": {"$type": 1}}, "c\n": [{"$sort": "val", "x": 2}, []]}"#,
    ] {
        let value: Value = text.parse().unwrap();
        assert_eq!(load(text, Syntax::Prefixed).unwrap(), resolve(&[value]).unwrap().to_string());
    }
}

#[test]
fn half_a_surrogate_pair_is_an_error_with_its_place() {
    for (text, place) in [
        (r#"{"a": ["\ud83c"]}"#, "a.0"),
        (r#"{"a": {"\ud83c": {}}}"#, "a.\u{fffd}"),
        (r#"{"a": {"$val": ["\ud83c"]}}"#, "a"),
    ] {
        let error = load(text, Syntax::Prefixed).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidValue);
        assert!(error.path().unwrap().to_string().starts_with(place), "{error}");
    }
}

#[test]
fn the_private_keys_of_serde_json_are_data() {
    for key in ["$serde_json::private::Number", "$serde_json::private::RawValue"] {
        let text = format!(r#"{{"a":{{"{key}":"1"}}}}"#);
        assert_eq!(load(&text, Syntax::Prefixed).unwrap(), text);
        let opaque = format!(r#"{{"$val":{text}}}"#);
        assert_eq!(load(&opaque, Syntax::Prefixed).unwrap(), text);
    }
}

#[test]
fn an_error_about_a_setting_names_its_key_and_the_escape() {
    let error = resolve(&[json!({"x": {"$type": "color"}})]).unwrap_err();
    assert_eq!(error.setting(), Some("$type"));
    assert!(error.to_string().ends_with("write `$$type`"), "{error}");
    assert_eq!(Store::new().create(json!({"types": 1})).unwrap_err().setting(), None);
}

#[test]
fn plain_data_still_merges_with_a_template_and_with_a_repeated_key() {
    let text = r#"{"$types": {"t": {"db": {"a": 1}}}, "api": {"$type": "t", "db": {"b": 2}}}"#;
    assert_eq!(load(text, Syntax::Prefixed).unwrap(), r#"{"api":{"db":{"a":1,"b":2}}}"#);

    let twice = Set::object([("db", json!({"a": 1})), ("db", json!({"b": 2}))]);
    let mut store = Store::new();
    let root = store.create(Set::data(twice)).unwrap();
    assert_eq!(read(&store, root, "db"), json!({"a": 1, "b": 2}));
}
