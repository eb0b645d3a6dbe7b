//! Changing a file so that it always holds all of its old bytes or all of its new.

#[cfg(unix)]
mod access;
#[cfg(unix)]
mod acl;
mod flock;
mod lock;
mod replacement;
mod staged;
mod temporary;
mod transaction;

#[cfg(not(unix))]
mod access {
    pub(super) fn carry_over(old: &std::fs::File, new: &std::fs::File) -> std::io::Result<()> {
        new.set_permissions(old.metadata()?.permissions())
    }
}

use std::cell::RefCell;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::rc::{Rc, Weak};

use obj_tree::FaultKind;

pub(crate) use self::lock::{Access, Lock};
pub(crate) use self::replacement::Replacement;
pub(crate) use self::staged::Staged;
use self::staged::changed_meanwhile;
use self::temporary::Temporary;
pub use self::temporary::abandon_writes;
pub use self::transaction::{Interrupted, Transaction};
use crate::{Error, File, Files, Options};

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
        let (outcome, new) = File::edit_locked(path.as_ref(), Access::Replace, edit)?;
        new.commit().map_err(|error| Error::from(error).in_file(Some(path.as_ref())))?;
        Ok(outcome)
    }

    /// Like [`edit_in_place`](Self::edit_in_place) for each of `paths`, but it replaces no file until
    /// the new text of all is on the disk. A crash between two replacements leaves each file whole,
    /// the first ones new and the others old. [`Files::edit`] does the same on every core, and its error
    /// names each file.
    ///
    /// # Errors
    /// One for each file that cannot be edited, and then none has changed. If a replacement itself
    /// fails, its error is the only one, and the files before it are new.
    pub fn edit_all_in_place<E: From<Error>>(
        paths: &[impl AsRef<Path>],
        mut edit: impl FnMut(&Path, &mut File) -> Result<(), E>,
    ) -> Result<(), Vec<E>> {
        let files = Files::new(paths.iter().map(AsRef::as_ref)).distinct();
        let (mut transaction, mut errors) = (Transaction::begin(files.paths(), &|| {}), Vec::new());
        let named = |path: &Path, error: io::Error| E::from(Error::from(error).in_file(Some(path)));
        for path in files.paths() {
            let staged = File::edit_locked(path, Access::InTransaction, |file| edit(path, file))
                .and_then(|((), new)| Ok(((), new.stage().map_err(|error| named(path, error))?)));
            errors.extend(transaction.add(path, staged).err());
        }
        errors.extend(transaction.check().into_iter().map(|(path, error)| named(&path, error)));
        if !errors.is_empty() {
            return Err(errors);
        }
        transaction.commit().map_err(|stop| vec![named(&stop.path, stop.error)])
    }

    fn edit_locked<T, E: From<Error>>(
        path: &Path,
        access: Access,
        edit: impl FnOnce(&mut File) -> Result<T, E>,
    ) -> Result<(T, Replacement), E> {
        let named = |error: io::Error| Error::from(error).in_file(Some(path));
        let lock = take_lock(path, access).map_err(named)?;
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
        write(path, &bytes).map_err(|error| Error::from(error).in_file(Some(path)))
    }

    /// Like [`save`](Self::save), but only if the file at `path` still has the bytes that this one was
    /// opened with. It then counts as opened with the new ones, so that it can be saved again.
    ///
    /// ```no_run
    /// let mut file = obj_format::File::open("settings.json")?;
    /// file.set("theme", "dark")?;
    /// file.save_if_unchanged("settings.json")?;
    /// # Ok::<(), obj_format::Error>(())
    /// ```
    ///
    /// # Errors
    /// Of the kind [`Refused`](crate::ErrorKind::Refused) if another writer has changed the file, and
    /// as [`save`](Self::save).
    pub fn save_if_unchanged(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        let (path, change) = (path.as_ref(), self.change()?);
        let save = || -> Result<(), Error> {
            let (lock, mut found) = (take_lock(path, Access::Replace)?, Vec::new());
            lock.reader().read_to_end(&mut found)?;
            if found != change.before() {
                return Err(Error::new(FaultKind::Refused, changed_meanwhile().to_string()));
            }
            Ok(replacement(lock, change.after())?.commit()?)
        };
        save().map_err(|error| error.in_file(Some(path)))?;
        self.reopen(change.after());
        Ok(())
    }
}

thread_local! {
    /// The files whose lock this thread holds while it runs a caller's closure.
    static EDITING: RefCell<Vec<Weak<PathBuf>>> = const { RefCell::new(Vec::new()) };
}

/// It fails where it would wait for its own thread.
fn take_lock(path: &Path, access: Access) -> io::Result<Lock> {
    let real = std::fs::canonicalize(path)?;
    EDITING.with_borrow_mut(|all| all.retain(|it| it.strong_count() > 0));
    if EDITING.with_borrow(|all| all.iter().filter_map(Weak::upgrade).any(|it| *it == real)) {
        return Err(io::Error::other("it is being edited in place, and is saved when that ends"));
    }
    // An edit inside another must not wait for a transaction, which may be waiting for the outer one.
    let is_nested = EDITING.with_borrow(|all| !all.is_empty());
    Lock::take(path, if is_nested { Access::InTransaction } else { access }, &|| {})
}

fn replacement(lock: Lock, bytes: &[u8]) -> io::Result<Replacement> {
    let mut new = Replacement::new(lock);
    new.write_all(bytes).map(|()| new)
}

/// Replaces the file at `path`, or creates it.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    match take_lock(path, Access::Replace) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => create(path, bytes),
        lock => replacement(lock?, bytes)?.commit(),
    }
}

/// Fails if there is a file at `path`.
pub(crate) fn create(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = std::path::absolute(path)?;
    let (mut file, name) = Temporary::beside(&path, false)?;
    file.write_all(bytes)?;
    file.sync_all()?;
    name.rename(|name| name.persist_noclobber(&path))
}
