//! Which elements of two arrays correspond. Equal ones are paired first, as a diff of lines would
//! pair them; then records that are alike; then what is left in each gap, by position.

use std::iter;
use std::ops::Range;

use foldhash::HashMap;
use obj_path::view::NodeView;
use similar::DiffTag;
use similar::algorithms::{Capture, myers};

use super::similarity::{Leaves, Records};
use crate::compare::{Digests, same_to_readers};

/// Comparing is quicker than hashing, but is done again at each level, so only the top ones try it.
const DEEPEST_TRIMMED: usize = 16;

/// How many elements two arrays at `depth` start with alike, and those of each up to their like ends.
pub(super) fn without_equal_ends<'l, 'r, L: NodeView<'l>, R: NodeView<'r>>(
    left: impl Iterator<Item = L>,
    right: impl Iterator<Item = R>,
    depth: usize,
) -> (usize, Vec<L>, Vec<R>) {
    let is_shared = |old: Option<&L>, new: Option<&R>| {
        depth < DEEPEST_TRIMMED
            && old.zip(new).is_some_and(|(old, new)| same_to_readers(*old, *new))
    };
    let (mut left, mut right, mut start) = (left.peekable(), right.peekable(), 0);
    while is_shared(left.peek(), right.peek()) {
        (_, _, start) = (left.next(), right.next(), start + 1);
    }
    let (mut old, mut new): (Vec<L>, Vec<R>) = (left.collect(), right.collect());
    while (old.len() > 1 || new.len() > 1) && is_shared(old.last(), new.last()) {
        _ = (old.pop(), new.pop());
    }
    (start, old, new)
}

