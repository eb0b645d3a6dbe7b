//! Finding what a node inherits from.
//!
//! A field inherits from the field of the same key that its parent inherits. That depends on the
//! stored node alone, not on the way in, so each slot remembers the answer. Nothing points back
//! from a prototype to its instances: a write that could change an answer starts a new epoch, in
//! which all of them are found again on demand.

use smallvec::{SmallVec, smallvec};

use crate::Tree;
use crate::key::KeyId;
use crate::loop_guard::LoopGuard;
use crate::shortcuts::STEPS_PER_SHORTCUT;
use crate::slot::{NONE, flag};

/// The search for the prototype of `node`, which has looked at its parent's chain up to `at`.
struct Search {
    node: u32,
    at: u32,
    chain: LoopGuard,
    /// Over the searches that wait for this one.
    waiting: LoopGuard,
}

impl<T> Tree<T> {
    /// The node that `node` inherits from, or `NONE`.
    #[inline]
    pub(crate) fn prototype_of(&self, node: u32) -> u32 {
        self.known_prototype(node).unwrap_or_else(|| self.find_prototype(node))
    }

    /// One answer may need many others, so the searches wait on a stack of their own.
    #[inline(never)]
    fn find_prototype(&self, node: u32) -> u32 {
        let start = |node, waiting| Search {
            node,
            at: self.slot(node).parent,
            chain: LoopGuard::NEW,
            waiting,
        };
        let mut stack: SmallVec<[Search; 4]> = smallvec![start(node, LoopGuard::NEW)];
        let mut found = NONE;
        while let Some(search) = stack.last_mut() {
            found = match self.continue_search(search) {
                Ok(NONE) => self.edge_target(search.node),
                Ok(found) => found,
                Err(needed) => {
                    let mut waiting = search.waiting;
                    if !waiting.repeats(needed) {
                        stack.push(start(needed, waiting));
                        continue;
                    }
                    NONE
                }
            };
            if found != NONE {
                self.slot(found).mark_as_prototype();
            }
            self.slot(search.node).set_known_prototype(found, self.epoch);
            stack.pop();
        }
        found
    }

    /// The inherited field that the node shadows, or else the node whose prototype is needed first.
    fn continue_search(&self, search: &mut Search) -> Result<u32, u32> {
        let slot = self.slot(search.node);
        if slot.is(flag::DETACHED) {
            return Ok(NONE);
        }
        while search.at != NONE && !self.hides(search.at, slot.key) {
            search.at = self.known_prototype(search.at).ok_or(search.at)?;
            if search.at == NONE || search.chain.repeats(search.at) {
                break;
            }
            if search.chain.steps().is_multiple_of(STEPS_PER_SHORTCUT) {
                search.at = self.shortcut(search.at, slot.key);
            }
            if let Some(entry) = self.own_entry(search.at, slot.key) {
                return Ok(if self.slot(entry).is(flag::TOMBSTONE) { NONE } else { entry });
            }
        }
        Ok(NONE)
    }

    fn edge_target(&self, node: u32) -> u32 {
        let edge = self.slot(node).is(flag::EDGE).then(|| self.edges.get(&node)).flatten();
        edge.map_or(NONE, |edge| self.stored(edge.prototype))
    }

    #[inline]
    fn hides(&self, node: u32, key: KeyId) -> bool {
        self.slot(node).is(flag::SEALED) && key != KeyId::ANNEX
    }

    /// The field or annex of `node` under `key`, own or inherited.
    #[inline]
    pub(crate) fn lookup(&self, mut node: u32, key: KeyId) -> Option<u32> {
        for _ in 0..STEPS_PER_SHORTCUT {
            match self.look_in(node, key) {
                Ok(found) => return found,
                Err(prototype) => node = prototype,
            }
        }
        self.lookup_far(node, key)
    }

    #[cold]
    fn lookup_far(&self, mut node: u32, key: KeyId) -> Option<u32> {
        let mut guard = LoopGuard::NEW;
        loop {
            if guard.steps().is_multiple_of(STEPS_PER_SHORTCUT) {
                node = self.shortcut(node, key);
            }
            match self.look_in(node, key) {
                Ok(found) => return found,
                Err(prototype) if guard.repeats(prototype) => return None,
                Err(prototype) => node = prototype,
            }
        }
    }

    /// The answer to a lookup if `node` settles it, or else the prototype to ask next.
    #[inline]
    fn look_in(&self, node: u32, key: KeyId) -> Result<Option<u32>, u32> {
        if let Some(entry) = self.own_entry(node, key) {
            return Ok((!self.slot(entry).is(flag::TOMBSTONE)).then_some(entry));
        }
        if self.hides(node, key) {
            return Ok(None);
        }
        match self.prototype_of(node) {
            NONE => Ok(None),
            prototype => Err(prototype),
        }
    }

    /// Whether `node` inherits fields, or would if a prototype gained some.
    pub(crate) fn may_inherit(&self, node: u32) -> bool {
        for slot in self.ancestry(node).map(|at| self.slot(at)) {
            if slot.is(flag::SEALED | flag::INSTANCE | flag::EDGE | flag::DETACHED) {
                return !slot.is(flag::SEALED) && slot.is(flag::INSTANCE | flag::EDGE);
            }
            if slot.key == KeyId::ANNEX {
                return true;
            }
        }
        false
    }

    /// Only searches that passed through `parent` depend on its fields.
    #[inline]
    pub(crate) fn fields_changed(&mut self, parent: u32) {
        if self.slot(parent).is_prototype() {
            self.next_epoch();
        }
    }

    #[inline]
    pub(crate) fn inheritance_changed(&mut self, node: u32) {
        let slot = self.slot(node);
        if slot.is_prototype() || slot.first != NONE || slot.is(flag::HAS_ANNEX) {
            self.next_epoch();
        } else {
            slot.forget_prototype();
        }
    }

    pub(crate) fn next_epoch(&mut self) {
        self.epoch = self.epoch.checked_add(1).unwrap_or_else(|| {
            self.slots.iter().for_each(|slot| slot.forget_prototype());
            self.shortcuts = Default::default();
            1
        });
    }
}

#[cfg(test)]
mod tests {
    use crate::Tree;

    #[test]
    fn an_answer_from_before_the_epoch_wrapped_is_not_trusted() {
        let mut tree = Tree::<()>::new();
        let base = tree.create(());
        tree.epoch = 1;
        let instance = tree.instance(base, ()).unwrap();
        let own = tree.own(instance, "a").unwrap();
        assert!(tree.node(own).unwrap().prototype().is_none());
        assert_eq!(tree.epoch, 1);

        tree.epoch = u32::MAX;
        let inherited = tree.own(base, "a").unwrap();
        assert_eq!(tree.epoch, 1);
        assert_eq!(tree.node(own).unwrap().prototype().unwrap().id(), inherited);
    }
}
