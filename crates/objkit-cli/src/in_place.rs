//! Replacing a file so that it always holds all of its old bytes or all of its new.

use std::fs::{self, File, Metadata};
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, Write};
use std::path::{Path, PathBuf};

use objkit::text::Encoder;
use tempfile::NamedTempFile;

use crate::args::Options;
use crate::failure::{Failure, Result, write_error};
use crate::input::{self, Input};

/// Replaces the file at `path` with what `edit` writes, in the file's own encoding.
pub(crate) fn edit_file<T>(
    path: &Path,
    options: Options,
    edit: impl FnOnce(&mut Input, &mut dyn Write) -> Result<T>,
) -> Result<T> {
    if input::is_stdin(path) {
        return Err(Failure::new("--in-place needs a file").mend("standard input cannot be edited"));
    }
    let replacement =
        Replacement::new(path).map_err(|error| Failure::from(error).about(path.display()))?;
    input::with_input(path, options, |input| {
        let mut out = Encoder::new(replacement, input.detect_encoding()?);
        let outcome = edit(input, &mut out)?;
        out.finish()?.commit().map_err(|error| write_error(path.display(), error))?;
        Ok(outcome)
    })
}

/// The new content of a file. While it equals the old, nothing is created or written.
struct Replacement {
    name: String,
    /// With links resolved, so that the rename replaces the file and not a link to it.
    target: PathBuf,
    old: BufReader<File>,
    same_len: u64,
    new: Option<BufWriter<NamedTempFile>>,
}

impl Replacement {
    fn new(path: &Path) -> io::Result<Self> {
        let target = fs::canonicalize(path)?;
        if !target.is_file() {
            return Err(io::Error::other("only a regular file can be edited in place"));
        }
        let old = BufReader::with_capacity(1 << 16, File::open(&target)?);
        Ok(Replacement { name: input::name(path), target, old, same_len: 0, new: None })
    }

    fn folder(&self) -> &Path {
        self.target.parent().unwrap_or(&self.target)
    }

    fn take(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.new.is_none() {
            let old = self.old.fill_buf()?;
            let len = old.len().min(bytes.len());
            if bytes.is_empty() || (len > 0 && old[..len] == bytes[..len]) {
                self.old.consume(len);
                self.same_len += len as u64;
                return Ok(len);
            }
        }
        let new = self.diverge()?;
        self.new.insert(new).write(bytes)
    }

    /// The temporary file, which starts with all that was the same. It is deleted if dropped.
    fn diverge(&mut self) -> io::Result<BufWriter<NamedTempFile>> {
        if let Some(new) = self.new.take() {
            return Ok(new);
        }
        let mut new = tempfile::Builder::new().prefix(".objkit-").tempfile_in(self.folder())?;
        self.old.rewind()?;
        io::copy(&mut self.old.by_ref().take(self.same_len), new.as_file_mut())?;
        Ok(BufWriter::with_capacity(1 << 16, new))
    }

    fn commit(mut self) -> io::Result<()> {
        if self.new.is_none() && self.old.fill_buf()?.is_empty() {
            return Ok(());
        }
        let new = self.diverge()?.into_inner()?;
        let metadata = self.old.get_ref().metadata()?;
        // The owner first, since changing it clears the set-user-ID bit.
        copy_owner(&metadata, new.as_file());
        new.as_file().set_permissions(metadata.permissions())?;
        new.as_file().sync_all()?;
        new.persist(&self.target)?;
        // Makes the rename itself last. Not every system can sync a folder, and the edit is done.
        _ = File::open(self.folder()).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

impl Write for Replacement {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.take(bytes).map_err(|error| write_error(&self.name, error))
    }

    /// Nobody reads the file before `commit`.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Only root may give a file away; others may still keep its group.
#[cfg(unix)]
fn copy_owner(from: &Metadata, to: &File) {
    use std::os::unix::fs::{MetadataExt, fchown};

    _ = fchown(to, Some(from.uid()), Some(from.gid()))
        .or_else(|_| fchown(to, None, Some(from.gid())));
}

#[cfg(not(unix))]
fn copy_owner(_from: &Metadata, _to: &File) {}
