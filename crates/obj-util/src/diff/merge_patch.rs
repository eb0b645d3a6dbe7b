//! The smallest layer that turns one value into another (RFC 7386).

use std::fmt;

use obj_path::internal::place;
use obj_path::view::{Content, NodeView, Str};
use obj_path::{Path, Segment};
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
    let (mut keys, mut found) = (Vec::new(), Vec::new());
    // The members that are yet to be compared, for each pair of objects on the way down.
    let mut open = vec![compare(Some(old), new, &mut keys, &mut found)?.into_iter()];
    while let Some(members) = open.last_mut() {
        let Some((key, old, new)) = members.next() else {
            open.pop();
            continue;
        };
        keys.truncate(open.len() - 1);
        keys.push(key.to_string_lossy().into());
        if key.as_str().is_none() {
            return Err(MergePatchError { path: path(&keys), cause: "the key is not Unicode" });
        }
        match new {
            Some(new) => open.push(compare(old, new, &mut keys, &mut found)?.into_iter()),
            None => found.push((path(&keys), None)),
        }
    }
    Ok(found)
}

/// A key, with its old and its new value.
type Member<'k, L, R> = (Str<'k>, Option<L>, Option<R>);

/// Of two objects, returns the members to compare. Any other pair is added to `found` if it differs.
fn compare<'k, 'l: 'k, 'r: 'k, L: NodeView<'l>, R: NodeView<'r>>(
    old: Option<L>,
    new: R,
    keys: &mut Vec<String>,
    found: &mut Vec<(Path, Option<R>)>,
) -> Result<Vec<Member<'k, L, R>>, MergePatchError> {
    let (Some((old, Content::Object(olds))), Content::Object(news)) =
        (old.map(|it| (it, it.content())), new.content())
    else {
        // Only between objects does an empty patch change nothing.
        if keys.is_empty() || !old.is_some_and(|old| same_meaning(old, new)) {
            refuse_nulls(new, keys)?;
            found.push((path(keys), Some(new)));
        }
        return Ok(Vec::new());
    };
    if !same_nuance(old, new) {
        return Err(MergePatchError { path: path(keys), cause: "it changes the tag of an object" });
    }
    let mut members = Vec::new();
    pair_members(olds, news, |key, old, new| {
        members.push((key, old, new));
        true
    });
    Ok(members)
}

/// Checks that neither `new`, which stands at `keys`, nor a member of an object in it is null.
fn refuse_nulls<'a>(new: impl NodeView<'a>, keys: &mut Vec<String>) -> Result<(), MergePatchError> {
    let depth = keys.len();
    let (mut open, mut next) = (Vec::new(), Some(new));
    loop {
        match next.map(NodeView::content) {
            Some(Content::Null) if !keys.is_empty() => {
                let cause = "it becomes null, and null would remove it";
                return Err(MergePatchError { path: path(keys), cause });
            }
            Some(Content::Object(members)) => open.push(members),
            Some(_) => {}
            None => _ = open.pop(),
        }
        keys.truncate(depth + open.len().saturating_sub(1));
        let Some(members) = open.last_mut() else { return Ok(()) };
        next = members.next().map(|(key, value)| {
            keys.push(key.to_string_lossy().into());
            value
        });
    }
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
