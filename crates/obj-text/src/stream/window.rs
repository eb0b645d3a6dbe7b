//! The part of the input that is in memory.

use std::io::Read;

use super::buffer::Buffer;
use super::decoder::Decoder;
use super::splitter::as_text;
use crate::check::out_of_memory;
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
    failure: Option<Error>,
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
            return Err(failure);
        }
        if self.start > 0 {
            self.base = self.origin().locate(&[], 0);
            self.dropped += self.start as u64;
            self.buffer.bytes_mut().copy_within(self.start..self.filled, 0);
            (self.start, self.filled) = (0, self.filled - self.start);
        }
        let room = self.filled..self.filled + self.next_read;
        self.buffer.grow(room.end, room.start, self.expected_len).map_err(|_| out_of_memory())?;
        let new =
            self.decoder.read(&mut self.buffer.bytes_mut()[room]).map_err(|error| {
                match error.kind() {
                    ErrorKind::Io => error,
                    _ => error.at(self.base.after(self.unread())),
                }
            })?;
        self.filled += new;
        self.at_end = new == 0;
        self.next_read = self.next_read.max(new * 4).min(LARGEST_READ);
        Ok(new)
    }
}

/// Lending text to other threads.
#[cfg(feature = "parallel")]
impl<R: Read> Window<R> {
    /// How many bytes of text were given out.
    pub(super) fn offset(&self) -> u64 {
        self.dropped + self.start as u64
    }

    /// Reads once if that means no wait, as in a file with more to come, and says whether it did.
    pub(super) fn read_ahead(&mut self) -> bool {
        let has_more = self.dropped + (self.filled as u64) < self.expected_len as u64;
        if !has_more || self.at_end || self.failure.is_some() {
            return false;
        }
        self.failure = self.fill().err();
        self.failure.is_none()
    }

    /// Gives out the next `len` bytes, which end at `end`, with the buffer that holds them and their
    /// offset in it. The rest moves to `spare`.
    pub(super) fn hand_over(
        &mut self,
        len: usize,
        end: Position,
        mut spare: Buffer,
    ) -> Option<(Buffer, usize)> {
        let (start, rest) = (self.start, &self.unread()[len..]);
        spare.grow(rest.len(), 0, 0).ok()?;
        spare.bytes_mut()[..rest.len()].copy_from_slice(rest);
        (self.start, self.filled) = (0, rest.len());
        (self.dropped, self.base) = (self.dropped + (start + len) as u64, end);
        Some((std::mem::replace(&mut self.buffer, spare), start))
    }

    /// Takes back the last `parts` that were handed over, which start at `base`.
    pub(super) fn take_back(&mut self, parts: &[&[u8]], base: Position) -> Result<(), Error> {
        let len: usize = parts.iter().map(|part| part.len()).sum();
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(len + self.unread().len()).map_err(|_| out_of_memory())?;
        parts.iter().chain([&self.unread()]).for_each(|part| bytes.extend_from_slice(part));
        (self.dropped, self.base) = (self.offset() - len as u64, base);
        (self.start, self.filled) = (0, bytes.len());
        self.buffer = Buffer::Heap(bytes);
        Ok(())
    }
}
