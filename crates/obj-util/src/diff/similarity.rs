//! How alike two changed elements are: by the leaves that they share.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::ops::Range;

use foldhash::{HashMap, HashSet};
use obj_path::view::{Content, NodeView};

use crate::compare::Digests;

/// A record's top levels tell it from its neighbours, so the rest is not read.
const MOST_NODES_READ: usize = 128;

/// A leaf that more old records have says nothing about which of them a new one was.
const MOST_HOLDERS: usize = 8;

/// The digests of an element's leaves with their paths, sorted. A scalar has none.
pub(super) struct Leaves(Vec<u64>);

impl Leaves {
    pub(super) fn of<'a>(element: impl NodeView<'a>, digests: &mut Digests) -> Self {
        let (mut leaves, mut room) = (Vec::new(), MOST_NODES_READ);
        let mut pending: VecDeque<_> =
            (!element.is_empty()).then_some((0, element)).into_iter().collect();
        while let Some((path, node)) = pending.pop_front() {
            let before = pending.len();
            match node.content() {
                // Not by index, which an insertion would shift.
                Content::Array(items) => pending.extend(items.take(room).map(|item| (path, item))),
                Content::Object(members) => pending
                    .extend(members.take(room).map(|(key, value)| (digests.mix(key, path), value))),
                _ => {
                    let value = digests.of(node);
                    leaves.push(digests.mix(path, value));
                }
            }
            room -= pending.len() - before;
        }
        leaves.sort_unstable();
        leaves.dedup();
        Leaves(leaves)
    }

    fn shared_with(&self, other: &Leaves) -> usize {
        self.0.iter().filter(|leaf| other.0.binary_search(leaf).is_ok()).count()
    }
}

/// The elements that have no equal on the other side, by position.
pub(super) struct Records {
    old: HashMap<usize, Leaves>,
    new: HashMap<usize, Leaves>,
}

pub(super) struct Match {
    pub(super) old: usize,
    pub(super) new: usize,
    /// Whether no equal elements lie between the two.
    pub(super) is_in_gap: bool,
    /// Whether they share half their leaves, which is enough to take one for the other anywhere.
    pub(super) is_close: bool,
}

impl Records {
    pub(super) fn new(old: HashMap<usize, Leaves>, new: HashMap<usize, Leaves>) -> Self {
        Records { old, new }
    }

    /// Whether pairing the two would list more differences than removing one and adding the other.
    pub(super) fn are_unrelated(&self, (old, new): (usize, usize)) -> bool {
        let (old, new) = (&self.old[&old], &self.new[&new]);
        old.0.len().max(new.0.len()) > 2 + old.shared_with(new)
            && 2 * old.shared_with(new) < old.0.len().min(new.0.len())
    }

    /// Matches records one to one, those that share the most leaves first.
    pub(super) fn best_matches(&self, gaps: &[(Range<usize>, Range<usize>)]) -> Vec<Match> {
        let mut holders = HashMap::<u64, Vec<usize>>::default();
        for (&at, leaves) in &self.old {
            leaves.0.iter().for_each(|&leaf| holders.entry(leaf).or_default().push(at));
        }
        let mut candidates = Vec::new();
        for (old_gap, new_gap) in gaps {
            for (new, leaves) in new_gap.clone().filter_map(|at| Some((at, self.new.get(&at)?))) {
                let rare = leaves.0.iter().filter_map(|leaf| holders.get(leaf));
                let mut olds: Vec<usize> =
                    rare.filter(|all| all.len() <= MOST_HOLDERS).flatten().copied().collect();
                olds.sort_unstable();
                let mut ranked: Vec<_> = olds
                    .chunk_by(PartialEq::eq)
                    .map(|votes| {
                        let (old, is_in_gap) = (votes[0], old_gap.contains(&votes[0]));
                        let distance = (old + new_gap.start).abs_diff(new + old_gap.start);
                        (Reverse(votes.len()), !is_in_gap, distance, old)
                    })
                    .collect();
                ranked.sort_unstable();
                candidates.extend(ranked.into_iter().take(MOST_HOLDERS).filter_map(
                    |(_, is_outside, distance, old)| {
                        let (shared, before) =
                            (leaves.shared_with(&self.old[&old]), self.old[&old].0.len());
                        let is_close = 2 * shared >= leaves.0.len().max(before);
                        let is_in_gap = !is_outside;
                        (is_close || (is_in_gap && !self.are_unrelated((old, new)))).then_some((
                            (Reverse(shared), is_outside, distance, new, old),
                            Match { old, new, is_in_gap, is_close },
                        ))
                    },
                ));
            }
        }
        candidates.sort_unstable_by_key(|(rank, _)| *rank);
        let (mut old_taken, mut new_taken) = (HashSet::default(), HashSet::default());
        let is_free = |found: &Match| {
            !new_taken.contains(&found.new)
                && old_taken.insert(found.old)
                && new_taken.insert(found.new)
        };
        candidates.into_iter().map(|(_, found)| found).filter(is_free).collect()
    }
}
