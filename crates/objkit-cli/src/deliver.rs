//! Where the new bytes of a file go: back into it, or to a dry run. The library does that, and this
//! adds the command's messages and signals.

use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use objkit::format::pipeline::Source;
use objkit::format::{Files, Format, Rewrite, Saving};

use crate::args::{EditedFiles, Options};
use crate::failure::{Failure, Result, write_error};
use crate::notes::{self, Held};
use crate::output::{self, Lines};
use crate::{input, progress, signals};

/// Writes the new bytes of a file, whose old ones it can open. It gives the number of documents that
/// it found to edit, and the file's format.
pub(crate) type NewBytes<'e> =
    dyn Fn(&Path, &dyn Fn() -> Source, &mut dyn Write) -> Result<(u64, Format)> + Sync + 'e;

/// For `-i` and the dry runs. Gives the sum of the counts, and whether a dry run found a change.
pub(crate) fn deliver(
    target: &EditedFiles,
    paths: &[PathBuf],
    options: &Options,
    new_bytes: &NewBytes<'_>,
) -> Result<(u64, bool)> {
    let (files, job) = (Files::new(paths), Job { target, new_bytes });
    if target.is_dry_run() {
        return dry_run(&files, &job, options);
    } else if paths.iter().any(|path| input::is_stdin(path)) {
        let failure = Failure::new("--in-place needs a file");
        return Err(failure.advise("standard input cannot be edited"));
    }
    signals::clean_up_when_stopped();
    let count = if target.all_or_none {
        save_all_or_none(&files, &job)
    } else {
        save_each(&files, &job, options)
    };
    Ok((count?, false))
}

fn dry_run(files: &Files, job: &Job<'_>, options: &Options) -> Result<(u64, bool)> {
    let (target, mut count, mut would_change) = (job.target, 0, false);
    let plain = Options { to: None, ..options.clone() };
    let lines = if target.diff { Lines::Differences } else { Lines::Text };
    // A patch that changes one file twice does not apply.
    let files = if target.diff { &files.distinct() } else { files };
    output::with_stdout(lines, if target.keep_layout { options } else { &plain }, |out| {
        files.preview_each(job, |path, outcome| {
            let (outcome, change) = match outcome {
                Ok(done) => done,
                Err(failure) => return options.tolerate(path, failure.release()),
            };
            let (found, format) = outcome.release();
            count += found;
            would_change |= change.is_changed();
            if target.keep_layout {
                out.write_file(change.after(), format, files.paths().len() == 1)?;
            } else if target.diff {
                out.write_all(&change.unified_diff())?;
            } else if change.is_changed() {
                out.write_all(&[path.as_os_str().as_encoded_bytes(), b"\n"].concat())?;
            }
            Ok::<_, Failure>(())
        })
    })?;
    Ok((count, would_change))
}

/// Replaces one file after another, and stops at the first failure that the options do not tolerate.
fn save_each(files: &Files, job: &Job<'_>, options: &Options) -> Result<u64> {
    let (mut count, mut done) = (0, 0);
    let saving = if job.target.overwrite { Saving::Overwrite } else { Saving::Replace };
    let outcome = files.save_each(job, saving, |path, outcome| {
        match outcome {
            Ok(outcome) => count += outcome.release().0,
            Err(failure) => options.tolerate(path, failure.release())?,
        }
        done += 1;
        Ok(())
    });
    outcome.map(|()| count).map_err(|failure: Failure| match files.paths().len() {
        1 => failure,
        all => failure
            .advise(format_args!("{done} of {all} files were edited, and the rest is unchanged")),
    })
}

/// Replaces no file unless the new bytes of all are on the disk.
fn save_all_or_none(files: &Files, job: &Job<'_>) -> Result<u64> {
    let (mut count, mut failed) = (0, 0);
    let transaction = files.stage_all(job, |_, outcome| match outcome {
        Ok(outcome) => count += outcome.release().0,
        Err(failure) => {
            notes::report(failure.release());
            failed += 1;
        }
    });
    if failed > 0 {
        let all = transaction.file_count();
        return Err(Failure::new(format!("{failed} of {all} files failed, so none was changed")));
    }
    transaction.commit().map(|()| count).map_err(|stop| {
        let advice = format!("{} of {} files were replaced", stop.replaced, stop.changed);
        cannot_write(&stop.path, stop.error).advise(advice)
    })
}

struct Job<'j> {
    target: &'j EditedFiles,
    new_bytes: &'j NewBytes<'j>,
}

impl Job<'_> {
    fn write(
        &self,
        path: &Path,
        old: &dyn Fn() -> Source,
        new: &mut dyn Write,
    ) -> Result<(u64, Format)> {
        progress::clear();
        if input::is_compressed(old())? {
            let failure = Failure::new("a compressed file cannot be edited in place");
            return Err(failure.advise("leave out -i, and pipe the output to gzip"));
        }
        (self.new_bytes)(path, old, &mut Explained { new, path })
    }
}

/// A file may be done ahead of its turn, or twice, so what it has to say is held back.
impl Rewrite for Job<'_> {
    type Outcome = Held<(u64, Format)>;
    type Error = Held<Failure>;

    fn rewrite(
        &self,
        path: &Path,
        old: &dyn Fn() -> Source,
        new: &mut dyn Write,
    ) -> std::result::Result<Self::Outcome, Self::Error> {
        let named = |failure: Failure| failure.in_input(input::name(path));
        notes::held(|| self.write(path, old, new).map_err(named)).transpose()
    }

    fn read_error(&self, path: &Path, error: io::Error) -> Self::Error {
        notes::held(|| Failure::from(error).unreadable().about(input::name(path)))
    }

    fn write_error(&self, path: &Path, error: io::Error) -> Self::Error {
        notes::held(|| cannot_write(path, error))
    }

    /// A diff of what a compressed file holds would not apply to the file, so there it is left
    /// compressed, and is refused as with `-i`.
    fn open(&self, path: &Path) -> io::Result<Source> {
        match self.target.diff && !input::is_stdin(path) {
            true => Source::open(path),
            false => input::open_bytes(path),
        }
    }

    fn waits(&self, path: Option<&Path>) {
        match path {
            Some(path) => {
                progress::show(format_args!("{}: waiting for another writer", path.display()))
            }
            None => progress::show("waiting for another edit of these files"),
        }
    }
}

/// A writer whose errors name the file, and the way out.
struct Explained<'e> {
    new: &'e mut dyn Write,
    path: &'e Path,
}

impl Write for Explained<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.new.write(bytes).map_err(|error| explained(self.path, error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.new.flush()
    }
}

fn cannot_write(path: &Path, error: io::Error) -> Failure {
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
