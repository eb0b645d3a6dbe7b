use std::borrow::Cow;
use std::fmt;
use std::iter::FusedIterator;

use obj_path::{Key, Path};

use crate::key::KeyId;
use crate::loop_guard::LoopGuard;
use crate::slot::{NONE, NodeId, Slot, flag};
use crate::{Fields, Tree};

/// A stored node, with all that it inherits.
///
/// It knows where it is stored, not how you got to it. For that, use a [`Cursor`](crate::Cursor).
/// Two are equal if they are the same stored node.
pub struct Node<'t, T> {
    pub(crate) tree: &'t Tree<T>,
    pub(crate) index: u32,
}

impl<'t, T> Node<'t, T> {
    #[inline]
    pub(crate) fn new(tree: &'t Tree<T>, index: u32) -> Self {
        Node { tree, index }
    }

    #[inline]
    pub(crate) fn slot(self) -> &'t Slot {
        self.tree.slot(self.index)
    }

    #[inline]
    pub(crate) fn at(self, index: u32) -> Self {
        Node { index, ..self }
    }

    #[inline]
    fn at_some(self, index: u32) -> Option<Self> {
        (index != NONE).then(|| self.at(index))
    }

    /// A handle that outlives this borrow.
    #[inline]
    pub fn id(self) -> NodeId {
        self.tree.id(self.index)
    }

    /// The node's own payload.
    #[inline]
    pub fn payload(self) -> &'t T {
        &self.tree.payloads[self.index as usize]
    }

    /// The first answer that `read` gives for a payload of the node's [layers](Node::layers).
    #[inline]
    pub fn find_map<R>(self, mut read: impl FnMut(&'t T) -> Option<R>) -> Option<R> {
        self.layers().find_map(|layer| read(layer.payload()))
    }

    /// The key, which a root or an annex does not have. It allocates only for a list index.
    #[inline]
    pub fn key(self) -> Option<Cow<'t, str>> {
        self.tree.keys.get(self.slot().key)
    }

    /// The key as a number, if it spells a list index.
    #[inline]
    pub fn key_as_index(self) -> Option<usize> {
        self.slot().key.index().map(|index| index as usize)
    }

    /// The node that stores this one.
    #[inline]
    pub fn owner(self) -> Option<Self> {
        self.at_some(self.slot().parent)
    }

    /// The keys from the root that stores this node down to it.
    pub fn path(self) -> Path {
        let ancestry: Vec<u32> = self.tree.ancestry(self.index).collect();
        ancestry.into_iter().rev().filter_map(|at| self.at(at).key()).collect()
    }

    /// The node that this one inherits from.
    #[inline]
    pub fn prototype(self) -> Option<Self> {
        self.at_some(self.tree.prototype_of(self.index))
    }

    /// This node, then its prototypes, nearest first.
    #[inline]
    pub fn chain(self) -> Chain<'t, T> {
        Chain { at: self, started: false, stop: 0, guard: LoopGuard::NEW }
    }

    /// The part of the [chain](Node::chain) that shows: it ends at a [sealed](Tree::seal) node.
    #[inline]
    pub fn layers(self) -> Chain<'t, T> {
        Chain { stop: flag::SEALED, ..self.chain() }
    }

    /// The field under `key`, own or inherited.
    #[inline]
    pub fn field<'k>(self, key: impl Into<Key<'k>>) -> Option<Self> {
        let key = self.tree.keys.find(key.into())?;
        self.tree.lookup(self.index, key).map(|field| self.at(field))
    }

    /// The field under `key`, if this node stores it itself.
    pub fn own_field<'k>(self, key: impl Into<Key<'k>>) -> Option<Self> {
        let entry = self.at(self.tree.own_entry(self.index, self.tree.keys.find(key.into())?)?);
        (!entry.slot().is(flag::TOMBSTONE)).then_some(entry)
    }

    /// All fields: inherited keys in the prototype's order, then the node's own.
    #[inline]
    pub fn fields(self) -> Fields<'t, T> {
        Fields::of(self)
    }

    /// The fields that this node stores itself.
    pub fn own_fields(self) -> Fields<'t, T> {
        Fields::own(self)
    }

    /// The number of fields, if their keys are exactly 0, 1, 2, ... in that order.
    ///
    /// It takes no pass over a list that was filled from the front and has at most been
    /// overridden in place since.
    pub fn list_len(self) -> Option<usize> {
        self.quick_list_len().or_else(|| {
            let count = |nth, field: Self| (field.key_as_index() == Some(nth)).then_some(nth + 1);
            self.fields().try_fold(0, count)
        })
    }

    fn quick_list_len(self) -> Option<usize> {
        let mut needed = 0;
        for layer in self.layers() {
            let len = self.tree.own_list_len(layer.index).filter(|&len| len > 0);
            if layer.layers().nth(1).is_none() {
                return len.filter(|&len| len >= needed).map(|len| len as usize);
            }
            for slot in self.tree.own_entries(layer.index).map(|entry| self.tree.slot(entry)) {
                needed = needed.max(slot.key.index().filter(|_| !slot.is(flag::DETACHED))? + 1);
            }
        }
        None
    }

    /// The node's annex, own or inherited: a hidden field for what describes the node rather than
    /// belongs to it, such as rare settings. It is inherited like any field, also through a seal.
    #[inline]
    pub fn annex(self) -> Option<Self> {
        self.tree.lookup(self.index, KeyId::ANNEX).map(|annex| self.at(annex))
    }

    /// The annex, if this node stores one itself.
    #[inline]
    pub fn own_annex(self) -> Option<Self> {
        self.tree.stored_annex(self.index).map(|annex| self.at(annex))
    }

    /// Whether this node is the annex of its owner.
    pub fn is_annex(self) -> bool {
        self.slot().key == KeyId::ANNEX
    }
}

impl<T> Clone for Node<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Node<'_, T> {}

impl<T> PartialEq for Node<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index && std::ptr::eq(self.tree, other.tree)
    }
}

impl<T> Eq for Node<'_, T> {}

impl<T> std::hash::Hash for Node<'_, T> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}

impl<T> fmt::Debug for Node<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Node").field(&self.path()).finish()
    }
}

/// A node and its prototypes, from [`Node::chain`] or [`Node::layers`].
pub struct Chain<'t, T> {
    /// The last node given. Its prototype is not looked for until it is asked for.
    at: Node<'t, T>,
    started: bool,
    stop: u16,
    guard: LoopGuard,
}

impl<'t, T> Iterator for Chain<'t, T> {
    type Item = Node<'t, T>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if std::mem::replace(&mut self.started, true) {
            if self.at.slot().is(self.stop) {
                return None;
            }
            self.at = self.at.prototype().filter(|next| !self.guard.repeats(next.index))?;
        }
        Some(self.at)
    }
}

impl<T> FusedIterator for Chain<'_, T> {}

impl<T> Clone for Chain<'_, T> {
    fn clone(&self) -> Self {
        Chain { ..*self }
    }
}

impl<T> fmt::Debug for Chain<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Chain").finish_non_exhaustive()
    }
}
