//! One step down in a `Value`.

use std::collections::BTreeMap;

use serde_json::{Map, Value};

use crate::Segment;

/// Up to this many keys, comparing each beats hashing the wanted one.
const SCAN_LIMIT: usize = 32;

/// Whether `Map` is the hash map of `preserve_order`. Only speed depends on it.
const MAP_HASHES: bool = size_of::<Map<String, Value>>() != size_of::<BTreeMap<String, Value>>();

/// The value one step below `parent`.
#[inline]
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
#[inline]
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
#[inline]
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
