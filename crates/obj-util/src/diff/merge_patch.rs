//! The smallest layer that turns one value into another (RFC 7386).

use std::fmt;

use obj_path::internal::place;
use obj_path::view::{Content, Kind, NodeView};
use obj_path::{Path, Segment};
use obj_support::stack;
use serde_json::{Map, Value};

use crate::compare::{pair_members, same_meaning, same_nuance};

/// The smallest merge patch that turns `old` into `new`. In it, null removes a key.
///
/// ```
/// use serde_json::json;
///
/// let (old, new) = (json!({"a": {"x": 1, "y": 2}, "b": 3}), json!({"a": {"x": 1, "y": 5}}));
/// assert_eq!(obj_util::diff_as_merge_patch(&old, &new)?, json!({"a": {"y": 5}, "b": null}));
/// # Ok::<(), obj_util::MergePatchError>(())
/// ```
///
/// # Errors
/// If `new` sets a key to null, which no merge patch can.
pub fn diff_as_merge_patch(old: &Value, new: &Value) -> Result<Value, MergePatchError> {
    let mut patch = Value::Object(Map::new());
    for (path, value) in overrides(old, new)? {
        let keys = path.segments().filter_map(|segment| match segment {
            Segment::Key(key) => Some(key),
            _ => None,
        });
        *keys.fold(&mut patch, |inner, key| &mut inner[key]) = value.cloned().unwrap_or_default();
    }
    Ok(patch)
}

/// Each place of the merge patch, with its value or `None` to remove it.
///
/// # Errors
/// As [`diff_as_merge_patch`].
pub fn overrides<'l, 'r, R: NodeView<'r>>(
    old: impl NodeView<'l>,
    new: R,
) -> Result<Vec<(Path, Option<R>)>, MergePatchError> {
    let mut found = Vec::new();
    collect(Some(old), new, &mut Vec::new(), &mut found).map(|()| found)
}

fn collect<'l, 'r, L: NodeView<'l>, R: NodeView<'r>>(
    old: Option<L>,
    new: R,
    keys: &mut Vec<String>,
    found: &mut Vec<(Path, Option<R>)>,
) -> Result<(), MergePatchError> {
    let (Some((old, Content::Object(olds))), Content::Object(news)) =
        (old.map(|it| (it, it.content())), new.content())
    else {
        // Only between objects does an empty patch change nothing.
        if keys.is_empty() || !old.is_some_and(|old| same_meaning(old, new)) {
            refuse_nulls(new, keys)?;
            found.push((path(keys), Some(new)));
        }
        return Ok(());
    };
    if !same_nuance(old, new) {
        return Err(MergePatchError { path: path(keys), cause: "it changes the tag of an object" });
    }
    let mut outcome = Ok(());
    pair_members(olds, news, |key, old, new| {
        keys.push(key.to_string_lossy().into());
        outcome = match new {
            _ if key.as_str().is_none() => {
                Err(MergePatchError { path: path(keys), cause: "the key is not Unicode" })
            }
            Some(new) => stack::level(|| collect(old, new, keys, found)),
            None => {
                found.push((path(keys), None));
                Ok(())
            }
        };
        keys.pop();
        outcome.is_ok()
    });
    outcome
}

fn refuse_nulls<'a>(new: impl NodeView<'a>, keys: &mut Vec<String>) -> Result<(), MergePatchError> {
    if new.kind() == Kind::Null && !keys.is_empty() {
        return Err(MergePatchError {
            path: path(keys),
            cause: "it becomes null, and null would remove it",
        });
    }
    let Content::Object(mut members) = new.content() else { return Ok(()) };
    members.try_for_each(|(key, value)| {
        keys.push(key.to_string_lossy().into());
        stack::level(|| refuse_nulls(value, keys)).map(|()| _ = keys.pop())
    })
}

fn path(keys: &[String]) -> Path {
    keys.iter().map(|key| Segment::Key(key)).collect()
}

/// A change that no merge patch can make.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MergePatchError {
    path: Path,
    cause: &'static str,
}

impl MergePatchError {
    /// Where the change is.
    pub fn path(&self) -> &Path {
        &self.path
    }
}

impl fmt::Display for MergePatchError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "no merge patch can say the change to {}: {}", place(&self.path), self.cause)
    }
}

impl std::error::Error for MergePatchError {}
