use std::borrow::Borrow;
use std::fmt;
use std::sync::Arc;

use obj_path::view::NodeView;
use obj_support::stack;
use serde_json::Value;

use crate::json::Json;
use crate::program::Program;
use crate::{Error, ErrorKind, Path, Spec, engine};

/// A compiled [`Spec`]. It applies to any number of documents, from any number of threads, and is
/// cheap to clone. The default one changes nothing.
///
/// # The JSON form
///
/// A rule is an object. Its `$` keys are these, and its other keys are child rules; `$$x` is the
/// child rule for the key `$x`.
///
/// **A key is never a path.** The rule for `"db.password"` does nothing to
/// `{"db": {"password": "x"}}`. Write `{"db": {"password": rule}}`.
///
/// | JSON | Rust |
/// |---|---|
/// | `"$rename": "name"` | [`rename`](crate::rename) |
/// | `"$remove": true`, `"$remove": false` | [`remove`](crate::remove), [`spare`](crate::spare) |
/// | `"$ensure": true` | [`ensure`](crate::ensure) |
/// | `"$default": 1` | [`default_value`](crate::default_value) |
/// | `"$value": 1` | [`value`](crate::value) |
/// | `"$root": "a.b"`, `"$data": "a.b"` | [`root`](crate::root), [`data`](crate::data) |
/// | `"$mirror": ""`, `"$mirror": "a.b"` | [`mirror`](crate::mirror), [`mirror_at`](crate::mirror_at) |
/// | `"$glob": {"a*": rule}`, `"$match": {"^a": rule}` | [`Spec::glob`], [`Spec::matching`] |
///
/// Written order ranks overlapping patterns and orders added keys. [`str::parse`], `Deserialize`
/// and `Serialize` keep it; a `Value` keeps it only under serde_json's `preserve_order`. To return
/// to one kind of pattern after other rules, number its further groups: `$glob#2`.
///
/// A spec nests at most 1,000 levels. Text that serde_json reads, as `parse` does, stops at 127.
///
/// ```
/// use obj_transform::Transform;
/// use serde_json::json;
///
/// #[derive(serde::Deserialize)]
/// struct Config {
///     cleanup: Transform,
/// }
///
/// let config: Config = serde_json::from_str(r#"{"cleanup": {"debug": {"$remove": true}}}"#)?;
/// assert_eq!(config.cleanup.create(&json!({"id": 1, "debug": []}))?, json!({"id": 1}));
/// assert_eq!(serde_json::to_string(&config.cleanup)?, r#"{"debug":{"$remove":true}}"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Transform(Arc<Program>);

impl Transform {
    /// Compiles the JSON form of a spec, given as a `Value` or a reference to one.
    ///
    /// ```
    /// use serde_json::json;
    ///
    /// let transform = obj_transform::Transform::from_json(json!({"a": {"$rename": "b"}}))?;
    /// assert_eq!(transform.create(&json!({"a": 1}))?, json!({"b": 1}));
    /// # Ok::<(), obj_transform::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Spec::build`], and if a `$` key is unknown or has a value of the wrong type.
    pub fn from_json(spec: impl Borrow<Value>) -> Result<Self, Error> {
        Transform::from_node(spec.borrow())
    }

