//! `-i`: the library's lock and replacement, with the command's messages and signals.

use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use objkit::format::internal::{Batch, Lock, Replacement, Staged, changed_meanwhile};

use crate::failure::{Failure, Result, write_error};
use crate::{input, notes, progress, side_by_side, signals};

/// Writes the new content of a locked file, and counts the documents that it found to edit.
pub(crate) type Edit<'e> = dyn Fn(&Path, &Lock, &mut dyn Write) -> Result<u64> + Sync + 'e;

/// Replaces one file after another, and stops at the first that fails.
pub(crate) fn edit_each(paths: &[PathBuf], overwrites: bool, edit: &Edit<'_>) -> Result<u64> {
    let (mut count, mut done) = (0, 0);
    let ahead = |path: &Path| (!overwrites).then(|| stage(path, edit));
    let outcome = side_by_side::for_each(paths, ahead, |path, staged| {
        let committed = match staged.flatten().transpose()? {
            Some((found, Some(staged))) => commit(path, staged)?.then_some(found),
            Some((found, None)) => Some(found),
            None => None,
        };
        count += committed.map_or_else(|| replace(path, overwrites, edit), Ok)?;
        done += 1;
        Ok(())
    });
    outcome.map(|()| count).map_err(|failure| match paths.len() {
        1 => failure,
        all => failure
            .advise(format_args!("{done} of {all} files were edited, and the rest is unchanged")),
    })
}

/// Replaces no file unless the new content of all is on the disk.
pub(crate) fn edit_all_or_none(paths: &[PathBuf], edit: &Edit<'_>) -> Result<u64> {
    let batch = Batch::lock(paths, || {
        progress::show(format_args!("waiting for another edit of these files"))
    });
    progress::clear();
    let (mut count, mut ready, mut failed) = (0, Vec::new(), 0);
    let mut report = |failure| {
        notes::say(failure);
        failed += 1;
    };
    side_by_side::for_each(
        &batch.paths,
        |path| stage(path, edit),
        |path, staged| {
            match staged.unwrap_or_else(|| stage(path, edit)) {
                Ok((found, staged)) => {
                    count += found;
                    ready.extend(staged.map(|staged| (path.to_owned(), staged)));
                }
                Err(failure) => report(failure),
            }
            Ok(())
        },
    )?;
    let changed =
        ready.iter().filter_map(|(path, staged)| Some(failure_in(path, staged.check().err()?)));
    changed.for_each(report);
    if failed > 0 {
        let all = batch.paths.len();
        return Err(Failure::new(format!("{failed} of {all} files failed, so none was changed")));
    }
    let all = ready.len();
    for (done, (path, staged)) in ready.into_iter().enumerate() {
        let outcome = commit(&path, staged).and_then(|is_done| match is_done {
            true => Ok(()),
            false => Err(failure_in(&path, changed_meanwhile())),
        });
        outcome.map_err(|failure| {
            failure.advise(format_args!("{done} of {all} files were replaced"))
        })?;
    }
    Ok(count)
}

fn replace(path: &Path, overwrites: bool, edit: &Edit<'_>) -> Result<u64> {
    let (count, new) = write(path, overwrites, edit)?;
    new.commit().map(|()| count).map_err(|error| failure_in(path, error))
}

fn stage(path: &Path, edit: &Edit<'_>) -> Result<(u64, Option<Staged>)> {
    let (count, new) = write(path, false, edit)?;
    new.stage().map(|staged| (count, staged)).map_err(|error| failure_in(path, error))
}

fn commit(path: &Path, staged: Staged) -> Result<bool> {
    staged.commit(|| show_waiting(path)).map_err(|error| failure_in(path, error))
}

fn write(path: &Path, overwrites: bool, edit: &Edit<'_>) -> Result<(u64, Replacement)> {
    if input::is_stdin(path) {
        return Err(
            Failure::new("--in-place needs a file").advise("standard input cannot be edited")
        );
    }
    signals::clean_up_when_stopped();
    let write = || {
        let lock = Lock::take(path, overwrites, || show_waiting(path))?;
        progress::clear();
        if input::is_compressed(lock.reader())? {
            let failure = Failure::new("a compressed file cannot be edited in place");
            return Err(failure.advise("leave out -i, and pipe the output to gzip"));
        }
        let mut out = Explained { new: Replacement::new(lock.clone(), overwrites), path };
        Ok((edit(path, &lock, &mut out)?, out.new))
    };
    write().map_err(|failure: Failure| failure.about(path.display()))
}

fn show_waiting(path: &Path) {
    progress::show(format_args!("{}: waiting for another writer", path.display()));
}

struct Explained<'p> {
    new: Replacement,
    path: &'p Path,
}

impl Write for Explained<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.new.write(bytes).map_err(|error| explained(self.path, error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.new.flush()
    }
}

fn failure_in(path: &Path, error: io::Error) -> Failure {
    Failure::from(explained(path, error)).about(path.display())
}

fn explained(path: &Path, error: io::Error) -> io::Error {
    use ErrorKind::{CrossesDevices, PermissionDenied, ReadOnlyFilesystem, ResourceBusy};

    let advice = "--overwrite writes through the file itself, which is not atomic";
    let error = match error.kind() {
        kind @ (CrossesDevices | PermissionDenied | ReadOnlyFilesystem | ResourceBusy) => {
            io::Error::new(kind, format!("{error}; {advice}"))
        }
        _ => error,
    };
    write_error(path.display(), error)
}
