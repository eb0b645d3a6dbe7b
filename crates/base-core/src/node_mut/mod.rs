mod closures;

use std::fmt;

use obj_path::{AsPath, Key, Segment};

use crate::input::Built;
use crate::write::{Scope, Writer};
use crate::{Context, Error, ErrorKind, Node, NodeId, Set, Store};

/// A node to write, together with the way that led to it.
///
/// The first write to an inherited node copies the way down to it, and never reaches the
/// prototype. A write that fails leaves the store as it was.
///
/// ```
/// use base_core::Store;
/// use serde_json::json;
///
/// let mut store = Store::new();
/// let base = store.create(json!({"db": {"host": "localhost", "pool": 5}}))?;
/// let live = store.instance(base, json!({}))?;
/// store.node_mut(live)?.at("db")?.set(json!({"pool": 50}))?;
///
/// assert_eq!(store.node(live)?.compute()?, json!({"db": {"host": "localhost", "pool": 50}}));
/// assert_eq!(store.node(base)?.get("db.pool")?.compute()?, 5);
/// # Ok::<(), base_core::Error>(())
/// ```
pub struct NodeMut<'s> {
    store: &'s mut Store,
    place: Context,
    scope: Scope,
}

impl<'s> NodeMut<'s> {
    pub(crate) fn new(store: &'s mut Store, place: Context, scope: Scope) -> Self {
        NodeMut { store, place, scope }
    }

