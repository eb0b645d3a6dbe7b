//! Explicit prototypes, and the counts that keep a released tree alive for those who inherit.

use hashbrown::hash_map::Entry;

use crate::Tree;
use crate::slot::{NodeId, flag};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    /// Weak: once it is removed, nothing is inherited.
    pub(crate) prototype: NodeId,
    /// The prototype's root, unless both ends are in one tree.
    pub(crate) held: Option<NodeId>,
}

/// How many edges from other trees lead into the tree of one root.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Hold {
    count: u32,
    /// The root that has adopted this one, and is held in its place.
    adopter: Option<NodeId>,
}

impl<T: Default> Tree<T> {
    #[inline]
    pub(crate) fn hold(&mut self, root: NodeId) {
        self.holds.entry(root).or_default().count += 1;
    }

    pub(crate) fn pass_hold(&mut self, adopted: NodeId, adopter: NodeId) {
        if let Some(hold) = self.holds.get_mut(&adopted) {
            hold.adopter = Some(adopter);
            self.hold(adopter);
        }
    }

    pub(crate) fn undo_hold(&mut self, root: NodeId) {
        if let Entry::Occupied(mut hold) = self.holds.entry(root) {
            hold.get_mut().count -= 1;
            if hold.get().count == 0 {
                hold.remove();
            }
        }
    }

    /// Drops holds, and frees the released trees that nothing holds any more, whose own holds
    /// join the list. A chain of any length goes without recursion.
    pub(crate) fn drop_holds(&mut self, mut dropped: Vec<NodeId>) {
        while let Some(root) = dropped.pop() {
            let Entry::Occupied(mut hold) = self.holds.entry(root) else { continue };
            hold.get_mut().count -= 1;
            if hold.get().count == 0 {
                dropped.extend(hold.remove().adopter);
                self.free_if_unused(root, &mut dropped);
            }
        }
    }

    pub(crate) fn free_if_unused(&mut self, root: NodeId, dropped: &mut Vec<NodeId>) {
        let released = self.slot_of(root, 0).is_some_and(|slot| slot.is(flag::RELEASED));
        if released && !self.holds.contains_key(&root) {
            self.free_subtree(root.index, dropped);
        }
    }

    /// Takes the explicit prototype off `node`. The caller takes over its hold.
    pub(crate) fn take_edge(&mut self, node: u32) -> Option<Edge> {
        let slot = self.slot_mut(node);
        let flags = slot.flags;
        slot.flags &= !(flag::INSTANCE | flag::EDGE);
        if flags & flag::INSTANCE != 0 {
            let (index, generation) = slot.tagged_prototype();
            slot.forget_prototype();
            let prototype = NodeId { index, generation };
            Some(Edge { prototype, held: Some(prototype) })
        } else if flags & flag::EDGE != 0 {
            self.edges.remove(&node)
        } else {
            None
        }
    }

    pub(crate) fn put_edge(&mut self, node: u32, edge: Option<Edge>) {
        if let Some(edge) = edge {
            self.slot_mut(node).flags |= flag::EDGE;
            self.edges.insert(node, edge);
        }
        self.inheritance_changed(node);
    }
}
