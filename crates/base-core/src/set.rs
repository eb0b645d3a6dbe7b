use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use serde_json::Value;

use crate::callback::{Comparator, Extension, Function, Handler, KeyFilter};
use crate::{Context, Error, Method, Module, Node, NodeId, NodeMut, Reply, Syntax};

/// A set object: JSON that may also hold closures, live nodes and modules.
///
/// Whatever takes one also takes a `Value`, a `&Value` (which is not copied) or a primitive, and
/// reads it in the [bare](Syntax::Bare) syntax; only [`layer`](crate::Store::layer) reads it as
/// prefixed. The [`set!`](crate::set!) macro builds the rest.
///
/// ```
/// use base_core::{Set, Store, set};
/// use serde_json::json;
///
/// let upload = json!({"type": "png", "val": null});
/// let mut store = Store::new();
/// let root = store.create(set!({
///     "upload": Set::data(&upload),
///     "answer": Set::function(|_| Ok(json!(6 * 7))),
/// }))?;
/// assert_eq!(store.node(root)?.compute()?, json!({"upload": upload, "answer": 42}));
/// # Ok::<(), base_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Set<'a> {
    pub(crate) repr: Repr<'a>,
    /// `None` is the syntax of the set object around this one.
    pub(crate) syntax: Option<Syntax>,
    /// For a copy of a layer's text: where it starts there.
    pub(crate) offset: Option<u32>,
}

