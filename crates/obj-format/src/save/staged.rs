//! New content that waits beside its file, with neither open, so that thousands can.

use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Read};
use std::path::PathBuf;

use super::lock::{Access, Lock};
use super::temporary::{Temporary, rename_over};

/// It is removed unless it is committed.
#[derive(Debug)]
pub(crate) struct Staged {
    path: PathBuf,
    access: Access,
    new: Temporary,
    /// The hash of the content that was edited.
    old: u64,
}

impl Staged {
    pub(super) fn new(target: &Lock, new: Temporary) -> io::Result<Self> {
        Ok(Staged { path: target.path.clone(), access: target.access, new, old: hash(target)? })
    }

    /// Fails if the file no longer has the content that was edited.
    pub(crate) fn check(&self) -> io::Result<()> {
        self.lock_if_unchanged(&|| {})?.map(drop).ok_or_else(changed_meanwhile)
    }

    /// Replaces the file, or gives `false` if another writer has changed it meanwhile.
    pub(crate) fn commit(self, on_wait: &dyn Fn()) -> io::Result<bool> {
        let lock = self.lock_if_unchanged(on_wait)?;
        lock.map_or(Ok(false), |lock| rename_over(lock, self.new).map(|()| true))
    }

    fn lock_if_unchanged(&self, on_wait: &dyn Fn()) -> io::Result<Option<Lock>> {
        let lock = Lock::take(&self.path, self.access, on_wait)?;
        Ok((hash(&lock)? == self.old).then_some(lock))
    }
}

/// The error for a file that another writer has changed since it was staged.
pub(crate) fn changed_meanwhile() -> io::Error {
    io::Error::other("another writer has changed the file meanwhile")
}

fn hash(file: &Lock) -> io::Result<u64> {
    let (mut reader, mut hasher, mut block) = (file.reader(), DefaultHasher::new(), Vec::new());
    while reader.by_ref().take(1 << 16).read_to_end(&mut block)? > 0 {
        hasher.write(&block);
        block.clear();
    }
    Ok(hasher.finish())
}
