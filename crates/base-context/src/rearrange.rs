//! Writes that move a node, or change what it inherits from.

use obj_path::Key;

use crate::journal::Change;
use crate::key::KeyId;
use crate::slot::{NONE, NodeId, flag};
use crate::{Error, ErrorKind, Node, Tree};

impl<T: Default> Tree<T> {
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
            tree.make_prototype_explicit(node);
            tree.unlink_recorded(node);
            tree.remove_at(parent.index, from);
            tree.link_under(node, parent.index, to);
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
            self.unlink_recorded(node);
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
            tree.link_under(node, parent, key.into());
            // An instance that joins its prototype's tree must stop holding that tree.
            tree.replace_edge(node, (prototype != NONE).then_some(prototype));
            tree.record(Change::Adopted { root, adopter });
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
        self.slot_of(prototype, flag::REMOVED).ok_or_else(Error::stale)?;
        let mut chain = Node::new(self, prototype.index).chain();
        let is_below = self.ancestry(prototype.index).any(|at| at == node);
        if is_below || (self.slot(node).is_prototype() && chain.any(|at| at.id() == id)) {
            return Err(Error::at(ErrorKind::Cycle, Node::new(self, node).path()));
        }
        self.replace_edge(node, Some(prototype.index));
        Ok(())
    }

    /// Turns what a field inherits by its key into an explicit prototype.
    fn make_prototype_explicit(&mut self, node: u32) {
        if !self.slot(node).is(flag::DETACHED) {
            let prototype = self.prototype_of(node);
            self.replace_edge(node, (prototype != NONE).then_some(prototype));
            self.set_flags(node, self.slot(node).flags | flag::DETACHED);
        }
    }

    fn link_under(&mut self, node: u32, parent: u32, key: Key<'_>) {
        let key = self.discard_under(parent, key);
        let old = std::mem::replace(&mut self.slot_mut(node).key, key);
        self.record(Change::Key { node, old });
        self.link(node, parent, NONE);
        self.record(Change::Linked(node));
    }
}
