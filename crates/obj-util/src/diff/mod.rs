pub(crate) mod align;
pub(crate) mod merge_patch;
pub(crate) mod pairing;
pub(crate) mod print;
mod search;
mod similarity;

use std::marker::PhantomData;

use obj_path::Path;
use obj_path::view::NodeView;
use serde_json::Value;

/// Where `right` differs from `left`, and how. It is empty exactly when [`equals`](crate::equals) holds.
///
/// Objects are compared by key. In arrays, equal elements are matched first, then records that are
/// alike, then the rest by position. So one insertion is one difference, as is a record with one new
/// value; a move is a removal and an addition.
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
    Diff::between(left, right)
}

/// The differences that [`diff`] found. Applied in order, they turn the left value into the right.
///
/// `Display` prints each on a line of its own. With a precision, as in `{diff:.80}`, a longer value
/// is cut to that many characters around the place where it differs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Diff<'a, L = &'a Value, R = L>(Vec<Difference<'a, L, R>>);

impl<'a, 'r, L: NodeView<'a>, R: NodeView<'r>> Diff<'a, L, R> {
    /// [`diff`] for any two trees: each side is a `&Value`, or a `Node` or an `Item` of `obj-text`.
    /// Between items of one format, a tag is a difference too, and so is a spelling that common readers
    /// take for another value, such as `0644` beside `644`.
    ///
    /// ```
    /// let (old, new) = (serde_json::json!([1]), serde_json::json!([0, 1]));
    /// assert_eq!(obj_util::Diff::between(&old, &new).to_string(), "+ /0: 0\n");
    /// ```
    pub fn between(left: L, right: R) -> Self {
        Diff(search::Search::run(left, right, None))
    }

    /// Like [`between`](Self::between), but the items of arrays are paired by their value at `key`,
    /// and their order is no difference. Arrays whose items lack the key are compared as usual.
    ///
    /// ```
    /// use serde_json::json;
    ///
    /// let old = json!([{"name": "a"}, {"name": "b", "n": 1}]);
    /// let new = json!([{"name": "b", "n": 2}, {"name": "a"}]);
    /// assert_eq!(obj_util::Diff::between_by_key(&old, &new, "name").to_string(), "~ /1/n: 1 -> 2\n");
    /// ```
    pub fn between_by_key(left: L, right: R, key: &str) -> Self {
        Diff(search::Search::run(left, right, Some(Path::from_iter([obj_path::Segment::Key(key)]))))
    }
}

impl<'a, L, R> Diff<'a, L, R> {
    /// Whether the two values are equal.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The number of differences.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The differences, in order.
    pub fn iter(&self) -> std::slice::Iter<'_, Difference<'a, L, R>> {
        self.0.iter()
    }
}

impl Diff<'_> {
    /// An RFC 6902 patch: an array of `add`, `remove` and `replace` operations.
    #[must_use]
    pub fn to_patch(&self) -> Value {
        let operation = |difference: &Difference<'_>| {
            let (op, path) = (difference.operation().into(), difference.path.to_pointer().into());
            let value = difference.after.map(|value| ("value", value.clone()));
            [("op", op), ("path", path)].into_iter().chain(value).collect::<Value>()
        };
        self.iter().map(operation).collect()
    }
}

impl Default for Diff<'_> {
    fn default() -> Self {
        Diff(Vec::new())
    }
}

impl<'a, L, R> IntoIterator for Diff<'a, L, R> {
    type Item = Difference<'a, L, R>;
    type IntoIter = std::vec::IntoIter<Self::Item>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'d, 'a, L, R> IntoIterator for &'d Diff<'a, L, R> {
    type Item = &'d Difference<'a, L, R>;
    type IntoIter = std::slice::Iter<'d, Difference<'a, L, R>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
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
pub struct Difference<'a, L = &'a Value, R = L> {
    path: Path,
    before: Option<L>,
    after: Option<R>,
    moved_from: Option<L>,
    tree: PhantomData<&'a ()>,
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

impl<L: Copy, R: Copy> Difference<'_, L, R> {
    /// The place, in the value that the differences before this one have made.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// What the left value has here; `None` for an addition.
    pub fn before(&self) -> Option<L> {
        self.before
    }

    /// What the right value has here; `None` for a removal.
    pub fn after(&self) -> Option<R> {
        self.after
    }

    /// For an added element, the removed one of the same array that it equals or resembles.
    pub fn moved_from(&self) -> Option<L> {
        self.moved_from
    }

    fn operation(&self) -> &'static str {
        match (self.before, self.after) {
            (None, _) => "add",
            (_, None) => "remove",
            _ => "replace",
        }
    }
}

impl<'a> Difference<'a> {
    /// What differs here.
    pub fn change(&self) -> Change<'a> {
        match (self.before, self.after) {
            (Some(old), Some(new)) => Change::Replaced { old, new },
            (Some(old), None) => Change::Removed(old),
            (None, new) => Change::Added(new.unwrap_or(&Value::Null)),
        }
    }
}
