//! Reading a config into a Rust type.
//!
//! Serde has no schema to look at, so the loader learns about a type by trying it on changed copies
//! of the config (`trial`), with a probe in the place that it asks about (`place`).
//!
//! Each [`Round`] computes the config and then does two things:
//!
//! 1. It *repairs* what the type refuses: text that should be a number (`reread`), two keys for one
//!    field (`aliases`), two variants of one enum (`variants`). What cannot be repaired becomes an
//!    error that names the layer at fault (`blame`).
//! 2. It looks for the fields of the variables that match no key (`search`). If it finds one, the
//!    variables are applied again, so that references see them too, and a new round starts.

mod aliases;
mod blame;
mod item;
mod mismatch;
mod place;
mod privacy;
mod reread;
mod search;
mod source;
mod swallowed;
mod trial;
mod variants;

use std::borrow::Cow;

use base_core::Node;
use base_core::internal::{digits, kind};
use obj_path::Path;
use obj_path::internal::{OwnedSpelling, Size};
use obj_path::view::NodeView;
use obj_support::stack;
use serde::de::DeserializeOwned;
use serde_json::Value;

pub(crate) use self::blame::error_of;
use self::item::{Data, Item};
use self::mismatch::{Cause, Mismatch, Wanted, raised_during};
use self::place::Place;
use self::search::find_field;
use self::source::Notes;
use self::trial::Trial;
use crate::Result;
use crate::stack::{Stack, TypedPlace, Unmatched};

/// The value at `start`, and the layers that it was read from.
pub(crate) fn extract<'s, T: DeserializeOwned>(
    mut layers: Cow<'s, Stack>,
    start: &Path,
) -> Result<(T, Cow<'s, Stack>)> {
    if !layers.is_finished() {
        // This lets values find their spellings. An error may go away once the type has moved the
        // overrides, and comes again below if it does not.
        _ = layers.to_mut().finish();
    }
    loop {
        let computed = layers.compute(start);
        let depth = computed.as_ref().map_or(0, |value| Size::of(value).depth);
        // Serde recurses, and so do comparing and dropping a tree.
        let levels = depth + layers.max_override_depth();
        if let Some(value) = stack::levels(levels, || run_round(&mut layers, start, computed))? {
            return Ok((value, layers));
        }
    }
}

/// `None` if overrides have moved, so that another round is needed.
fn run_round<T: DeserializeOwned>(
    layers: &mut Cow<'_, Stack>,
    start: &Path,
    computed: Result<Value>,
) -> Result<Option<T>> {
    let trial = &Trial::of::<T>();
    // An error can wait, since a variable that has not found its field may be all that a reference lacks.
    let mut round = Round::new(layers, start, computed.as_ref().unwrap_or(&Value::Null), trial);
    let read = round.read::<T>();
    let moves = round.override_moves()?;
    if !moves.is_empty() {
        layers.to_mut().move_overrides(moves);
        return Ok(None);
    }
    layers.check_overrides(|keys| round.type_reads(keys))?;
    let tree = round.tree;
    if !layers.is_finished() {
        layers.to_mut().finish()?;
    }
    // Only in a finished stack does an error know its line.
    computed.or_else(|_| layers.compute(start))?;
    let round = Round { stack: layers, start, tree, trial };
    read.map(Some).map_err(|mismatch| round.blame(mismatch).unwrap_or_else(|error| error))
}

/// One attempt to fit the config to the type.
struct Round<'r> {
    stack: &'r Stack,
    /// The place of `tree` in the config.
    start: &'r Path,
    /// The computed config, with the repairs so far.
    tree: Item,
    trial: &'r Trial,
}

impl<'r> Round<'r> {
    fn new(stack: &'r Stack, start: &'r Path, computed: &Value, trial: &'r Trial) -> Self {
        let mut round = Round { stack, start, tree: Data::of(computed).into(), trial };
        round.restore_long_integers();
        round
    }

    /// A computed `Value` has rounded each integer past 64 bits to a float.
    fn restore_long_integers(&mut self) {
        let may_be_rounded = |item: &Item| match &item.data {
            Data::Number(number) if number.is_f64() => {
                number.as_f64().is_some_and(|float| float.abs() >= i64::MAX as f64)
            }
            _ => false,
        };
        for route in self.tree.find(&[], may_be_rounded) {
            let digits = self.stack.node(&self.path(&route)).and_then(|node| digits(&node));
            if let Some(exact) = digits.and_then(|digits| Data::number(&digits)) {
                self.tree.at_mut(&route).data = exact;
            }
        }
    }

    /// Where the item at `route` stands in the config.
    fn path(&self, route: &[usize]) -> Path {
        self.tree.path(self.start, route)
    }

    /// For each member of the object at `route`, the height of the highest layer that has written to it.
    fn member_heights(&self, route: &[usize]) -> Vec<usize> {
        (0..self.tree.at(route).members().len()).map(|member| self.height(route, member)).collect()
    }

    fn height(&self, object: &[usize], member: usize) -> usize {
        *self.stack.heights(&self.path(&[object, &[member]].concat())).end()
    }

