//! An index of long chains of prototypes, so that a lookup jumps to the layer that has its key.
//!
//! Without it, layers that each override another key of the bottom one would cost their square. Only
//! nodes that something inherits from are indexed. Any change to those starts a new epoch, which
//! drops the index.

use std::sync::{Mutex, PoisonError};

use hashbrown::HashMap;
use smallvec::SmallVec;

use crate::Tree;
use crate::key::KeyId;
use crate::loop_guard::LoopGuard;
use crate::slot::{NONE, flag};

/// A lookup tries a shortcut after this many prototypes. Shorter ones take no lock.
pub(crate) const STEPS_PER_SHORTCUT: u32 = 32;

#[derive(Debug, Default)]
pub(crate) struct Shortcuts(Mutex<Index>);

#[derive(Debug, Default)]
struct Index {
    epoch: u32,
    /// How far lookups have walked in this epoch.
    steps: usize,
    /// Stretches of chains, each from its farthest prototype up. Only the first may be sealed.
    runs: Vec<Vec<u32>>,
    /// For a node, its run and its height in it.
    places: HashMap<u32, (u32, u32)>,
    /// For a run and a key, the rising heights of the nodes that store that key.
    heights: HashMap<(u32, KeyId), SmallVec<[u32; 4]>>,
}

impl Clone for Shortcuts {
    fn clone(&self) -> Self {
        Shortcuts::default()
    }
}

impl<T> Tree<T> {
    /// `node` or one of its prototypes, such that those before it have no say about `key`.
    #[cold]
    pub(crate) fn shortcut(&self, node: u32, key: KeyId) -> u32 {
        let mut index = self.shortcuts.0.lock().unwrap_or_else(PoisonError::into_inner);
        if index.epoch != self.epoch {
            *index = Index { epoch: self.epoch, ..Index::default() };
        }
        // Indexing may visit every node, so it waits until walking has cost as much. Writes that
        // keep dropping the index then cannot make reads slower than walking.
        index.steps = index.steps.saturating_add(STEPS_PER_SHORTCUT as usize);
        if index.steps < self.len() && index.runs.is_empty() {
            return node;
        }
        index.add_chain(self, node);
        let Some(&(run, height)) = index.places.get(&node) else { return node };
        let heights = index.heights.get(&(run, key)).map_or(&[][..], |heights| heights);
        let nearest = heights[..heights.partition_point(|&at| at <= height)].last();
        index.runs[run as usize][nearest.map_or(0, |&at| at as usize)]
    }
}

impl Index {
    /// Adds `top` and its prototypes, as far as they are known and not yet indexed.
    fn add_chain<T>(&mut self, tree: &Tree<T>, top: u32) {
        let (mut new, mut at, mut guard) = (Vec::new(), top, LoopGuard::NEW);
        while at != NONE && !self.places.contains_key(&at) && !guard.repeats(at) {
            new.push(at);
            let is_sealed = tree.slot(at).is(flag::SEALED);
            at = if is_sealed { NONE } else { tree.known_prototype(at).unwrap_or(NONE) };
        }
        let run = match self.places.get(&at) {
            Some(&(run, _)) if self.runs[run as usize].last() == Some(&at) => run,
            _ if new.len() < STEPS_PER_SHORTCUT as usize => return,
            _ => {
                self.runs.push(Vec::new());
                self.runs.len() as u32 - 1
            }
        };
        for node in new.into_iter().rev() {
            let height = self.runs[run as usize].len() as u32;
            self.runs[run as usize].push(node);
            self.places.insert(node, (run, height));
            for entry in tree.own_entries(node).chain(tree.stored_annex(node)) {
                self.heights.entry((run, tree.slot(entry).key)).or_default().push(height);
            }
        }
    }
}
