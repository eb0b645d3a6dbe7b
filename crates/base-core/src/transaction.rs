//! Every write is whole, or does not happen.

use base_context::Savepoint;

use crate::input::Built;
use crate::write::{Scope, Writer};
use crate::{Error, Set, Store, Syntax};

impl Store {
    /// Like [`write`](Store::write), with a set object.
    #[inline]
    pub(crate) fn write_set<R>(
        &mut self,
        set: Set<'_>,
        scope: Scope,
        write: impl FnOnce(&mut Writer<'_>, Built<'_>) -> Result<R, Error>,
    ) -> Result<R, Error> {
        let result = self.write(scope, |writer| write(writer, Built::of(&set, Syntax::Bare)));
        if result.is_err() {
            set.dismantle();
        }
        result
    }

    /// Runs `write` whole or not at all, also if a closure panics.
    #[inline]
    pub(crate) fn write<R>(
        &mut self,
        scope: Scope,
        write: impl FnOnce(&mut Writer<'_>) -> Result<R, Error>,
    ) -> Result<R, Error> {
        let (savepoint, depth) = (Some(self.tree.begin()), self.depth);
        let mut transaction = Transaction { store: self, savepoint, depth };
        let mut writer = Writer::new(transaction.store, scope);
        let result = write(&mut writer)?;
        writer.create_targets()?;
        if let Some(savepoint) = transaction.savepoint.take() {
            transaction.store.tree.commit(savepoint);
        }
        Ok(result)
    }
}

/// Rolls back when it is dropped with its savepoint.
struct Transaction<'s> {
    store: &'s mut Store,
    savepoint: Option<Savepoint>,
    depth: usize,
}

impl Drop for Transaction<'_> {
    #[inline]
    fn drop(&mut self) {
        if let Some(savepoint) = self.savepoint.take() {
            self.store.tree.rollback(savepoint);
            self.store.depth = self.depth;
        }
    }
}
