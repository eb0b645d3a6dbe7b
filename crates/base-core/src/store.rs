use std::fmt;
use std::sync::Arc;
use std::time::{SystemTime, UNIX_EPOCH};

use base_context::Tree;
use obj_path::view::NodeView;

use crate::content::Content;
use crate::input::Viewed;
use crate::write::{Layering, Scope};
use crate::{Applied, Context, Error, Node, NodeId, NodeMut, Set, Syntax};

/// Owns Base objects: trees that inherit from each other.
///
/// Whatever takes a place takes the [`NodeId`] of a root, or the [`Context`] of any node.
///
/// ```
/// use base_core::Store;
/// use serde_json::json;
///
/// let mut store = Store::new();
/// let defaults = store.create(json!({"host": "localhost", "url": "$root.host"}))?;
/// let live = store.instance(defaults, json!({"host": "example.org"}))?;
///
/// assert_eq!(store.node(live)?.get("url")?.compute()?, "example.org");
/// assert_eq!(store.node(defaults)?.get("url")?.compute()?, "localhost");
/// # Ok::<(), base_core::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Store {
    pub(crate) tree: Tree<Content>,
    /// Some node has had a `child` or a definition. Until then, no write looks for them.
    pub(crate) has_rules: bool,
    /// Some node has had a raw slot, a key type, a filter or a sort. Until then, no read does.
    pub(crate) has_listing_rules: bool,
    /// The size of the largest opaque value so far, which is input but has no nodes.
    pub(crate) largest_opaque: usize,
    /// The containers and closures that the running set is inside of.
    pub(crate) depth: usize,
    pub(crate) layering: Layering,
    clock: Option<Arc<dyn Fn() -> u64 + Send + Sync>>,
    /// The millisecond of the latest pushed key, and its number within that millisecond.
    last_push: Option<(u64, u16)>,
}

impl Store {
    /// An empty store.
    pub fn new() -> Self {
        Store::default()
    }

