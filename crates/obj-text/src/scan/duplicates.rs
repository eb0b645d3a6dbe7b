//! Finding the objects that repeat a key, by the hashes of their keys.

use std::collections::TryReserveError;
use std::hash::BuildHasher;
use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};
use foldhash::fast::RandomState;

use super::block::{Block, LEN, Quoting, last, offsets};
use crate::check::has_twins;
use crate::lex;

/// The starts, in order, of the objects in `bytes[span]` that may repeat a key. That is one checked
/// value with no comments.
pub(crate) fn objects_that_repeat_keys(
    level: Level,
    bytes: &[u8],
    span: Range<usize>,
    has_escaped_keys: bool,
) -> Result<Vec<usize>, TryReserveError> {
    let mut found = dispatch!(level, simd => find(simd, bytes, span, has_escaped_keys))?;
    found.sort_unstable();
    Ok(found)
}

#[inline(always)]
fn find<S: Simd>(
    simd: S,
    bytes: &[u8],
    span: Range<usize>,
    has_escaped_keys: bool,
) -> Result<Vec<usize>, TryReserveError> {
    let (mut quoting, hasher, mut found) = (Quoting::default(), RandomState::default(), Vec::new());
    // The open objects, each with its start and the first of its `hashes`.
    let (mut open, mut hashes) = (Vec::with_capacity(32), Vec::with_capacity(2 * LEN));
    // The last quotes before the block.
    let (mut opening, mut closing) = (0, 0);
    for at in span.clone().step_by(LEN) {
        let block = Block::load(simd, bytes, at);
        let strings = quoting.next(block);
        let outside = !strings.inside & u64::MAX >> LEN.saturating_sub(span.end - at);
        let (opens, closes) = (block.is(b'{') & outside, block.is(b'}') & outside);
        let (openings, closings) = (strings.quotes & strings.inside, strings.quotes & outside);
        let latest = |mask, earlier| if mask == 0 { earlier } else { at + last(mask) };
        hashes.try_reserve(LEN)?;
        for offset in offsets(opens | closes | block.is(b':') & outside) {
            let bit = 1 << offset;
            if opens & bit != 0 {
                open.push((at + offset, hashes.len()));
            } else if closes & bit == 0 {
                let key = latest(openings & (bit - 1), opening) + 1
                    ..latest(closings & (bit - 1), closing);
                hashes.push(if has_escaped_keys && bytes[key.clone()].contains(&b'\\') {
                    let name = lex::unescape_bytes(&bytes[key.start - 1..=key.end]);
                    hash(&hasher, &name, name.len())
                } else {
                    hash(&hasher, &bytes[key.start..], key.len())
                });
            } else if let Some((start, first)) = open.pop() {
                if hashes.len() - first > 1 && has_twins(&mut hashes[first..]) {
                    found.try_reserve(1)?;
                    found.push(start);
                }
                hashes.truncate(first);
            }
        }
        (opening, closing) = (latest(openings, opening), latest(closings, closing));
    }
    Ok(found)
}

/// The hash of `bytes[..len]`. A short key is read as one number, with no branch on its length.
#[inline(always)]
fn hash(hasher: &RandomState, bytes: &[u8], len: usize) -> u64 {
    if len >= 16 {
        return hasher.hash_one(&bytes[..len]);
    }
    let number = match bytes.first_chunk() {
        Some(first) => u128::from_le_bytes(*first) & ((1 << (8 * len)) - 1),
        None => bytes[..len].iter().rfold(0, |number, &byte| number << 8 | u128::from(byte)),
    };
    hasher.hash_one(number ^ (len as u128) << 120)
}