    /// What the type wants at `route`.
    fn place(&self, route: &[usize]) -> Place<'r> {
        Place::root(self.trial, &self.tree).descend(route)
    }

    /// Repairs the tree until the type takes it, or nothing helps.
    fn read<T: DeserializeOwned>(&mut self) -> Result<T, Mismatch> {
        let mut has_spellings = false;
        loop {
            let notes = Notes::default();
            let (read, raised) = raised_during(|| source::read(&self.tree, &notes));
            // Most configs fit without their spellings, which take a lookup for each value.
            if !has_spellings && (!raised.is_empty() || self.stack.may_have_tags()) {
                has_spellings = true;
                if let Some(node) = self.stack.node(self.start) {
                    add_spellings(&mut self.tree, &node, self.stack);
                }
                continue;
            }
            let repaired = match &read {
                _ if self.trial.is_spent() => None,
                Ok(_) => self.check_flattened(&notes, &raised)?,
                Err(mismatch) => self.repair(mismatch),
            };
            let Some(tree) = repaired else { return read };
            self.tree = tree;
        }
    }

    /// Under `flatten`, serde passes over some faults in silence. This gives the repaired tree if
    /// there is one. `raised` are the errors that serde made while it read the tree.
    fn check_flattened(&self, notes: &Notes, raised: &[Cause]) -> Result<Option<Item>, Mismatch> {
        let objects = notes.flattened_objects(&self.tree);
        if let Some(swallowed) =
            objects.iter().find_map(|object| self.swallowed_error(object, raised))
        {
            return self.reread_swallowed(&swallowed).map(Some).ok_or(swallowed.mismatch);
        }
        Ok(objects.iter().find_map(|object| self.with_highest_flat_variant(object)))
    }

    fn repair(&self, mismatch: &Mismatch) -> Option<Item> {
        let culprit = self.trial.culprit(&self.tree, mismatch);
        let repaired = match &mismatch.cause {
            Cause::SeveralVariants => self.with_highest_variant(&culprit),
            Cause::DuplicateField(_) => self.with_duplicates_merged(mismatch),
            Cause::MissingField(_) => self.with_halves_merged(mismatch, &culprit),
            cause => self.reread(&culprit, cause),
        };
        repaired.or_else(|| self.with_aliases_merged(&mismatch.route))
    }

    /// The overrides for which the type has another place than the one they have, by their indices.
    fn override_moves(&self) -> Result<Vec<(usize, TypedPlace)>> {
        let (mut moves, mut root) = (Vec::new(), None);
        for unmatched in self.stack.unmatched() {
            // A type that reads only a part of the config cannot tell that a key is of no use.
            if unmatched.matches_key && (!self.start.is_empty() || self.type_reads(unmatched.keys))
            {
                continue;
            }
            let root = root.get_or_insert_with(|| self.place(&[]));
            let place = self
                .typed_place(root, &unmatched)
                .map_err(|error| unmatched.given.locate(error))?;
            let place = place.filter(|place| !self.stack.is_placed_at(unmatched.index, place));
            moves.extend(place.map(|place| (unmatched.index, place)));
        }
        Ok(moves)
    }

    /// The place below `root` that the override's name spells, with or without its `_FILE`.
    fn typed_place(
        &self,
        root: &Place<'_>,
        unmatched: &Unmatched<'_>,
    ) -> Result<Option<TypedPlace>> {
        let find = |name| find_field(root, self.start, name, unmatched.keys);
        // Only a real field keeps `_FILE` from naming a file. A map would take any key.
        let may_name_file = unmatched.given.name_of_secret().is_some();
        if let Some(found) =
            find(unmatched.name)?.filter(|found| found.ends_in_field || !may_name_file)
        {
            let ignored_key = unmatched.matches_key.then(|| unmatched.keys.iter().collect());
            return Ok(Some(TypedPlace { path: found.path, reads_file: false, ignored_key }));
        }
        let Some(name) = unmatched.secret_name else { return Ok(None) };
        Ok(find(name)?.map(|found| TypedPlace {
            path: found.path,
            reads_file: true,
            ignored_key: None,
        }))
    }

    /// Whether the type reads the value under `keys`.
    fn type_reads(&self, keys: &[String]) -> bool {
        keys.iter().fold(self.place(&[]), |place, key| place.enter(key)).wanted != Wanted::Nothing
    }
}

/// Notes on `item`, which was computed from `node`, and on all in it, how the files spell them.
fn add_spellings<'s>(item: &mut Item, node: &Node<'s>, layers: &'s Stack) {
    let Ok(origin) = node.origin() else { return };
    let written = layers.written(&origin).filter(|written| written.kind() == kind(&origin));
    // A tag of the format's own, such as `!!int`, says that the data is meant as it is.
    let mut spellings = written.filter_map(NodeView::spelling).filter(|it| it.tag == it.nuance.tag);
    // Text needs no spelling of its own, and may be a secret. A higher layer need not repeat a tag.
    let is_plain_scalar =
        matches!(item.data, Data::Null | Data::Bool(_) | Data::Number(_) | Data::Digits(_));
    item.spelling = spellings.find(|it| is_plain_scalar || it.tag.is_some()).map(|spelling| {
        let text = if is_plain_scalar { spelling.text } else { "" };
        let (notation, tag) = (spelling.notation, spelling.tag.map(Into::into));
        OwnedSpelling { notation, text: text.into(), tag, has_bare_key: false }.into()
    });
    if item.children().is_empty() {
        return;
    }
    for (index, child) in item.children_mut().iter_mut().enumerate() {
        let key = child.key.clone().unwrap_or_else(|| index.to_string().into());
        if let Some(field) = origin.field(&key) {
            stack::level(|| add_spellings(child, &field, layers));
        }
    }
}
