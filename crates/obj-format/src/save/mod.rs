//! Changing a file so that it always holds all of its old bytes or all of its new.

#[cfg(unix)]
mod access;
#[cfg(unix)]
mod acl;
mod lock;
mod replacement;
mod staged;
mod temporary;

#[cfg(not(unix))]
mod access {
    pub(super) fn carry_over(old: &std::fs::File, new: &std::fs::File) -> std::io::Result<()> {
        new.set_permissions(old.metadata()?.permissions())
    }
}

use std::cell::RefCell;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::rc::{Rc, Weak};

pub use self::lock::Lock;
pub use self::replacement::Replacement;
pub use self::staged::{Batch, Staged, changed_meanwhile};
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
        let (outcome, new) = File::edit_locked(path.as_ref(), edit)?;
        new.commit().map_err(|error| Error::from(error).in_file(Some(path.as_ref())))?;
        Ok(outcome)
    }

    /// Like [`edit_in_place`](Self::edit_in_place) for each of `paths`, but it replaces no file until
    /// the new text of all is on the disk. A crash between two replacements leaves each file whole,
    /// the first ones new and the others old.
    ///
    /// # Errors
    /// One for each file that cannot be edited, and then none has changed. If a replacement itself
    /// fails, its error is the only one, and the files before it are new.
    pub fn edit_all_in_place<E: From<Error>>(
        paths: &[impl AsRef<Path>],
        mut edit: impl FnMut(&Path, &mut File) -> Result<(), E>,
    ) -> Result<(), Vec<E>> {
        let batch = Batch::lock(paths, || {});
        let named = |path: &Path, error: io::Error| E::from(Error::from(error).in_file(Some(path)));
        let (mut ready, mut errors) = (Vec::new(), Vec::new());
        for path in &batch.paths {
            let staged = File::edit_locked(path, |file| edit(path, file))
                .and_then(|((), new)| new.stage().map_err(|error| named(path, error)));
            match staged {
                Ok(staged) => ready.extend(staged.map(|staged| (path, staged))),
                Err(error) => errors.push(error),
            }
        }
        errors.extend(ready.iter().filter_map(|(path, new)| Some(named(path, new.check().err()?))));
        if !errors.is_empty() {
            return Err(errors);
        }
        ready.into_iter().try_for_each(|(path, new)| {
            let outcome = new
                .commit(|| {})
                .and_then(|is_done| is_done.then_some(()).ok_or_else(changed_meanwhile));
            outcome.map_err(|error| vec![named(path, error)])
        })
    }

    fn edit_locked<T, E: From<Error>>(
        path: &Path,
        edit: impl FnOnce(&mut File) -> Result<T, E>,
    ) -> Result<(T, Replacement), E> {
        let named = |error: io::Error| Error::from(error).in_file(Some(path));
        let lock = take_lock(path).map_err(named)?;
        let editing = Rc::new(lock.path.clone());
        EDITING.with_borrow_mut(|all| all.push(Rc::downgrade(&editing)));
        let mut file = File::named(Options::new().read(path, lock.reader()), path)?;
        Ok((edit(&mut file)?, replacement(lock, &file.to_bytes()?).map_err(named)?))
    }

    /// Writes [`to_bytes`](Self::to_bytes) to `path`, which never holds a part of them. A file that
    /// is there keeps its owner and permissions, and is not touched if it has these bytes.
    ///
    /// # Errors
    /// If the file cannot be written or replaced. It then stays as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let (path, bytes) = (path.as_ref(), self.to_bytes()?);
        let saved = match take_lock(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => create(path, &bytes),
            lock => lock.and_then(|lock| replacement(lock, &bytes)?.commit()),
        };
        saved.map_err(|error| Error::from(error).in_file(Some(path)))
    }
}

thread_local! {
    /// The files whose lock this thread holds while it runs a caller's closure.
    static EDITING: RefCell<Vec<Weak<PathBuf>>> = const { RefCell::new(Vec::new()) };
}

/// It fails where it would wait for its own thread.
fn take_lock(path: &Path) -> io::Result<Lock> {
    let real = std::fs::canonicalize(path)?;
    EDITING.with_borrow_mut(|all| all.retain(|it| it.strong_count() > 0));
    if EDITING.with_borrow(|all| all.iter().filter_map(Weak::upgrade).any(|it| *it == real)) {
        return Err(io::Error::other("it is being edited in place, and is saved when that ends"));
    }
    Lock::take(path, false, || {})
}

fn replacement(lock: Lock, bytes: &[u8]) -> io::Result<Replacement> {
    let mut new = Replacement::new(lock, false);
    new.write_all(bytes).map(|()| new)
}

fn create(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = std::path::absolute(path)?;
    let (mut file, name) = Temporary::beside(&path, false)?;
    file.write_all(bytes)?;
    file.sync_all()?;
    name.rename(|name| name.persist_noclobber(&path))
}
