//! Remembers lookups that went far down a chain, so that adding one instance to a long chain
//! does not cost a walk to its end for each setting.

use std::sync::{Mutex, PoisonError};

use hashbrown::HashMap;

use crate::Tree;
use crate::inherit::LoopGuard;
use crate::key::KeyId;

/// Lookups that end within this many prototypes take no lock and leave no trace.
pub(crate) const NEAR: u32 = 32;

#[derive(Debug, Default)]
pub(crate) struct Shortcuts(Mutex<Known>);

#[derive(Debug, Default)]
struct Known {
    epoch: u32,
    fields: HashMap<(u32, KeyId), Option<u32>>,
}

impl Clone for Shortcuts {
    fn clone(&self) -> Self {
        Shortcuts::default()
    }
}

impl<T> Tree<T> {
    /// Goes on with a lookup at `start`. As something inherits from it, any change to the answer
    /// starts a new epoch.
    #[cold]
    pub(crate) fn lookup_far(&self, start: u32, key: KeyId) -> Option<u32> {
        let mut known = self.shortcuts.0.lock().unwrap_or_else(PoisonError::into_inner);
        if known.epoch != self.epoch || known.fields.len() > self.len() {
            *known = Known { epoch: self.epoch, fields: HashMap::new() };
        }
        let (mut node, mut guard) = (start, LoopGuard::NEW);
        let found = loop {
            if let Some(&found) = known.fields.get(&(node, key)) {
                break found;
            }
            match self.look_in(node, key) {
                Ok(found) => break found,
                Err(prototype) if guard.repeats(prototype) => break None,
                Err(prototype) => node = prototype,
            }
        };
        known.fields.insert((start, key), found);
        found
    }
}
