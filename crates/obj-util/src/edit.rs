//! Writing and removing by path.

use std::mem;

use obj_path::{AsPath, Path, Segment, internal, json};
use serde::Serialize;
use serde_json::{Map, Value};

use crate::error::Detail;
use crate::finite::check_finite;
use crate::{Error, try_get_mut};

/// Puts `value` at `path`, and gives back the value that was there. The empty path is the root.
///
/// A missing container is created: an array for `[0]` and `[-]`, otherwise an object. On an
/// existing array, `[-]`, its length or the key `-` appends. A key keeps its place, and a new one goes last.
///
/// ```
/// use obj_util::set;
/// use serde_json::json;
///
/// let mut doc = json!({});
/// set(&mut doc, "db.hosts[-]", "a")?;
/// set(&mut doc, "/db/hosts/-", "b")?;
/// assert_eq!(set(&mut doc, "db.hosts[-1]", "c")?, Some(json!("b")));
/// assert_eq!(doc, json!({"db": {"hosts": ["a", "c"]}}));
/// # Ok::<(), obj_util::Error>(())
/// ```
///
/// # Errors
/// If the path is malformed, goes through a scalar (null too), or would leave a gap in an array.
/// `doc` is then unchanged.
pub fn set(
    doc: &mut Value,
    path: impl AsPath,
    value: impl Into<Value>,
) -> Result<Option<Value>, Error> {
    if let Some(existing) = json::get_mut(doc, &path) {
        return Ok(Some(mem::replace(existing, value.into())));
    }
    insert(doc, &*path.to_path()?, value.into()).map(|()| None)
}

/// [`set`] for any serde value.
///
/// ```
/// #[derive(serde::Serialize)]
/// struct Pool {
///     size: u8,
/// }
///
/// let mut doc = serde_json::json!({});
/// obj_util::set_from(&mut doc, "db.pool", Pool { size: 5 })?;
/// assert_eq!(doc, serde_json::json!({"db": {"pool": {"size": 5}}}));
/// # Ok::<(), obj_util::Error>(())
/// ```
///
/// # Errors
/// As [`set`], and if `value` is not JSON, as NaN is not.
pub fn set_from(
    doc: &mut Value,
    path: impl AsPath,
    value: impl Serialize,
) -> Result<Option<Value>, Error> {
    match check_finite(&value).and_then(|()| serde_json::to_value(value)) {
        Ok(value) => set(doc, path, value),
        Err(cause) => Err(Error::new(Detail::Serialize {
            path: path.to_path()?.into_owned(),
            cause: cause.to_string(),
        })),
    }
}

/// Sets a path that leads nowhere yet.
fn insert(doc: &mut Value, path: &Path, value: Value) -> Result<(), Error> {
    let (holder, reached) = internal::descend(&*doc, path);
    internal::check_creatable(path, reached, holder.into())?;
    let value = path.segments().skip(reached + 1).rfold(value, |inner, segment| match segment {
        Segment::Key(key) => Value::Object(Map::from_iter([(key.to_owned(), inner)])),
        _ => Value::Array(vec![inner]),
    });
    match (path.segments().take(reached).try_fold(doc, json::child_mut), path.get(reached)) {
        (Some(Value::Object(map)), Some(key)) => _ = map.insert(key.with_str(str::to_owned), value),
        (Some(Value::Array(items)), _) => items.push(value),
        _ => unreachable!("a container was just found there"),
    }
    Ok(())
}

/// A new object that holds `value` at `path`: [`set`] on `{}`.
///
/// ```
/// let doc = obj_util::generate("log.sinks[0]", "stderr")?;
/// assert_eq!(doc, serde_json::json!({"log": {"sinks": ["stderr"]}}));
/// # Ok::<(), obj_util::Error>(())
/// ```
///
/// # Errors
/// If the path is malformed, or would leave a gap in an array.
pub fn generate(path: impl AsPath, value: impl Into<Value>) -> Result<Value, Error> {
    let mut doc = Value::Object(Map::new());
    set(&mut doc, path, value)?;
    Ok(doc)
}

/// Replaces the value at `path` by what `change` makes of it.
///
/// ```
/// use serde_json::json;
///
/// let mut doc = json!({"stats": {"visits": 41}});
/// obj_util::update(&mut doc, "stats.visits", |visits| visits.as_u64().unwrap_or(0) + 1)?;
/// assert_eq!(doc, json!({"stats": {"visits": 42}}));
/// # Ok::<(), obj_util::Error>(())
/// ```
///
/// # Errors
/// If the path is malformed or leads nowhere. `change` is then not called.
pub fn update<V: Into<Value>>(
    doc: &mut Value,
    path: impl AsPath,
    change: impl FnOnce(Value) -> V,
) -> Result<(), Error> {
    let place = try_get_mut(doc, path)?;
    *place = change(place.take()).into();
    Ok(())
}

/// Removes the value at `path` and gives it back, or `None` if there is none.
///
/// Other keys keep their order, later elements shift down, and an emptied parent stays.
///
/// ```
/// use obj_util::del;
/// use serde_json::json;
///
/// let mut doc = json!({"tags": ["a", "b"]});
/// assert_eq!(del(&mut doc, "tags[0]")?, Some(json!("a")));
/// assert_eq!(del(&mut doc, "owner.name")?, None);
/// assert_eq!(doc, json!({"tags": ["b"]}));
/// # Ok::<(), obj_util::Error>(())
/// ```
///
/// # Errors
/// If the path is malformed, or names the root.
#[doc(alias = "remove", alias = "delete")]
pub fn del(doc: &mut Value, path: impl AsPath) -> Result<Option<Value>, Error> {
    let path = path.to_path()?;
    let mut segments = path.segments();
    let last = segments.next_back().ok_or_else(|| Error::new(Detail::RootRemoval))?;
    Ok(match segments.try_fold(doc, json::child_mut) {
        Some(Value::Object(map)) => last.with_str(|key| json::remove_member(map, key)),
        Some(Value::Array(items)) => {
            let len = items.len();
            last.index_in(len).filter(|&index| index < len).map(|index| items.remove(index))
        }
        _ => None,
    })
}
