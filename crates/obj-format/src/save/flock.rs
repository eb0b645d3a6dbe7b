//! Advisory locks on files, and on the folders above them.
//!
//! A transaction locks the folder that holds all its files, and shares the locks of those above it.
//! Any other writer shares the locks of all folders above its file while it takes the file's lock.
//! So no writer comes between a transaction's first read and its last replacement.

use std::fs::{File, TryLockError};
use std::io;
use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

/// How long a writer waits for a folder. Its lock may be another program's, or that of a transaction
/// which itself waits for this writer. A transaction that is overtaken notices, and fails.
const FOLDER_PATIENCE: Duration = Duration::from_secs(10);
const POLL_INTERVAL: Duration = Duration::from_millis(2);

/// Who has a lock that we may go on under.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Holder {
    ThisProcess,
    Parent,
}

pub(super) fn lock(file: &File, is_shared: bool, on_wait: &dyn Fn()) -> io::Result<Holder> {
    match if is_shared { file.try_lock_shared() } else { file.try_lock() } {
        Err(TryLockError::WouldBlock) if has_inherited_lock(file) => return Ok(Holder::Parent),
        Err(TryLockError::WouldBlock) => {
            on_wait();
            if is_shared { file.lock_shared() } else { file.lock() }?
        }
        outcome => outcome?,
    }
    Ok(Holder::ThisProcess)
}

/// Locks `folder`, and shares the locks of those above it. All writers take them from the top down, so
/// none can wait for another in a circle. A folder that cannot be locked is left out: each file's own
/// lock still lets no edit get lost.
pub(super) fn lock_folder(folder: &Path, on_wait: &dyn Fn()) -> Vec<File> {
    let folders: Vec<_> = folder.ancestors().enumerate().collect();
    let lock_one = |(level, folder): (usize, &Path)| {
        File::open(folder).ok().filter(|folder| lock(folder, level > 0, on_wait).is_ok())
    };
    folders.into_iter().rev().filter_map(lock_one).collect()
}

/// Waits for the transactions that may include `file`, and holds off new ones while the result lives.
pub(super) fn pass_transactions(file: &Path, on_wait: &dyn Fn()) -> Vec<File> {
    static HAS_GIVEN_UP: AtomicBool = AtomicBool::new(false);
    let folders: Vec<_> = file.ancestors().skip(1).filter_map(|it| File::open(it).ok()).collect();
    let is_taken =
        |folder: &File| matches!(folder.try_lock_shared(), Err(TryLockError::WouldBlock));
    for folder in folders.iter().rev().filter(|it| is_taken(it) && !has_inherited_lock(it)) {
        on_wait();
        let start = Instant::now();
        while is_taken(folder) && !HAS_GIVEN_UP.load(Relaxed) {
            HAS_GIVEN_UP.fetch_or(start.elapsed() > FOLDER_PATIENCE, Relaxed);
            std::thread::sleep(POLL_INTERVAL);
        }
    }
    folders
}

/// Takes turns with the other children of a parent that holds the lock of `file` for all of them, by
/// the nearest folder whose lock the parent does not hold.
pub(super) fn take_turn(file: &Path, on_wait: &dyn Fn()) -> Option<File> {
    let mut folders = file.ancestors().skip(1).filter_map(|folder| File::open(folder).ok());
    folders.find(|folder| lock(folder, false, on_wait).ok() == Some(Holder::ThisProcess))
}

/// Under `flock FILE objkit …` the lock is held for us, and waiting for it would never end.
/// A lock of another thread is not: its file, unlike an inherited one, is closed on `exec`.
#[cfg(target_os = "linux")]
fn has_inherited_lock(file: &File) -> bool {
    use std::fs;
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
