//! The fields that a node stores itself: a linked list, with a hash index once it is long.

use std::hash::BuildHasher;

use hashbrown::DefaultHashBuilder;

use crate::Tree;
use crate::key::KeyId;
use crate::slot::{NONE, Slot, flag};

/// Up to this many fields, a scan costs less than hashing and needs no memory.
const WIDEST_SCAN: u8 = 16;

fn hash_of(hasher: &DefaultHashBuilder, slots: &[Slot], index: u32) -> u64 {
    let slot = &slots[index as usize];
    hasher.hash_one((slot.parent, slot.key))
}

impl<T> Tree<T> {
    /// The field, tombstone or annex that `parent` stores under `key`.
    #[inline]
    pub(crate) fn own_entry(&self, parent: u32, key: KeyId) -> Option<u32> {
        let slot = self.slot(parent);
        if key == KeyId::ANNEX {
            return self.stored_annex(parent);
        }
        if slot.is(flag::WIDE) {
            return self.indexed(parent, key);
        }
        // From both ends at once: each step waits for a load, and two can wait together.
        let (mut front, mut back) = (slot.first, self.last_field(parent)?);
        loop {
            let (early, late) = (self.slot(front), self.slot(back));
            if early.key == key {
                return Some(front);
            }
            if late.key == key {
                return Some(back);
            }
            if front == back || early.next == back {
                return None;
            }
            (front, back) = (early.next, late.previous);
        }
    }

    #[inline]
    pub(crate) fn stored_annex(&self, parent: u32) -> Option<u32> {
        if self.slot(parent).is(flag::HAS_ANNEX) {
            self.indexed(parent, KeyId::ANNEX)
        } else {
            None
        }
    }

    #[inline(never)]
    fn indexed(&self, parent: u32, key: KeyId) -> Option<u32> {
        let is_it = |&at: &u32| self.slot(at).parent == parent && self.slot(at).key == key;
        self.index.find(self.hasher.hash_one((parent, key)), is_it).copied()
    }

    /// Fields and tombstones, in order.
    pub(crate) fn own_entries(&self, parent: u32) -> impl Iterator<Item = u32> {
        let some = |at: u32| (at != NONE).then_some(at);
        std::iter::successors(some(self.slot(parent).first), move |&at| some(self.slot(at).next))
    }

    #[inline]
    pub(crate) fn last_field(&self, parent: u32) -> Option<u32> {
        self.slots.get(self.slot(parent).first as usize).map(|first| first.previous)
    }

    /// The number of own fields, if their keys are known to be 0, 1, 2, ... in order.
    #[inline]
    pub(crate) fn own_list_len(&self, parent: u32) -> Option<u32> {
        if self.slot(parent).is(flag::MAYBE_NOT_A_LIST) {
            return None;
        }
        match self.last_field(parent) {
            Some(last) => self.slot(last).key.index().map(|index| index + 1),
            None => Some(0),
        }
    }

    /// Makes `node` a field of `parent`, ahead of the field `before`, or last if that is `NONE`.
    #[inline]
    pub(crate) fn link(&mut self, node: u32, parent: u32, before: u32) {
        self.slot_mut(node).parent = parent;
        self.fields_changed(parent);
        let key = self.slot(node).key;
        if key == KeyId::ANNEX {
            self.slot_mut(parent).flags |= flag::HAS_ANNEX;
            return self.add_to_index(node);
        }
        let extends_list = before == NONE
            && !self.slot(node).is(flag::TOMBSTONE)
            && key.index().is_some_and(|index| self.own_list_len(parent) == Some(index));
        if !extends_list {
            self.slot_mut(parent).flags |= flag::MAYBE_NOT_A_LIST;
        }
        self.splice(node, parent, before);
        let slot = self.slot_mut(parent);
        if slot.is(flag::WIDE) {
            self.add_to_index(node);
        } else if slot.width < WIDEST_SCAN {
            slot.width += 1;
        } else {
            self.widen(parent);
        }
    }

    #[inline]
    fn splice(&mut self, node: u32, parent: u32, before: u32) {
        let first = self.slot(parent).first;
        self.slot_mut(node).next = before;
        if first == NONE {
            self.slot_mut(node).previous = node;
            self.slot_mut(parent).first = node;
            return;
        }
        let successor = self.slot_mut(if before == NONE { first } else { before });
        let previous = std::mem::replace(&mut successor.previous, node);
        self.slot_mut(node).previous = previous;
        if before == first {
            self.slot_mut(parent).first = node;
        } else {
            self.slot_mut(previous).next = node;
        }
    }

    pub(crate) fn unlink(&mut self, node: u32) {
        let Slot { parent, key, next, previous, .. } = *self.slot(node);
        self.fields_changed(parent);
        if key == KeyId::ANNEX || self.slot(parent).is(flag::WIDE) {
            let hash = hash_of(&self.hasher, &self.slots, node);
            if let Ok(entry) = self.index.find_entry(hash, |&at| at == node) {
                entry.remove();
            }
        }
        self.slot_mut(node).parent = NONE;
        if key == KeyId::ANNEX {
            self.slot_mut(parent).flags &= !flag::HAS_ANNEX;
            return;
        }
        let first = self.slot(parent).first;
        self.slot_mut(if next == NONE { first } else { next }).previous = previous;
        if node == first {
            self.slot_mut(parent).first = next;
        } else {
            self.slot_mut(previous).next = next;
        }
        let slot = self.slot_mut(parent);
        slot.width = slot.width.saturating_sub(1);
        if slot.first == NONE {
            slot.flags &= !(flag::WIDE | flag::MAYBE_NOT_A_LIST);
            slot.width = 0;
        } else if next != NONE {
            slot.flags |= flag::MAYBE_NOT_A_LIST;
        }
    }

    #[cold]
    fn widen(&mut self, parent: u32) {
        self.slot_mut(parent).flags |= flag::WIDE;
        let mut at = self.slot(parent).first;
        while at != NONE {
            self.add_to_index(at);
            at = self.slot(at).next;
        }
    }

    #[inline(never)]
    fn add_to_index(&mut self, node: u32) {
        let hash = |&at: &u32| hash_of(&self.hasher, &self.slots, at);
        self.index.insert_unique(hash(&node), node, hash);
    }

    pub(crate) fn shrink_index(&mut self) {
        self.index.shrink_to_fit(|&at| hash_of(&self.hasher, &self.slots, at));
    }
}
