//! Trying a type on changed copies of the config, to find the value that it refuses.
//!
//! Under `flatten` and in most kinds of enum, serde buffers a whole object and reads it later. Its
//! errors then name no place, so the place is found by taking parts away until the error changes.

use std::cell::Cell;

use serde::de::DeserializeOwned;

use super::item::{Data, Item, Route};
use super::mismatch::{Cause, Mismatch, NO_FIELD, raised_during};
use super::source::{self, Notes};

pub(super) type Outcome = Result<(), Mismatch>;

/// The most values that the trials of one round may read.
pub(super) const MAX_VALUES_READ: usize = 50_000_000;

/// A type to try, with its generic parameter erased.
pub(super) struct Trial {
    read: fn(&Item, &Notes) -> Outcome,
    values_read: Cell<usize>,
}

impl Trial {
    pub(super) fn of<T: DeserializeOwned>() -> Self {
        Trial {
            read: |tree, notes| source::read::<T>(tree, notes).map(drop),
            values_read: Cell::new(0),
        }
    }

    pub(super) fn run(&self, tree: &Item) -> Outcome {
        let notes = Notes::default();
        let outcome = (self.read)(tree, &notes);
        self.values_read.update(|count| count + notes.values_read.get());
        outcome
    }

    /// Also gives every error that was made on the way, whether or not serde passed it up.
    pub(super) fn run_watched(&self, tree: &Item) -> (Outcome, Vec<Cause>) {
        raised_during(|| self.run(tree))
    }

    /// Whether the trials have passed their limit. Every search then gives up.
    pub(super) fn is_spent(&self) -> bool {
        self.values_read.get() > MAX_VALUES_READ
    }

    /// Why the type refuses `tree`, if it does.
    pub(super) fn cause(&self, tree: &Item) -> Option<Cause> {
        self.run(tree).err().map(|mismatch| mismatch.cause)
    }

    pub(super) fn fails_with(&self, tree: &Item, cause: &Cause) -> bool {
        self.cause(tree).as_ref() == Some(cause)
    }

    /// The item that is at fault. For a missing field, that is its object.
    pub(super) fn culprit(&self, tree: &Item, mismatch: &Mismatch) -> Route {
        let Mismatch { cause, route, is_buffered } = mismatch;
        if !is_buffered {
            return route.clone();
        }
        if let Cause::MissingField(field) = cause {
            return self.object_lacking(tree, mismatch, field).unwrap_or_else(|| route.clone());
        }
        tree.find_refused_text(route, cause)
            .unwrap_or_else(|| self.narrow_down(tree.clone(), mismatch))
    }

    /// The object in which adding `field`, and not just any key, changes the outcome.
    fn object_lacking(&self, tree: &Item, mismatch: &Mismatch, field: &str) -> Option<Route> {
        let lacks_field = |item: &Item| {
            matches!(item.data, Data::Object(_))
                && item.members().iter().all(|it| it.key() != field)
        };
        let objects = tree.find(&mismatch.route, lacks_field).into_iter();
        objects.take_while(|_| !self.is_spent()).find(|object| {
            let cause_with = |key| {
                let add =
                    |object: &mut Item| object.children_mut().push(Item::member(key, Data::Null));
                self.cause(&tree.with(object, add))
            };
            match cause_with(field) {
                Some(Cause::UnknownField(..)) => false,
                cause => cause.as_ref() != Some(&mismatch.cause) && cause != cause_with(NO_FIELD),
            }
        })
    }

    /// Goes down from the buffered item for as long as the error depends on what is inside.
    fn narrow_down(&self, mut tree: Item, Mismatch { cause, route, .. }: &Mismatch) -> Route {
        // `tree` loses what the error can do without, so the culprit has a route in each tree.
        let (mut in_whole, mut in_reduced) = (route.clone(), route.clone());
        loop {
            let container = tree.at(&in_reduced);
            let len = container.children().len();
            let fails_keeping = |keeps: &dyn Fn(usize) -> bool| {
                self.fails_with(&tree.keeping(&in_reduced, keeps), cause)
            };
            if len == 0 || self.is_spent() || fails_keeping(&|_| false) {
                return in_whole;
            }
            let is_list = matches!(container.data, Data::List(_));
            let kept = if is_list {
                shortest_failing_start(len, fails_keeping)
            } else {
                self.fewest_failing_members(len, fails_keeping)
            };
            if is_list
                && kept.len() == len
                && matches!(*cause, Cause::Length(found, _) if found == len)
            {
                return in_whole;
            }
            tree = tree.keeping(&in_reduced, |child| kept.binary_search(&child).is_ok());
            let next =
                if is_list { kept.len() - 1 } else { self.member_read_last(&tree, &in_reduced) };
            in_whole.push(kept[next]);
            in_reduced.push(next);
        }
    }

    /// A small set of an object's `len` members with which it still fails. Ever smaller runs of
    /// members are left out for as long as it does.
    fn fewest_failing_members(
        &self,
        len: usize,
        fails_keeping: impl Fn(&dyn Fn(usize) -> bool) -> bool,
    ) -> Vec<usize> {
        let mut kept: Vec<_> = (0..len).collect();
        for run in (0..=len.ilog2()).rev().map(|power| 1 << power) {
            for start in (0..kept.len()).step_by(run).rev() {
                let mut fewer = kept.clone();
                fewer.drain(start..kept.len().min(start + run));
                let keeps = |member| fewer.binary_search(&member).is_ok();
                if !fewer.is_empty() && !self.is_spent() && fails_keeping(&keeps) {
                    kept = fewer;
                }
            }
        }
        kept
    }

    /// Besides the culprit, an error needs the members that are read before it, such as a tag. So the
    /// culprit is the one that is read last. Of two members, the one that is read first decides the
    /// outcome when both are gone.
    fn member_read_last(&self, tree: &Item, object: &[usize]) -> usize {
        let cause_without =
            |gone: &[usize]| self.cause(&tree.keeping(object, |member| !gone.contains(&member)));
        let mut last = 0;
        for next in (1..tree.at(object).children().len()).take_while(|_| !self.is_spent()) {
            if cause_without(&[last, next]) == cause_without(&[last]) {
                last = next;
            }
        }
        last
    }
}

/// The positions of the fewest first elements, of `len`, with which a list still fails. The list is
/// only cut short, since in a tuple an element cannot move.
fn shortest_failing_start(
    len: usize,
    fails_keeping: impl Fn(&dyn Fn(usize) -> bool) -> bool,
) -> Vec<usize> {
    let mut kept: Vec<_> = (0..len).collect();
    let last = kept[..len - 1].partition_point(|&last| !fails_keeping(&|element| element <= last));
    kept.truncate(last + 1);
    kept
}
