//! Changing a file so that it always holds all of its old bytes or all of its new.

#[cfg(unix)]
mod access;
#[cfg(unix)]
mod acl;
mod lock;
mod replacement;
mod temporary;

#[cfg(not(unix))]
mod access {
    pub(super) fn carry_over(old: &std::fs::File, new: &std::fs::File) -> std::io::Result<()> {
        new.set_permissions(old.metadata()?.permissions())
    }
}

use std::io::{self, Write};
use std::path::Path;

pub use self::lock::Lock;
pub use self::replacement::Replacement;
use self::temporary::Temporary;
pub use self::temporary::abandon_writes;
use crate::{Error, File, Options};

impl File {
    /// Opens the file at `path`, lends it to `edit`, and [saves](Self::save) it. It is locked all
    /// that time, so two such edits, or one and the `objkit` command, cannot undo each other.
    ///
    /// ```no_run
    /// use obj_format::File;
    ///
    /// File::edit_in_place("stats.json", |file| file.set("runs", file.get::<u64>("runs")? + 1))?;
    /// # Ok::<(), obj_format::Error>(())
    /// ```
    ///
    /// # Errors
    /// The error of `edit`, and as [`open`](Self::open) and [`save`](Self::save).
    /// The file then stays as it was.
    pub fn edit_in_place<T, E: From<Error>>(
        path: impl AsRef<Path>,
        edit: impl FnOnce(&mut File) -> Result<T, E>,
    ) -> Result<T, E> {
        let path = path.as_ref();
        let named = |error: io::Error| Error::from(error).in_file(Some(path));
        let lock = Lock::take(path, false, || {}).map_err(named)?;
        let mut file = File::named(Options::new().read(path, lock.reader()), path)?;
        let outcome = edit(&mut file)?;
        replace(lock, &file.to_bytes()?).map_err(named)?;
        Ok(outcome)
    }

    /// Writes [`to_bytes`](Self::to_bytes) to `path`, which never holds a part of them. A file that
    /// is there keeps its owner and permissions, and is not touched if it has these bytes.
    ///
    /// # Errors
    /// If the file cannot be written or replaced. It then stays as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let (path, bytes) = (path.as_ref(), self.to_bytes()?);
        let saved = match Lock::take(path, false, || {}) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => create(path, &bytes),
            lock => lock.and_then(|lock| replace(lock, &bytes)),
        };
        saved.map_err(|error| Error::from(error).in_file(Some(path)))
    }
}

fn replace(lock: Lock, bytes: &[u8]) -> io::Result<()> {
    let mut new = Replacement::new(lock, false);
    new.write_all(bytes)?;
    new.commit()
}

fn create(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = std::path::absolute(path)?;
    let (mut file, name) = Temporary::beside(&path, false)?;
    file.write_all(bytes)?;
    file.sync_all()?;
    name.rename(|name| name.persist_noclobber(&path))
}
