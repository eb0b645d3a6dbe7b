//! Counting lines, for the place of an error in text that has been dropped.

use fearless_simd::{Level, Simd, dispatch};

use super::block::{Block, LEN, last};

/// How many lines end in `bytes`, at LF, CRLF or CR, and how many characters follow the last.
pub(crate) fn line_breaks(level: Level, bytes: &[u8]) -> (u64, u64) {
    dispatch!(level, simd => count(simd, bytes))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn count<S: Simd>(simd: S, bytes: &[u8]) -> (u64, u64) {
    let (mut breaks, mut after_return) = (0, 0);
    let mut last_line = 0;
    for at in (0..bytes.len()).step_by(LEN) {
        let block = Block::load(simd, bytes, at);
        let (feeds, returns) = (block.is(b'\n'), block.is(b'\r'));
        breaks += u64::from((returns | feeds & !(returns << 1 | after_return)).count_ones());
        after_return = returns >> 63;
        last_line = if feeds | returns == 0 { last_line } else { at + last(feeds | returns) + 1 };
    }
    let mut chars = (bytes.len() - last_line) as u64;
    for at in (last_line..bytes.len()).step_by(LEN) {
        chars -= u64::from(Block::load(simd, bytes, at).within(0x80, 0xBF).count_ones());
    }
    (breaks, chars)
}
