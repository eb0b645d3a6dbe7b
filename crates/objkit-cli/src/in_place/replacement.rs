//! The new content of a file, which takes the place of the old only once it is whole.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use super::access;
use super::target::{Target, TargetReader};
use crate::failure::write_error;

/// While the new content equals the old, nothing is created or written.
pub(super) struct Replacement {
    name: String,
    target: Target,
    overwrites: bool,
    old: BufReader<TargetReader>,
    same_len: u64,
    draft: Option<Draft>,
}

enum Draft {
    /// All of the new content, beside the target. It is deleted if dropped.
    File(BufWriter<NamedTempFile>),
    /// What follows the bytes that are the same.
    Tail(Vec<u8>),
}

impl Replacement {
    pub(super) fn new(name: String, target: Target, overwrites: bool) -> Self {
        let old = BufReader::with_capacity(1 << 16, target.reader());
        Replacement { name, target, overwrites, old, same_len: 0, draft: None }
    }

    fn take(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.draft.is_none() {
            let old = self.old.fill_buf()?;
            let len = old.len().min(bytes.len());
            if bytes.is_empty() || (len > 0 && old[..len] == bytes[..len]) {
                self.old.consume(len);
                self.same_len += len as u64;
                return Ok(len);
            }
        }
        let draft = self.take_draft()?;
        match self.draft.insert(draft) {
            Draft::File(file) => file.write(bytes),
            Draft::Tail(tail) => tail.try_reserve(bytes.len()).map(|()| tail.write(bytes))?,
        }
    }

    fn take_draft(&mut self) -> io::Result<Draft> {
        match self.draft.take() {
            Some(draft) => Ok(draft),
            None if self.overwrites => Ok(Draft::Tail(Vec::new())),
            None => {
                let mut file = tempfile::Builder::new()
                    .prefix(".objkit-")
                    .tempfile_in(folder(&self.target.path))
                    .map_err(|error| offer_overwrite("no file can be made beside it", error))?;
                let same = self.target.reader().take(self.same_len);
                io::copy(&mut BufReader::with_capacity(1 << 16, same), file.as_file_mut())?;
                Ok(Draft::File(BufWriter::with_capacity(1 << 16, file)))
            }
        }
    }

    pub(super) fn commit(mut self) -> io::Result<()> {
        if self.draft.is_none() && self.old.fill_buf()?.is_empty() {
            return Ok(());
        }
        let draft = self.take_draft()?;
        drop(self.old);
        match draft {
            Draft::File(file) => rename_over(self.target, file.into_inner()?),
            Draft::Tail(tail) => overwrite(&mut self.target.file(), self.same_len, &tail),
        }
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

fn folder(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}

fn rename_over(target: Target, new: NamedTempFile) -> io::Result<()> {
    access::carry_over(&target.file(), new.as_file())?;
    new.as_file().sync_all()?;
    let path = target.path.clone();
    // Windows cannot replace an open file. Elsewhere the open file is the lock, which must last.
    let _lock = cfg!(not(windows)).then_some(target);
    let renamed = new.into_temp_path().persist(&path);
    renamed.map_err(|refusal| offer_overwrite("it cannot be replaced", refusal.error))?;
    // Makes the rename itself last. Not every system can sync a folder, and the edit is done.
    _ = File::open(folder(&path)).and_then(|folder| folder.sync_all());
    Ok(())
}

fn offer_overwrite(trouble: &str, error: io::Error) -> io::Error {
    use ErrorKind::{CrossesDevices, PermissionDenied, ReadOnlyFilesystem, ResourceBusy};

    match error.kind() {
        kind @ (CrossesDevices | PermissionDenied | ReadOnlyFilesystem | ResourceBusy) => {
            let mend = "--overwrite writes through the file itself, which is not atomic";
            io::Error::new(kind, format!("{trouble} ({kind}); {mend}"))
        }
        _ => error,
    }
}

fn overwrite(file: &mut File, start: u64, tail: &[u8]) -> io::Result<()> {
    let old_len = file.metadata()?.len();
    let room = usize::try_from(old_len.saturating_sub(start)).unwrap_or(usize::MAX);
    let (inside, beyond) = tail.split_at(room.min(tail.len()));
    // Growing first finds a full disk while the old bytes are still whole.
    file.seek(SeekFrom::Start(old_len))?;
    file.write_all(beyond).inspect_err(|_| _ = file.set_len(old_len))?;
    file.seek(SeekFrom::Start(start))?;
    file.write_all(inside)?;
    file.set_len(start + tail.len() as u64)?;
    file.sync_all()
}
