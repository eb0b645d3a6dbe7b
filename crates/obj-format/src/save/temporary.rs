//! The files that are being written, so that a program that is told to stop can remove them.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::{PathPersistError, TempPath};

use super::lock::Lock;

static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// While it is held, [`abandon_writes`] waits.
pub(super) fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// For a program that is told to stop: removes the temporary files of all saves that are under way,
/// and lets no write begin or end before `exit` returns.
pub fn abandon_writes(exit: impl FnOnce()) {
    let names = unfinished();
    names.iter().for_each(|name| _ = fs::remove_file(name));
    exit();
}

/// The name of a file that is removed unless it is renamed.
#[derive(Debug)]
pub(super) struct Temporary {
    name: TempPath,
    _listed: Listed,
}

#[derive(Debug)]
struct Listed(PathBuf);

impl Drop for Listed {
    fn drop(&mut self) {
        let mut names = unfinished();
        names.iter().rposition(|name| *name == self.0).map(|at| names.swap_remove(at));
    }
}

impl Temporary {
    /// Unless it `is_private`, it has the permissions of any new file.
    pub(super) fn beside(target: &Path, is_private: bool) -> io::Result<(File, Self)> {
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        if !is_private {
            builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        }
        let mut names = unfinished();
        let (file, name) = builder.prefix(".objkit-").tempfile_in(folder(target))?.into_parts();
        names.push(name.to_path_buf());
        Ok((file, Temporary { _listed: Listed(name.to_path_buf()), name }))
    }

    pub(super) fn rename(
        self,
        persist: impl FnOnce(TempPath) -> Result<(), PathPersistError>,
    ) -> io::Result<()> {
        let folder = folder(&self.name).to_owned();
        persist(self.name).map_err(|refusal| refusal.error)?;
        // Makes the rename itself last. Not every system can sync a folder, and the edit is done.
        _ = File::open(folder).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

fn folder(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}

pub(super) fn rename_over(target: Lock, name: Temporary) -> io::Result<()> {
    let path = target.path.clone();
    // Windows cannot replace an open file. Elsewhere the open file is the lock, which must last.
    let _lock = cfg!(not(windows)).then_some(target);
    name.rename(|name| name.persist(path)).map_err(|error| because("it cannot be replaced", &error))
}

pub(super) fn because(trouble: &str, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("{trouble} ({})", error.kind()))
}
