//! Finding the differences of two trees.

use std::marker::PhantomData;

use obj_path::view::{Content, NodeView, Str};
use obj_path::{Path, Segment};

use super::Difference;
use super::align::{Alignment, without_equal_ends};
use super::pairing::{field, origins_by};
use crate::compare::{Digests, is_same_text, pair_members, same_nuance, same_value};
use crate::depth::RECURSION_LEVELS;

enum Step<'k> {
    Member(Str<'k>),
    Element(usize),
}

/// What the two sides have one step below a pair of containers.
struct Child<'k, L, R> {
    /// The number of steps to the containers.
    depth: usize,
    step: Step<'k>,
    left: Option<L>,
    right: Option<R>,
    moved_from: Option<L>,
}

pub(super) struct Search<'l, 'k, L, R> {
    steps: Vec<Step<'k>>,
    /// The field that pairs the elements of arrays.
    key: Option<Path>,
    digests: Digests,
    /// The children that are too deep for recursion. The last is compared next.
    waiting: Vec<Child<'k, L, R>>,
    found: Vec<Difference<'l, L, R>>,
}

impl<'k, 'l: 'k, 'r: 'k, L: NodeView<'l>, R: NodeView<'r>> Search<'l, 'k, L, R> {
    pub(super) fn run(left: L, right: R, key: Option<Path>) -> Vec<Difference<'l, L, R>> {
        let (steps, digests, waiting, found) = Default::default();
        let mut search = Search { steps, key, digests, waiting, found };
        search.compare(left, right);
        search.found
    }

    fn compare(&mut self, left: L, right: R) {
        if is_same_text(left, right) {
            return;
        }
        let is_settled = match (left.content(), right.content()) {
            _ if !same_nuance(left, right) => false,
            (Content::Array(left), Content::Array(right)) => {
                match self.key.clone() {
                    Some(key) if left.clone().any(|it| field(it, &key).is_some()) => {
                        let (old, new): (Vec<_>, Vec<_>) = (left.collect(), right.collect());
                        self.compare_by_key(&old, &new, key);
                    }
                    _ => self.compare_elements(left, right),
                }
                true
            }
            (Content::Object(left), Content::Object(right)) => self.compare_members(left, right),
            _ => same_value(left, right),
        };
        if !is_settled {
            self.report(Some(left), Some(right), None);
        }
    }

    /// Gives up at a difference under a key that is not text, which no path can name.
    fn compare_members(&mut self, left: L::Members, right: R::Members) -> bool {
        let (found_before, waiting_before) = (self.found.len(), self.waiting.len());
        let is_nameable = pair_members(left, right, |key, left, right| {
            if key.as_str().is_none() {
                return left.zip(right).is_some_and(|(left, right)| same_value(left, right));
            }
            self.visit(Step::Member(key), left, right, None);
            true
        });
        if !is_nameable {
            self.found.truncate(found_before);
            self.waiting.truncate(waiting_before);
        }
        is_nameable
    }

    fn compare_elements(&mut self, left: L::Elements, right: R::Elements) {
        let (start, old, new) = without_equal_ends(left, right, self.steps.len());
        let Alignment { pairs, moved_from } = Alignment::of(&old, &new, &mut self.digests);
        let (mut next_old, mut next_new) = (0, 0);
        for (old_at, new_at) in pairs.into_iter().chain([(old.len(), new.len())]) {
            // Each index holds when the differences are applied in order, so these go from the end.
            for (nth, &removed) in old[next_old..old_at].iter().enumerate().rev() {
                self.visit(Step::Element(start + next_new + nth), Some(removed), None, None);
            }
            for (index, &added) in new.iter().enumerate().take(new_at).skip(next_new) {
                let origin = moved_from.get(&index).map(|&origin| old[origin]);
                self.visit(Step::Element(start + index), None, Some(added), origin);
            }
            if let (Some(&old), Some(&new)) = (old.get(old_at), new.get(new_at)) {
                self.visit(Step::Element(start + new_at), Some(old), Some(new), None);
            }
            (next_old, next_new) = (old_at + 1, new_at + 1);
        }
    }

    /// Order does not count. Each index holds when the differences are applied in order.
    fn compare_by_key(&mut self, old: &[L], new: &[R], key: Path) {
        let (origins, mut becomes) = (origins_by(old, new, &[key]), vec![None; old.len()]);
        origins
            .iter()
            .zip(new)
            .for_each(|(origin, &new)| origin.iter().for_each(|&at| becomes[at] = Some(new)));
        for at in (0..old.len()).filter(|&at| becomes[at].is_some()) {
            self.visit(Step::Element(at), Some(old[at]), becomes[at], None);
        }
        for at in (0..old.len()).rev().filter(|&at| becomes[at].is_none()) {
            self.visit(Step::Element(at), Some(old[at]), None, None);
        }
        for at in (0..new.len()).filter(|&at| origins[at].is_none()) {
            self.visit(Step::Element(at), None, Some(new[at]), None);
        }
    }

    fn visit(&mut self, step: Step<'k>, left: Option<L>, right: Option<R>, moved_from: Option<L>) {
        let depth = self.steps.len();
        if depth > RECURSION_LEVELS {
            return self.waiting.push(Child { depth, step, left, right, moved_from });
        }
        self.steps.push(step);
        self.compare_or_report(left, right, moved_from);
        if depth == RECURSION_LEVELS {
            self.compare_waiting();
        }
        self.steps.truncate(depth);
    }

    /// Compares the waiting children and all below them, in the order that recursion would.
    #[cold]
    fn compare_waiting(&mut self) {
        self.waiting.reverse();
        while let Some(Child { depth, step, left, right, moved_from }) = self.waiting.pop() {
            self.steps.truncate(depth);
            self.steps.push(step);
            let first_below = self.waiting.len();
            self.compare_or_report(left, right, moved_from);
            self.waiting[first_below..].reverse();
        }
    }

    #[inline]
    fn compare_or_report(&mut self, left: Option<L>, right: Option<R>, moved_from: Option<L>) {
        match (left, right) {
            (Some(left), Some(right)) => self.compare(left, right),
            _ => self.report(left, right, moved_from),
        }
    }

    fn report(&mut self, before: Option<L>, after: Option<R>, moved_from: Option<L>) {
        let segments = self.steps.iter().map(|step| match step {
            Step::Member(key) => Segment::Key(key.as_str().unwrap_or_default()),
            Step::Element(index) => Segment::Index(*index),
        });
        let path = Path::from_iter(segments);
        self.found.push(Difference { path, before, after, moved_from, tree: PhantomData });
    }
}
