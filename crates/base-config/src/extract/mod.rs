//! Reading a config into a Rust type.
//!
//! Serde has no schema to look at, so the type is asked by trying it. Each round computes the config,
//! repairs what the type refuses, and looks for the fields of the variables that found no key. If it
//! finds one, the variables are laid over the files again, so that references see them too.

mod aliases;
mod blame;
mod item;
mod lenient;
mod mismatch;
mod place;
mod reread;
mod search;
mod trial;
mod variants;

use std::borrow::Cow;

use base_core::internal::digits;
use obj_path::Path;
use obj_path::internal::Size;
use obj_support::stack;
use serde::de::DeserializeOwned;
use serde_json::Value;

use self::item::{Data, Item};
use self::lenient::Notes;
use self::mismatch::{Cause, Mismatch, Wanted};
use self::place::Place;
use self::search::field_for;
use self::trial::Trial;
use crate::Result;
use crate::stack::{Choice, Stack};

/// The value at `start`, and the layers that it was read from.
pub(crate) fn extract<'s, T: DeserializeOwned>(
    mut layers: Cow<'s, Stack>,
    start: &Path,
) -> Result<(T, Cow<'s, Stack>)> {
    loop {
        // A variable that has not found its field may be all that a reference lacks.
        let value = layers.compute(start);
        let depth = value.as_ref().map_or(0, |value| Size::of(value).depth) + layers.depth();
        // Serde recurses, and so do comparing and dropping a tree.
        let read = stack::levels(depth, || -> Result<_> {
            let value = value;
            let trial = &Trial::of::<T>();
            let mut round =
                Round::new(&layers, start, value.as_ref().unwrap_or(&Value::Null), trial);
            let read = round.read::<T>();
            let choices = round.choices()?;
            if !choices.is_empty() {
                layers.to_mut().lay_again(choices);
                return Ok(None);
            }
            layers.refusal(|keys| round.wants(keys))?;
            let tree = round.tree;
            if !layers.is_finished() {
                layers.to_mut().finish()?;
            }
            // Only in a finished stack does an error know its line.
            value.or_else(|_| layers.compute(start))?;
            let round = Round { stack: &layers, start, tree, trial };
            read.map(Some).map_err(|mismatch| round.blame(mismatch).unwrap_or_else(|error| error))
        })?;
        if let Some(read) = read {
            return Ok((read, layers));
        }
    }
}

struct Round<'r> {
    stack: &'r Stack,
    /// The place of `tree` in the config.
    start: &'r Path,
    tree: Item,
    trial: &'r Trial,
}

impl<'r> Round<'r> {
    fn new(stack: &'r Stack, start: &'r Path, value: &Value, trial: &'r Trial) -> Self {
        let mut tree = Item::from(Data::of(value));
        let may_be_rounded = |item: &Item| matches!(&item.data, Data::Number(it) if it.is_f64() && it.as_f64().is_some_and(|it| it.abs() >= i64::MAX as f64));
        for route in tree.find(&[], may_be_rounded) {
            let digits = stack.node(&tree.path(start, &route)).and_then(|it| digits(&it));
            if let Some(exact) = digits.and_then(|digits| Data::number(&digits)) {
                tree.at_mut(&route).data = exact;
            }
        }
        Round { stack, start, tree, trial }
    }

    fn path(&self, route: &[usize]) -> Path {
        self.tree.path(self.start, route)
    }

    /// The highest layer that has written to a child of the item at `route`.
    fn height(&self, route: &[usize], nth: usize) -> usize {
        *self.stack.heights(&self.path(&[route, &[nth]].concat())).end()
    }

    /// Mends the tree until the type takes it, or nothing helps.
    fn read<T: DeserializeOwned>(&mut self) -> Result<T, Mismatch> {
        loop {
            let notes = Notes::default();
            let read = lenient::read(&self.tree, &notes);
            let repaired = match &read {
                _ if self.trial.is_spent() => None,
                Ok(_) => self.with_highest_flat_variant(notes.flattened.take()),
                Err(mismatch) => self.repaired(mismatch),
            };
            let Some(tree) = repaired else { return read };
            self.tree = tree;
        }
    }

    fn repaired(&self, mismatch: &Mismatch) -> Option<Item> {
        let culprit = self.trial.culprit(&self.tree, mismatch);
        let repaired = match &mismatch.cause {
            Cause::SeveralVariants => self.with_highest_variant(&culprit),
            Cause::DuplicateField(_) => self.with_duplicates_merged(mismatch),
            Cause::MissingField(_) => self.with_halves_merged(mismatch, &culprit),
            cause => self.reread(&culprit, cause),
        };
        repaired.or_else(|| self.with_aliases_merged(&mismatch.route))
    }

    /// The overrides that belong elsewhere than they lie, each with its number.
    fn choices(&self) -> Result<Vec<(usize, Choice)>> {
        let (mut choices, mut root) = (Vec::new(), None);
        for stray in self.stack.strays() {
            if stray.has_key && (!self.start.is_empty() || self.wants(stray.keys)) {
                continue;
            }
            let also = stray.has_key.then(|| stray.keys.iter().collect());
            let root = root.get_or_insert_with(|| Place::root(self.trial, &self.tree));
            let find =
                |name| field_for(root, self.start, name, stray.keys).map_err(|e| stray.locate(e));
            let mut choice = find(stray.name)?
                .filter(|fit| fit.ends_in_field || !stray.may_name_file)
                .map(|fit| Choice { path: fit.path, reads_file: false, also });
            if let (None, Some(name)) = (&choice, stray.name_of_secret) {
                choice =
                    find(name)?.map(|fit| Choice { path: fit.path, reads_file: true, also: None });
            }
            choices.extend(
                choice.filter(|it| !self.stack.has(stray.nth, it)).map(|it| (stray.nth, it)),
            );
        }
        Ok(choices)
    }

    fn wants(&self, keys: &[String]) -> bool {
        let root = Place::root(self.trial, &self.tree);
        keys.iter().fold(root, |place, key| place.enter(key)).wanted != Wanted::Nothing
    }
}
