//! `-i`: the library's lock and replacement, with the command's messages and signals.

use std::io::{self, ErrorKind, Write};
use std::path::Path;

use objkit::format::internal::{Lock, Replacement};

use crate::failure::{Failure, Result, write_error};
use crate::{input, progress, signals};

/// Replaces the file at `path` with what `edit` writes.
pub(crate) fn replace<T>(
    path: &Path,
    overwrites: bool,
    edit: impl FnOnce(&Lock, &mut dyn Write) -> Result<T>,
) -> Result<T> {
    if input::is_stdin(path) {
        return Err(Failure::new("--in-place needs a file").mend("standard input cannot be edited"));
    }
    signals::clean_up_when_stopped();
    let replace = || {
        let waiting =
            || progress::show(format_args!("{}: waiting for another writer", path.display()));
        let lock = Lock::take(path, overwrites, waiting)?;
        progress::clear();
        if input::is_compressed(lock.reader())? {
            let failure = Failure::new("a compressed file cannot be edited in place");
            return Err(failure.mend("leave out -i, and pipe the output to gzip"));
        }
        let mut out = Named { new: Replacement::new(lock.clone(), overwrites), path };
        let outcome = edit(&lock, &mut out)?;
        drop(lock);
        out.new.commit().map_err(|error| explained(path, error))?;
        Ok(outcome)
    };
    replace().map_err(|failure: Failure| failure.about(path.display()))
}

struct Named<'p> {
    new: Replacement,
    path: &'p Path,
}

impl Write for Named<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.new.write(bytes).map_err(|error| explained(self.path, error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.new.flush()
    }
}

fn explained(path: &Path, error: io::Error) -> io::Error {
    use ErrorKind::{CrossesDevices, PermissionDenied, ReadOnlyFilesystem, ResourceBusy};

    let mend = "--overwrite writes through the file itself, which is not atomic";
    write_error(
        path.display(),
        match error.kind() {
            kind @ (CrossesDevices | PermissionDenied | ReadOnlyFilesystem | ResourceBusy) => {
                io::Error::new(kind, format!("{error}; {mend}"))
            }
            _ => error,
        },
    )
}
