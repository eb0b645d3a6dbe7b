//! Replacing several files, all or none.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::{fmt, io};

use obj_path::internal::printable;

use super::flock;
use super::staged::{Staged, changed_meanwhile};

/// The new bytes of several files, which wait on the disk. Dropping it leaves all files as they are.
///
/// [`Files::stage_all`](crate::Files::stage_all) makes it. While it lives, our other writers of these files wait.
#[derive(Debug)]
#[must_use = "no file changes without `commit`"]
pub struct Transaction {
    ready: Vec<(PathBuf, Staged)>,
    len: usize,
    /// The first file that could not be staged.
    failed: Option<PathBuf>,
    _folder_locks: Vec<File>,
}

/// Why a [`Transaction`] stopped, and how far it had come.
#[derive(Debug)]
#[non_exhaustive]
pub struct Interrupted {
    /// The file that was not replaced.
    pub path: PathBuf,
    /// The cause.
    pub error: io::Error,
    /// How many files had been replaced.
    pub replaced: usize,
    /// How many files were to be replaced.
    pub changed: usize,
}

impl Transaction {
    /// Waits for the other transactions that may have one of `paths`.
    pub(crate) fn begin(paths: &[PathBuf], on_wait: &dyn Fn()) -> Self {
        let locks = common_folder(paths).map(|folder| flock::lock_folder(&folder, on_wait));
        Transaction {
            ready: Vec::new(),
            len: paths.len(),
            failed: None,
            _folder_locks: locks.unwrap_or_default(),
        }
    }

    /// Takes the new bytes of `path`, if it has any, and hands back the rest of the outcome.
    pub(crate) fn add<T, E>(
        &mut self,
        path: &Path,
        outcome: Result<(T, Option<Staged>), E>,
    ) -> Result<T, E> {
        let (outcome, staged) =
            outcome.inspect_err(|_| _ = self.failed.get_or_insert(path.into()))?;
        self.ready.extend(staged.map(|staged| (path.into(), staged)));
        Ok(outcome)
    }

    /// The files that another writer has changed since they were staged.
    pub(crate) fn check(&mut self) -> Vec<(PathBuf, io::Error)> {
        let conflict =
            |(path, staged): &(PathBuf, Staged)| Some((path.clone(), staged.check().err()?));
        let conflicts: Vec<_> = self.ready.iter().filter_map(conflict).collect();
        self.failed = self.failed.take().or_else(|| Some(conflicts.first()?.0.clone()));
        conflicts
    }

    /// How many distinct files it is about, whether they change or not.
    pub fn file_count(&self) -> usize {
        self.len
    }

    /// Replaces each file that has new bytes.
    ///
    /// # Errors
    /// If a file could not be staged, and then none is replaced; or if a replacement fails.
    pub fn commit(self) -> Result<(), Interrupted> {
        let changed = self.ready.len();
        if let Some(path) = self.failed {
            let error = io::Error::other("its edit failed, so no file was changed");
            return Err(Interrupted { path, error, replaced: 0, changed });
        }
        for (replaced, (path, staged)) in self.ready.into_iter().enumerate() {
            let error = match staged.commit(&|| {}) {
                Ok(true) => continue,
                Ok(false) => changed_meanwhile(),
                Err(error) => error,
            };
            return Err(Interrupted { path, error, replaced, changed });
        }
        Ok(())
    }
}

/// The nearest folder that holds all of `paths` that exist.
fn common_folder(paths: &[PathBuf]) -> Option<PathBuf> {
    let mut real_paths = paths.iter().filter_map(|path| fs::canonicalize(path).ok());
    let mut folder = real_paths.next()?.with_file_name("");
    for real in real_paths {
        while !real.starts_with(&folder) && folder.pop() {}
    }
    Some(folder)
}

impl fmt::Display for Interrupted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Interrupted { path, error, replaced, changed } = self;
        let path = printable(&path.to_string_lossy());
        write!(f, "{path}: {error}; {replaced} of {changed} files were replaced")
    }
}

impl std::error::Error for Interrupted {}
