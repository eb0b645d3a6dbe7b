//! The new content of a file, which takes the place of the old only once it is whole.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, SeekFrom, Write};

use super::access;
use super::lock::{Access, Lock, LockedReader};
use super::staged::Staged;
use super::temporary::{Temporary, because, rename_over, unfinished};

/// While the new content equals the old, nothing is created or written.
#[derive(Debug)]
pub(crate) struct Replacement {
    target: Lock,
    old: BufReader<LockedReader>,
    same_len: u64,
    draft: Option<Draft>,
}

#[derive(Debug)]
enum Draft {
    /// All of the new content, beside the target. It is deleted if dropped.
    File(BufWriter<File>, Temporary),
    /// What follows the bytes that are the same.
    Tail(Vec<u8>),
}

impl Replacement {
    pub(crate) fn new(target: Lock) -> Self {
        let old = BufReader::with_capacity(1 << 16, target.reader());
        Replacement { target, old, same_len: 0, draft: None }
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
            Draft::File(file, _) => file.write(bytes),
            Draft::Tail(tail) => tail.try_reserve(bytes.len()).map(|()| tail.write(bytes))?,
        }
    }

    fn take_draft(&mut self) -> io::Result<Draft> {
        match self.draft.take() {
            Some(draft) => Ok(draft),
            None if self.target.access == Access::Overwrite => Ok(Draft::Tail(Vec::new())),
            None => {
                let made = Temporary::beside(&self.target.path, true);
                let (mut file, name) =
                    made.map_err(|it| because("no file can be made beside it", &it))?;
                let same = self.target.reader().take(self.same_len);
                io::copy(&mut BufReader::with_capacity(1 << 16, same), &mut file)?;
                Ok(Draft::File(BufWriter::with_capacity(1 << 16, file), name))
            }
        }
    }

    /// Puts what was written in the place of the old content.
    pub(crate) fn commit(self) -> io::Result<()> {
        self.finish()?.map_or(Ok(()), |(target, new)| rename_over(target, new))
    }

    /// Leaves the new content beside the file, and lets go of the lock. `None` if it is the old.
    pub(crate) fn stage(self) -> io::Result<Option<Staged>> {
        self.finish()?.map(|(target, new)| Staged::new(&target, new)).transpose()
    }

    /// The file that is still to be renamed, if there is one.
    fn finish(mut self) -> io::Result<Option<(Lock, Temporary)>> {
        if self.draft.is_none() && self.old.fill_buf()?.is_empty() {
            return Ok(None);
        }
        match self.take_draft()? {
            Draft::File(file, name) => {
                let file = file.into_inner()?;
                access::carry_over(&self.target.file(), &file)?;
                file.sync_all().map(|()| Some((self.target, name)))
            }
            Draft::Tail(tail) => {
                overwrite(&mut self.target.file(), self.same_len, &tail).map(|()| None)
            }
        }
    }
}

impl Write for Replacement {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.take(bytes)
    }

    /// Nobody reads the file before `commit`.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// If the write fails, the old bytes are put back.
fn overwrite(file: &mut File, start: u64, tail: &[u8]) -> io::Result<()> {
    let (old_len, mut old) = (file.metadata()?.len(), Vec::new());
    file.seek(SeekFrom::Start(start))?;
    Read::take(&*file, tail.len() as u64).read_to_end(&mut old)?;
    let write_at = |mut file: &File, at, bytes| {
        file.seek(SeekFrom::Start(at)).and_then(|_| file.write_all(bytes))
    };
    let _uninterrupted = unfinished();
    // Growing first finds a full disk while the old bytes are still whole.
    let (inside, beyond) = tail.split_at(old.len());
    let written = write_at(file, old_len, beyond).and_then(|()| write_at(file, start, inside));
    if written.is_err() {
        // At a limit on file size this stops where the first write did.
        _ = write_at(file, start, &old);
        _ = file.set_len(old_len);
    }
    written.and_then(|()| file.set_len(start + tail.len() as u64)).and_then(|()| file.sync_all())
}
