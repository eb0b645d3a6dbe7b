//! Laying one value over another.

mod deep;
mod options;
mod queued;
pub(crate) mod rules;
mod shallow;

use obj_path::Key;
use serde_json::Value;

pub use options::{ArrayMerge, MergeOptions};
pub use shallow::{extend, merge_shallow};

use crate::Source;

/// Merges `other` into `doc`. Where both hold an object, the merge goes on inside; anywhere else,
/// the root included, the value of `other` wins whole. So arrays are replaced and null is stored;
/// [`MergeOptions`] has other rules. The keys of `doc` stay first.
///
/// ```
/// use serde_json::json;
///
/// let mut config = json!({"db": {"host": "localhost", "ports": [1, 2]}});
/// obj_util::merge(&mut config, json!({"db": {"ports": [3]}}));
/// assert_eq!(config, json!({"db": {"host": "localhost", "ports": [3]}}));
/// ```
#[doc(alias = "update", alias = "deep_merge")]
pub fn merge(doc: &mut Value, other: impl Source) {
    MergeOptions::new().merge(doc, other);
}

/// [`merge`], in which `on_collision(key, ours, theirs)` gives the value wherever both sides have a
/// key and the two values cannot be merged, at any depth below the root.
///
/// ```
/// use serde_json::json;
///
/// let mut hits = json!({"pages": {"home": 3}});
/// obj_util::merge_with(&mut hits, json!({"pages": {"home": 4, "faq": 1}}), |_, ours, theirs| {
///     json!(ours.as_u64().unwrap_or(0) + theirs.as_u64().unwrap_or(0))
/// });
/// assert_eq!(hits, json!({"pages": {"home": 7, "faq": 1}}));
/// ```
#[doc(alias = "onCollision")]
pub fn merge_with(
    doc: &mut Value,
    other: impl Source,
    on_collision: impl FnMut(Key<'_>, Value, Value) -> Value,
) {
    MergeOptions::new().merge_with(doc, other, on_collision);
}
