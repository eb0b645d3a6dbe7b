//! Reading by path, and asking for keys.

use std::collections::HashSet;

use obj_path::{AsPath, AsSegment, json};
use serde::Deserialize;
use serde_json::Value;
use serde_path_to_error::Segment as Tracked;

use crate::error::Detail;
use crate::{Error, entries};

/// The value at `path`. `None` if it is absent or the path is malformed; [`try_get`] says which.
///
/// ```
/// use obj_util::get;
/// use serde_json::json;
///
/// let doc = json!({"users": [{"name": "Ada"}]});
/// assert_eq!(get(&doc, "users[0].name"), Some(&json!("Ada")));
/// assert_eq!(get(&doc, "/users/0/name"), get(&doc, ["users", "0", "name"]));
/// assert_eq!(get(&doc, "users[1]"), None);
/// ```
#[inline]
pub fn get(doc: &Value, path: impl AsPath) -> Option<&Value> {
    json::get(doc, path)
}

/// [`get`], mutably.
///
/// ```
/// let mut doc = serde_json::json!({"ports": [80, 443]});
/// *obj_util::get_mut(&mut doc, "ports[-1]").unwrap() = 8443.into();
/// assert_eq!(doc["ports"][1], 8443);
/// ```
#[inline]
pub fn get_mut(doc: &mut Value, path: impl AsPath) -> Option<&mut Value> {
    json::get_mut(doc, path)
}

/// The value at `path`, or `fallback` where [`get`] gives `None`. Null is a value.
///
/// ```
/// use obj_util::get_or;
/// use serde_json::json;
///
/// let (doc, fallback) = (json!({"proxy": null}), json!("none"));
/// assert_eq!(get_or(&doc, "cache", &fallback), "none");
/// assert!(get_or(&doc, "proxy", &fallback).is_null());
/// ```
#[inline]
pub fn get_or<'a>(doc: &'a Value, path: impl AsPath, fallback: &'a Value) -> &'a Value {
    get(doc, path).unwrap_or(fallback)
}

/// The value at `path`, or the reason why there is none.
///
/// ```
/// let doc = serde_json::json!({"db": {"port": 5432}});
/// let error = obj_util::try_get(&doc, "db.host").unwrap_err();
/// assert_eq!(error.to_string(), r#"cannot reach `db.host`: `db` has no key "host""#);
/// ```
///
/// # Errors
/// If the path is malformed or leads nowhere.
#[inline]
pub fn try_get(doc: &Value, path: impl AsPath) -> Result<&Value, Error> {
    Ok(json::try_get(doc, path)?)
}

/// [`try_get`], mutably.
///
/// ```
/// let mut doc = serde_json::json!({"token": "secret"});
/// assert_eq!(obj_util::try_get_mut(&mut doc, "token")?.take(), "secret");
/// # Ok::<(), obj_util::Error>(())
/// ```
///
/// # Errors
/// If the path is malformed or leads nowhere.
pub fn try_get_mut(doc: &mut Value, path: impl AsPath) -> Result<&mut Value, Error> {
    try_get(doc, &path)?;
    Ok(get_mut(doc, path).expect("the path was just followed"))
}

/// The value at `path` as any serde type, which may borrow from `doc`.
///
/// ```
/// use obj_util::get_as;
///
/// let doc = serde_json::json!({"db": {"host": "localhost", "ports": [5432, "x"]}});
/// assert_eq!(get_as::<&str>(&doc, "db.host")?, "localhost");
///
/// let error = get_as::<Vec<u16>>(&doc, "db.ports").unwrap_err();
/// assert!(error.to_string().starts_with("cannot read `db.ports[1]`: invalid type"));
/// # Ok::<(), obj_util::Error>(())
/// ```
///
/// # Errors
/// If the path is malformed or leads nowhere, or the value does not fit `T`.
pub fn get_as<'a, T: Deserialize<'a>>(doc: &'a Value, path: impl AsPath) -> Result<T, Error> {
    let value = try_get(doc, &path)?;
    // Tracking the place costs an allocation per key, so only a failure pays for it.
    let attempt = T::deserialize(value).or_else(|_| serde_path_to_error::deserialize(value));
    attempt.or_else(|error| {
        let mut path = path.to_path()?.into_owned();
        for step in error.path() {
            match step {
                Tracked::Seq { index } => path.push(index),
                Tracked::Map { key } | Tracked::Enum { variant: key } => path.push(key),
                Tracked::Unknown => break,
            }
        }
        Err(Error::new(Detail::Deserialize { path, cause: error.inner().to_string() }))
    })
}

/// Whether there is a value, null included, at `path`.
///
/// ```
/// let doc = serde_json::json!({"db": {"password": null}});
/// assert!(obj_util::has(&doc, "db.password"));
/// assert!(!obj_util::has(&doc, "db.user"));
/// ```
#[inline]
pub fn has(doc: &Value, path: impl AsPath) -> bool {
    get(doc, path).is_some()
}

/// Whether `doc` has each of `keys` at its top level. They are keys, not paths.
///
/// ```
/// let doc = serde_json::json!({"id": 1, "name": null, "age": 36});
/// assert!(obj_util::has_keys(&doc, ["id", "name"]));
/// ```
#[doc(alias = "hasOwnProperty")]
pub fn has_keys(doc: &Value, keys: impl IntoIterator<Item: AsSegment>) -> bool {
    keys.into_iter().all(|key| json::child(doc, key.as_segment()).is_some())
}

/// Whether `doc` has each of `keys` at its top level, and no others.
///
/// ```
/// let doc = serde_json::json!({"id": 1, "name": null});
/// assert!(obj_util::has_exact_keys(&doc, ["name", "id"]));
/// assert!(!obj_util::has_exact_keys(&doc, ["id"]));
/// ```
#[doc(alias = "compareKeys")]
pub fn has_exact_keys(doc: &Value, keys: impl IntoIterator<Item: AsSegment>) -> bool {
    let found: Option<HashSet<_>> = keys
        .into_iter()
        .map(|key| json::child(doc, key.as_segment()).map(std::ptr::from_ref))
        .collect();
    found.is_some_and(|found| found.len() == entries(doc).len())
}
