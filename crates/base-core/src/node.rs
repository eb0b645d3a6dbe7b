use std::borrow::Cow;
use std::fmt;

use obj_path::{AsPath, Path, Segment};
use serde_json::Value;

use crate::content::{Content, Shape, link_of};
use crate::input::{Built, Input};
use crate::read::{Nesting, Reader, no_such_field, with_stack_for};
use crate::syntax::Word;
use crate::{Context, Cursor, Error, ErrorKind, Set, Store, Stored, Syntax, settings};
use obj_path::internal::place;
use obj_support::did_you_mean;

/// A node to read, together with the way that led to it.
///
/// A node that an instance shares with its prototype has a path, a parent and a root for each way
/// in, and its references resolve from there. Two `Node`s are equal if they took the same way.
///
/// ```
/// use base_core::Store;
/// use serde_json::json;
///
/// let mut store = Store::new();
/// let base = store.create(json!({"key": "base", "a": {"b": 1}}))?;
/// let copy = store.instance(base, json!({"key": "copy"}))?;
///
/// let (one, other) = (store.node(base)?.get("a.b")?, store.node(copy)?.get("a.b")?);
/// assert!(one.is_shared_with(&other));
/// assert_eq!(one.path().to_string(), "base.a.b");
/// assert_eq!(other.path().to_string(), "copy.a.b");
/// # Ok::<(), base_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Node<'s> {
    pub(crate) store: &'s Store,
    pub(crate) cursor: Cursor<'s>,
    pub(crate) nesting: Nesting,
}

impl<'s> Node<'s> {
    #[inline]
    pub(crate) fn new(store: &'s Store, cursor: Cursor<'s>) -> Self {
        Node { store, cursor, nesting: Nesting::default() }
    }

    #[inline]
    pub(crate) fn with(&self, cursor: Cursor<'s>) -> Self {
        Node { cursor, ..*self }
    }