#[derive(Clone)]
pub(crate) enum Repr<'a> {
    Json(Cow<'a, Value>),
    Borrowed(&'a Set<'a>),
    Object(Vec<(String, Set<'a>)>),
    Array(Vec<Set<'a>>),
    Live(Live),
}

/// What JSON cannot hold.
#[derive(Clone)]
pub(crate) enum Live {
    Node(Context),
    Module(Module),
    Function(Function),
    Handler(Handler),
    KeyFilter(KeyFilter),
    Comparator(Comparator),
    Method(Method),
    Extension(Extension),
}

impl Live {
    pub(crate) fn describe(&self) -> &'static str {
        match self {
            Live::Node(_) => "a node",
            Live::Module(_) => "a module",
            Live::Function(_) => "a function",
            Live::Handler(_) => "a handler",
            Live::KeyFilter(_) => "a key filter",
            Live::Comparator(_) => "a comparator",
            Live::Method(_) => "a method",
            Live::Extension(_) => "an extension",
        }
    }
}

impl<'a> Set<'a> {
    #[inline]
    pub(crate) fn of(repr: Repr<'a>) -> Self {
        Set { repr, syntax: None, offset: None }
    }

    pub(crate) fn or_syntax(self, syntax: Syntax) -> Self {
        let mut set = &self;
        while let (None, Repr::Borrowed(inner)) = (set.syntax, &set.repr) {
            set = inner;
        }
        Set::with_syntax(set.syntax.unwrap_or(syntax), self)
    }

    fn live(live: Live) -> Self {
        Set::of(Repr::Live(live))
    }

    /// `set`, to be read in the given syntax. A part that names its own syntax keeps it.
    #[inline]
    pub fn with_syntax(syntax: Syntax, set: impl Into<Set<'a>>) -> Self {
        Set { syntax: Some(syntax), ..set.into() }
    }

    /// `set` in the [prefixed](Syntax::Prefixed) syntax, that of config files.
    #[inline]
    pub fn prefixed(set: impl Into<Set<'a>>) -> Self {
        Set::with_syntax(Syntax::Prefixed, set)
    }

    /// `set` in the [data](Syntax::Data) syntax, which has no settings and no references.
    #[inline]
    pub fn data(set: impl Into<Set<'a>>) -> Self {
        Set::with_syntax(Syntax::Data, set)
    }

    /// Null, which removes in the bare syntax.
    pub fn null() -> Self {
        Set::from(Value::Null)
    }

    /// An object. Its keys keep their order, whatever the features of serde_json.
    pub fn object(entries: impl IntoIterator<Item = (impl Into<String>, impl Into<Self>)>) -> Self {
        Set::of(Repr::Object(entries.into_iter().map(|(k, v)| (k.into(), v.into())).collect()))
    }

    /// An array.
    pub fn array(items: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Set::of(Repr::Array(items.into_iter().map(Into::into).collect()))
    }

    /// A value that is computed on every read. It receives the node that holds it, by the way in.
    ///
    /// ```
    /// # use base_core::{Set, set};
    /// # let mut store = base_core::Store::new();
    /// let count = Set::function(|node| Ok(node.look_up("items")?.iter().count().into()));
    /// let cart = store.create(set!({"items": ["tea", "milk"], "count": count}))?;
    /// assert_eq!(store.node(cart)?.get("count")?.compute()?, 2);
    /// # Ok::<(), base_core::Error>(())
    /// ```
    pub fn function(
        compute: impl Fn(&Node<'_>) -> Result<Value, Error> + Send + Sync + 'static,
    ) -> Self {
        Set::live(Live::Function(Arc::new(compute)))
    }

    /// For `properties`: runs in place of setting that key, with the node being set and the value.
    ///
    /// ```
    /// # use base_core::{Set, set};
    /// # use serde_json::json;
    /// # let mut store = base_core::Store::new();
    /// let side = Set::handler(|mut node, side| node.set(json!({"width": side, "height": side})));
    /// let square = store.create(set!({"properties": {"side": side}, "side": 2}))?;
    /// assert_eq!(store.node(square)?.compute()?, json!({"width": 2, "height": 2}));
    /// # Ok::<(), base_core::Error>(())
    /// ```
    pub fn handler(
        handle: impl Fn(NodeMut<'_>, &Value) -> Result<(), Error> + Send + Sync + 'static,
    ) -> Self {
        Set::live(Live::Handler(Arc::new(handle)))
    }

    /// For `keyFilter`: tells from its key and node whether a field is listed.
    ///
    /// Listings made from inside the filter are neither filtered nor sorted.
    ///
    /// ```
    /// # use base_core::{Set, set};
    /// # let mut store = base_core::Store::new();
    /// let public = Set::key_filter(|key, _| !key.starts_with('_'));
    /// let user = store.create(set!({"keyFilter": public, "name": "ada", "_id": 7}))?;
    /// assert!(store.node(user)?.keys().eq(["name"]));
    /// # Ok::<(), base_core::Error>(())
    /// ```
    pub fn key_filter(keep: impl Fn(&str, &Node<'_>) -> bool + Send + Sync + 'static) -> Self {
        Set::live(Live::KeyFilter(Arc::new(keep)))
    }

    /// For `sort`, its `exec`, or `sortMethod`: orders two sort values. Like the comparator of
    /// [`slice::sort_by`], it must be a total order.
    ///
    /// ```
    /// # use base_core::{Set, set};
    /// # let mut store = base_core::Store::new();
    /// let falling = Set::comparator(|a, b| b.as_u64().cmp(&a.as_u64()));
    /// let scores = store.create(set!({"sort": falling, "bo": 4, "ada": 9}))?;
    /// assert!(store.node(scores)?.keys().eq(["ada", "bo"]));
    /// # Ok::<(), base_core::Error>(())
    /// ```
    pub fn comparator(
        compare: impl Fn(&Value, &Value) -> Ordering + Send + Sync + 'static,
    ) -> Self {
        Set::live(Live::Comparator(Arc::new(compare)))
    }

    /// For `define`: a hidden method, which receives the node and the arguments of
    /// [`call`](NodeMut::call).
    pub fn method(
        run: impl Fn(NodeMut<'_>, &[Value]) -> Result<Reply, Error> + Send + Sync + 'static,
    ) -> Self {
        Set::live(Live::Method(Method(Arc::new(run))))
    }

    /// For `extend` inside `define`: a method that also receives the method it takes the place of.
    pub fn extension(
        run: impl Fn(&Method, NodeMut<'_>, &[Value]) -> Result<Reply, Error> + Send + Sync + 'static,
    ) -> Self {
        Set::live(Live::Extension(Arc::new(run)))
    }

    /// Drops a set object that may be nested too deeply for the compiler's recursive drop.
    #[cold]
    pub(crate) fn dismantle(self) {
        let mut parts = vec![self];
        while let Some(part) = parts.pop() {
            match part.repr {
                Repr::Json(Cow::Owned(Value::Array(items))) => {
                    parts.extend(items.into_iter().map(Set::from));
                }
                Repr::Json(Cow::Owned(Value::Object(map))) => {
                    parts.extend(map.into_iter().map(|(_, value)| Set::from(value)));
                }
                Repr::Array(items) => parts.extend(items),
                Repr::Object(entries) => parts.extend(entries.into_iter().map(|(_, set)| set)),
                _ => {}
            }
        }
    }
}

impl Default for Set<'_> {
    /// The empty object, which sets nothing.
    #[inline]
    fn default() -> Self {
        Set::of(Repr::Object(Vec::new()))
    }
}

impl fmt::Debug for Set<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.repr {
            Repr::Json(value) => write!(f, "{value}"),
            Repr::Borrowed(set) => set.fmt(f),
            Repr::Object(all) => f.debug_map().entries(all.iter().map(|(k, v)| (k, v))).finish(),
            Repr::Array(items) => items.fmt(f),
            Repr::Live(live) => write!(f, "<{}>", live.describe()),
        }
    }
}

macro_rules! conversions {
    ($($($from:ty),+ => $convert:expr;)*) => {$($(
        impl<'a> From<$from> for Set<'a> {
            #[inline]
            fn from(source: $from) -> Self {
                Set::of($convert(source))
            }
        }
    )+)*};
}

fn owned<'a>(value: impl Into<Value>) -> Repr<'a> {
    Repr::Json(Cow::Owned(value.into()))
}

fn node<'a>(place: impl Into<Context>) -> Repr<'a> {
    Repr::Live(Live::Node(place.into()))
}

conversions! {
    Value, &str, String, bool, f32, f64, i8, i16, i32, i64, isize, u8, u16, u32, u64, usize => owned;
    &'a Value => |value| Repr::Json(Cow::Borrowed(value));
    &'a Set<'a> => Repr::Borrowed;
    NodeId, Context, &Context => node;
    &Node<'_> => |source: &Node<'_>| node(source.store_context());
    Module => |module| Repr::Live(Live::Module(module));
    &Module => |module: &Module| Repr::Live(Live::Module(module.clone()));
}
