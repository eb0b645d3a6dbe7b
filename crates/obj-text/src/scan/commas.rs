//! Finding where a long array can be cut, by counting brackets.

use fearless_simd::{Level, Simd, dispatch};

use super::block::{Block, LEN, Quoting, offsets};

/// Commas of the array that `bytes` start directly inside, at least `gap` apart. The text is not
/// checked, so a comment, an error or the end of the array can make them wrong.
pub(crate) fn commas_between_elements(bytes: &[u8], gap: usize) -> Vec<usize> {
    dispatch!(Level::new(), simd => find(simd, bytes, gap))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn find<S: Simd>(simd: S, bytes: &[u8], gap: usize) -> Vec<usize> {
    let (mut found, mut quoting) = (Vec::new(), Quoting::default());
    let (mut depth, mut due) = (0, gap);
    for at in (0..bytes.len()).step_by(LEN) {
        let block = Block::load(simd, bytes, at);
        let outside = !quoting.next(block).inside;
        let (opens, closes) = block.brackets(outside);
        let change = |part: u64| {
            i64::from((opens & part).count_ones()) - i64::from((closes & part).count_ones())
        };
        if at >= due
            && let Some(comma) = offsets(block.is(b',') & outside)
                .find(|&comma| depth + change((1 << comma) - 1) == 0)
        {
            found.push(at + comma);
            due = at + gap;
        }
        depth += change(u64::MAX);
        if depth < 0 {
            break;
        }
    }
    found
}
