//! The file under edit, locked against other writers from the first read to the rename.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use same_file::Handle;

use super::flock::{self, Holder};

/// How the file is going to be changed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Access {
    /// A new file will take its place.
    Replace,
    /// It will be written through.
    Overwrite,
    /// As `Replace`, by a writer that has the locks of the folders already, and must not wait for them.
    InTransaction,
}

/// The lock lasts until its clones and readers are gone too.
#[derive(Clone, Debug)]
pub(crate) struct Lock {
    /// With links resolved, so that a rename replaces the file and not a link to it.
    pub(super) path: PathBuf,
    pub(super) access: Access,
    /// All access goes through this handle, since a lock on Windows shuts out every other.
    file: Arc<Mutex<File>>,
    /// The lock of a folder, which stands in for one that our parent process holds for all its children.
    _turn: Option<Arc<File>>,
}

impl Lock {
    /// Calls `on_wait` before it waits for another writer.
    pub(crate) fn take(name: &Path, access: Access, on_wait: &dyn Fn()) -> io::Result<Self> {
        let mut asks_to_write = access == Access::Overwrite;
        loop {
            let path = fs::canonicalize(name)?;
            if !path.is_file() {
                return Err(io::Error::other("only a regular file can be edited in place"));
            }
            let is_alone = access != Access::InTransaction;
            let gate = is_alone.then(|| flock::pass_transactions(&path, on_wait));
            let open = |write| File::options().read(true).write(write).open(&path);
            let file = open(asks_to_write)?;
            let holder = flock::lock(&file, false, on_wait).ok();
            drop(gate);
            // NFS locks only a file that is open for writing.
            if holder.is_none() && !asks_to_write && open(true).is_ok() {
                asks_to_write = true;
                continue;
            }
            let needs_turn = is_alone && holder == Some(Holder::Parent);
            let turn = needs_turn.then(|| flock::take_turn(&path, on_wait)).flatten();
            // The writer that we waited for has put another file in this one's place.
            if holder.is_some() && Handle::from_file(file.try_clone()?)? != Handle::from_path(name)?
            {
                continue;
            }
            return Ok(Lock {
                path,
                access,
                file: Arc::new(Mutex::new(file)),
                _turn: turn.map(Arc::new),
            });
        }
    }

    pub(super) fn file(&self) -> MutexGuard<'_, File> {
        self.file.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// In bytes.
    pub(crate) fn size(&self) -> io::Result<u64> {
        Ok(self.file().metadata()?.len())
    }

    /// Reads the file from its start, whatever other readers do.
    pub(crate) fn reader(&self) -> LockedReader {
        LockedReader { file: self.file.clone(), offset: 0 }
    }
}

#[derive(Debug)]
pub(crate) struct LockedReader {
    file: Arc<Mutex<File>>,
    offset: u64,
}

impl Read for LockedReader {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(self.offset))?;
        let len = file.read(into)?;
        self.offset += len as u64;
        Ok(len)
    }
}
