//! Transactions: a log of changes, each of which can be undone or made final.

use crate::Tree;
use crate::holds::Edge;
use crate::key::KeyId;
use crate::slot::{NodeId, flag};

/// The start of a transaction, from [`Tree::begin`].
#[derive(Debug)]
#[must_use = "pass it to `commit` or `rollback`"]
pub struct Savepoint {
    changes: usize,
    outer: Option<usize>,
    len: usize,
}

#[derive(Clone)]
pub(crate) enum Change<T> {
    /// A run of neighbouring slots, so that a large load logs one entry.
    Created {
        start: u32,
        end: u32,
    },
    Payload {
        node: u32,
        old: T,
    },
    Flags {
        node: u32,
        old: u16,
    },
    Edge {
        node: u32,
        old: Option<Edge>,
    },
    Key {
        node: u32,
        old: KeyId,
    },
    Linked(u32),
    Unlinked {
        node: u32,
        parent: u32,
        before: u32,
    },
    Removed(u32),
    Released(NodeId),
    Adopted {
        root: NodeId,
        adopter: NodeId,
    },
}

#[derive(Clone)]
pub(crate) struct Journal<T> {
    changes: Vec<Change<T>>,
    /// Where the changes of the innermost open transaction start.
    open: Option<usize>,
}

impl<T> Default for Journal<T> {
    fn default() -> Self {
        Journal { changes: Vec::new(), open: None }
    }
}

impl<T> Journal<T> {
    #[inline]
    pub(crate) fn created(&mut self, node: u32) {
        let Some(open) = self.open else { return };
        match self.changes[open..].last_mut() {
            Some(Change::Created { end, .. }) if *end == node => *end += 1,
            _ => self.changes.push(Change::Created { start: node, end: node + 1 }),
        }
    }

    /// Whether a change to `node` may be undone, other than by freeing a node just created.
    #[inline]
    pub(crate) fn needs_old_state(&self, node: u32) -> bool {
        self.open.is_some_and(|open| match self.changes[open..].last() {
            Some(&Change::Created { start, end }) => !(start..end).contains(&node),
            _ => true,
        })
    }
}

impl<T: Default> Tree<T> {
    /// Opens a transaction. Transactions nest: end the inner one first.
    ///
    /// Until the outermost one ends, what is removed or released keeps its memory.
    ///
    /// ```
    /// # use base_context::Tree;
    /// let mut tree = Tree::<u8>::new();
    /// let root = tree.create(1);
    ///
    /// let savepoint = tree.begin();
    /// tree.set_payload(root, 2)?;
    /// tree.insert(root, "draft", 3)?;
    /// tree.rollback(savepoint);
    ///
    /// assert_eq!((*tree.node(root)?.payload(), tree.len()), (1, 1));
    /// # Ok::<(), base_context::Error>(())
    /// ```
    #[inline]
    pub fn begin(&mut self) -> Savepoint {
        let changes = self.journal.changes.len();
        Savepoint { changes, outer: self.journal.open.replace(changes), len: self.len() }
    }

    /// Keeps the changes since `savepoint`. An outer transaction can still undo them.
    #[inline]
    pub fn commit(&mut self, savepoint: Savepoint) {
        self.close(&savepoint);
        if self.journal.open.is_some() {
            return;
        }
        if let [] | [Change::Created { .. }] = self.journal.changes[..] {
            self.journal.changes.clear();
        } else {
            let mut changes = std::mem::take(&mut self.journal.changes);
            self.make_final(changes.drain(..));
            changes.shrink_to(32);
            self.journal.changes = changes;
        }
        // After a bulk load the room to grow is probably not needed, and the load pays for the copy.
        if self.len() > 4096 && self.len() > 2 * savepoint.len {
            self.shrink_arena();
        }
    }

