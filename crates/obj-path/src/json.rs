//! What a path means in a [`serde_json::Value`]: the steps that objkit's other crates build on.
//! For everyday reading and editing, use `obj-util`.
//!
//! ```
//! use serde_json::json;
//!
//! let doc = json!({"users": [{"name": "Ada"}]});
//! assert_eq!(obj_path::json::get(&doc, "users[-1].name"), Some(&json!("Ada")));
//!
//! let error = obj_path::json::try_get(&doc, "users[3].name").unwrap_err();
//! assert_eq!(error.segment(), Some(1));
//! ```

use std::collections::BTreeMap;

use serde_json::{Map, Value};

use crate::view::NodeView;
use crate::{AsPath, Error, Segment, Shape, internal};

/// Up to this many keys, comparing each beats hashing the wanted one.
const SCAN_LIMIT: usize = 32;

/// Whether `Map` is the hash map of `preserve_order`. Only speed depends on it.
const MAP_HASHES: bool = size_of::<Map<String, Value>>() != size_of::<BTreeMap<String, Value>>();

/// The value at `path`; `None` if it is absent or the path is malformed.
#[inline]
pub fn get(root: &Value, path: impl AsPath) -> Option<&Value> {
    let mut found = Some(root);
    path.for_each_segment(|segment| found = found.and_then(|value| child(value, segment))).ok()?;
    found
}

/// The value at `path`, mutably; `None` if it is absent or the path is malformed.
#[inline]
pub fn get_mut(root: &mut Value, path: impl AsPath) -> Option<&mut Value> {
    let mut found = Some(root);
    path.for_each_segment(|segment| {
        found = found.take().and_then(|value| child_mut(value, segment))
    })
    .ok()?;
    found
}

/// The value at `path`.
///
/// # Errors
/// If the path is malformed or leads nowhere; the error names the segment and what it met.
pub fn try_get(root: &Value, path: impl AsPath) -> Result<&Value, Error> {
    if let Some(found) = get(root, &path) {
        return Ok(found);
    }
    internal::try_get(root, &*path.to_path()?).map_err(|(error, _)| error)
}

/// The value one step below `parent`.
// Without the forced inlining here and on the way here, lookups take up to a third longer.
#[inline(always)]
pub fn child<'v>(parent: &'v Value, segment: Segment<'_>) -> Option<&'v Value> {
    match (parent, segment) {
        // By themselves, so that the commonest steps make no call.
        (Value::Object(map), Segment::Key(key)) => member_entry(map, key).map(|(_, value)| value),
        (Value::Array(items), Segment::Index(index)) => items.get(index),
        (Value::Object(map), _) => segment.with_str(|key| member(map, key)),
        (Value::Array(items), _) => items.get(segment.index_in(items.len())?),
        _ => None,
    }
}

/// The value one step below `parent`, mutably.
#[inline]
pub fn child_mut<'v>(parent: &'v mut Value, segment: Segment<'_>) -> Option<&'v mut Value> {
    match parent {
        Value::Object(map) => segment.with_str(|key| member_mut(map, key)),
        Value::Array(items) => segment.index_in(items.len()).and_then(|index| items.get_mut(index)),
        _ => None,
    }
}

/// [`Map::get`], but faster on small objects under `preserve_order`.
#[inline]
pub fn member<'v>(map: &'v Map<String, Value>, key: &str) -> Option<&'v Value> {
    member_entry(map, key).map(|(_, value)| value)
}

/// [`Map::get_key_value`], but faster on small objects under `preserve_order`.
#[inline(always)]
pub fn member_entry<'v>(map: &'v Map<String, Value>, key: &str) -> Option<(&'v String, &'v Value)> {
    if MAP_HASHES && map.len() <= SCAN_LIMIT {
        map.iter().find(|(name, _)| same_key(name, key))
    } else {
        map.get_key_value(key)
    }
}

/// [`Map::get_mut`], but faster on small objects under `preserve_order`.
#[inline]
pub fn member_mut<'v>(map: &'v mut Map<String, Value>, key: &str) -> Option<&'v mut Value> {
    if MAP_HASHES && map.len() <= SCAN_LIMIT {
        map.iter_mut().find(|(name, _)| same_key(name, key)).map(|(_, value)| value)
    } else {
        map.get_mut(key)
    }
}

/// `left == right`, with no call to `memcmp` for the short keys that most documents have.
#[inline(always)]
fn same_key(left: &str, right: &str) -> bool {
    fn same_ends<const N: usize>(left: &[u8], right: &[u8]) -> bool {
        left.first_chunk::<N>() == right.first_chunk()
            && left.last_chunk::<N>() == right.last_chunk()
    }
    let (left, right) = (left.as_bytes(), right.as_bytes());
    left.len() == right.len()
        && match left.len() {
            4..8 => same_ends::<4>(left, right),
            8..=16 => same_ends::<8>(left, right),
            // Keys of one length often share a prefix or a suffix, but seldom both.
            17.. => same_ends::<8>(left, right) && left == right,
            _ => left == right,
        }
}

/// Removes a member and keeps the others in order, which [`Map::remove`] does not under
/// `preserve_order`. It shifts the later members: to remove many, use [`Map::retain`].
#[inline]
pub fn remove_member(map: &mut Map<String, Value>, key: &str) -> Option<Value> {
    // `Map::shift_remove` exists only under `preserve_order`, and then wins over this trait's method.
    #[allow(dead_code)]
    trait SortedMap {
        fn shift_remove(&mut self, key: &str) -> Option<Value>;
    }
    impl SortedMap for Map<String, Value> {
        fn shift_remove(&mut self, key: &str) -> Option<Value> {
            self.remove(key)
        }
    }
    map.shift_remove(key)
}

impl From<&Value> for Shape {
    fn from(value: &Value) -> Self {
        value.shape()
    }
}
