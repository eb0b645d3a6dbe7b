//! The part of the input that is in memory.

#[cfg(feature = "parallel")]
mod lending;

use std::io::Read;
use std::panic::AssertUnwindSafe;

use super::buffer::Buffer;
use super::decoder::Decoder;
use super::splitter::as_text;

use crate::position::Origin;
use crate::{Error, ErrorKind, Position};

/// Reads grow from the first size to the second while the source fills them, so that a small input
/// costs little, and what was read is still in the cache when it is checked.
pub(super) const FIRST_READ: usize = 1 << 14;
pub(super) const LARGEST_READ: usize = 1 << 20;

pub(super) struct Window<R> {
    pub(super) decoder: Decoder<R>,
    /// About how long the input is; 0 if that is unknown.
    pub(super) expected_len: usize,
    pub(super) at_end: bool,
    buffer: Buffer,
    /// `buffer[start..filled]` has not been given out.
    start: usize,
    filled: usize,
    /// How many bytes were dropped from the front of the buffer, and the position after them.
    dropped: u64,
    base: Position,
    next_read: usize,
    /// What went wrong in reading ahead, kept until the text before it is used up.
    failure: Option<AssertUnwindSafe<Error>>,
}

impl<R: Read> Window<R> {
    pub(super) fn new(source: R) -> Self {
        Window {
            decoder: Decoder::new(source),
            expected_len: 0,
            at_end: false,
            buffer: Buffer::default(),
            start: 0,
            filled: 0,
            dropped: 0,
            base: Position::START,
            next_read: FIRST_READ,
            failure: None,
        }
    }

    #[inline]
    pub(super) fn unread(&self) -> &[u8] {
        &self.buffer.bytes()[self.start..self.filled]
    }

    /// Where the unread bytes start.
    pub(super) fn origin(&self) -> Origin<'_> {
        Origin::After { base: self.base, before: &self.buffer.bytes()[..self.start] }
    }

    /// Gives out the next `len` bytes.
    #[inline]
    pub(super) fn take(&mut self, len: usize) -> (&[u8], Origin<'_>) {
        let (before, rest) = self.buffer.bytes().split_at(self.start);
        self.start += len;
        (&rest[..len], Origin::After { base: self.base, before })
    }

    /// Like `take`, but only if they are UTF-8.
    #[inline]
    pub(super) fn take_text(&mut self, len: usize) -> Result<(&str, Origin<'_>), Error> {
        let (before, rest) = self.buffer.bytes().split_at(self.start);
        let origin = Origin::After { base: self.base, before };
        let text = as_text(&rest[..len], origin)?;
        self.start += len;
        Ok((text, origin))
    }

    /// Drops what was given out, reads once, and says how many bytes came.
    pub(super) fn fill(&mut self) -> Result<usize, Error> {
        if let Some(failure) = self.failure.take() {
            return Err(failure.0);
        }
        // Only an error needs the lines of the last document counted, so it stays at the likely end.
        let is_all_read = self.dropped + self.filled as u64 == self.expected_len as u64;
        if is_all_read {
            self.next_read = FIRST_READ;
        } else if self.start > 0 {
            self.base = self.origin().locate(&[], 0);
            self.dropped += self.start as u64;
            self.buffer.bytes_mut().copy_within(self.start..self.filled, 0);
            (self.start, self.filled) = (0, self.filled - self.start);
        }
        let room = self.filled..self.filled + self.next_read;
        self.buffer
            .grow(room.end, room.start, self.expected_len)
            .map_err(|_| Error::out_of_memory())?;
        let new = self.decoder.read(&mut self.buffer.bytes_mut()[room]);
        let new = new.map_err(|error| self.placed(error))?;
        self.filled += new;
        self.at_end = new == 0;
        self.next_read = self.next_read.max(new * 4).min(LARGEST_READ);
        Ok(new)
    }

    /// Bytes that cannot be decoded come just after the text so far.
    fn placed(&self, error: Error) -> Error {
        match error.kind() {
            ErrorKind::Io => error,
            _ => error.at(self.base.after(&self.buffer.bytes()[..self.filled])),
        }
    }
}
