//! The reader's memory. Faulting in a large document page by page takes as long as checking it,
//! so on Linux one whose size is known goes into huge pages.

use std::collections::TryReserveError;

/// Bytes that can be written to. Their number only grows.
pub(super) enum Buffer {
    Heap(Vec<u8>),
    #[cfg(target_os = "linux")]
    Mapped(memmap2::MmapMut),
}

impl Default for Buffer {
    fn default() -> Self {
        Buffer::Heap(Vec::new())
    }
}

impl Buffer {
    /// Makes room for `len` bytes, and keeps the first `filled`. The whole input is about
    /// `expected` bytes long, or 0 if that is unknown.
    pub(super) fn grow(
        &mut self,
        len: usize,
        filled: usize,
        expected: usize,
    ) -> Result<(), TryReserveError> {
        if len <= self.bytes().len() {
            return Ok(());
        }
        let mut grown = match (Buffer::huge(filled, len, expected), &mut *self) {
            (Some(huge), _) => huge,
            (None, Buffer::Heap(bytes)) => return lengthen(bytes, len),
            #[cfg(target_os = "linux")]
            (None, Buffer::Mapped(_)) => {
                let mut bytes = Vec::new();
                lengthen(&mut bytes, len)?;
                Buffer::Heap(bytes)
            }
        };
        grown.bytes_mut()[..filled].copy_from_slice(&self.bytes()[..filled]);
        *self = grown;
        Ok(())
    }

    /// Only pages that are written to take memory, so a stream of short documents pays nothing for the rest.
    #[cfg(target_os = "linux")]
    fn huge(filled: usize, len: usize, expected: usize) -> Option<Buffer> {
        const HUGE_PAGE: usize = 2 << 20;
        // Moving more would cost what it saves, and hold the document twice.
        if expected < 2 * HUGE_PAGE || !(HUGE_PAGE / 8..2 * HUGE_PAGE).contains(&filled) {
            return None;
        }
        let map = memmap2::MmapMut::map_anon(
            expected.max(len).checked_add(2 * HUGE_PAGE)? / HUGE_PAGE * HUGE_PAGE,
        )
        .ok()?;
        map.advise(memmap2::Advice::HugePage).ok().map(|()| Buffer::Mapped(map))
    }

    #[cfg(not(target_os = "linux"))]
    fn huge(_filled: usize, _len: usize, _expected: usize) -> Option<Buffer> {
        None
    }

    #[inline]
    pub(super) fn bytes(&self) -> &[u8] {
        match self {
            Buffer::Heap(bytes) => bytes,
            #[cfg(target_os = "linux")]
            Buffer::Mapped(map) => map,
        }
    }

    pub(super) fn bytes_mut(&mut self) -> &mut [u8] {
        match self {
            Buffer::Heap(bytes) => bytes,
            #[cfg(target_os = "linux")]
            Buffer::Mapped(map) => map,
        }
    }
}

fn lengthen(bytes: &mut Vec<u8>, len: usize) -> Result<(), TryReserveError> {
    let more = len - bytes.len();
    // Where there is no room to double, there may be room for what is left.
    bytes.try_reserve(more).or_else(|_| bytes.try_reserve_exact(more))?;
    bytes.resize(len, 0);
    Ok(())
}
