//! Each action as a function that starts a rule.

use obj_path::{AsPath, Key};
use serde_json::Value;

use super::{BoxError, Context, Spec};

/// A rule that does nothing. From a [`handler`], it keeps the value.
///
/// ```
/// use obj_transform::{Spec, noop};
/// use serde_json::json;
///
/// let transform = Spec::new().at("a", noop()).build()?;
/// let output = transform.create(&json!({"a": 1}))?;
/// assert_eq!(output, json!({"a": 1}));
/// # Ok::<(), obj_transform::Error>(())
/// ```
pub fn noop() -> Spec {
    Spec::new()
}

/// Removes the key, unless a layer has [`ensure`] or a later one has [`spare`].
/// A removed element leaves no hole in its array.
///
/// ```
/// use obj_transform::{Spec, remove};
/// use serde_json::json;
///
/// let transform = Spec::new().at("token", remove()).build()?;
/// let output = transform.create(&json!({"id": 1, "token": "x"}))?;
/// assert_eq!(output, json!({"id": 1}));
/// # Ok::<(), obj_transform::Error>(())
/// ```
#[doc(alias = "$remove", alias = "delete")]
pub fn remove() -> Spec {
    Spec::new().remove()
}

/// Saves the key from the [`remove`] of an earlier layer, without adding it where it is missing.
/// In JSON it is `"$remove": false`.
///
/// ```
/// use obj_transform::{Spec, remove, spare};
/// use serde_json::json;
///
/// let transform = Spec::new().glob("*", remove()).at("id", spare()).build()?;
/// let output = transform.create(&json!({"id": 1, "token": "x"}))?;
/// assert_eq!(output, json!({"id": 1}));
/// # Ok::<(), obj_transform::Error>(())
/// ```
#[doc(alias = "pick")]
pub fn spare() -> Spec {
    Spec::new().spare()
}

/// Makes the key exist: appends it as null if it is missing, and cancels any [`remove`].
/// The rest of the rule then applies as usual. It never grows an array.
///
/// ```
/// use obj_transform::{Spec, ensure};
/// use serde_json::json;
///
/// let transform = Spec::new().at("tags", ensure()).build()?;
/// let output = transform.create(&json!({}))?;
/// assert_eq!(output, json!({"tags": null}));
/// # Ok::<(), obj_transform::Error>(())
/// ```
#[doc(alias = "$ensure")]
pub fn ensure() -> Spec {
    Spec::new().ensure()
}

/// Renames the key, which keeps its position. `name` is literal, not a path.
///
/// The renames of one object happen at once, so keys can swap. A rename onto a key that stays is an
/// error. An element of an array ignores it.
///
/// ```
/// use obj_transform::{Spec, rename};
/// use serde_json::json;
///
/// let transform = Spec::new().at("name", rename("title")).build()?;
/// let output = transform.create(&json!({"name": "Emma"}))?;
/// assert_eq!(output, json!({"title": "Emma"}));
/// # Ok::<(), obj_transform::Error>(())
/// ```
#[doc(alias = "$rename")]
pub fn rename(name: impl Into<String>) -> Spec {
    Spec::new().rename(name)
}

/// Appends the key with this value if it is missing. A present value stays, even null.
///
/// ```
/// use obj_transform::{Spec, default_value};
/// use serde_json::json;
///
/// let transform = Spec::new().at("port", default_value(80)).build()?;
/// let output = transform.create(&json!({}))?;
/// assert_eq!(output, json!({"port": 80}));
/// # Ok::<(), obj_transform::Error>(())
/// ```
#[doc(alias = "$default", alias = "default")]
pub fn default_value(value: impl Into<Value>) -> Spec {
    Spec::new().default_value(value)
}

/// Replaces the value. A missing key stays missing, unless it has [`ensure`].
///
/// ```
/// use obj_transform::{Spec, value};
/// use serde_json::json;
///
/// let transform = Spec::new().at("pin", value("****")).build()?;
/// let output = transform.create(&json!({"pin": 1234}))?;
/// assert_eq!(output, json!({"pin": "****"}));
/// # Ok::<(), obj_transform::Error>(())
/// ```
#[doc(alias = "$value", alias = "$UNDEFINED", alias = "set")]
pub fn value(value: impl Into<Value>) -> Spec {
    Spec::new().value(value)
}

/// Replaces the value with a copy of what the input has at `path`, or with null if it has nothing.
///
/// ```
/// use obj_transform::{Spec, root};
/// use serde_json::json;
///
/// let transform = Spec::new().keep("first", root("ids[0]")).build()?;
/// let output = transform.create(&json!({"ids": [7, 8]}))?;
/// assert_eq!(output, json!({"ids": [7, 8], "first": 7}));
/// # Ok::<(), obj_transform::Error>(())
/// ```
#[doc(alias = "$root")]
pub fn root(path: impl AsPath) -> Spec {
    Spec::new().root(path)
}