/// For each new element of an array at `depth`, the position of the old one that it is or resembles.
pub fn line_up<'l, 'r>(
    old: &[impl NodeView<'l>],
    new: &[impl NodeView<'r>],
    depth: usize,
    digests: &mut Digests,
) -> Vec<Option<usize>> {
    let (start, old_part, new_part) =
        without_equal_ends(old.iter().copied(), new.iter().copied(), depth);
    let Alignment { pairs, moved_from } = Alignment::of(&old_part, &new_part, digests);
    let mut between = vec![None; new_part.len()];
    for (from, to) in pairs.into_iter().chain(moved_from.into_iter().map(|(to, from)| (from, to))) {
        between[to] = Some(start + from);
    }
    let ends = (start + old_part.len()..old.len()).map(Some);
    (0..start).map(Some).chain(between).chain(ends).collect()
}

/// For each new text, the position of the equal old one that a diff of lines would keep for it.
pub fn line_up_texts(old: &[&str], new: &[&str]) -> Vec<Option<usize>> {
    let digests = Digests::default();
    let hash = |texts: &[&str]| texts.iter().map(|text| digests.mix(text, 0)).collect::<Vec<_>>();
    let mut origins = vec![None; new.len()];
    for (from, to) in common_subsequence(&hash(old), &hash(new)) {
        origins[to] = Some(from).filter(|&from| old[from] == new[to]);
    }
    origins
}

/// An old position and a new one.
type Pair = (usize, usize);

#[derive(Default)]
pub(super) struct Alignment {
    /// The elements that stay, changed or not. Both positions rise.
    pub(super) pairs: Vec<Pair>,
    /// For a new element that is in no pair, the old one that it is or resembles.
    pub(super) moved_from: HashMap<usize, usize>,
}

impl Alignment {
    pub(super) fn of<'l, 'r>(
        old: &[impl NodeView<'l>],
        new: &[impl NodeView<'r>],
        digests: &mut Digests,
    ) -> Self {
        let (mut alignment, lens) = (Alignment::default(), (old.len(), new.len()));
        match lens {
            (0, _) | (_, 0) => {}
            (1, 1) => alignment.pairs.push((0, 0)),
            _ => {
                let old_digests: Vec<u64> = old.iter().map(|&item| digests.of(item)).collect();
                let new_digests: Vec<u64> = new.iter().map(|&item| digests.of(item)).collect();
                alignment.pair_equal(&old_digests, &new_digests);
                let (old_left, new_left) = alignment.unsettled(lens);
                let old_leaves =
                    old_left.into_iter().map(|at| (at, Leaves::of(old[at], digests))).collect();
                let new_leaves =
                    new_left.into_iter().map(|at| (at, Leaves::of(new[at], digests))).collect();
                let records = Records::new(old_leaves, new_leaves);
                alignment.pair_alike(&records, lens);
                alignment.pair_by_position(&records, lens);
                alignment.note_moves(&old_digests, &new_digests, |_| true);
            }
        }
        alignment
    }

    fn pair_equal(&mut self, old: &[u64], new: &[u64]) {
        self.pairs = common_subsequence(old, new);
        let mut counts = HashMap::<u64, usize>::default();
        old.iter().chain(new).for_each(|&digest| *counts.entry(digest).or_default() += 1);
        // A value that each side has once has surely moved. A repeated one may only have been set.
        let is_unique = |digest| counts[&digest] == 2;
        self.note_moves(old, new, is_unique);
        let has_shifted = |&(from, to): &Pair| from != to && is_unique(old[from]);
        if old.len() == new.len()
            && self.moved_from.is_empty()
            && !self.pairs.iter().any(has_shifted)
        {
            let in_place: Vec<Pair> =
                (0..old.len()).filter(|&at| old[at] == new[at]).map(|at| (at, at)).collect();
            let gaps = self.gaps((old.len(), new.len()));
            if old.len() - in_place.len() <= gaps.map(|(old, new)| old.len().max(new.len())).sum() {
                self.pairs = in_place;
            }
        }
    }

    fn pair_alike(&mut self, records: &Records, lens: Pair) {
        let gaps: Vec<_> = self.gaps(lens).collect();
        let alike = records.best_matches(&gaps);
        let in_gap =
            alike.iter().filter(|found| found.is_in_gap).map(|found| (found.old, found.new));
        let mut in_gap: Vec<Pair> = in_gap.collect();
        in_gap.sort_unstable_by_key(|&(_, new)| new);
        let in_new_order: Vec<u64> = in_gap.iter().map(|&(old, _)| old as u64).collect();
        let mut in_old_order = in_new_order.clone();
        in_old_order.sort_unstable();
        let rising = common_subsequence(&in_old_order, &in_new_order);
        self.add(rising.into_iter().map(|(_, nth)| in_gap[nth]));
        let is_paired = |old| self.pairs.binary_search_by_key(&old, |pair| pair.0).is_ok();
        let moved = alike.iter().filter(|found| found.is_close && !is_paired(found.old));
        self.moved_from.extend(moved.map(|found| (found.new, found.old)));
    }

    fn pair_by_position(&mut self, records: &Records, lens: Pair) {
        let ((old_left, new_left), mut found) = (self.unsettled(lens), Vec::new());
        for (old, new) in self.gaps(lens) {
            let (old, new) = (within(&old_left, old), within(&new_left, new));
            let pairs = iter::zip(old, new).map(|(&old, &new)| (old, new));
            // Where elements came or went, position alone is too weak a reason to pair strangers.
            found.extend(
                pairs.filter(|&pair| old.len() == new.len() || !records.are_unrelated(pair)),
            );
        }
        self.add(found);
    }

    /// Matches the equal elements that are not settled, in order, among those that `counts`.
    fn note_moves(&mut self, old: &[u64], new: &[u64], counts: impl Fn(u64) -> bool) {
        let (old_left, new_left) = self.unsettled((old.len(), new.len()));
        let mut waiting = HashMap::<u64, Vec<usize>>::default();
        for at in old_left.into_iter().rev().filter(|&at| counts(old[at])) {
            waiting.entry(old[at]).or_default().push(at);
        }
        let origin = |at: usize| Some((at, waiting.get_mut(&new[at])?.pop()?));
        self.moved_from.extend(new_left.into_iter().filter_map(origin));
    }

    fn add(&mut self, pairs: impl IntoIterator<Item = Pair>) {
        self.pairs.extend(pairs);
        self.pairs.sort();
    }

    /// The stretches of old and new elements between the pairs.
    fn gaps(&self, lens: Pair) -> impl Iterator<Item = (Range<usize>, Range<usize>)> {
        let starts =
            iter::once((0, 0)).chain(self.pairs.iter().map(|&(old, new)| (old + 1, new + 1)));
        let gaps = starts.zip(self.pairs.iter().copied().chain([lens]));
        gaps.filter(|(start, end)| start != end)
            .map(|(start, end)| (start.0..end.0, start.1..end.1))
    }

    /// The old and the new elements that are neither paired nor moved.
    fn unsettled(&self, lens: Pair) -> (Vec<usize>, Vec<usize>) {
        let (mut old, mut new) = (vec![true; lens.0], vec![true; lens.1]);
        let moves = self.moved_from.iter().map(|(&to, &from)| (from, to));
        for (from, to) in self.pairs.iter().copied().chain(moves) {
            (old[from], new[to]) = (false, false);
        }
        let positions = |flags: Vec<bool>| (0..flags.len()).filter(|&at| flags[at]).collect();
        (positions(old), positions(new))
    }
}

fn within(sorted: &[usize], range: Range<usize>) -> &[usize] {
    &sorted[sorted.partition_point(|&at| at < range.start)
        ..sorted.partition_point(|&at| at < range.end)]
}

/// The positions of a long common subsequence. Myers' algorithm gives up on the very longest
/// before its time would grow with the square of the input.
fn common_subsequence(old: &[u64], new: &[u64]) -> Vec<Pair> {
    let mut steps = Capture::new();
    let Ok(()) = myers::diff(&mut steps, old, 0..old.len(), new, 0..new.len());
    let spans = steps.ops().iter().map(|step| step.as_tag_tuple());
    spans.filter(|span| span.0 == DiffTag::Equal).flat_map(|(_, old, new)| old.zip(new)).collect()
}
