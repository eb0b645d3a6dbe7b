use serde_json::Value;
use traverse::Walk;

pub(crate) fn pointers(walk: &Walk<'_>, doc: &Value) -> Vec<String> {
    walk.over(doc).with_pointers().map(|(pointer, _)| pointer).collect()
}

pub(crate) fn paths(walk: &Walk<'_>, doc: &Value) -> Vec<String> {
    walk.over(doc).paths().map(|path| path.to_string()).collect()
}

/// Whether serde_json was built with `preserve_order`.
pub(crate) fn keeps_order() -> bool {
    serde_json::json!({"b": 0, "a": 0}).to_string().starts_with(r#"{"b""#)
}

/// Compares two lists whose order follows from the order of keys, where serde_json keeps that.
#[track_caller]
pub(crate) fn assert_listed(found: &[impl ToString], wanted: &[impl ToString], name: &str) {
    fn texts(items: &[impl ToString]) -> Vec<String> {
        let mut texts: Vec<_> = items.iter().map(ToString::to_string).collect();
        if !keeps_order() {
            texts.sort();
        }
        texts
    }
    assert_eq!(texts(found), texts(wanted), "{name}");
}

/// `value` under `depth` containers: objects with the key "k", and arrays, in turn.
pub(crate) fn nest(depth: usize, value: Value) -> Value {
    (0..depth).fold(value, |inner, level| match level % 2 {
        0 => Value::from_iter([("k", inner)]),
        _ => Value::Array(vec![inner]),
    })
}