    /// Makes a root from a set object.
    ///
    /// ```
    /// let mut store = base_core::Store::new();
    /// let db = store.create(serde_json::json!({"port": 5432, "probe": "$root.port"}))?;
    /// assert_eq!(store.node(db)?.get("probe")?.compute()?, 5432);
    /// # Ok::<(), base_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`NodeMut::set`].
    #[doc(alias("base", "Base"))]
    pub fn create<'a>(&mut self, set: impl Into<Set<'a>>) -> Result<NodeId, Error> {
        self.add_root(None, None, set.into(), Scope::default())
    }

    /// Makes a root that inherits, live, all that `set` does not override. Its cost does not
    /// depend on the size of `prototype`.
    ///
    /// ```
    /// # use serde_json::json;
    /// # let mut store = base_core::Store::new();
    /// let car = store.create(json!({"wheels": 4, "seats": 5}))?;
    /// let van = store.instance(car, json!({"seats": 9}))?;
    /// assert_eq!(store.node(van)?.compute()?, json!({"wheels": 4, "seats": 9}));
    /// # Ok::<(), base_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `prototype` is gone, and as [`NodeMut::set`].
    #[doc(alias = "Constructor")]
    pub fn instance<'a>(
        &mut self,
        prototype: impl Into<Context>,
        set: impl Into<Set<'a>>,
    ) -> Result<NodeId, Error> {
        self.add_root(None, Some(&prototype.into()), set.into(), Scope::default())
    }

    /// Makes a named root, as an instance of the layer `below` if there is one. Errors,
    /// [sources](Node::source) and [explanations](Node::explain) give its name.
    ///
    /// Layers are config files, so `set` is read in the [prefixed](Syntax::Prefixed) syntax unless
    /// it names another.
    ///
    /// ```
    /// use base_core::Store;
    /// use serde_json::json;
    ///
    /// let files = [("defaults.json", json!({"port": 80})), ("local.json", json!({"tls": false}))];
    /// let mut store = Store::new();
    /// let mut top = None;
    /// for (name, value) in &files {
    ///     top = Some(store.layer(name, top, value)?);
    /// }
    ///
    /// let config = store.node(top.unwrap())?;
    /// assert_eq!(config.get("port")?.source().layer(), Some("defaults.json"));
    /// # Ok::<(), base_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `below` is gone, and as [`NodeMut::set`].
    pub fn layer<'a>(
        &mut self,
        name: &str,
        below: Option<NodeId>,
        set: impl Into<Set<'a>>,
    ) -> Result<NodeId, Error> {
        let set = set.into().or_syntax(Syntax::Prefixed);
        self.add_root(Some(name), below.map(Context::from).as_ref(), set, Scope::default())
    }

    /// Like [`layer`](Store::layer), from any view of a tree. From a node of `obj-text` it reads
    /// the text itself, and builds no `Value`.
    ///
    /// ```
    /// use base_core::{Store, Syntax};
    ///
    /// let text = obj_text::Document::parse(r#"{"port": 80, /* the same */ "probe": "$root.port"}"#)?;
    /// let mut store = Store::new();
    /// let app = store.load("app.json", None, Syntax::Prefixed, text.root())?;
    /// assert_eq!(store.node(app)?.get("probe")?.compute()?, 80);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As [`layer`](Store::layer), and for half a surrogate pair or a number out of range.
    pub fn load<'a>(
        &mut self,
        name: &str,
        below: Option<NodeId>,
        syntax: Syntax,
        tree: impl NodeView<'a>,
    ) -> Result<NodeId, Error> {
        let (below, input) = (below.map(Context::from), Viewed::new(tree, syntax, false));
        self.write(Scope::default(), |writer| writer.add_root(Some(name), below.as_ref(), input))
    }

    /// Gives up a root. Its handle is stale at once, and its memory is freed as soon as no
    /// instance needs it.
    ///
    /// Trees that inherit from each other in a ring keep each other:
    /// [remove](NodeMut::remove) one of them first.
    ///
    /// ```
    /// # use serde_json::json;
    /// # let mut store = base_core::Store::new();
    /// let root = store.create(json!({"draft": true}))?;
    /// store.release(root)?;
    /// assert!(store.is_empty() && store.node(root).is_err());
    /// # Ok::<(), base_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the id is stale, or is not that of a root.
    pub fn release(&mut self, root: NodeId) -> Result<(), Error> {
        Ok(self.tree.release(root)?)
    }

    /// The node at a place, to read.
    ///
    /// # Errors
    /// If the node is gone.
    #[inline]
    pub fn node(&self, place: impl Into<Context>) -> Result<Node<'_>, Error> {
        Ok(Node::new(self, self.tree.locate(&place.into())?))
    }

    /// The node at a place, to write.
    ///
    /// # Errors
    /// If the node is gone.
    pub fn node_mut(&mut self, place: impl Into<Context>) -> Result<NodeMut<'_>, Error> {
        let place = place.into();
        self.tree.locate(&place)?;
        Ok(NodeMut::new(self, place, Scope::default()))
    }

    /// Goes back to a [stored](Node::store_context) place, and tells what has happened on the way
    /// to it since.
    ///
    /// ```
    /// use base_core::{Applied, Store};
    /// use serde_json::json;
    ///
    /// let mut store = Store::new();
    /// let base = store.create(json!({"db": {"pool": 5}}))?;
    /// let instance = store.instance(base, json!({}))?;
    /// let db = store.node(instance)?.get("db")?.store_context();
    /// assert!(matches!(store.apply_context(&db), Applied::Same(_)));
    ///
    /// store.node_mut(&db)?.set(json!({"pool": 9}))?;
    /// assert!(matches!(store.apply_context(&db), Applied::Moved(_)));
    /// # Ok::<(), base_core::Error>(())
    /// ```
    #[doc(alias = "applyContext")]
    pub fn apply_context(&self, context: &Context) -> Applied<Node<'_>> {
        match self.tree.apply_context(context) {
            Applied::Same(at) if matches!(at.node().payload(), Content::Removed) => {
                Applied::Removed
            }
            applied => applied.map(|cursor| Node::new(self, cursor)),
        }
    }

    /// Replaces the clock of [`push`](NodeMut::push), which gives milliseconds since 1970.
    pub fn set_clock(&mut self, now: impl Fn() -> u64 + Send + Sync + 'static) {
        self.clock = Some(Arc::new(now));
    }

    /// The number of stored nodes, settings included. A shared node counts once.
    pub fn len(&self) -> usize {
        self.tree.len()
    }

    /// Whether no node is stored.
    pub fn is_empty(&self) -> bool {
        self.tree.is_empty()
    }

    /// The number of nodes for which memory is reserved.
    pub fn capacity(&self) -> usize {
        self.tree.capacity()
    }

    pub(crate) fn add_root(
        &mut self,
        name: Option<&str>,
        prototype: Option<&Context>,
        set: Set<'_>,
        scope: Scope,
    ) -> Result<NodeId, Error> {
        self.write_set(set, scope, |writer, input| writer.add_root(name, prototype, input))
    }

    /// A key later than every key before it, even if the clock stands still or runs back.
    pub(crate) fn next_push_key(&mut self) -> String {
        let now = self.clock.as_ref().map_or_else(system_millis, |now| now());
        let (millis, nth) = match self.last_push {
            Some((last, 999)) if now <= last => (last.wrapping_add(1), 0),
            Some((last, nth)) if now <= last => (last, nth + 1),
            _ => (now, 0),
        };
        self.last_push = Some((millis, nth));
        if nth == 0 { millis.to_string() } else { format!("{millis}.{nth:03}") }
    }
}

fn system_millis() -> u64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |since| since.as_millis() as u64)
}

impl fmt::Debug for Store {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Store").field("len", &self.len()).finish_non_exhaustive()
    }
}
