//! The file under edit, locked against other writers from the first read to the rename.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use same_file::Handle;

/// It lasts until its clones and readers are gone too.
#[derive(Clone, Debug)]
pub struct Lock {
    /// With links resolved, so that a rename replaces the file and not a link to it.
    pub(super) path: PathBuf,
    /// All access goes through this handle, since a lock on Windows shuts out every other.
    file: Arc<Mutex<File>>,
}

impl Lock {
    /// Calls `on_wait` before it waits for another writer.
    pub fn take(name: &Path, writable: bool, on_wait: impl Fn()) -> io::Result<Self> {
        let mut asks_to_write = writable;
        loop {
            let path = fs::canonicalize(name)?;
            if !path.is_file() {
                return Err(io::Error::other("only a regular file can be edited in place"));
            }
            let open = |write| File::options().read(true).write(write).open(&path);
            let file = open(asks_to_write)?;
            let is_locked = wait_for_lock(&file, false, &on_wait).is_ok();
            // NFS locks only a file that is open for writing.
            if !is_locked && !asks_to_write && open(true).is_ok() {
                asks_to_write = true;
                continue;
            }
            // The writer that we waited for has put another file in this one's place.
            if is_locked && Handle::from_file(file.try_clone()?)? != Handle::from_path(name)? {
                continue;
            }
            return Ok(Lock { path, file: Arc::new(Mutex::new(file)) });
        }
    }

    pub(super) fn file(&self) -> MutexGuard<'_, File> {
        self.file.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// In bytes.
    pub fn size(&self) -> io::Result<u64> {
        Ok(self.file().metadata()?.len())
    }

    /// Reads the file from its start, whatever other readers do.
    pub fn reader(&self) -> LockedReader {
        LockedReader { file: self.file.clone(), offset: 0 }
    }
}

#[derive(Debug)]
pub struct LockedReader {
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

pub(super) fn wait_for_lock(file: &File, is_shared: bool, on_wait: impl Fn()) -> io::Result<()> {
    match if is_shared { file.try_lock_shared() } else { file.try_lock() } {
        Err(TryLockError::WouldBlock) if has_inherited_lock(file) => Ok(()),
        Err(TryLockError::WouldBlock) => {
            on_wait();
            if is_shared { file.lock_shared() } else { file.lock() }
        }
        outcome => Ok(outcome?),
    }
}

/// Under `flock FILE objkit …` the lock is held for us, and waiting for it would never end.
/// A lock of another thread is not: its file, unlike an inherited one, is closed on `exec`.
#[cfg(target_os = "linux")]
fn has_inherited_lock(file: &File) -> bool {
    use std::os::unix::fs::MetadataExt;

    let identity = |found: io::Result<fs::Metadata>| found.ok().map(|it| (it.dev(), it.ino()));
    let wanted = identity(file.metadata());
    let is_inherited = |info: &str| {
        let flags = info.lines().find_map(|line| line.strip_prefix("flags:"));
        let flags = flags.and_then(|octal| i32::from_str_radix(octal.trim(), 8).ok());
        flags.is_some_and(|flags| flags & libc::O_CLOEXEC == 0)
    };
    fs::read_dir("/proc/self/fd").into_iter().flatten().flatten().any(|descriptor| {
        identity(fs::metadata(descriptor.path())) == wanted
            && fs::read_to_string(Path::new("/proc/self/fdinfo").join(descriptor.file_name()))
                .is_ok_and(|info| info.contains("FLOCK") && is_inherited(&info))
    })
}

#[cfg(not(target_os = "linux"))]
fn has_inherited_lock(_file: &File) -> bool {
    false
}
