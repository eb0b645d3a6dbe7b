//! New content that waits beside its file, with neither open, so that thousands can.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::lock::{Lock, wait_for_lock};
use super::temporary::{Temporary, rename_over};

/// It is removed unless it is committed.
#[derive(Debug)]
pub struct Staged {
    path: PathBuf,
    new: Temporary,
    /// The hash of the content that was edited.
    old: u64,
}

impl Staged {
    pub(super) fn new(target: &Lock, new: Temporary) -> io::Result<Self> {
        Ok(Staged { path: target.path.clone(), new, old: hash(target)? })
    }

    /// Fails if the file no longer has the content that was edited.
    pub fn check(&self) -> io::Result<()> {
        self.lock_if_unchanged(|| {})?.map(drop).ok_or_else(changed_meanwhile)
    }

    /// Replaces the file, or gives `false` if another writer has changed it meanwhile.
    pub fn commit(self, on_wait: impl Fn()) -> io::Result<bool> {
        let lock = self.lock_if_unchanged(on_wait)?;
        lock.map_or(Ok(false), |lock| rename_over(lock, self.new).map(|()| true))
    }

    fn lock_if_unchanged(&self, on_wait: impl Fn()) -> io::Result<Option<Lock>> {
        let lock = Lock::take(&self.path, false, on_wait)?;
        Ok((hash(&lock)? == self.old).then_some(lock))
    }
}

/// The error for a file that another writer has changed since it was staged.
pub fn changed_meanwhile() -> io::Error {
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

/// Makes edits of several files wait for each other, if they may have one in common.
#[derive(Debug)]
pub struct Batch {
    /// The files, without further names of the same one.
    pub paths: Vec<PathBuf>,
    _locks: Vec<File>,
}

impl Batch {
    /// Locks the folder that holds all of `paths`, and shares the locks of those above it.
    /// All take them from the top down, so none can wait for another in a circle.
    pub fn lock(paths: &[impl AsRef<Path>], on_wait: impl Fn()) -> Self {
        let (mut seen, mut common) = (foldhash::HashSet::default(), None::<PathBuf>);
        let is_new = |path: &&Path| {
            let Ok(real) = fs::canonicalize(path) else { return true };
            let common = common.get_or_insert_with(|| real.with_file_name(""));
            while !real.starts_with(&*common) && common.pop() {}
            seen.insert(real)
        };
        let paths = paths.iter().map(AsRef::as_ref).filter(is_new).map(PathBuf::from).collect();
        let folders: Vec<_> = common.iter().flat_map(|common| common.ancestors()).collect();
        // Where a folder cannot be locked, each file's own lock still lets no edit get lost.
        let lock = |(level, folder): (usize, &Path)| {
            File::open(folder)
                .ok()
                .filter(|folder| wait_for_lock(folder, level > 0, &on_wait).is_ok())
        };
        Batch { paths, _locks: folders.into_iter().enumerate().rev().filter_map(lock).collect() }
    }
}
