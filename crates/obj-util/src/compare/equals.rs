use std::hash::{BuildHasher, Hash, Hasher, RandomState};
use std::mem;
use std::sync::LazyLock;

use obj_path::json;
use serde_json::{Map, Value};

use super::number::{Exact, same_number};
use crate::entries;

/// Recursion is fastest. Containers below this many levels wait in a list instead.
const RECURSION_LIMIT: usize = 64;

type Deferred<'a> = Vec<(&'a Value, &'a Value)>;

/// Deep equality that ignores the order of keys and compares numbers exactly, by value.
///
/// ```
/// use obj_util::equals;
/// use serde_json::json;
///
/// assert!(equals(&json!({"a": 25, "b": [0]}), &json!({"b": [-0.0], "a": 25.0})));
/// assert!(!equals(&json!(9007199254740993_u64), &json!(9007199254740992.0)));
/// ```
#[must_use]
pub fn equals(left: &Value, right: &Value) -> bool {
    let mut deferred = Deferred::new();
    let mut pair = (left, right);
    while same(pair.0, pair.1, RECURSION_LIMIT, &mut deferred) {
        let Some(next) = deferred.pop() else { return true };
        pair = next;
    }
    false
}

// Inlined into both loops, so that a scalar costs no call.
#[inline(always)]
fn same<'a>(left: &'a Value, right: &'a Value, levels: usize, deferred: &mut Deferred<'a>) -> bool {
    match (left, right) {
        (Value::Number(left), Value::Number(right)) => same_number(left, right),
        (Value::String(left), Value::String(right)) => left == right,
        (Value::Bool(left), Value::Bool(right)) => left == right,
        (Value::Null, Value::Null) => true,
        (Value::Array(left), Value::Array(right)) if levels > 0 => {
            same_elements(left, right, levels - 1, deferred)
        }
        (Value::Object(left), Value::Object(right)) if levels > 0 => {
            same_members(left, right, levels - 1, deferred)
        }
        (Value::Array(_), Value::Array(_)) | (Value::Object(_), Value::Object(_)) => {
            defer(left, right, deferred)
        }
        _ => false,
    }
}

#[cold]
fn defer<'a>(left: &'a Value, right: &'a Value, deferred: &mut Deferred<'a>) -> bool {
    deferred.push((left, right));
    true
}

fn same_elements<'a>(
    left: &'a [Value],
    right: &'a [Value],
    levels: usize,
    deferred: &mut Deferred<'a>,
) -> bool {
    left.len() == right.len()
        && left.iter().zip(right).all(|(left, right)| same(left, right, levels, deferred))
}

fn same_members<'a>(
    left: &'a Map<String, Value>,
    right: &'a Map<String, Value>,
    levels: usize,
    deferred: &mut Deferred<'a>,
) -> bool {
    // Keys mostly come in the same order, which saves the lookup.
    left.len() == right.len()
        && left.iter().zip(right).all(|((key, value), (key_beside, beside))| {
            let other = if key == key_beside { Some(beside) } else { json::member(right, key) };
            other.is_some_and(|other| same(value, other, levels, deferred))
        })
}

/// A value as the key of a hash map, under [`equals`].
pub(crate) struct ByValue<'a>(pub(crate) &'a Value);

impl PartialEq for ByValue<'_> {
    fn eq(&self, other: &Self) -> bool {
        equals(self.0, other.0)
    }
}

impl Eq for ByValue<'_> {}

impl Hash for ByValue<'_> {
    /// Sums a hash of each node with its path, so that the order of keys does not count.
    fn hash<H: Hasher>(&self, state: &mut H) {
        static SEED: LazyLock<RandomState> = LazyLock::new(RandomState::new);
        let (mut sum, mut pending) = (0_u64, Vec::new());
        let mut next = Some((0_u64, self.0));
        while let Some((path, value)) = next {
            sum = sum.wrapping_add(match value {
                Value::Bool(flag) => SEED.hash_one((path, flag)),
                Value::Number(number) => SEED.hash_one((path, Exact::of(number))),
                Value::String(text) => SEED.hash_one((path, text)),
                _ => SEED.hash_one((path, mem::discriminant(value))),
            });
            pending.extend(entries(value).map(|(key, child)| (SEED.hash_one((path, key)), child)));
            next = pending.pop();
        }
        state.write_u64(sum);
    }
}
