//! Taking the new bytes of each file to where they go: a preview, the file, or a transaction.

use std::io::{self, Cursor, Write};
use std::path::Path;
use std::sync::Arc;

use super::Files;
use crate::Change;
use crate::pipeline::Source;
use crate::save::{Access, Lock, Replacement, Staged, Transaction};

/// Makes the new bytes of a file from its old ones. A large file need not be held in memory.
///
/// [`Input::rewrite`](crate::pipeline::Input::rewrite) does the work for an edit of each document.
pub trait Rewrite: Sync {
    /// What the rewrite of one file has to report, such as a count.
    type Outcome: Send;
    /// The error of one file.
    type Error: Send;

    /// Writes all the new bytes of the file at `path`. Each call of `old` reads it from its start.
    /// If another writer changes the file before it is replaced, this runs again.
    ///
    /// # Errors
    /// Whatever should leave the file as it is.
    fn rewrite(
        &self,
        path: &Path,
        old: &dyn Fn() -> Source,
        new: &mut dyn Write,
    ) -> Result<Self::Outcome, Self::Error>;

    /// The error for a file that cannot be opened or locked.
    fn read_error(&self, path: &Path, error: io::Error) -> Self::Error;

    /// The error for a file that cannot be replaced.
    fn write_error(&self, path: &Path, error: io::Error) -> Self::Error {
        self.read_error(path, error)
    }

    /// Opens a file for a preview, which takes no lock.
    ///
    /// # Errors
    /// If it cannot be opened.
    fn open(&self, path: &Path) -> io::Result<Source> {
        Source::open(path)
    }

    /// Is called before a wait for another writer of `path`, or with `None` of any of the files.
    fn waits(&self, _path: Option<&Path>) {}
}

/// How a file gets its new bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Saving {
    /// A new file takes its place in one step.
    Replace,
    /// They are written through the file itself, which is not atomic.
    Overwrite,
}

type Outcome<R> = Result<<R as Rewrite>::Outcome, <R as Rewrite>::Error>;
type With<R, T> = Result<(<R as Rewrite>::Outcome, T), <R as Rewrite>::Error>;

impl Files {
    /// Gives `report` what `job` would do to each file, in order. This writes nothing.
    ///
    /// # Errors
    /// The first error of `report`.
    pub fn preview_each<R: Rewrite, E>(
        &self,
        job: &R,
        mut report: impl FnMut(&Path, Result<(R::Outcome, Change), R::Error>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.side_by_side(
            |path| preview(job, path),
            |path, done| report(path, done.unwrap_or_else(|| preview(job, path))),
        )
    }

    /// Saves one file after another, and gives `report` the outcome of each. A file whose rewrite
    /// fails stays as it is, and so do all that follow an error of `report`.
    ///
    /// # Errors
    /// The first error of `report`.
    pub fn save_each<R: Rewrite, E>(
        &self,
        job: &R,
        saving: Saving,
        mut report: impl FnMut(&Path, Result<R::Outcome, R::Error>) -> Result<(), E>,
    ) -> Result<(), E> {
        let ahead =
            |path: &Path| (saving == Saving::Replace).then(|| stage(job, path, Access::Replace));
        self.side_by_side(ahead, |path, staged| {
            let committed =
                staged.flatten().and_then(|staged| commit(job, path, staged).transpose());
            report(path, committed.unwrap_or_else(|| save(job, path, saving)))
        })
    }

    /// Puts the new bytes of each file on the disk beside it, and gives `report` the outcome of each.
    /// No file changes before the transaction is [committed](Transaction::commit).
    pub fn stage_all<R: Rewrite>(
        &self,
        job: &R,
        mut report: impl FnMut(&Path, Result<R::Outcome, R::Error>),
    ) -> Transaction {
        let files = self.distinct();
        let mut transaction = Transaction::begin(files.paths(), &|| job.waits(None));
        let ahead = |path: &Path| stage(job, path, Access::InTransaction);
        let Ok(()) = files.side_by_side(ahead, |path, staged| {
            report(path, transaction.add(path, staged.unwrap_or_else(|| ahead(path))));
            Ok::<_, std::convert::Infallible>(())
        });
        for (path, error) in transaction.check() {
            report(&path, Err(job.write_error(&path, error)));
        }
        transaction
    }
}

fn preview<R: Rewrite>(job: &R, path: &Path) -> With<R, Change> {
    let source = job.open(path).map_err(|error| job.read_error(path, error))?;
    let may_be_empty = source.allows_empty();
    let old: Arc<[u8]> = source.into_bytes().map_err(|error| job.read_error(path, error))?.into();
    let reread =
        || Source::file(Cursor::new(old.clone()), old.len() as u64).may_be_empty(may_be_empty);
    let mut new = Vec::new();
    let outcome = job.rewrite(path, &reread, &mut new)?;
    Ok((outcome, Change::of(path.into(), old, new)))
}

/// Holds the file's lock from the first read to the replacement.
fn save<R: Rewrite>(job: &R, path: &Path, saving: Saving) -> Outcome<R> {
    let access = if saving == Saving::Overwrite { Access::Overwrite } else { Access::Replace };
    let (outcome, new) = write(job, path, access)?;
    new.commit().map(|()| outcome).map_err(|error| job.write_error(path, error))
}

fn stage<R: Rewrite>(job: &R, path: &Path, access: Access) -> With<R, Option<Staged>> {
    let (outcome, new) = write(job, path, access)?;
    new.stage().map(|staged| (outcome, staged)).map_err(|error| job.write_error(path, error))
}

/// Gives `None` if another writer has changed the file since it was staged.
fn commit<R: Rewrite>(
    job: &R,
    path: &Path,
    staged: With<R, Option<Staged>>,
) -> Result<Option<R::Outcome>, R::Error> {
    let (outcome, staged) = staged?;
    let is_done = staged.map_or(Ok(true), |staged| staged.commit(&|| job.waits(Some(path))));
    Ok(is_done.map_err(|error| job.write_error(path, error))?.then_some(outcome))
}

fn write<R: Rewrite>(job: &R, path: &Path, access: Access) -> With<R, Replacement> {
    let unreadable = |error| job.read_error(path, error);
    let lock = Lock::take(path, access, &|| job.waits(Some(path))).map_err(unreadable)?;
    let len = lock.size().map_err(unreadable)?;
    let mut new = Replacement::new(lock.clone());
    Ok((job.rewrite(path, &|| Source::file(lock.reader(), len), &mut new)?, new))
}
