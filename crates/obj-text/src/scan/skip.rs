//! Finding the end of a container by counting brackets.

use fearless_simd::{Level, Simd, dispatch};

use super::block::{Block, LEN, Quoting, offsets};
use crate::lex;

/// The end of the checked container that opens at `start`; `None` if it holds a comment.
pub(crate) fn container_end(level: Level, bytes: &[u8], start: usize) -> Option<usize> {
    dispatch!(level, simd => find(simd, bytes, start))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn find<S: Simd>(simd: S, bytes: &[u8], start: usize) -> Option<usize> {
    let (mut quoting, mut depth, mut at) = (Quoting::default(), 1, start + 1);
    while at < bytes.len() {
        let block = Block::load(simd, bytes, at);
        let outside = !quoting.next(block).inside;
        let ((opens, closes), slashes) = (block.brackets(outside), block.is(b'/') & outside);
        for close in offsets(closes) {
            let before = (1 << close) - 1;
            if depth + (opens & before).count_ones() == (closes & before).count_ones() + 1 {
                return (slashes & before == 0).then_some(at + close + 1);
            }
        }
        if slashes != 0 {
            break;
        }
        depth = depth + opens.count_ones() - closes.count_ones();
        at += LEN;
    }
    None
}

/// The end of the value at `at`, found by reading through it.
#[inline]
pub(crate) fn value_end(bytes: &[u8], at: usize) -> usize {
    match bytes[at] {
        b'"' => lex::string_end(bytes, at).0,
        b'{' | b'[' if cfg!(debug_assertions) => lex::rest_end(bytes, at + 1),
        b'{' | b'[' => {
            container_end(Level::new(), bytes, at).unwrap_or_else(|| lex::rest_end(bytes, at + 1))
        }
        _ => lex::bare_word_end(bytes, at),
    }
}
