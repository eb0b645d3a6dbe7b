//! The file under edit, locked against other writers from the first read to the rename.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use same_file::Handle;

use crate::progress;

pub(super) struct Target {
    /// With links resolved, so that a rename replaces the file and not a link to it.
    pub(super) path: PathBuf,
    /// All access goes through this handle, since a lock on Windows shuts out every other.
    file: Arc<Mutex<File>>,
}

impl Target {
    pub(super) fn lock(name: &Path, writable: bool) -> io::Result<Self> {
        let mut asks_to_write = writable;
        loop {
            let path = fs::canonicalize(name)?;
            if !path.is_file() {
                return Err(io::Error::other("only a regular file can be edited in place"));
            }
            let open = |write| File::options().read(true).write(write).open(&path);
            let file = open(asks_to_write)?;
            let is_locked = wait_for_lock(&file, name).is_ok();
            // NFS locks only a file that is open for writing.
            if !is_locked && !asks_to_write && open(true).is_ok() {
                asks_to_write = true;
                continue;
            }
            // The writer that we waited for has put another file in this one's place.
            if is_locked && Handle::from_file(file.try_clone()?)? != Handle::from_path(name)? {
                continue;
            }
            return Ok(Target { path, file: Arc::new(Mutex::new(file)) });
        }
    }

    pub(super) fn file(&self) -> MutexGuard<'_, File> {
        self.file.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Reads the file from its start, whatever other readers do.
    pub(super) fn reader(&self) -> TargetReader {
        TargetReader { file: self.file.clone(), offset: 0 }
    }
}

pub(super) struct TargetReader {
    file: Arc<Mutex<File>>,
    offset: u64,
}

impl Read for TargetReader {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(self.offset))?;
        let len = file.read(into)?;
        self.offset += len as u64;
        Ok(len)
    }
}

fn wait_for_lock(file: &File, name: &Path) -> io::Result<()> {
    match file.try_lock() {
        Err(TryLockError::WouldBlock) if has_inherited_lock(file) => Ok(()),
        Err(TryLockError::WouldBlock) => {
            progress::show(format_args!("{}: waiting for another writer", name.display()));
            let outcome = file.lock();
            progress::clear();
            outcome
        }
        outcome => Ok(outcome?),
    }
}

/// Under `flock FILE objkit …` the lock is held for us, and waiting for it would never end.
#[cfg(target_os = "linux")]
fn has_inherited_lock(file: &File) -> bool {
    use std::os::unix::fs::MetadataExt;

    let identity = |found: io::Result<fs::Metadata>| found.ok().map(|it| (it.dev(), it.ino()));
    let wanted = identity(file.metadata());
    fs::read_dir("/proc/self/fd").into_iter().flatten().flatten().any(|descriptor| {
        identity(fs::metadata(descriptor.path())) == wanted
            && fs::read_to_string(Path::new("/proc/self/fdinfo").join(descriptor.file_name()))
                .is_ok_and(|info| info.contains("FLOCK"))
    })
}

#[cfg(not(target_os = "linux"))]
fn has_inherited_lock(_file: &File) -> bool {
    false
}
