use std::fmt;
use std::str::FromStr;

use obj_path::Key;
use serde_json::Value;

use super::deep::Merger;
use crate::error::Detail;
use crate::{Error, Source};

/// Other rules for [`merge`](crate::merge()).
///
/// ```
/// use obj_util::{ArrayMerge, MergeOptions};
/// use serde_json::json;
///
/// let options = MergeOptions::new().arrays(ArrayMerge::Key("id".into())).null_deletes(true);
/// let mut doc = json!({"users": [{"id": 1, "role": "guest", "trial": true}]});
/// options.merge(&mut doc, json!({"users": [{"id": 2}, {"id": 1, "trial": null}]}));
/// assert_eq!(doc, json!({"users": [{"id": 1, "role": "guest"}, {"id": 2}]}));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[must_use]
pub struct MergeOptions {
    pub(super) arrays: ArrayMerge,
    pub(super) depth: Option<usize>,
    pub(super) null_deletes: bool,
}

impl MergeOptions {
    /// Arrays are replaced, depth is unlimited and null is stored.
    pub const fn new() -> Self {
        MergeOptions { arrays: ArrayMerge::Replace, depth: None, null_deletes: false }
    }

    /// What happens where both sides hold an array.
    pub fn arrays(mut self, rule: ArrayMerge) -> Self {
        self.arrays = rule;
        self
    }

    /// Replaces the values at level `depth` whole. The root's members are at level 1.
    pub const fn depth(mut self, depth: usize) -> Self {
        self.depth = Some(depth);
        self
    }

    /// Whether a null member of the other value removes that key. With the other options at their
    /// defaults, this is RFC 7396's merge patch. Null elements of arrays are stored.
    #[doc(alias = "merge_patch")]
    pub const fn null_deletes(mut self, yes: bool) -> Self {
        self.null_deletes = yes;
        self
    }

    /// [`merge`](crate::merge()) under these options.
    pub fn merge(&self, doc: &mut Value, other: impl Source) {
        Merger { options: self, on_collision: None }.merge(doc, other, 0);
    }

    /// [`merge_with`](crate::merge_with) under these options.
    pub fn merge_with(
        &self,
        doc: &mut Value,
        other: impl Source,
        mut on_collision: impl FnMut(Key<'_>, Value, Value) -> Value,
    ) {
        Merger { options: self, on_collision: Some(&mut on_collision) }.merge(doc, other, 0);
    }
}

/// How a merge treats two arrays. As text: `replace`, `concat`, `index` or `key=NAME`.
///
/// ```
/// use obj_util::ArrayMerge;
///
/// assert_eq!("key=id".parse::<ArrayMerge>()?, ArrayMerge::Key("id".into()));
/// # Ok::<(), obj_util::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ArrayMerge {
    /// The other array wins whole.
    #[default]
    Replace,
    /// The other array's elements are appended.
    Concat,
    /// Elements at the same position are merged, and further ones appended.
    Index,
    /// An object is merged into the one that has an [equal](crate::equals) value under this key;
    /// several with one value pair off in order. Every other element is appended.
    Key(String),
}

impl FromStr for ArrayMerge {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match (text, text.strip_prefix("key=")) {
            ("replace", _) => Ok(ArrayMerge::Replace),
            ("concat", _) => Ok(ArrayMerge::Concat),
            ("index", _) => Ok(ArrayMerge::Index),
            (_, Some(name)) if !name.is_empty() => Ok(ArrayMerge::Key(name.into())),
            _ => Err(Error::new(Detail::UnknownArrayMerge(text.into()))),
        }
    }
}

impl fmt::Display for ArrayMerge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ArrayMerge::Replace => f.write_str("replace"),
            ArrayMerge::Concat => f.write_str("concat"),
            ArrayMerge::Index => f.write_str("index"),
            ArrayMerge::Key(name) => write!(f, "key={name}"),
        }
    }
}
