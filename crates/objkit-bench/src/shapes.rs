//! Generated inputs.

use serde_json::{Value, json};

pub(crate) fn key(n: usize) -> String {
    format!("k{n}")
}

/// An object with the keys `k0`, `k1` and so on.
pub(crate) fn wide<T: Into<Value>>(width: usize, value: impl Fn(usize) -> T) -> Value {
    (0..width).map(|n| (key(n), value(n))).collect()
}

/// Ten keys at each level, and the digits at the last.
pub(crate) fn cube(depth: usize) -> Value {
    wide(10, |n| if depth == 1 { n.into() } else { cube(depth - 1) })
}

/// `depth` objects of 20 numbers, each holding the following one under `next`.
pub(crate) fn comb(depth: usize) -> Value {
    nest(depth, &wide(20, |n| n))
}

/// A comb with no teeth, for work that gives the whole path of each leaf.
pub(crate) fn chain(depth: usize) -> Value {
    nest(depth, &json!({}))
}

/// The path to the bottom of a comb or a chain.
pub(crate) fn bottom(depth: usize) -> String {
    "/next".repeat(depth)
}

fn nest(depth: usize, level: &Value) -> Value {
    (0..depth).fold(json!(0), |inner, _| {
        let mut outer = level.clone();
        outer["next"] = inner;
        outer
    })
}

/// The same document with another value in each leaf.
pub(crate) fn with_other_leaves(value: &Value) -> Value {
    match value {
        Value::Object(map) => map.iter().map(|(key, v)| (key, with_other_leaves(v))).collect(),
        Value::Array(items) => items.iter().map(with_other_leaves).collect(),
        Value::String(text) => format!("{text}!").into(),
        Value::Bool(flag) => (!flag).into(),
        Value::Number(_) | Value::Null => (-0.5).into(),
    }
}

/// The same document with the keys of each object in reverse.
pub(crate) fn reversed(value: &Value) -> Value {
    match value {
        Value::Object(map) => map.iter().rev().map(|(key, v)| (key, reversed(v))).collect(),
        other => other.clone(),
    }
}
