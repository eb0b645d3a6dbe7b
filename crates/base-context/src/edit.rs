//! Writes. Each changes only the node that it names, never one that this node inherits from.

use obj_path::Key;

use crate::journal::Change;
use crate::key::KeyId;
use crate::slot::{NONE, NodeId, flag};
use crate::{Error, Tree};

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

    #[inline]
    fn own_at(&mut self, parent: u32, key: KeyId) -> u32 {
        match self.entry_to_write(parent, key) {
            None => self.append(parent, key, 0, T::default()),
            Some(entry) if self.slot(entry).is(flag::TOMBSTONE) => self.revive(entry),
            Some(field) => field,
        }
    }

    /// Puts an empty field, which inherits nothing, where an inherited one was removed.
    #[inline(never)]
    fn revive(&mut self, tombstone: u32) -> u32 {
        let (parent, key) = (self.slot(tombstone).parent, self.slot(tombstone).key);
        // Or the key might go with the tombstone.
        self.keys.retain(key);
        self.discard(tombstone);
        let field = self.append(parent, key, flag::DETACHED, T::default());
        self.keys.release(key);
        field
    }

    /// Gives the field under `key` this payload and no fields. It is created as by
    /// [`own`](Tree::own) and then [sealed](Tree::seal), so unlike with [`insert`](Tree::insert) it
    /// keeps its place and its annex. This is the fastest way to add a leaf.
    ///
    /// ```
    /// # use base_context::Tree;
    /// let mut tree = Tree::<u16>::new();
    /// let defaults = tree.create(0);
    /// let db = tree.own(defaults, "db")?;
    /// tree.overwrite(db, "port", 5432)?;
    ///
    /// let local = tree.instance(defaults, 0)?;
    /// let db = tree.overwrite(local, "db", 1)?;
    /// assert_eq!(tree.node(db)?.fields().count(), 0);
    /// # Ok::<(), base_context::Error>(())
    /// ```
    ///
    /// # Errors
    /// If an id is stale.
    #[inline]
    pub fn overwrite<'k>(
        &mut self,
        parent: NodeId,
        key: impl Into<Key<'k>>,
        payload: T,
    ) -> Result<NodeId, Error> {
        let parent = self.position(parent)?;
        let key = self.keys.find_or_add(key.into());
        if self.entry_to_write(parent, key).is_some() {
            return self.overwrite_existing(parent, key, payload);
        }
        let node = self.append(parent, key, flag::SEALED, payload);
        Ok(self.id(node))
    }

    #[inline(never)]
    fn overwrite_existing(&mut self, parent: u32, key: KeyId, payload: T) -> Result<NodeId, Error> {
        self.atomically(|tree| {
            let node = tree.own_at(parent, key);
            while let Some(field) = tree.last_field(node) {
                tree.discard(field);
            }
            let id = tree.id(node);
            tree.seal(id)?;
            tree.set_payload(id, payload).map(|()| id)
        })
    }

    /// As `own_entry`, with no search for the next element of a list.
    #[inline]
    fn entry_to_write(&self, parent: u32, key: KeyId) -> Option<u32> {
        let is_next = key.index().is_some_and(|index| self.own_list_len(parent) == Some(index));
        if is_next { None } else { self.own_entry(parent, key) }
    }

    /// The [annex](crate::Node::annex) that a node itself stores, created as by
    /// [`own`](Tree::own).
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
            let key = tree.discard_under(parent, key.into());
            let node = tree.append(parent, key, flag::DETACHED, payload);
            tree.keys.release(key);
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

    pub(crate) fn remove_at(&mut self, parent: u32, key: Key<'_>) {
        let key = self.discard_under(parent, key);
        if self.may_inherit(parent) {
            self.append(parent, key, flag::TOMBSTONE | flag::DETACHED, T::default());
        }
        self.keys.release(key);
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

    #[inline]
    fn append(&mut self, parent: u32, key: KeyId, flags: u16, payload: T) -> u32 {
        self.keys.retain(key);
        let node = self.allocate(key, flags, payload);
        self.link(node, parent, NONE);
        node
    }

    /// Interns `key` with one more user, and discards what `parent` stores under it.
    pub(crate) fn discard_under(&mut self, parent: u32, key: Key<'_>) -> KeyId {
        let key = self.keys.find_or_add(key);
        self.keys.retain(key);
        if let Some(entry) = self.own_entry(parent, key) {
            self.discard(entry);
        }
        key
    }

    #[inline(never)]
    fn discard(&mut self, node: u32) {
        self.unlink_recorded(node);
        self.slot_mut(node).flags |= flag::REMOVED;
        self.inheritance_changed(node);
        self.record(Change::Removed(node));
    }

    pub(crate) fn unlink_recorded(&mut self, node: u32) {
        let (parent, before) = (self.slot(node).parent, self.slot(node).next);
        self.unlink(node);
        self.record(Change::Unlinked { node, parent, before });
    }
}
