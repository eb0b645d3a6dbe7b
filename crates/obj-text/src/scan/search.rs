//! Ruling out that a key stands in a stretch of text.

use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};

use super::block::{Block, LEN};

/// `false` only if `key` does not stand in quotes in `bytes[span]`. This compares just the quotes
/// and the bytes next to them.
pub(crate) fn may_hold_key(level: Level, bytes: &[u8], span: Range<usize>, key: &[u8]) -> bool {
    dispatch!(level, simd => search(simd, bytes, span, key))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn search<S: Simd>(simd: S, bytes: &[u8], span: Range<usize>, key: &[u8]) -> bool {
    let (Some(&first), Some(&last), Some(latest)) =
        (key.first(), key.last(), bytes.len().checked_sub(LEN + key.len() + 1))
    else {
        return true;
    };
    for due in (span.start..span.end.min(latest + LEN)).step_by(LEN) {
        // The last block overlaps the one before, which is faster than filling it up.
        let at = due.min(latest);
        let opens =
            Block::load(simd, bytes, at).is(b'"') & Block::load(simd, bytes, at + 1).is(first);
        let end = at + key.len();
        let closes =
            Block::load(simd, bytes, end).is(last) & Block::load(simd, bytes, end + 1).is(b'"');
        if (opens & closes) >> (due - at) != 0 {
            return true;
        }
    }
    false
}