    /// The node, to read.
    ///
    /// # Errors
    /// If the node is gone.
    pub fn node(&self) -> Result<Node<'_>, Error> {
        self.store.node(&self.place)
    }

    /// The same node for a shorter time, for the methods that consume their node.
    pub fn reborrow(&mut self) -> NodeMut<'_> {
        NodeMut::new(self.store, self.place.clone(), self.scope)
    }

    /// The node at `path` below this one, found as by [`Node::get`].
    ///
    /// # Errors
    /// As [`Node::get`].
    pub fn at(self, path: impl AsPath) -> Result<NodeMut<'s>, Error> {
        let place = self.node()?.get(path)?.store_context();
        Ok(NodeMut { place, ..self })
    }

    /// The node that the way came through.
    pub fn parent(self) -> Option<NodeMut<'s>> {
        let place = self.node().ok()?.parent()?.store_context();
        Some(NodeMut { place, ..self })
    }

    /// The node at `path`, which is first set to `default` if it is missing. Missing nodes on the
    /// way are created, but never for an index.
    ///
    /// ```
    /// # let mut store = base_core::Store::new();
    /// let root = store.create(serde_json::json!({"retries": 0}))?;
    ///
    /// assert_eq!(store.node_mut(root)?.get_or_insert("retries", 3)?.node()?.compute()?, 0);
    /// assert_eq!(store.node_mut(root)?.get_or_insert("db.pool", 5)?.node()?.compute()?, 5);
    /// # Ok::<(), base_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the path is malformed or names a missing index, or the default is refused as by
    /// [`set`](NodeMut::set).
    #[doc(alias = "get")]
    pub fn get_or_insert<'a>(
        self,
        path: impl AsPath,
        default: impl Into<Set<'a>>,
    ) -> Result<NodeMut<'s>, Error> {
        let path = path.to_path()?;
        let mut reached = self.node()?;
        let Some(step) = reached.descend(&&*path)? else {
            let place = reached.store_context();
            return Ok(NodeMut { place, ..self });
        };
        let missing: Vec<_> = path.segments().skip(step).collect();
        let parent = reached.store_context();
        let created = self.store.write_set(default.into(), self.scope, |writer, input| {
            let mut created = None;
            if let [way @ .., Segment::Key(key)] = &missing[..] {
                let parent = writer.store.tree.claim(&parent)?;
                if let Some(parent) = writer.create_way(parent, way)? {
                    created = writer.set_key(parent, key, input)?;
                }
            }
            created.map_or_else(
                || {
                    let reached = writer.store.tree.locate(&parent)?;
                    Err(writer.store.node(&self.place)?.missed(&path, &reached, step))
                },
                Ok,
            )
        })?;
        Ok(NodeMut { place: created.into(), ..self })
    }

    /// Merges a set object into the node, at every depth.
    ///
    /// ```
    /// # use serde_json::json;
    /// # let mut store = base_core::Store::new();
    /// let root = store.create(json!({"db": {"host": "localhost", "pool": 5}}))?;
    /// store.node_mut(root)?.set(json!({"db": {"pool": 9}}))?;
    /// assert_eq!(store.node(root)?.get("db")?.compute()?, json!({"host": "localhost", "pool": 9}));
    /// # Ok::<(), base_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the node is gone, a setting, type or reference is faulty, a closure fails, or a limit is
    /// passed. The store is then as it was.
    pub fn set<'a>(&mut self, set: impl Into<Set<'a>>) -> Result<(), Error> {
        self.write_set(set.into(), |writer, node, input| writer.set(node, input))
    }

    /// Stores plain JSON in a raw slot: inherited and readable by its key, but never listed,
    /// merged or searched for references. No definition of that key is consulted.
    ///
    /// ```
    /// # use serde_json::json;
    /// # let mut store = base_core::Store::new();
    /// let root = store.create(json!({}))?;
    /// store.node_mut(root)?.set_raw("cache", json!([1]))?;
    /// assert_eq!(store.node(root)?.get("cache")?.compute()?, json!([1]));
    /// assert_eq!(store.node(root)?.compute()?, json!({}));
    /// # Ok::<(), base_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the node is gone, or the value cannot stand in a raw slot.
    pub fn set_raw<'a>(&mut self, key: &str, value: impl Into<Set<'a>>) -> Result<(), Error> {
        self.write_set(value.into(), |writer, node, input| {
            writer.set_raw(node, Key::Name(key), input).map(drop)
        })
    }

    /// Removes the node with all below it. An inherited one is hidden from this instance only. A
    /// root stays as an empty node that reads as null, until it is [released](Store::release).
    ///
    /// ```
    /// # use serde_json::json;
    /// # let mut store = base_core::Store::new();
    /// let root = store.create(json!({"a": 1, "b": 2}))?;
    /// store.node_mut(root)?.at("a")?.remove()?;
    /// assert_eq!(store.node(root)?.compute()?, json!({"b": 2}));
    /// # Ok::<(), base_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the node is gone.
    pub fn remove(mut self) -> Result<(), Error> {
        self.write(|writer, node| writer.remove(node))
    }

    /// Clears the value and every listed field, inherited ones too, now and later. Settings, raw
    /// slots and unlisted fields stay.
    ///
    /// ```
    /// # use serde_json::json;
    /// # let mut store = base_core::Store::new();
    /// let root = store.create(json!({"cart": {"tea": 2}}))?;
    /// store.node_mut(root)?.at("cart")?.reset()?;
    /// assert_eq!(store.node(root)?.compute()?, json!({"cart": {}}));
    /// # Ok::<(), base_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the node is gone.
    pub fn reset(&mut self) -> Result<(), Error> {
        self.write(|writer, node| writer.reset(node))
    }

    /// Moves the field `from` to the key `to`, replacing any field there. Tells whether there was
    /// a field to move.
    ///
    /// ```
    /// # use serde_json::json;
    /// # let mut store = base_core::Store::new();
    /// let root = store.create(json!({"colour": "red"}))?;
    /// assert!(store.node_mut(root)?.rename("colour", "color")?);
    /// assert_eq!(store.node(root)?.compute()?, json!({"color": "red"}));
    /// # Ok::<(), base_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the node is gone.
    #[doc(alias = "move")]
    pub fn rename(&mut self, from: &str, to: &str) -> Result<bool, Error> {
        if self.node()?.field(from).is_none() {
            return Ok(false);
        }
        self.write(|writer, node| Ok(writer.store.tree.rename(node, from, to)?))
    }

    /// Adds a field under a new key, and gives its node. Keys rise: the [time](Store::set_clock)
    /// in milliseconds, then `.001`, `.002` and so on within one millisecond.
    ///
    /// ```
    /// # let mut store = base_core::Store::new();
    /// store.set_clock(|| 1700);
    /// let log = store.create(serde_json::json!({}))?;
    /// store.node_mut(log)?.push("started")?;
    /// store.node_mut(log)?.push("stopped")?;
    ///
    /// assert!(store.node(log)?.keys().eq(["1700", "1700.001"]));
    /// # Ok::<(), base_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`NodeMut::set`].
    pub fn push<'a>(&mut self, set: impl Into<Set<'a>>) -> Result<NodeMut<'_>, Error> {
        let field = self.write_set(set.into(), |writer, node, input| {
            let mut key = writer.store.next_push_key();
            while writer.stored(node)?.field(&key).is_some() {
                key = writer.store.next_push_key();
            }
            writer.set_key(node, &key, input)?.ok_or_else(|| {
                let error = Error::new(ErrorKind::InvalidSetting, "a removal cannot be pushed");
                writer.locate(error, node)
            })
        })?;
        Ok(NodeMut::new(self.store, field.into(), self.scope))
    }

    /// Makes an [instance](Store::instance) of this node.
    ///
    /// # Errors
    /// As [`NodeMut::set`].
    #[doc(alias = "Constructor")]
    pub fn instance<'a>(&mut self, set: impl Into<Set<'a>>) -> Result<NodeId, Error> {
        let scope = Scope { in_template: false, ..self.scope };
        self.store.add_root(None, Some(&self.place), set.into(), scope)
    }

    fn write<R>(
        &mut self,
        write: impl FnOnce(&mut Writer<'_>, NodeId) -> Result<R, Error>,
    ) -> Result<R, Error> {
        self.write_set(Set::default(), |writer, node, _| write(writer, node))
    }

    fn write_set<R>(
        &mut self,
        set: Set<'_>,
        write: impl FnOnce(&mut Writer<'_>, NodeId, Built<'_>) -> Result<R, Error>,
    ) -> Result<R, Error> {
        self.store.write_set(set, self.scope, |writer, input| {
            let node = writer.store.tree.claim(&self.place)?;
            write(writer, node, input)
        })
    }
}

impl fmt::Debug for NodeMut<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("NodeMut").field(&self.node().map(|node| node.path())).finish()
    }
}