    /// Undoes the changes since `savepoint`. Handles of the nodes created since then are stale.
    pub fn rollback(&mut self, savepoint: Savepoint) {
        let start = savepoint.changes.min(self.journal.changes.len());
        let mut dropped = Vec::new();
        for change in self.journal.changes.split_off(start).into_iter().rev() {
            self.undo(change, &mut dropped);
        }
        self.close(&savepoint);
        self.next_epoch();
        // Each of these holds was taken after the savepoint, on a tree that lived without it.
        for root in dropped {
            self.undo_hold(root);
        }
        self.shrink_sparse_tables();
    }

    /// Keeps everything that `edit` lets go of in place until it is done.
    pub(crate) fn atomically<R>(&mut self, edit: impl FnOnce(&mut Self) -> R) -> R {
        let savepoint = self.begin();
        let result = edit(self);
        self.commit(savepoint);
        result
    }

    #[inline]
    fn close(&mut self, savepoint: &Savepoint) {
        self.journal.open = savepoint.outer.filter(|&outer| outer <= self.journal.changes.len());
    }

    #[inline]
    pub(crate) fn record(&mut self, change: Change<T>) {
        if self.journal.open.is_some() {
            self.journal.changes.push(change);
        } else {
            self.make_final(std::iter::once(change));
        }
    }

    /// Lets go of all that was kept in order to undo `changes`.
    fn make_final(&mut self, changes: impl Iterator<Item = Change<T>>) {
        let mut dropped = Vec::new();
        let mut released = Vec::new();
        for change in changes {
            match change {
                Change::Edge { old, .. } => dropped.extend(old.and_then(|edge| edge.held)),
                Change::Key { old, .. } => self.keys.release(old),
                Change::Removed(node) => self.free_subtree(node, &mut dropped),
                Change::Released(root) => released.push(root),
                Change::Adopted { root, adopter } => self.pass_hold(root, adopter),
                _ => {}
            }
        }
        for root in released {
            self.free_if_unused(root, &mut dropped);
        }
        self.drop_holds(dropped);
        self.shrink_sparse_tables();
    }

    fn undo(&mut self, change: Change<T>, dropped: &mut Vec<NodeId>) {
        match change {
            Change::Created { start, end } => {
                (start..end).rev().for_each(|node| self.free_leaf(node, dropped));
            }
            Change::Payload { node, old } => self.payloads[node as usize] = old,
            Change::Flags { node, old } => {
                let kept = flag::DERIVED | flag::INSTANCE | flag::EDGE;
                let slot = self.slot_mut(node);
                slot.flags = slot.flags & kept | old & !kept;
            }
            Change::Edge { node, old } => {
                dropped.extend(self.take_edge(node).and_then(|edge| edge.held));
                self.put_edge(node, old);
            }
            Change::Key { node, old } => {
                let new = std::mem::replace(&mut self.slot_mut(node).key, old);
                self.keys.release(new);
            }
            Change::Linked(node) => self.unlink(node),
            Change::Unlinked { node, parent, before } => self.link(node, parent, before),
            Change::Removed(node) => self.slot_mut(node).flags &= !flag::REMOVED,
            Change::Released(_) | Change::Adopted { .. } => {}
        }
    }

    #[inline]
    pub(crate) fn set_flags(&mut self, node: u32, flags: u16) {
        let old = std::mem::replace(&mut self.slot_mut(node).flags, flags);
        if old != flags {
            self.inheritance_changed(node);
            if self.journal.needs_old_state(node) {
                self.journal.changes.push(Change::Flags { node, old });
            }
        }
    }

    pub(crate) fn replace_edge(&mut self, node: u32, prototype: Option<u32>) {
        let edge = prototype.map(|prototype| {
            self.slot(prototype).mark_as_prototype();
            let root = self.root_of(prototype);
            let held = (root != self.root_of(node)).then(|| self.id(root));
            Edge { prototype: self.id(prototype), held }
        });
        if let Some(root) = edge.and_then(|edge| edge.held) {
            self.hold(root);
        }
        let old = self.take_edge(node);
        self.put_edge(node, edge);
        if old.is_some() || self.journal.needs_old_state(node) {
            self.record(Change::Edge { node, old });
        }
    }
}