/// Like [`root`], but the path starts at the container that holds the key.
///
/// ```
/// use obj_transform::{Spec, data};
/// use serde_json::json;
///
/// let transform = Spec::new().glob("*", Spec::new().at("owner", data("owner.id"))).build()?;
/// let output = transform.create(&json!([{"owner": {"id": 7}}]))?;
/// assert_eq!(output, json!([{"owner": 7}]));
/// # Ok::<(), obj_transform::Error>(())
/// ```
#[doc(alias = "$data")]
pub fn data(path: impl AsPath) -> Spec {
    Spec::new().data(path)
}

/// Applies the whole spec to the value again, for recursive data. The rule's own child rules win
/// over the mirrored ones.
///
/// ```
/// use obj_transform::{Spec, mirror, remove};
/// use serde_json::json;
///
/// let transform = Spec::new().at("pin", remove()).glob("*", mirror()).build()?;
/// let output = transform.create(&json!({"pin": 1, "cards": [{"pin": 2, "id": 3}]}))?;
/// assert_eq!(output, json!({"cards": [{"id": 3}]}));
/// # Ok::<(), obj_transform::Error>(())
/// ```
#[doc(alias = "$mirror")]
pub fn mirror() -> Spec {
    Spec::new().mirror()
}

/// Reuses the rule that `path` names, following exact rules from the top of the spec.
///
/// A target with child rules or patterns lends those and not its actions. A target with neither
/// lends its actions.
///
/// ```
/// use obj_transform::{Spec, mirror_at, rename};
/// use serde_json::json;
///
/// let point = Spec::new().at("lng", rename("lon"));
/// let transform = Spec::new().at("from", point).at("to", mirror_at("from")).build()?;
/// let output = transform.create(&json!({"from": {"lng": 1}, "to": {"lng": 2}}))?;
/// assert_eq!(output, json!({"from": {"lon": 1}, "to": {"lon": 2}}));
/// # Ok::<(), obj_transform::Error>(())
/// ```
pub fn mirror_at(path: impl AsPath) -> Spec {
    Spec::new().mirror_at(path)
}

/// Replaces the value with what `compute` makes of the key and the old value.
///
/// It runs for keys that are present and stay, and for missing ones that have [`ensure`], whose
/// old value is their default or null. To fail or to do more, use a [`handler`].
///
/// ```
/// use obj_transform::{Spec, map};
/// use serde_json::json;
///
/// let shout = map(|_key, text| text.as_str().map(str::to_uppercase));
/// let transform = Spec::new().glob("*", shout).build()?;
/// let output = transform.create(&json!(["hi", "ho"]))?;
/// assert_eq!(output, json!(["HI", "HO"]));
/// # Ok::<(), obj_transform::Error>(())
/// ```
pub fn map<F, V>(compute: F) -> Spec
where
    F: Fn(Key<'_>, &Value) -> V + Send + Sync + 'static,
    V: Into<Value>,
{
    Spec::new().map(compute)
}

/// Lets a closure look at the data and return the rule for this key.
///
/// It gets the key, the value and a [`Context`] with the container and the root, all as the input
/// has them. The value is `None` for a key that an exact rule names and the object lacks. What it
/// returns is the key's last layer: [`noop`] keeps the value, [`value`] replaces it, and any other
/// action or child rule works too. A handler counts as the rule's source.
///
/// If it fails, the transform stops with [`ErrorKind::Handler`](crate::ErrorKind::Handler) and the
/// document stays as it was.
///
/// ```
/// use obj_transform::{Spec, handler, remove, value};
/// use serde_json::json;
///
/// let price = handler(|_key, price, context| {
///     let Some(text) = price.and_then(|price| price.as_str()) else { return Ok(remove()) };
///     let count = context.parent()["count"].as_u64().ok_or("no count")?;
///     Ok(value(text.parse::<u64>()? * count))
/// });
/// let transform = Spec::new().at("price", price).build()?;
/// let output = transform.create(&json!({"price": "4", "count": 3}))?;
/// assert_eq!(output, json!({"price": 12, "count": 3}));
/// # Ok::<(), obj_transform::Error>(())
/// ```
#[doc(alias = "$config", alias = "function")]
pub fn handler<F>(choose: F) -> Spec
where
    F: Fn(Key<'_>, Option<&Value>, Context<'_>) -> Result<Spec, BoxError>,
    F: Send + Sync + 'static,
{
    Spec::new().handler(choose)
}
