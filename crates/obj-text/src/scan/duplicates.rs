//! Finding the objects that repeat a key, by the hashes of their keys.
//!
//! Most objects have one key, and masks alone pass over those. An object goes on the stack only when
//! a second colon or another object is met in it.

use std::collections::TryReserveError;
use std::hash::BuildHasher;
use std::hint::select_unpredictable;
use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};
use foldhash::fast::RandomState;
use obj_path::internal::has_duplicate;

use super::block::{Block, LEN, Quoting, last, offsets};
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

#[cfg_attr(not(debug_assertions), inline(always))]
fn find<S: Simd>(
    simd: S,
    bytes: &[u8],
    span: Range<usize>,
    has_escaped_keys: bool,
) -> Result<Vec<usize>, TryReserveError> {
    let (mut quoting, hasher, mut found) = (Quoting::default(), RandomState::default(), Vec::new());
    // The open objects, each with its start and the first of its `hashes`.
    let (mut open, mut hashes) = (Vec::with_capacity(32), Vec::with_capacity(2 * LEN));
    // The last opening brace and quotes before the block.
    let (mut brace, mut opening, mut closing) = (0, 0, 0);
    let mut carries = [false; 2];
    for at in span.clone().step_by(LEN) {
        let block = Block::load(simd, bytes, at);
        let strings = quoting.next(block);
        let outside = !strings.inside & u64::MAX >> LEN.saturating_sub(span.end - at);
        let (opens, closes) = (block.is(b'{') & outside, block.is(b'}') & outside);
        let colons = block.is(b':') & outside;
        let (openings, closings) = (strings.quotes & strings.inside, strings.quotes & outside);
        let latest = |mask, earlier| select_unpredictable(mask == 0, earlier, at + last(mask | 1));

        let events = opens | closes | colons;
        let firsts = next_event(opens, events, &mut carries[0]);
        let seconds = next_event(firsts & colons, events, &mut carries[1]);
        // A key takes three bytes or more. Asking for no more than that spares a record a realloc.
        hashes.try_reserve(LEN / 2)?;
        for offset in offsets(seconds & !closes | (colons | closes) & !(firsts | seconds)) {
            let (bit, before) = (1 << offset, (1 << offset) - 1);
            if seconds & bit != 0 {
                let start = latest(opens & before, brace);
                open.push((start, hashes.len()));
                let (key, _) = lex::next_token(bytes, start + 1);
                hashes.push(key_hash(
                    &hasher,
                    bytes,
                    has_escaped_keys,
                    key + 1..lex::string_end(bytes, key).0 - 1,
                ));
            }
            if colons & bit != 0 {
                hashes.push(key_hash(
                    &hasher,
                    bytes,
                    has_escaped_keys,
                    latest(openings & before, opening) + 1..latest(closings & before, closing),
                ));
            } else if closes & bit != 0
                && let Some((start, first)) = open.pop()
            {
                if hashes.len() - first > 1 && has_duplicate(&mut hashes[first..]) {
                    found.try_reserve(1)?;
                    found.push(start);
                }
                hashes.truncate(first);
            }
        }
        brace = latest(opens, brace);
        (opening, closing) = (latest(openings, opening), latest(closings, closing));
    }
    Ok(found)
}

/// The first of `events` after each of `marks`, which are among them.
#[inline]
fn next_event(marks: u64, events: u64, carry: &mut bool) -> u64 {
    let sum;
    (sum, *carry) = (!events | marks).carrying_add(marks, *carry);
    sum & events
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn key_hash(hasher: &RandomState, bytes: &[u8], may_have_escapes: bool, key: Range<usize>) -> u64 {
    if may_have_escapes && bytes[key.clone()].contains(&b'\\') {
        let name = lex::unescape_bytes(&bytes[key.start - 1..=key.end]);
        return hash(hasher, &name, name.len());
    }
    hash(hasher, &bytes[key.start..], key.len())
}

/// The hash of `bytes[..len]`. A short key is read as one number, with no branch on its length.
#[cfg_attr(not(debug_assertions), inline(always))]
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
