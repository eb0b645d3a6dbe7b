use obj_path::json;
use obj_path::view::{Content, NodeView, Number};
use serde_json::{Map, Value};

use super::pair_members;
use crate::depth::RECURSION_LEVELS;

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
    equal_values(left, right, VALUE_LEVELS)
}

/// Below this many levels, [`same_value`] takes over, which handles any depth.
const VALUE_LEVELS: usize = 32;

/// A second copy for two `Value`s: over the view, the `equals` benchmarks take 1.3 times as long.
#[inline]
fn equal_values(left: &Value, right: &Value, levels: usize) -> bool {
    match (left, right) {
        (Value::Number(left), Value::Number(right)) => {
            left == right || Number::from(left) == Number::from(right)
        }
        (Value::String(left), Value::String(right)) => left == right,
        (Value::Array(left), Value::Array(right)) if levels > 0 => {
            equal_elements(left, right, levels - 1)
        }
        (Value::Object(left), Value::Object(right)) if levels > 0 => {
            equal_members(left, right, levels - 1)
        }
        (Value::Bool(left), Value::Bool(right)) => left == right,
        _ => (left.is_null() && right.is_null()) || same_value(left, right),
    }
}

fn equal_elements(left: &[Value], right: &[Value], levels: usize) -> bool {
    left.len() == right.len()
        && left.iter().zip(right).all(|(left, right)| equal_values(left, right, levels))
}

fn equal_members(left: &Map<String, Value>, right: &Map<String, Value>, levels: usize) -> bool {
    left.len() == right.len()
        && left.iter().zip(right).all(|((key, value), (key_beside, beside))| {
            let other = if key == key_beside { Some(beside) } else { json::member(right, key) };
            other.is_some_and(|other| equal_values(value, other, levels))
        })
}

/// [`equals`] for any two trees: each side is a `&Value`, or a `Node` of `obj-text`.
///
/// ```
/// assert!(obj_util::same_value(&serde_json::json!([1]), &serde_json::json!([1.0])));
/// ```
#[must_use]
pub fn same_value<'l, 'r>(left: impl NodeView<'l>, right: impl NodeView<'r>) -> bool {
    same(left, right, Strictness::Data)
}

/// Whether the data is equal, and means the same to common readers of the format that both are in.
pub(crate) fn same_to_readers<'l, 'r>(left: impl NodeView<'l>, right: impl NodeView<'r>) -> bool {
    same(left, right, Strictness::Readers)
}

/// Whether the one can stand for the other in a file: as `same_to_readers`, and 1 is not 1.0.
pub fn same_meaning<'l, 'r, L: NodeView<'l>, R: NodeView<'r>>(left: L, right: R) -> bool {
    same(left, right, Strictness::Meaning)
}

/// Whether two nodes of one format have the same tag, and no spellings that readers take differently.
pub(crate) fn same_nuance<'l, 'r>(left: impl NodeView<'l>, right: impl NodeView<'r>) -> bool {
    let both = left.spelling().and_then(|left| Some((left, right.spelling()?)));
    both.is_none_or(|(left, right)| left.notation != right.notation || left.nuance == right.nuance)
}

/// Whether both are text, and written alike.
#[inline]
pub(crate) fn is_same_text<'l, 'r, L: NodeView<'l>, R: NodeView<'r>>(left: L, right: R) -> bool {
    L::SCANS && R::SCANS && left.source().is_some_and(|text| Some(text) == right.source())
}

/// What must be equal. It is a value and not a closure, so that the comparison is compiled once for
/// each pair of node types.
#[derive(Clone, Copy, PartialEq)]
enum Strictness {
    /// The data alone.
    Data,
    /// Also tags, and spellings that common readers take differently.
    Readers,
    /// Also whether a number is written as an integer or as a float.
    Meaning,
}

fn same<'l, 'r>(left: impl NodeView<'l>, right: impl NodeView<'r>, strictness: Strictness) -> bool {
    let mut comparison = Comparison { strictness, too_deep: Vec::new() };
    let mut next = Some((left, right));
    while let Some((left, right)) = next {
        if !comparison.same_node(left, right, RECURSION_LEVELS) {
            return false;
        }
        next = comparison.too_deep.pop();
    }
    true
}

struct Comparison<L, R> {
    strictness: Strictness,
    /// The pairs of containers that the recursion has left for later.
    too_deep: Vec<(L, R)>,
}

impl<'l, 'r, L: NodeView<'l>, R: NodeView<'r>> Comparison<L, R> {
    /// Whether the two are equal in their top `levels`.
    fn same_node(&mut self, left: L, right: R, levels: usize) -> bool {
        if is_same_text(left, right) {
            return true;
        }
        if self.strictness != Strictness::Data && !same_nuance(left, right) {
            return false;
        }
        if left.kind().is_container() {
            return self.same_children(left, right, levels);
        }
        match (left.content(), right.content()) {
            (Content::Null, Content::Null) => true,
            (Content::Bool(left), Content::Bool(right)) => left == right,
            (Content::Number(ours), Content::Number(theirs)) => {
                ours == theirs
                    && (self.strictness != Strictness::Meaning || same_kind_of_number(ours, theirs))
            }
            (Content::String(left), Content::String(right)) => left == right,
            _ => false,
        }
    }

    fn same_children(&mut self, left: L, right: R, levels: usize) -> bool {
        if !L::SCANS && !R::SCANS && left.len() != right.len() {
            return false;
        }
        let Some(levels) = levels.checked_sub(1) else {
            self.too_deep.push((left, right));
            return true;
        };
        let mut same_child = |left: Option<L>, right: Option<R>| match (left, right) {
            (Some(left), Some(right)) => self.same_node(left, right, levels),
            _ => false,
        };
        match (left.content(), right.content()) {
            (Content::Array(mut left), Content::Array(mut right)) => {
                left.all(|left| same_child(Some(left), right.next())) && right.next().is_none()
            }
            (Content::Object(left), Content::Object(right)) => {
                pair_members(left, right, |_, left, right| same_child(left, right))
            }
            _ => false,
        }
    }
}

/// Of two equal numbers, whether both are integers, or both floats of one sign. Only zero has two signs.
fn same_kind_of_number(left: Number<'_>, right: Number<'_>) -> bool {
    let is_negative = |number: Number<'_>| number.to_string().starts_with('-');
    match (is_float(left), is_float(right)) {
        (true, true) => is_negative(left) == is_negative(right),
        (left, right) => left == right,
    }
}

fn is_float(number: Number<'_>) -> bool {
    const MARKS: [char; 3] = ['.', 'e', 'E'];
    number.as_str().map_or_else(|| number.to_string().contains(MARKS), |text| text.contains(MARKS))
}
