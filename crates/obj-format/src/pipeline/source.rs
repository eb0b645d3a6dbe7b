//! The bytes of one input.

use std::io::{self, Read};
use std::path::Path;
use std::{fmt, fs};

/// The bytes of one input, and what is known of them before they are read.
pub struct Source {
    bytes: Box<dyn Read + Send>,
    /// How many bytes at most can be read without waiting for another process.
    pub(super) len: Option<u64>,
    pub(super) may_be_empty: bool,
}

impl Source {
    /// The file at `path`.
    ///
    /// # Errors
    /// If it cannot be opened.
    pub fn open(path: impl AsRef<Path>) -> io::Result<Self> {
        let file = fs::File::open(path)?;
        let metadata = file.metadata()?;
        Ok(if metadata.is_file() { Source::file(file, metadata.len()) } else { Source::pipe(file) })
    }

    /// Bytes that can be read without waiting. `len` only makes reading faster, and may be wrong.
    pub fn file(bytes: impl Read + Send + 'static, len: u64) -> Self {
        Source { bytes: Box::new(bytes), len: Some(len), may_be_empty: true }
    }

    /// Bytes that another process writes. They are read no further than a document needs.
    pub fn pipe(bytes: impl Read + Send + 'static) -> Self {
        Source { bytes: Box::new(bytes), len: None, may_be_empty: false }
    }

    /// Whether an edit may start a document where there is none. An empty file is deliberate, so a
    /// [`file`](Self::file) may be empty. An empty [`pipe`](Self::pipe) means that its writer failed.
    #[must_use]
    pub fn may_be_empty(self, may_be_empty: bool) -> Self {
        Source { may_be_empty, ..self }
    }

    /// What [`may_be_empty`](Self::may_be_empty) has set.
    pub fn allows_empty(&self) -> bool {
        self.may_be_empty
    }

    /// Reads all the bytes.
    ///
    /// # Errors
    /// If reading fails.
    pub fn into_bytes(mut self) -> io::Result<Vec<u8>> {
        let mut bytes = self.empty_buffer();
        self.bytes.read_to_end(&mut bytes).map(|_| bytes)
    }

    /// A buffer with room for all the bytes. What is never filled of it costs no memory.
    pub(super) fn empty_buffer(&self) -> Vec<u8> {
        let mut buffer = Vec::new();
        _ = buffer.try_reserve_exact(self.len.and_then(|len| len.try_into().ok()).unwrap_or(0));
        buffer
    }
}

impl Read for Source {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        self.bytes.read(into)
    }

    /// A file knows its size, so its own method neither grows nor clears the memory.
    fn read_to_end(&mut self, into: &mut Vec<u8>) -> io::Result<usize> {
        self.bytes.read_to_end(into)
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source").field("len", &self.len).finish_non_exhaustive()
    }
}
