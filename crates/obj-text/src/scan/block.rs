//! Sixty-four bytes as bit masks. Bit `n` of a mask stands for byte `n`, so a shift to the left
//! and the carry of an addition both move forward through the text.

use fearless_simd::prelude::*;
use fearless_simd::u8x64;

pub(super) const LEN: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Block<S: Simd>(pub(super) u8x64<S>);

impl<S: Simd> Block<S> {
    /// The bytes from `at` on, with spaces after the last.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn load(simd: S, bytes: &[u8], at: usize) -> Self {
        match bytes[at..].first_chunk() {
            Some(whole) => Block(u8x64::load_array_ref(simd, whole)),
            None => Block(u8x64::load_array(simd, padded(&bytes[at..]))),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is(self, byte: u8) -> u64 {
        self.0.simd_eq(byte).to_bitmask()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn below(self, byte: u8) -> u64 {
        self.0.simd_lt(byte).to_bitmask()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn within(self, first: u8, last: u8) -> u64 {
        Block(self.0 - first).below(last - first + 1)
    }

    /// The opening and the closing brackets of both kinds, `among` these bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn brackets(self, among: u64) -> (u64, u64) {
        (self.folded().is(b'{') & among, self.folded().is(b'}') & among)
    }

    /// Letters in lower case, and square brackets as braces.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn folded(self) -> Self {
        Block(self.0 | 0x20)
    }
}

#[inline(never)]
fn padded(rest: &[u8]) -> [u8; LEN] {
    let mut block = [b' '; LEN];
    block[..rest.len()].copy_from_slice(rest);
    block
}

/// Finds the strings of one block after another.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Quoting {
    /// All ones if the last block ended inside a string.
    inside: u64,
    /// 1 if it ended with a backslash that escapes the next byte.
    escapes_next: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Strings {
    /// From each opening quote up to, and without, its closing quote.
    pub(super) inside: u64,
    /// The quotes that open or close a string.
    pub(super) quotes: u64,
}

impl Quoting {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next<S: Simd>(&mut self, block: Block<S>) -> Strings {
        let (backslashes, mut escaped) = (block.is(b'\\'), 0);
        if backslashes | self.escapes_next != 0 {
            escaped = std::mem::take(&mut self.escapes_next);
            let mut rest = backslashes & !escaped;
            while rest != 0 {
                let first = lowest(rest);
                (escaped, self.escapes_next) = (escaped | first << 1, first >> 63);
                rest &= !(first | first << 1);
            }
        }
        let quotes = block.is(b'"') & !escaped;
        // Each bit becomes the parity of the quotes up to it.
        let parity = [1, 2, 4, 8, 16, 32].into_iter().fold(quotes, |bits, by| bits ^ bits << by);
        let inside = parity ^ self.inside;
        self.inside = (inside.cast_signed() >> 63).cast_unsigned();
        Strings { inside, quotes }
    }
}

/// The offset of the last bit of `mask`, which has one.
#[inline]
pub(super) fn last(mask: u64) -> usize {
    (mask.leading_zeros() ^ 63) as usize
}

/// Just the first bit of `mask`.
#[inline]
fn lowest(mask: u64) -> u64 {
    mask & mask.wrapping_neg()
}

/// The offsets of the bits of `mask`, in order.
#[inline]
pub(super) fn offsets(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let offset = (mask != 0).then(|| mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(offset)
    })
}