    /// Compiles the JSON form of a spec from a `&Value`, or from a `Node` of `obj-text`. A node's
    /// rules keep their order, and its numbers keep their spelling when text is transformed.
    ///
    /// ```
    /// use serde_json::json;
    ///
    /// let settings = json!({"cleanup": {"debug": {"$remove": true}}});
    /// let transform = obj_transform::Transform::from_node(&settings["cleanup"])?;
    /// assert_eq!(transform.create(&json!({"debug": 1}))?, json!({}));
    /// # Ok::<(), obj_transform::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`from_json`](Self::from_json), and for what a `Value` cannot hold: half a surrogate
    /// pair, or without serde_json's `arbitrary_precision` a number too large for an `f64`.
    pub fn from_node<'a>(spec: impl NodeView<'a>) -> Result<Self, Error> {
        Json::of(spec, 0).compile()
    }

    /// The JSON form of the spec. Unless serde_json has `preserve_order`, a `Value` sorts its keys,
    /// which can change how overlapping patterns rank: to store a spec, serialize it to text.
    ///
    /// ```
    /// use obj_transform::{Spec, remove};
    ///
    /// let transform = Spec::new().at("$id", remove()).build()?;
    /// assert_eq!(transform.to_json()?, serde_json::json!({"$$id": {"$remove": true}}));
    /// # Ok::<(), obj_transform::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the spec [has closures](Self::has_closures).
    pub fn to_json(&self) -> Result<Value, Error> {
        self.0.refuse_closures()?;
        serde_json::to_value(self)
            .map_err(|error| Error::in_spec(ErrorKind::Syntax, Path::new(), error.to_string()))
    }

    /// Whether any rule has a [`map`](crate::map) or a [`handler`](crate::handler).
    pub fn has_closures(&self) -> bool {
        self.0.has_closures
    }

    /// Reshapes `doc` in place. It visits only what the rules name, and copies only what they read.
    ///
    /// ```
    /// use obj_transform::{Spec, remove, rename};
    /// use serde_json::json;
    ///
    /// let transform = Spec::new().at("old", remove()).at("a", rename("b")).build()?;
    /// let mut doc = json!({"old": 0, "a": 1});
    /// transform.apply(&mut doc)?;
    /// assert_eq!(doc, json!({"b": 1}));
    ///
    /// let mut clash = json!({"old": 0, "a": 1, "b": 2});
    /// assert!(transform.apply(&mut clash).is_err());
    /// assert_eq!(clash, json!({"old": 0, "a": 1, "b": 2}));
    /// # Ok::<(), obj_transform::Error>(())
    /// ```
    ///
    /// # Errors
    /// If two keys would get one name, a handler fails, or the rules nest or grow the data past
    /// the [`limits`](crate::limits). `doc` is then as it was.
    #[doc(alias = "bee")]
    pub fn apply(&self, doc: &mut Value) -> Result<(), Error> {
        Ok(engine::apply(self, doc)?)
    }

    /// Gives what [`apply`](Self::apply) would make of `doc`, as a new value. What the rules remove
    /// or replace is never copied.
    ///
    /// ```
    /// use obj_transform::{Spec, remove};
    /// use serde_json::json;
    ///
    /// let user = json!({"name": "Ada", "password": "x"});
    /// let public = Spec::new().at("password", remove()).build()?.create(&user)?;
    /// assert_eq!(public, json!({"name": "Ada"}));
    /// # Ok::<(), obj_transform::Error>(())
    /// ```
    ///
    /// # Errors
    /// As `apply`, and if a part that it has to copy nests past the limit.
    pub fn create(&self, doc: &Value) -> Result<Value, Error> {
        Ok(engine::create(self, doc)?)
    }

    #[inline]
    pub(crate) fn program(&self) -> &Program {
        &self.0
    }
}

impl TryFrom<Spec> for Transform {
    type Error = Error;

    fn try_from(spec: Spec) -> Result<Self, Error> {
        // A spec that is refused is dropped by recursion.
        let program = stack::levels(spec.height, || Program::compile(spec))?;
        Ok(Transform(Arc::new(program)))
    }
}

impl Default for Transform {
    fn default() -> Self {
        let nodes = vec![Default::default()];
        Transform(Arc::new(Program {
            nodes,
            has_closures: false,
            is_simple: true,
            removes_everywhere: None,
        }))
    }
}

impl fmt::Debug for Transform {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match serde_json::to_string(self) {
            Ok(json) => write!(f, "Transform({json})"),
            Err(_) => write!(f, "Transform({} rules, with closures)", self.0.nodes.len() - 1),
        }
    }
}
