//! Printing text that has no comments, trailing commas or repeated keys.
//!
//! The spaces are squeezed out of each block. To indent, what is left is copied up to each place
//! that needs spacing. Copies have a fixed length, and the next one overwrites what was too much.

use std::hint::select_unpredictable;
use std::io::{self, Write};

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, mask8x64, u8x64};

use super::block::{Block, LEN, Quoting, offsets};

/// Indentation by `width` times `byte` for each level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Indent {
    pub(crate) byte: u8,
    pub(crate) width: usize,
}

/// Prints `json`, which is one value inside `depth` containers; with no `indent`, on one line.
pub(crate) fn print(
    level: Level,
    json: &[u8],
    indent: Option<Indent>,
    depth: usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut staged = [0; STAGED + 4 * LEN];
    let len = match indent {
        None => dispatch!(level, simd => minify(simd, json, &mut staged, out)),
        Some(indent) => {
            dispatch!(level, simd => spread(simd, json, indent, depth, &mut staged, out))
        }
    }?;
    out.write_all(&staged[..len])
}

const HALF: usize = LEN / 2;

/// Output is gathered until it is longer than this.
const STAGED: usize = 4096;
type Staged = [u8; STAGED + 4 * LEN];

/// The bytes that are not spacing.
#[cfg_attr(not(debug_assertions), inline(always))]
fn kept<S: Simd>(block: Block<S>, inside: u64) -> u64 {
    inside | !block.below(b' ' + 1)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn squeeze<S: Simd>(simd: S, bytes: u8x64<S>, kept: u64) -> u8x64<S> {
    if kept == u64::MAX { bytes } else { bytes.compress(mask8x64::from_bitmask(simd, kept)) }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn flush_if_full(staged: &Staged, len: usize, out: &mut dyn Write) -> io::Result<usize> {
    if len > STAGED { out.write_all(&staged[..len]).map(|()| 0) } else { Ok(len) }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn minify<S: Simd>(
    simd: S,
    json: &[u8],
    staged: &mut Staged,
    out: &mut dyn Write,
) -> io::Result<usize> {
    let (mut quoting, mut len) = (Quoting::default(), 0);
    for at in (0..json.len()).step_by(LEN) {
        len = flush_if_full(staged, len, out)?;
        let block = Block::load(simd, json, at);
        let kept = kept(block, quoting.next(block).inside);
        squeeze(simd, block.0, kept).store_slice(&mut staged[len..len + LEN]);
        len += kept.count_ones() as usize;
    }
    Ok(len)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn spread<S: Simd>(
    simd: S,
    json: &[u8],
    indent: Indent,
    depth: usize,
    staged: &mut Staged,
    out: &mut dyn Write,
) -> io::Result<usize> {
    let (mut quoting, mut len, mut margin) = (Quoting::default(), 0, depth * indent.width);
    let (mut tokens, mut new_line) = ([0; 2 * LEN], [indent.byte; HALF]);
    new_line[0] = b'\n';
    // Whether the last byte before the block was an opening bracket, a comma or a colon.
    let mut carries = [0; 3];
    for at in (0..json.len()).step_by(LEN) {
        let block = Block::load(simd, json, at);
        let inside = quoting.next(block).inside;
        let kept = kept(block, inside);
        if kept == 0 {
            continue;
        }
        let count = kept.count_ones() as usize;
        squeeze(simd, block.0, kept).store_slice(&mut tokens[..LEN]);
        let bare = mask8x64::from_bitmask(simd, inside).select(u8x64::splat(simd, 0), block.0);
        let bare = Block(squeeze(simd, bare, kept));
        let (opens, closes) = bare.brackets(u64::MAX);
        let mut after = [opens, bare.is(b','), bare.is(b':')];
        for (mask, carry) in after.iter_mut().zip(&mut carries) {
            (*mask, *carry) = (*mask << 1 | *carry, *mask >> (count - 1) & 1);
        }
        let [after_open, after_comma, after_colon] = after;

        // An empty container, whose closing bracket is just after the opening one, gets no spacing.
        let gaps = (after_open ^ closes | after_comma | after_colon) & u64::MAX >> (LEN - count);
        let mut copied = 0;
        for gap in offsets(gaps) {
            len = flush_if_full(staged, len, out)?;
            staged[len..len + HALF].copy_from_slice(&tokens[copied..copied + HALF]);
            if gap - copied > HALF {
                staged[len..len + LEN].copy_from_slice(&tokens[copied..copied + LEN]);
            }
            len += gap - copied;
            copied = gap;
            let is = |mask: u64| mask >> gap & 1 == 1;
            margin += select_unpredictable(is(after_open), indent.width, 0);
            margin -= select_unpredictable(is(closes), indent.width, 0);
            let (spacing, mut wanted) =
                select_unpredictable(is(after_colon), (&[b' '; HALF], 1), (&new_line, 1 + margin));
            staged[len..len + HALF].copy_from_slice(spacing);
            while wanted > HALF {
                (len, wanted) = (flush_if_full(staged, len + HALF, out)?, wanted - HALF);
                staged[len..len + HALF].fill(indent.byte);
            }
            len += wanted;
        }
        len = flush_if_full(staged, len, out)?;
        staged[len..len + LEN].copy_from_slice(&tokens[copied..copied + LEN]);
        len += count - copied;
    }
    Ok(len)
}