    pub(crate) fn reader(&self) -> Reader<'s> {
        Reader::inside(self.store, self.nesting)
    }

    /// The node at `path` below this one. References on the way are not followed.
    ///
    /// An index such as `[0]` or `[-1]` counts along [`keys`](Node::keys), in an object too, while
    /// `list.0` is the key "0".
    ///
    /// ```
    /// use base_core::{ErrorKind, Store};
    /// use serde_json::json;
    ///
    /// let mut store = Store::new();
    /// let root = store.create(json!({"ports": [80, 443]}))?;
    /// let root = store.node(root)?;
    ///
    /// assert_eq!(root.get("ports[-1]")?.compute()?, 443);
    /// assert_eq!(root.get(["ports", "0"])?.compute()?, 80);
    /// assert_eq!(root.get("port").unwrap_err().kind(), ErrorKind::NotFound);
    /// # Ok::<(), base_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the path is malformed or leads nowhere.
    #[inline]
    pub fn get(&self, path: impl AsPath) -> Result<Node<'s>, Error> {
        let mut node = self.clone();
        match node.descend(&path)? {
            None => Ok(node),
            Some(step) => Err(self.missed(&*path.to_path()?, &node.cursor, step)),
        }
    }

    /// The field under one key, which is not read as a path.
    pub fn field(&self, key: &str) -> Option<Node<'s>> {
        self.cursor.field(key).map(|cursor| self.with(cursor))
    }

    /// Goes down as far as `path` leads, and gives the number of the step that failed, if one did.
    #[inline]
    pub(crate) fn descend(&mut self, path: &impl AsPath) -> Result<Option<usize>, Error> {
        let (start, mut is_lost) = (self.cursor.depth(), false);
        path.for_each_segment(|segment| {
            let field = match segment {
                _ if is_lost => None,
                Segment::Key(key) => self.cursor.node().field(key),
                _ => self.nth(segment),
            };
            match field {
                Some(field) => self.cursor.enter(field),
                None => is_lost = true,
            }
        })?;
        Ok(is_lost.then(|| self.cursor.depth() - start))
    }

    #[inline(never)]
    fn nth(&self, index: Segment<'_>) -> Option<Stored<'s>> {
        let node = self.cursor.node();
        match (!self.store.has_listing_rules).then(|| node.list_len()).flatten() {
            Some(len) => node.field(index.index_in(len)?),
            None => self.reader().step(&self.cursor, index),
        }
    }

    #[cold]
    pub(crate) fn missed(&self, path: &Path, reached: &Cursor<'s>, step: usize) -> Error {
        self.not_found(path, reached, path.get(step).unwrap_or(Segment::Key("")))
    }

    pub(crate) fn not_found(&self, path: &Path, reached: &Cursor<'s>, step: Segment<'_>) -> Error {
        let path = self.cursor.path().join(path);
        let message = format!("cannot reach {}: {}", place(&path), no_such_field(reached, step));
        Error::new(ErrorKind::NotFound, message).placed(|| path, None)
    }

    /// The node that the way came through.
    pub fn parent(&self) -> Option<Node<'s>> {
        self.cursor.parent().map(|cursor| self.with(cursor))
    }

    /// The node that the way starts at.
    #[doc(alias = "getRoot")]
    pub fn root(&self) -> Node<'s> {
        self.with(self.cursor.root())
    }

    /// The node's `key` setting, or else its key in its parent.
    pub fn key(&self) -> Option<Cow<'s, str>> {
        key_of(self.cursor.node())
    }

    /// The [`key`](Node::key) of each node on the way. The root's comes first, if it has one.
    pub fn path(&self) -> Path {
        self.cursor.trail().filter_map(key_of).collect()
    }

    /// The nearest node that `path` names from an ancestor. A single key also names an ancestor
    /// that has that key.
    ///
    /// ```
    /// # use serde_json::json;
    /// # let mut store = base_core::Store::new();
    /// let root = store.create(json!({"currency": "EUR", "order": {"total": 8}}))?;
    /// let total = store.node(root)?.get("order.total")?;
    /// assert_eq!(total.look_up("currency")?.compute()?, "EUR");
    /// # Ok::<(), base_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the path is malformed, or no ancestor has it.
    #[doc(alias = "lookUp")]
    pub fn look_up(&self, path: impl AsPath) -> Result<Node<'s>, Error> {
        self.look_up_where(path, |_| true)
    }

    /// Like [`look_up`](Node::look_up), passing over the matches that fail `test`.
    ///
    /// # Errors
    /// If the path is malformed, or no match passes.
    pub fn look_up_where(
        &self,
        path: impl AsPath,
        mut test: impl FnMut(&Node<'s>) -> bool,
    ) -> Result<Node<'s>, Error> {
        let path = path.to_path()?;
        let single = path.get(0).filter(|_| path.len() == 1);
        let mut ancestor = self.clone();
        while ancestor.cursor.leave() {
            let is_named = ancestor.key().is_some_and(|key| single == Some(Segment::Key(&key)));
            if is_named && test(&ancestor) {
                return Ok(ancestor);
            }
            let mut found = ancestor.clone();
            if found.descend(&&*path)?.is_none() && test(&found) {
                return Ok(found);
            }
        }
        let start = self.cursor.path();
        let message = format!("no ancestor of {} has {}", place(&start), place(&path));
        Err(Error::new(ErrorKind::NotFound, message).placed(|| start, None))
    }

    /// The last node of the chain of references that starts here; this node, if it is no reference.
    ///
    /// ```
    /// # use serde_json::json;
    /// # let mut store = base_core::Store::new();
    /// let root = store.create(json!({"a": "$root.b", "b": "$root.c", "c": 1}))?;
    /// assert_eq!(store.node(root)?.get("a")?.origin()?.path().to_string(), "c");
    /// # Ok::<(), base_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the chain is a cycle, or a prefixed reference in it has no target.
    pub fn origin(&self) -> Result<Node<'s>, Error> {
        self.reader().origin(&self.cursor).map(|cursor| self.with(cursor))
    }

    /// Whether the node has a value, own or inherited. A reference is one.
    pub fn has_value(&self) -> bool {
        Shape::of(self.cursor.node()).holder().is_some()
    }

    /// Whether the node's value is a reference.
    pub fn is_reference(&self) -> bool {
        link_of(self.cursor.node()).is_some()
    }

    /// Whether both ways lead to one stored node.
    #[doc(alias = "uid")]
    pub fn is_shared_with(&self, other: &Node<'_>) -> bool {
        self.cursor.node() == other.cursor.node()
    }

    /// The name of the type that the node was made from, or else its `type` label.
    pub fn type_name(&self) -> Option<Cow<'s, str>> {
        let is_types = |group: Stored<'_>| {
            group.owner().is_some_and(Stored::is_annex) && group.key().as_deref() == Some("types")
        };
        let node = self.cursor.node();
        let template = node.chain().find(|layer| layer.owner().is_some_and(is_types));
        template.and_then(Stored::key).or_else(|| settings::text(node, Word::Type).map(Into::into))
    }

    /// The value of a hidden member that `define` attached, own or inherited.
    ///
    /// ```
    /// # use serde_json::json;
    /// # let mut store = base_core::Store::new();
    /// let root = store.create(json!({"define": {"version": 2}}))?;
    /// assert_eq!(store.node(root)?.member("version")?, 2);
    /// # Ok::<(), base_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such member, or it has no value to give.
    pub fn member(&self, name: &str) -> Result<Value, Error> {
        match settings::member(self.cursor.node(), Word::Define, name).map(Stored::payload) {
            Some(Content::Json(json)) => Built::of(&Set::from(&**json), Syntax::Data).to_json(0),
            Some(Content::Function(function)) => self.reader().call(function, &self.cursor),
            _ => Err(self.no_member("data member", name)),
        }
    }

    pub(crate) fn no_member(&self, what: &str, name: &str) -> Error {
        let members = settings::entry(self.cursor.node(), Word::Define.name());
        let names = members.into_iter().flat_map(Stored::fields).filter_map(Stored::key);
        let hint = did_you_mean(name, names.filter(|other| other != name));
        let path = self.cursor.path();
        let message = format!("{} has no {what} `{name}`{hint}", place(&path));
        Error::new(ErrorKind::NotFound, message).placed(|| path, None)
    }

    /// Keeps this place in a form that borrows nothing, for [`Store::node`], [`Store::node_mut`]
    /// or [`Store::apply_context`].
    #[doc(alias = "storeContext")]
    pub fn store_context(&self) -> Context {
        self.cursor.store_context()
    }
}

fn key_of(node: Stored<'_>) -> Option<Cow<'_, str>> {
    settings::label(node).map(Cow::Borrowed).or_else(|| node.key())
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cursor == other.cursor
    }
}

impl Eq for Node<'_> {}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Node").field(&self.path()).finish()
    }
}

/// The computed value: a string as it is, anything else as indented JSON, an error in `<` `>`.
impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.compute() {
            Ok(Value::String(text)) => f.pad(&text),
            Ok(value) => with_stack_for(&value, || write!(f, "{value:#}")),
            Err(error) => write!(f, "<{error}>"),
        }
    }
}
