use std::fmt;

use obj_path::{Key, Path, json};
use serde_json::{Map, Value};

use crate::entries::is_container;
use crate::equals;

/// Where `right` differs from `left`, and how. It is empty exactly when [`equals`] holds.
///
/// Objects are compared by key and arrays by position. Arrays of unequal length first set aside
/// the elements that they both end with, so one insertion or removal is one difference.
///
/// ```
/// use serde_json::json;
///
/// let (old, new) = (json!({"port": 80, "tags": ["b"]}), json!({"port": 443, "tags": ["a", "b"]}));
/// let changes = obj_util::diff(&old, &new);
/// assert_eq!(changes.to_string(), "~ /port: 80 -> 443\n+ /tags/0: \"a\"\n");
/// assert_eq!(changes.to_patch()[0], json!({"op": "replace", "path": "/port", "value": 443}));
/// ```
pub fn diff<'a>(left: &'a Value, right: &'a Value) -> Diff<'a> {
    let mut differences = Vec::new();
    let mut keys = Vec::new();
    // The root has no key; depth 0 drops this one.
    let root = (0, Key::Index(0), Change::Replaced { old: left, new: right });
    let mut pending = vec![root];
    while let Some((depth, key, change)) = pending.pop() {
        keys.truncate(depth);
        keys.push(key);
        let first_child = pending.len();
        let mut queue = |key, change| match change {
            Change::Replaced { old, new } if !is_container(old) && equals(old, new) => {}
            _ => pending.push((depth + 1, key, change)),
        };
        match change {
            Change::Replaced { old: Value::Object(old), new: Value::Object(new) } => {
                pair_members(old, new, &mut queue);
            }
            Change::Replaced { old: Value::Array(old), new: Value::Array(new) } => {
                pair_elements(old, new, &mut queue);
            }
            Change::Replaced { old, new } if depth == 0 && equals(old, new) => {}
            _ => differences.push(Difference { path: keys[1..].iter().collect(), change }),
        }
        pending[first_child..].reverse();
    }
    Diff(differences)
}

fn pair_members<'a>(
    left: &'a Map<String, Value>,
    right: &'a Map<String, Value>,
    queue: &mut impl FnMut(Key<'a>, Change<'a>),
) {
    let (mut in_step, mut shared) = (right.iter(), 0);
    for (key, old) in left {
        let beside = in_step.next().filter(|(name, _)| *name == key).map(|(_, new)| new);
        let new = beside.or_else(|| json::member(right, key));
        shared += usize::from(new.is_some());
        queue(key.into(), new.map_or(Change::Removed(old), |new| Change::Replaced { old, new }));
    }
    if shared < right.len() {
        for (key, new) in right.iter().filter(|(key, _)| json::member(left, key).is_none()) {
            queue(key.into(), Change::Added(new));
        }
    }
}

fn pair_elements<'a>(
    mut left: &'a [Value],
    mut right: &'a [Value],
    queue: &mut impl FnMut(Key<'a>, Change<'a>),
) {
    while left.len() != right.len()
        && let ([left_rest @ .., old], [right_rest @ .., new]) = (left, right)
        && equals(old, new)
    {
        (left, right) = (left_rest, right_rest);
    }
    for (index, (old, new)) in left.iter().zip(right).enumerate() {
        queue(index.into(), Change::Replaced { old, new });
    }
    // From the end, so that each index still holds when the changes are applied in order.
    for (index, old) in left.iter().enumerate().skip(right.len()).rev() {
        queue(index.into(), Change::Removed(old));
    }
    for (index, new) in right.iter().enumerate().skip(left.len()) {
        queue(index.into(), Change::Added(new));
    }
}

/// The differences that [`diff`] found. Applied in order, they turn the left value into the right.
///
/// `Display` prints each on a line of its own.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Diff<'a>(Vec<Difference<'a>>);

impl<'a> Diff<'a> {
    /// Whether the two values are equal.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The number of differences.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The differences, in order.
    pub fn iter(&self) -> std::slice::Iter<'_, Difference<'a>> {
        self.0.iter()
    }

    /// An RFC 6902 patch: an array of `add`, `remove` and `replace` operations.
    #[must_use]
    pub fn to_patch(&self) -> Value {
        self.iter().map(Difference::to_operation).collect()
    }
}

impl<'a> IntoIterator for Diff<'a> {
    type Item = Difference<'a>;
    type IntoIter = std::vec::IntoIter<Difference<'a>>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'d, 'a> IntoIterator for &'d Diff<'a> {
    type Item = &'d Difference<'a>;
    type IntoIter = std::slice::Iter<'d, Difference<'a>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl fmt::Display for Diff<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|difference| writeln!(f, "{difference}"))
    }
}

/// One place where two values differ.
///
/// `Display` prints one line: `+ /a: 1`, `- /a: 1` or `~ /a: 1 -> 2`. A pointer that is empty or
/// holds a control character is printed as a JSON string.
///
/// ```
/// use obj_util::{Change, diff, path};
/// use serde_json::json;
///
/// let (old, new) = (json!({"ids": [1, 2]}), json!({"ids": [1]}));
/// let difference = diff(&old, &new).into_iter().next().unwrap();
/// assert_eq!(difference.path(), &path!["ids", 1]);
/// assert_eq!(difference.change(), Change::Removed(&json!(2)));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference<'a> {
    path: Path,
    change: Change<'a>,
}

/// How two values differ at one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Change<'a> {
    /// Only the right value has this.
    Added(&'a Value),
    /// Only the left value has this.
    Removed(&'a Value),
    /// Both have something here, and it differs.
    Replaced {
        /// What the left value has.
        old: &'a Value,
        /// What the right value has.
        new: &'a Value,
    },
}

impl<'a> Difference<'a> {
    /// The place.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// What differs there.
    pub fn change(&self) -> Change<'a> {
        self.change
    }

    fn to_operation(&self) -> Value {
        let (op, value) = match self.change {
            Change::Added(new) => ("add", Some(new)),
            Change::Removed(_) => ("remove", None),
            Change::Replaced { new, .. } => ("replace", Some(new)),
        };
        let head = [("op", Value::from(op)), ("path", self.path.to_pointer().into())];
        head.into_iter().chain(value.map(|value| ("value", value.clone()))).collect()
    }
}

impl fmt::Display for Difference<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut pointer = self.path.to_pointer();
        if pointer.is_empty() || pointer.contains(char::is_control) {
            pointer = Value::String(pointer).to_string();
        }
        match self.change {
            Change::Added(new) => write!(f, "+ {pointer}: {new}"),
            Change::Removed(old) => write!(f, "- {pointer}: {old}"),
            Change::Replaced { old, new } => write!(f, "~ {pointer}: {old} -> {new}"),
        }
    }
}
