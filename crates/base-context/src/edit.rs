//! Writes. Each changes only the node that it names, never one that this node inherits from.

use obj_path::Key;

use crate::journal::Change;
use crate::key::KeyId;
use crate::slot::{NONE, NodeId, flag};
use crate::{Error, ErrorKind, Node, Tree};

impl<T: Default> Tree<T> {
    /// Replaces the payload of a node.
    ///
    /// # Errors
    /// If an id is stale.
    #[inline]
    pub fn set_payload(&mut self, id: NodeId, payload: T) -> Result<(), Error> {
        let node = self.position(id)?;
        let old = std::mem::replace(&mut self.payloads[node as usize], payload);
        if self.journal.needs_old_state(node) {
            self.record(Change::Payload { node, old });
        }
        Ok(())
    }

    /// The field that `parent` itself stores under `key`, created if there is none.
    ///
    /// A new one has the default payload, and inherits from whatever `parent` inherits under that
    /// key, now or later. After a [removal](Tree::remove) it inherits nothing.
    ///
    /// ```
    /// # use base_context::Tree;
    /// let mut tree = Tree::<Option<u16>>::new();
    /// let defaults = tree.create(None);
    /// let db = tree.own(defaults, "db")?;
    /// tree.insert(db, "port", Some(5432))?;
    ///
    /// let local = tree.instance(defaults, None)?;
    /// let db = tree.own(local, "db")?;
    /// tree.insert(db, "pool", Some(1))?;
    /// assert_eq!(tree.node(db)?.fields().count(), 2);
    /// # Ok::<(), base_context::Error>(())
    /// ```
    ///
    /// # Errors
    /// If an id is stale.
    #[inline]
    pub fn own<'k>(&mut self, parent: NodeId, key: impl Into<Key<'k>>) -> Result<NodeId, Error> {
        let parent = self.position(parent)?;
        let key = self.keys.find_or_add(key.into());
        let node = self.own_at(parent, key);
        Ok(self.id(node))
    }

    #[inline(always)]
    fn own_at(&mut self, parent: u32, key: KeyId) -> u32 {
        let is_next = key.index().is_some_and(|index| self.own_list_len(parent) == Some(index));
        let entry = if is_next { None } else { self.own_entry(parent, key) };
        if let Some(field) = entry.filter(|&entry| !self.slot(entry).is(flag::TOMBSTONE)) {
            return field;
        }
        self.retain_key(key);
        if let Some(tombstone) = entry {
            self.discard(tombstone);
        }
        self.append(parent, key, if entry.is_some() { flag::DETACHED } else { 0 }, T::default())
    }

    /// The [annex](Node::annex) that a node itself stores, created as by [`own`](Tree::own).
    ///
    /// # Errors
    /// If an id is stale.
    pub fn own_annex(&mut self, id: NodeId) -> Result<NodeId, Error> {
        let parent = self.position(id)?;
        let annex = self.own_at(parent, KeyId::ANNEX);
        Ok(self.id(annex))
    }

    /// Adds a field that inherits nothing. It replaces any field under `key`, and comes last.
    ///
    /// # Errors
    /// If an id is stale.
    pub fn insert<'k>(
        &mut self,
        parent: NodeId,
        key: impl Into<Key<'k>>,
        payload: T,
    ) -> Result<NodeId, Error> {
        let parent = self.position(parent)?;
        Ok(self.atomically(|tree| {
            let key = tree.vacate(parent, key.into());
            let node = tree.append(parent, key, flag::DETACHED, payload);
            tree.id(node)
        }))
    }

    /// Removes a field with all below it. An inherited field is hidden, and so is one that a
    /// prototype gains under this key later.
    ///
    /// # Errors
    /// If an id is stale.
    pub fn remove<'k>(&mut self, parent: NodeId, key: impl Into<Key<'k>>) -> Result<(), Error> {
        let parent = self.position(parent)?;
        self.atomically(|tree| tree.remove_at(parent, key.into()));
        Ok(())
    }

    fn remove_at(&mut self, parent: u32, key: Key<'_>) {
        let key = self.vacate(parent, key);
        if self.may_inherit(parent) {
            self.append(parent, key, flag::TOMBSTONE | flag::DETACHED, T::default());
        } else {
            self.keys.release(key);
        }
    }

    /// Moves a field to the key `to` and to the last place, replacing any field there. It keeps
    /// its id and goes on inheriting from the same node. Tells whether there was such a field.
    ///
    /// # Errors
    /// If an id is stale.
    #[doc(alias = "move")]
    pub fn rename<'k>(
        &mut self,
        parent: NodeId,
        from: impl Into<Key<'k>>,
        to: impl Into<Key<'k>>,
    ) -> Result<bool, Error> {
        let (from, to) = (from.into(), to.into());
        if self.node(parent)?.field(from).is_none() {
            return Ok(false);
        }
        let node = self.own(parent, from)?.index;
        self.atomically(|tree| {
            tree.pin(node);
            tree.take_out(node);
            tree.remove_at(parent.index, from);
            tree.put_in(node, parent.index, to);
        });
        Ok(true)
    }

    /// Moves a field ahead of the field `before`, or to the end, among those that its parent
    /// stores. What the parent inherits keeps coming first.
    ///
    /// # Errors
    /// If an id is stale, or the two are not fields of one node.
    pub fn reorder(&mut self, field: NodeId, before: Option<NodeId>) -> Result<(), Error> {
        let node = self.position(field)?;
        let before = before.map_or(Ok(NONE), |before| self.position(before))?;
        let parent = self.slot(node).parent;
        let is_field = |at| self.slot(at).parent == parent && self.slot(at).key != KeyId::ANNEX;
        if parent == NONE || !is_field(node) || (before != NONE && !is_field(before)) {
            return Err(Error::at(ErrorKind::NotSiblings, Node::new(self, node).path()));
        }
        if before != node {
            self.take_out(node);
            self.link(node, parent, before);
            self.record(Change::Linked(node));
        }
        Ok(())
    }

    /// Makes a root a field of `parent`, replacing any field under `key`. It keeps its id.
    ///
    /// # Errors
    /// If an id is stale, the node is not a root, or `parent` lies below it.
    pub fn adopt<'k>(
        &mut self,
        parent: NodeId,
        key: impl Into<Key<'k>>,
        root: NodeId,
    ) -> Result<(), Error> {
        let (parent, node) = (self.position(parent)?, self.position(root)?);
        if self.slot(node).parent != NONE {
            return Err(Error::not_a_root(Node::new(self, node).path()));
        }
        let adopter = self.id(self.root_of(parent));
        if adopter == root {
            return Err(Error::at(ErrorKind::Cycle, Node::new(self, parent).path()));
        }
        self.atomically(|tree| {
            let prototype = tree.prototype_of(node);
            tree.put_in(node, parent, key.into());
            // An instance that joins its prototype's tree must stop holding that tree.
            tree.replace_edge(node, (prototype != NONE).then_some(prototype));
            tree.record(Change::Adopted { root, adopter });
        });
        Ok(())
    }

    /// Hides all that a node inherits, now or later, except its annex. Its own fields stay, and
    /// no longer inherit through it.
    ///
    /// # Errors
    /// If an id is stale.
    #[inline]
    pub fn seal(&mut self, id: NodeId) -> Result<(), Error> {
        let node = self.position(id)?;
        self.set_flags(node, self.slot(node).flags | flag::SEALED);
        Ok(())
    }

    /// Leaves a node with the default payload and nothing else: no fields, annex or prototype.
    ///
    /// # Errors
    /// If an id is stale.
    pub fn clear(&mut self, id: NodeId) -> Result<(), Error> {
        self.set_payload(id, T::default())?;
        let node = id.index;
        self.atomically(|tree| {
            while let Some(below) = tree.last_field(node).or_else(|| tree.stored_annex(node)) {
                tree.discard(below);
            }
            tree.set_flags(node, tree.slot(node).flags & !flag::SEALED | flag::DETACHED);
            tree.replace_edge(node, None);
        });
        Ok(())
    }

    /// Makes a node inherit from `prototype`, in place of what it inherited before. If that node
    /// is removed, nothing is inherited.
    ///
    /// A loop of prototypes that closes too indirectly to be refused is cut at an unspecified
    /// place, so that every read still ends.
    ///
    /// # Errors
    /// If an id is stale, or `prototype` inherits from the node or lies below it.
    pub fn set_prototype(&mut self, id: NodeId, prototype: NodeId) -> Result<(), Error> {
        self.atomically(|tree| {
            tree.set_fallback(id, prototype)?;
            tree.set_flags(id.index, tree.slot(id.index).flags | flag::DETACHED);
            Ok(())
        })
    }

    /// Makes a field inherit from `prototype` whenever its parent inherits nothing under its key.
    ///
    /// # Errors
    /// As [`set_prototype`](Tree::set_prototype).
    pub fn set_fallback(&mut self, id: NodeId, prototype: NodeId) -> Result<(), Error> {
        let node = self.position(id)?;
        // A released root that is still stored may be reached through its instances.
        self.slot_of(prototype, flag::DOOMED).ok_or_else(Error::stale)?;
        let mut chain = Node::new(self, prototype.index).chain();
        let is_below = self.ancestry(prototype.index).any(|at| at == node);
        if is_below || (self.slot(node).is_observed() && chain.any(|at| at.id() == id)) {
            return Err(Error::at(ErrorKind::Cycle, Node::new(self, node).path()));
        }
        self.replace_edge(node, Some(prototype.index));
        Ok(())
    }

    /// Turns what a field inherits by its key into an explicit prototype.
    fn pin(&mut self, node: u32) {
        if !self.slot(node).is(flag::DETACHED) {
            let prototype = self.prototype_of(node);
            self.replace_edge(node, (prototype != NONE).then_some(prototype));
            self.set_flags(node, self.slot(node).flags | flag::DETACHED);
        }
    }

    #[inline(always)]
    fn append(&mut self, parent: u32, key: KeyId, flags: u16, payload: T) -> u32 {
        let node = self.allocate(key, flags, payload);
        self.link(node, parent, NONE);
        node
    }

    /// Interns `key`, and discards what `parent` stores under it.
    fn vacate(&mut self, parent: u32, key: Key<'_>) -> KeyId {
        let key = self.intern(key);
        if let Some(entry) = self.own_entry(parent, key) {
            self.discard(entry);
        }
        key
    }

    #[inline(never)]
    fn discard(&mut self, node: u32) {
        self.take_out(node);
        self.slot_mut(node).flags |= flag::DOOMED;
        self.inheritance_changed(node);
        self.record(Change::Removed(node));
    }

    fn take_out(&mut self, node: u32) {
        let (parent, before) = (self.slot(node).parent, self.slot(node).next);
        self.unlink(node);
        self.record(Change::Unlinked { node, parent, before });
    }

    fn put_in(&mut self, node: u32, parent: u32, key: Key<'_>) {
        let key = self.vacate(parent, key);
        let old = std::mem::replace(&mut self.slot_mut(node).key, key);
        self.record(Change::Key { node, old });
        self.link(node, parent, NONE);
        self.record(Change::Linked(node));
    }
}
