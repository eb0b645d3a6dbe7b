use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

use crate::key::KeyId;

/// The position of no node.
pub(crate) const NONE: u32 = u32::MAX;

/// A handle on a node of a [`Tree`](crate::Tree).
///
/// Once its node is gone, a handle is stale, and using it is an error even if another node has
/// taken its place in the arena.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId {
    pub(crate) index: u32,
    pub(crate) generation: u32,
}

pub(crate) mod flag {
    /// The slot holds no node.
    pub(crate) const VACANT: u16 = 1;
    /// Not a field, but the removal of an inherited one.
    pub(crate) const TOMBSTONE: u16 = 1 << 1;
    /// Replaces the field that its parent would inherit under this key.
    pub(crate) const DETACHED: u16 = 1 << 2;
    /// Inherits nothing but the annex.
    pub(crate) const SEALED: u16 = 1 << 3;
    /// A root whose prototype is a root: `prototype` and `prototype_tag` are that root's id.
    pub(crate) const INSTANCE: u16 = 1 << 4;
    /// Has a prototype in the table of edges.
    pub(crate) const EDGE: u16 = 1 << 5;
    /// A root that stays only for its instances.
    pub(crate) const RELEASED: u16 = 1 << 6;
    /// Removed, and freed when the transaction commits.
    pub(crate) const REMOVED: u16 = 1 << 7;
    /// Has an annex.
    pub(crate) const HAS_ANNEX: u16 = 1 << 8;
    /// Its fields are in the hash index.
    pub(crate) const WIDE: u16 = 1 << 9;
    /// Its keys may be other than 0, 1, 2, ... in order.
    pub(crate) const MAYBE_NOT_A_LIST: u16 = 1 << 10;

    /// What follows from the links between slots, and so is never saved or restored.
    pub(crate) const DERIVED: u16 = HAS_ANNEX | WIDE | MAYBE_NOT_A_LIST;
}

/// A node without its payload. Fields form a linked list, so that a node allocates nothing.
#[derive(Debug)]
pub(crate) struct Slot {
    pub(crate) generation: u32,
    pub(crate) parent: u32,
    pub(crate) key: KeyId,
    pub(crate) first: u32,
    pub(crate) next: u32,
    /// The first field points back to the last.
    pub(crate) previous: u32,
    pub(crate) flags: u16,
    /// The number of fields, until the node is `WIDE`.
    pub(crate) width: u8,
    /// Some node was found to inherit from this one.
    is_prototype: AtomicBool,
    /// The prototype, as found in the epoch `prototype_tag`. Atomic, so that readers can fill it in.
    prototype: AtomicU32,
    prototype_tag: AtomicU32,
}

impl Slot {
    #[inline]
    pub(crate) fn new(generation: u32, key: KeyId, flags: u16) -> Slot {
        Slot {
            generation,
            parent: NONE,
            key,
            first: NONE,
            next: NONE,
            previous: NONE,
            flags,
            width: 0,
            is_prototype: AtomicBool::new(false),
            prototype: AtomicU32::new(NONE),
            prototype_tag: AtomicU32::new(0),
        }
    }

    /// Whether any of `flags` is set.
    #[inline]
    pub(crate) fn is(&self, flags: u16) -> bool {
        self.flags & flags != 0
    }

    #[inline]
    pub(crate) fn is_prototype(&self) -> bool {
        self.is_prototype.load(Ordering::Relaxed)
    }

    #[inline]
    pub(crate) fn mark_as_prototype(&self) {
        if !self.is_prototype() {
            self.is_prototype.store(true, Ordering::Relaxed);
        }
    }

    #[inline]
    pub(crate) fn tagged_prototype(&self) -> (u32, u32) {
        let tag = self.prototype_tag.load(Ordering::Acquire);
        (self.prototype.load(Ordering::Relaxed), tag)
    }

    /// Readers that race here write the same pair, since no write to the tree can run beside them.
    #[inline]
    pub(crate) fn set_known_prototype(&self, prototype: u32, tag: u32) {
        self.prototype.store(prototype, Ordering::Relaxed);
        self.prototype_tag.store(tag, Ordering::Release);
    }

    pub(crate) fn forget_prototype(&self) {
        if !self.is(flag::INSTANCE) {
            self.set_known_prototype(NONE, 0);
        }
    }
}

impl Clone for Slot {
    fn clone(&self) -> Slot {
        let (prototype, tag) = self.tagged_prototype();
        Slot {
            is_prototype: AtomicBool::new(self.is_prototype()),
            prototype: AtomicU32::new(prototype),
            prototype_tag: AtomicU32::new(tag),
            ..*self
        }
    }
}
