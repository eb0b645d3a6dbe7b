//! Lending text to other threads.

use std::io::Read;
use std::panic::AssertUnwindSafe;
use std::sync::mpsc::sync_channel;
use std::thread;

use super::Window;

use crate::stream::buffer::Buffer;
use crate::{Error, Position, scan};

const PART_LEN: usize = 512 * scan::GROUP_LEN;

/// Reading may pass the end of a document by this many parts.
const PARTS_AHEAD: usize = 8;

impl<R: Read> Window<R> {
    /// How many bytes of text were given out.
    pub(in crate::stream) fn offset(&self) -> u64 {
        self.dropped + self.start as u64
    }

    /// Reads once if that means no wait, as in a file with more to come, and says whether it did.
    pub(in crate::stream) fn read_ahead(&mut self) -> bool {
        let has_more = self.dropped + (self.filled as u64) < self.expected_len as u64;
        if !has_more || self.at_end || self.failure.is_some() {
            return false;
        }
        self.failure = self.fill().err().map(AssertUnwindSafe);
        self.failure.is_none()
    }

    /// Reads on while another thread gives `check` the unread text after its first `checked` bytes,
    /// until that says `false`. This does nothing unless the buffer has room for much more of a file.
    pub(in crate::stream) fn read_while(
        &mut self,
        checked: usize,
        mut check: impl FnMut(&[u8]) -> bool + Send,
    ) {
        let end =
            self.expected_len.saturating_sub(self.dropped as usize).min(self.buffer.bytes().len());
        if end < self.filled + 2 * PARTS_AHEAD * PART_LEN
            || self.failure.is_some()
            || crate::stream::parallel::threads() == 1
        {
            return;
        }
        let mut part_start = self.start + checked;
        let parts_in_use = (self.filled - part_start).div_ceil(PART_LEN);
        let parts = self.buffer.bytes_mut()[part_start..end].chunks_exact_mut(PART_LEN);
        let outcome = thread::scope(|scope| {
            let (send, receive) = sync_channel(PARTS_AHEAD);
            let checking = move || receive.into_iter().all(&mut check);
            let Ok(_) = thread::Builder::new().spawn_scoped(scope, checking) else { return Ok(()) };
            // The system clears each page at its first use, which takes longer than reading into it.
            let (send_cleared, cleared) = sync_channel(2 * PARTS_AHEAD);
            let clearing = move || {
                parts.enumerate().all(|(nth, part)| {
                    if nth >= parts_in_use {
                        part[PART_LEN - 1] = 0;
                    }
                    send_cleared.send(part).is_ok()
                })
            };
            _ = thread::Builder::new().spawn_scoped(scope, clearing);
            for part in cleared {
                while self.filled < part_start + PART_LEN {
                    match self.decoder.read(&mut part[self.filled - part_start..])? {
                        0 => {
                            self.at_end = true;
                            return Ok(());
                        }
                        new => self.filled += new,
                    }
                }
                part_start += PART_LEN;
                if send.send(&*part).is_err() {
                    break;
                }
            }
            Ok(())
        });
        self.failure = outcome.err().map(|error| AssertUnwindSafe(self.placed(error)));
    }

    /// Gives out the next `len` bytes, which end at `end`, with the buffer that holds them and their
    /// offset in it. The rest moves to `spare`.
    pub(in crate::stream) fn hand_over(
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
    pub(in crate::stream) fn take_back(
        &mut self,
        parts: &[&[u8]],
        base: Position,
    ) -> Result<(), Error> {
        let len: usize = parts.iter().map(|part| part.len()).sum();
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(len + self.unread().len()).map_err(|_| Error::out_of_memory())?;
        parts.iter().chain([&self.unread()]).for_each(|part| bytes.extend_from_slice(part));
        (self.dropped, self.base) = (self.offset() - len as u64, base);
        (self.start, self.filled) = (0, bytes.len());
        self.buffer = Buffer::Heap(bytes);
        Ok(())
    }
}
