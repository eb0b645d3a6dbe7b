//! New objects from the top level of a value. An array counts as an object keyed "0", "1", ...

use std::collections::HashSet;
use std::ptr;

use obj_path::{AsSegment, Key, Segment, json};
use serde_json::Value;

use crate::entries;

/// An object of the key and value that `change` gives for each entry. Of equal keys the last wins.
///
/// ```
/// use serde_json::json;
///
/// let codes = json!({"de": "German"});
/// let inverse = obj_util::map(&codes, |key, name| (name.as_str().unwrap_or(""), key.to_string()));
/// assert_eq!(inverse, json!({"German": "de"}));
/// ```
#[must_use]
pub fn map<'a, K: Into<String>, V: Into<Value>>(
    doc: &'a Value,
    mut change: impl FnMut(Key<'a>, &'a Value) -> (K, V),
) -> Value {
    entries(doc).map(|(key, value)| change(key, value)).collect()
}

/// An object of the same values under the keys that `rename` gives. Of equal keys the last wins.
///
/// ```
/// use serde_json::json;
///
/// let env = obj_util::map_keys(&json!({"port": 80}), |key, _| key.with_str(str::to_uppercase));
/// assert_eq!(env, json!({"PORT": 80}));
/// ```
#[doc(alias = "mapKeys")]
#[must_use]
pub fn map_keys<'a, K: Into<String>>(
    doc: &'a Value,
    mut rename: impl FnMut(Key<'a>, &'a Value) -> K,
) -> Value {
    map(doc, |key, value| (rename(key, value), value.clone()))
}

/// An object of the same keys with the values that `change` gives.
/// To keep an array an array, use [`View::map`](crate::View::map).
///
/// ```
/// use serde_json::json;
///
/// let is_set = obj_util::map_values(&json!({"a": 1, "b": null}), |_, value| !value.is_null());
/// assert_eq!(is_set, json!({"a": true, "b": false}));
/// ```
#[doc(alias = "mapValues")]
#[must_use]
pub fn map_values<'a, V: Into<Value>>(
    doc: &'a Value,
    mut change: impl FnMut(Key<'a>, &'a Value) -> V,
) -> Value {
    map(doc, |key, value| (key.with_str(str::to_owned), change(key, value)))
}

/// An object of the entries that pass `test`, under the keys that they had.
/// To keep an array an array, use [`View::filter`](crate::View::filter).
///
/// ```
/// use serde_json::json;
///
/// let present = obj_util::filter(&json!({"a": 1, "b": null}), |_, value| !value.is_null());
/// assert_eq!(present, json!({"a": 1}));
/// ```
#[must_use]
pub fn filter<'a>(doc: &'a Value, mut test: impl FnMut(Key<'a>, &'a Value) -> bool) -> Value {
    entries(doc)
        .filter(|&(key, value)| test(key, value))
        .map(|(key, value)| (key.with_str(str::to_owned), value.clone()))
        .collect()
}

/// An object of the entries under `keys`, in the order of `keys`. Absent keys are skipped.
///
/// ```
/// use serde_json::json;
///
/// let user = json!({"id": 1, "name": "Ada", "password": "x"});
/// assert_eq!(obj_util::pick(&user, ["id", "name", "age"]), json!({"id": 1, "name": "Ada"}));
/// ```
#[doc(alias = "subset", alias = "get")]
#[must_use]
pub fn pick(doc: &Value, keys: impl IntoIterator<Item: AsSegment>) -> Value {
    let member = |key: Segment<'_>| {
        json::child(doc, key).map(|value| (key.with_str(str::to_owned), value.clone()))
    };
    keys.into_iter().filter_map(|key| member(key.as_segment())).collect()
}

/// [`pick`] with a new name for each key, given as `(old, new)`.
///
/// ```
/// use serde_json::json;
///
/// let user = json!({"user_id": 1, "password": "x"});
/// assert_eq!(obj_util::pick_rename(&user, [("user_id", "id")]), json!({"id": 1}));
/// ```
#[doc(alias = "get")]
#[must_use]
pub fn pick_rename(
    doc: &Value,
    names: impl IntoIterator<Item = (impl AsSegment, impl Into<String>)>,
) -> Value {
    names
        .into_iter()
        .filter_map(|(old, new)| Some((new, json::child(doc, old.as_segment())?.clone())))
        .collect()
}

/// The values under `keys`, in the order of `keys`. Absent keys are skipped.
///
/// ```
/// let point = serde_json::json!({"x": 1, "y": 2, "z": 3});
/// assert_eq!(obj_util::pick_values(&point, ["z", "x"]), [3, 1]);
/// ```
#[doc(alias = "getValues")]
#[must_use]
pub fn pick_values(doc: &Value, keys: impl IntoIterator<Item: AsSegment>) -> Vec<&Value> {
    keys.into_iter().filter_map(|key| json::child(doc, key.as_segment())).collect()
}

/// An object of all entries but those under `keys`, in document order.
///
/// ```
/// use serde_json::json;
///
/// let user = json!({"id": 1, "password": "x"});
/// assert_eq!(obj_util::without(&user, ["password"]), json!({"id": 1}));
/// ```
#[doc(alias = "omit")]
#[must_use]
pub fn without(doc: &Value, keys: impl IntoIterator<Item: AsSegment>) -> Value {
    let unwanted: HashSet<_> = pick_values(doc, keys).into_iter().map(ptr::from_ref).collect();
    filter(doc, |_, value| !unwanted.contains(&ptr::from_ref(value)))
}
