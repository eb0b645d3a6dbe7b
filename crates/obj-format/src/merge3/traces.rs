//! Following comments that have changed their owner.
//!
//! A side that adds an entry right below a comment, or removes an entry and leaves its comment, has
//! not changed that comment, yet it now belongs to another entry. To merge comments slot by slot, all
//! three versions must first agree on the slot of such a line.

use std::ops::Range;

use foldhash::{HashMap, HashSet};
use similar::DiffTag;

use super::outline::{Outline, Owner, Slot};
use super::versions::{Side, Versions};
use crate::line_diff;

/// A comment or a blank line.
pub(super) struct Line<'p, 'a> {
    /// With its line break.
    pub(super) text: &'a str,
    /// Where its own version has it.
    pub(super) slot: Slot<'p, 'a>,
    /// The indentation of the piece that it goes with.
    pub(super) margin: &'a str,
    /// The index of the piece that follows it.
    pub(super) next: usize,
    /// The slot in which it is merged.
    pub(super) home: Slot<'p, 'a>,
}

/// What a line of a side has to do with one of the base.
#[derive(Clone, Copy)]
enum Trace {
    /// It is this line.
    Same(usize),
    /// It is new, and stands in the place of this line or right before it.
    Near(usize),
}

/// The lines of each version, with their homes. `rank` gives the position of a slot in the merged
/// text, if it has that slot. A line does not leave a slot that `is_fixed`.
pub(super) fn traced_lines<'p, 'a>(
    outlines: Versions<&Outline<'p, 'a, 'a>>,
    rank: impl Fn(Slot<'p, 'a>) -> Option<usize>,
    is_fixed: impl Fn(Slot<'p, 'a>) -> bool,
) -> Versions<Vec<Line<'p, 'a>>> {
    let mut lines = outlines.map(lines_of);
    let traces = Side::BOTH
        .map(|side| trace((outlines.base, &lines.base), (outlines.side(side), lines.side(side))));
    for side in Side::BOTH {
        for &(at, trace) in &traces[side as usize] {
            let Trace::Same(old) = trace else { continue };
            let (slot, old) = (lines.side(side)[at].slot, &mut lines.base[old]);
            let is_first_move = old.home == old.slot || rank(slot) < rank(old.home);
            if slot != old.slot && rank(slot).is_some() && is_first_move && !is_fixed(old.slot) {
                old.home = slot;
            }
        }
    }
    for side in Side::BOTH {
        for &(at, trace) in &traces[side as usize] {
            let (Trace::Same(old) | Trace::Near(old)) = trace;
            let (old_slot, home) = (lines.base[old].slot, lines.base[old].home);
            let line = &mut lines.side_mut(side)[at];
            if matches!(trace, Trace::Same(_)) || line.slot == old_slot {
                line.home = home;
            }
        }
    }
    lines
}

fn lines_of<'p, 'a>(outline: &Outline<'p, 'a, 'a>) -> Vec<Line<'p, 'a>> {
    let mut lines = Vec::new();
    for gap in outline.gaps() {
        for part in &gap.parts {
            let Some(slot) = part.slot else { continue };
            let line = |text| Line { text, slot, margin: part.margin, next: gap.next, home: slot };
            lines.extend(part.lines.split_inclusive('\n').map(line));
        }
    }
    lines
}

type Version<'v, 'p, 'a> = (&'v Outline<'p, 'a, 'a>, &'v [Line<'p, 'a>]);

/// For lines of `side`, by their index, what they have to do with those of `base`.
fn trace<'p, 'a>(base: Version<'_, 'p, 'a>, side: Version<'_, 'p, 'a>) -> Vec<(usize, Trace)> {
    let (old_groups, mut traces) = (groups(base, side.0), Vec::new());
    for (owner, new) in groups(side, base.0) {
        let Some(old) = old_groups.get(&owner) else { continue };
        // Of two equal lines, the one nearer to the entry that both versions have is the old one.
        // A diff prefers the first, so it reads the lines backwards.
        let backwards = |lines: &[Line<'p, 'a>]| -> Vec<&'a str> {
            lines.iter().rev().map(|line| line.text.trim()).collect()
        };
        let texts = [backwards(&base.1[old.clone()]), backwards(&side.1[new.clone()])];
        for step in line_diff::steps(&texts[0], &texts[1]) {
            let (tag, old_run, new_run) = step.as_tag_tuple();
            for (nth, at) in new_run.enumerate() {
                let trace = match tag {
                    DiffTag::Equal => Trace::Same(old.end - 1 - (old_run.start + nth)),
                    _ if old_run.end == 0 => continue,
                    _ => Trace::Near(old.end - old_run.end),
                };
                traces.push((new.end - 1 - at, trace));
            }
        }
    }
    traces
}

/// The lines of a version in runs, each by the first entry after it that the `other` version has too.
fn groups<'p, 'a>(
    (outline, lines): Version<'_, 'p, 'a>,
    other: &Outline<'p, 'a, 'a>,
) -> HashMap<Owner<'p, 'a>, Range<usize>> {
    let mut groups = HashMap::default();
    if lines.is_empty() {
        return groups;
    }
    let shared: HashSet<_> = other.pieces.iter().filter_map(|piece| piece.before).collect();
    let mut start = 0;
    for (nth, piece) in outline.pieces.iter().enumerate() {
        if let Some(owner) = piece.before.filter(|owner| shared.contains(owner)) {
            let end = start + lines[start..].partition_point(|line| line.next <= nth);
            groups.extend((start < end).then_some((owner, start..end)));
            start = end;
        }
    }
    groups
}
