//! Where a short token ends, from one look at the next bytes. A loop over single bytes would mostly
//! guess wrong when to stop, and choosing a level would cost more than the look, so these use the
//! vectors that every machine of the target has.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u8x16, u8x32};

/// The first quote, backslash or control character.
#[inline]
pub(crate) fn string_stop(bytes: &[u8; 32]) -> Option<usize> {
    first(dispatch!(Level::baseline(), simd => {
        let bytes = u8x32::load_array_ref(simd, bytes);
        // Flipping one bit turns the quote, 0x22, into 0x20: one test then covers it and the controls.
        ((bytes ^ 2).simd_le(0x20) | bytes.simd_eq(b'\\')).to_bitmask()
    }))
}

/// The first byte that is neither a space nor a control character.
#[inline]
pub(crate) fn visible(bytes: &[u8; 32]) -> Option<usize> {
    first(dispatch!(Level::baseline(), simd => {
        u8x32::load_array_ref(simd, bytes).simd_ge(b' ' + 1).to_bitmask()
    }))
}

/// The first byte that can follow a number or a literal inside a container.
#[inline]
pub(crate) fn scalar_stop(bytes: &[u8; 16]) -> Option<usize> {
    first(dispatch!(Level::baseline(), simd => {
        let bytes = u8x16::load_array_ref(simd, bytes);
        let punctuation = bytes.simd_eq(b',') | bytes.simd_eq(b'/') | (bytes | 0x20).simd_eq(b'}');
        (bytes.simd_le(b' ') | punctuation).to_bitmask()
    }))
}

/// The closing bracket of the container that `bytes` start inside, if it is near and only plain
/// scalars come before it.
#[inline]
pub(crate) fn near_closer(bytes: &[u8; 32]) -> Option<usize> {
    let (closers, others, quotes) = dispatch!(Level::baseline(), simd => {
        let bytes = u8x32::load_array_ref(simd, bytes);
        let others = (bytes | 0x20).simd_eq(b'{') | bytes.simd_eq(b'\\') | bytes.simd_eq(b'/');
        ((bytes | 0x20).simd_eq(b'}').to_bitmask(), others.to_bitmask(), bytes.simd_eq(b'"').to_bitmask())
    });
    let before = closers.wrapping_sub(1) & !closers;
    first(closers).filter(|_| others & before == 0 && (quotes & before).count_ones() & 1 == 0)
}

#[inline]
fn first(mask: u64) -> Option<usize> {
    (mask != 0).then(|| mask.trailing_zeros() as usize)
}
