//! Trying a type on changed copies of the config, to find the value that it refuses.
//!
//! Under `flatten` and in most kinds of enum, serde buffers a whole object and reads it later. Its
//! errors then name no place.

use std::cell::Cell;

use serde::de::DeserializeOwned;

use super::item::{Data, Item, Route};
use super::lenient::{self, Notes};
use super::mismatch::{Cause, Mismatch, NO_FIELD};

pub(super) type Outcome = Result<(), Mismatch>;

/// The most items that the trials of one round may read.
pub(super) const MOST_WORK: usize = 50_000_000;

pub(super) struct Trial {
    read: fn(&Item, &Notes) -> Outcome,
    work: Cell<usize>,
}

impl Trial {
    pub(super) fn of<T: DeserializeOwned>() -> Self {
        Trial { read: |tree, notes| lenient::read::<T>(tree, notes).map(drop), work: Cell::new(0) }
    }

    pub(super) fn run(&self, tree: &Item) -> Outcome {
        let notes = Notes::default();
        let outcome = (self.read)(tree, &notes);
        self.work.update(|work| work + notes.items.get());
        outcome
    }

    pub(super) fn is_spent(&self) -> bool {
        self.work.get() > MOST_WORK
    }

    pub(super) fn cause(&self, tree: &Item) -> Option<Cause> {
        self.run(tree).err().map(|mismatch| mismatch.cause)
    }

    pub(super) fn fails_with(&self, tree: &Item, cause: &Cause) -> bool {
        self.cause(tree).as_ref() == Some(cause)
    }

    /// The item that is at fault. For a missing field, that is its object.
    pub(super) fn culprit(&self, tree: &Item, mismatch: &Mismatch) -> Route {
        let Mismatch { cause, route, is_buffered } = mismatch;
        let found = match *cause {
            _ if !is_buffered => Some(route.clone()),
            Cause::MissingField(field) => {
                Some(self.lacking(tree, mismatch, field).unwrap_or_else(|| route.clone()))
            }
            Cause::Unexpected { address: Some(address), .. } => {
                let is_it = |it: &Item| matches!(&it.data, Data::Text(text) if text.as_ptr().addr() == address);
                tree.find(route, is_it).pop()
            }
            _ => None,
        };
        found.unwrap_or_else(|| self.narrow(tree.clone(), mismatch))
    }

    /// The object in which this key, and not just any key, changes the outcome.
    fn lacking(&self, tree: &Item, mismatch: &Mismatch, field: &str) -> Option<Route> {
        let lacks = |it: &Item| {
            matches!(it.data, Data::Object(_)) && it.members().iter().all(|it| it.key() != field)
        };
        let objects = tree.find(&mismatch.route, lacks).into_iter();
        objects.take_while(|_| !self.is_spent()).find(|route| {
            let with = |key| {
                let add = |it: &mut Item| it.children_mut().push(Item::member(key, Data::Null));
                self.cause(&tree.with(route, add))
            };
            match with(field) {
                Some(Cause::UnknownField(..)) => false,
                cause => cause.as_ref() != Some(&mismatch.cause) && cause != with(NO_FIELD),
            }
        })
    }

    /// Goes down for as long as the error depends on what is inside.
    fn narrow(&self, mut tree: Item, Mismatch { cause, route, .. }: &Mismatch) -> Route {
        // `tree` loses what the error can do without, so the culprit has two routes.
        let (mut found, mut at) = (route.clone(), route.clone());
        loop {
            let fails =
                |keeps: &dyn Fn(usize) -> bool| self.fails_with(&tree.keeping(&at, keeps), cause);
            let len = tree.at(&at).children().len();
            if len == 0 || self.is_spent() || fails(&|_| false) {
                return found;
            }
            let mut kept: Vec<_> = (0..len).collect();
            let next = if let Data::List(_) = tree.at(&at).data {
                // In a tuple an element cannot move, so a list is only cut short.
                let last = kept[..len - 1].partition_point(|&last| !fails(&|nth| nth <= last));
                if last + 1 == len && matches!(*cause, Cause::Length(found, _) if found == len) {
                    return found;
                }
                kept.truncate(last + 1);
                last
            } else {
                for chunk in (0..=len.ilog2()).rev().map(|power| 1 << power) {
                    for start in (0..kept.len()).step_by(chunk).rev() {
                        let mut fewer = kept.clone();
                        fewer.drain(start..kept.len().min(start + chunk));
                        let keeps = |nth| fewer.binary_search(&nth).is_ok();
                        if !fewer.is_empty() && !self.is_spent() && fails(&keeps) {
                            kept = fewer;
                        }
                    }
                }
                self.read_last(&tree.keeping(&at, |nth| kept.binary_search(&nth).is_ok()), &at)
            };
            tree = tree.keeping(&at, |nth| kept.binary_search(&nth).is_ok());
            found.push(kept[next]);
            at.push(next);
        }
    }

    /// Beside the culprit, an error needs what is read before it, such as a tag. Of two members,
    /// the one that is read first decides the outcome when both are gone.
    fn read_last(&self, tree: &Item, at: &[usize]) -> usize {
        let without = |gone: [usize; 2]| self.cause(&tree.keeping(at, |nth| !gone.contains(&nth)));
        let members = (1..tree.at(at).children().len()).take_while(|_| !self.is_spent());
        members.fold(
            0,
            |last, next| {
                if without([last, next]) == without([last, last]) { next } else { last }
            },
        )
    }
}
