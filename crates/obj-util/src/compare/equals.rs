use foldhash::fast::RandomState;
use indexmap::IndexMap;
use obj_path::json;
use obj_path::view::{Content, Kind, NodeView, Number, Str};
use obj_support::stack;
use serde_json::{Map, Value};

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
    equal_values(left, right, LEVELS_UNGUARDED)
}

/// Below this many levels, [`same_value`] takes over, which makes room on the stack.
const LEVELS_UNGUARDED: usize = 32;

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
    same(left, right, |_, _| true)
}

/// Whether the data is equal, and means the same to common readers of the format that both are in.
pub(crate) fn same_to_readers<'l, 'r>(left: impl NodeView<'l>, right: impl NodeView<'r>) -> bool {
    same(left, right, same_nuance)
}

/// Whether the one can stand for the other in a file: as `same_to_readers`, and 1 is not 1.0.
pub fn same_meaning<'l, 'r, L: NodeView<'l>, R: NodeView<'r>>(left: L, right: R) -> bool {
    let is_float = |json: String| json.contains(['.', 'e', 'E']);
    same(left, right, |left: L, right: R| {
        let is_number = left.kind() == Kind::Number && right.kind() == Kind::Number;
        same_nuance(left, right)
            && (!is_number || is_float(left.to_json()) == is_float(right.to_json()))
    })
}

/// Whether two nodes of one format have the same tag, and no spellings that readers take differently.
pub(crate) fn same_nuance<'l, 'r>(left: impl NodeView<'l>, right: impl NodeView<'r>) -> bool {
    let both = left.spelling().and_then(|left| Some((left, right.spelling()?)));
    both.is_none_or(|(left, right)| left.notation != right.notation || left.nuance == right.nuance)
}

/// Whether the data is equal, and each pair of nodes `agrees`.
fn same<'l, 'r, L: NodeView<'l>, R: NodeView<'r>>(
    left: L,
    right: R,
    agrees: impl Fn(L, R) -> bool + Copy,
) -> bool {
    if is_same_text(left, right) {
        return true;
    }
    if !agrees(left, right) {
        return false;
    }
    if left.kind().is_container() {
        return stack::level(|| same_children(left, right, agrees));
    }
    match (left.content(), right.content()) {
        (Content::Null, Content::Null) => true,
        (Content::Bool(left), Content::Bool(right)) => left == right,
        (Content::Number(left), Content::Number(right)) => left == right,
        (Content::String(left), Content::String(right)) => left == right,
        _ => false,
    }
}

/// Whether both are text, and written alike.
#[inline]
pub(crate) fn is_same_text<'l, 'r, L: NodeView<'l>, R: NodeView<'r>>(left: L, right: R) -> bool {
    L::SCANS && R::SCANS && left.source().is_some_and(|text| Some(text) == right.source())
}

fn same_children<'l, 'r, L: NodeView<'l>, R: NodeView<'r>>(
    left: L,
    right: R,
    agrees: impl Fn(L, R) -> bool + Copy,
) -> bool {
    if !L::SCANS && !R::SCANS && left.len() != right.len() {
        return false;
    }
    match (left.content(), right.content()) {
        (Content::Array(mut left), Content::Array(mut right)) => {
            left.all(|left| right.next().is_some_and(|right| same(left, right, agrees)))
                && right.next().is_none()
        }
        (Content::Object(left), Content::Object(right)) => {
            pair_members(left, right, |_, left, right| {
                left.zip(right).is_some_and(|(left, right)| same(left, right, agrees))
            })
        }
        _ => false,
    }
}

/// Visits each key of `left`, then those that only `right` has, until `visit` says `false`.
#[inline]
pub fn pair_members<'k, 'l: 'k, 'r: 'k, L, R>(
    mut left: impl Iterator<Item = (Str<'l>, L)>,
    mut right: impl Iterator<Item = (Str<'r>, R)>,
    mut visit: impl FnMut(Str<'k>, Option<L>, Option<R>) -> bool,
) -> bool {
    // Keys mostly come in the same order, which saves the lookup.
    loop {
        match (left.next(), right.next()) {
            (None, None) => return true,
            (Some((key, ours)), Some((beside, theirs))) if key == beside => {
                if !visit(key, Some(ours), Some(theirs)) {
                    return false;
                }
            }
            (ours, theirs) => {
                let (left, right) = (ours.into_iter().chain(left), theirs.into_iter().chain(right));
                return pair_by_lookup(left, right, &mut visit);
            }
        }
    }
}

#[cold]
fn pair_by_lookup<'k, 'l: 'k, 'r: 'k, L, R>(
    mut left: impl Iterator<Item = (Str<'l>, L)>,
    right: impl Iterator<Item = (Str<'r>, R)>,
    visit: &mut impl FnMut(Str<'k>, Option<L>, Option<R>) -> bool,
) -> bool {
    let mut unpaired: IndexMap<Str<'k>, _, RandomState> =
        right.map(|(key, theirs)| (key as Str<'k>, Some(theirs))).collect();
    left.all(|(key, ours)| {
        let key: Str<'k> = key;
        let theirs = unpaired.get_mut(&key).and_then(Option::take);
        visit(key, Some(ours), theirs)
    }) && unpaired.into_iter().all(|(key, theirs)| theirs.is_none() || visit(key, None, theirs))
}
