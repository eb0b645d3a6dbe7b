//! Asking a type what it wants at one place, by putting a probe there.

use std::rc::Rc;

use super::item::{Data, Item, Route};
use super::mismatch::{Cause, Mismatch, NO_FIELD, Wanted};
use super::trial::Trial;

/// A place in a copy of the config that is arranged for the type to come to it first. The rest of
/// the config stays, since a tag beside the place may decide what is wanted there.
pub(super) struct Place<'t> {
    trial: &'t Trial,
    tree: Item,
    route: Route,
    pub(super) wanted: Wanted,
    /// If the type did not read the probe: the fields or variants that its error named.
    pub(super) names_in_error: Vec<&'static str>,
}

impl<'t> Place<'t> {
    pub(super) fn root(trial: &'t Trial, tree: &Item) -> Self {
        Place::ask(trial, tree.clone(), Route::new())
    }

    fn ask(trial: &'t Trial, tree: Item, route: Route) -> Self {
        let (outcome, raised) =
            trial.run_watched(&tree.with(&route, |item| item.data = Data::Probe));
        let is_caused_here = |cause: &Cause| {
            route.split_last().is_none_or(|(&own, parent)| {
                !trial.fails_with(&tree.keeping(parent, |child| child != own), cause)
            })
        };
        let (wanted, names_in_error) = match outcome.map_err(|mismatch| mismatch.cause) {
            Err(Cause::Wants(wanted)) => (wanted, Vec::new()),
            Err(Cause::UnknownField(_, known) | Cause::UnknownVariant(_, known)) => {
                (Wanted::Nothing, known.into())
            }
            Err(Cause::MissingField(field)) => (Wanted::Nothing, vec![field]),
            Err(cause @ Cause::Custom(_)) if is_caused_here(&cause) => {
                (Wanted::Undisclosed, Vec::new())
            }
            Err(_) => (Wanted::Nothing, Vec::new()),
            // A flattened `Option` reads the probe, and then drops the error that answers it.
            Ok(()) => (
                raised.into_iter().find_map(Cause::into_wanted).unwrap_or(Wanted::Nothing),
                Vec::new(),
            ),
        };
        Place { trial, tree, route, wanted, names_in_error }
    }

    /// What the config has here.
    pub(super) fn item(&self) -> &Item {
        self.tree.at(&self.route)
    }

    pub(super) fn is_list(&self) -> bool {
        match self.wanted {
            Wanted::List | Wanted::Tuple => true,
            Wanted::Anything | Wanted::Undisclosed => matches!(self.item().data, Data::List(_)),
            _ => false,
        }
    }

    /// The place of the member or the element under `key`, which need not exist.
    pub(super) fn enter(&self, key: &str) -> Self {
        let is_list = self.is_list() || matches!(self.item().data, Data::List(_));
        let (data, position) = match key.parse().ok().filter(|_| is_list) {
            Some(index) => self.list_ending_at(index),
            None => (self.object_starting_at(key), 0),
        };
        let tree = self.tree.with(&self.route, |item| item.data = data);
        Place::ask(self.trial, tree, [&self.route[..], &[position]].concat())
    }

    /// This list up to the element at `index`, and that element's position in it. The elements before
    /// it are left out, unless they may be those of a tuple.
    fn list_ending_at(&self, index: usize) -> (Data, usize) {
        let elements =
            if let Data::List(elements) = &self.item().data { &elements[..] } else { &[] };
        let before =
            if self.wanted == Wanted::List { &[] } else { &elements[..index.min(elements.len())] };
        let own = elements.get(index).cloned().unwrap_or_default();
        (Data::List(Rc::new(before.iter().cloned().chain([own]).collect())), before.len())
    }

    /// This object with the member `key` first. A variant must be its only member.
    fn object_starting_at(&self, key: &str) -> Data {
        let members = self.item().members();
        let own = members.iter().find(|member| member.key() == key).cloned();
        let own = own.unwrap_or_else(|| Item::member(key, Data::Null));
        let is_variant = matches!(self.wanted, Wanted::Variants(_));
        let others = members.iter().filter(|member| !is_variant && member.key() != key);
        Data::Object(Rc::new([own].into_iter().chain(others.cloned()).collect()))
    }

    /// The place of the item at `route` below this one.
    pub(super) fn descend(self, route: &[usize]) -> Self {
        route.iter().fold(self, |place, &position| {
            let key = place.item().members().get(position).map(Item::key);
            place.enter(key.unwrap_or(&position.to_string()))
        })
    }

    /// A function that gives one number for a field's name and its aliases. It gives `None` for a key
    /// that is no field, and for every key inside what serde buffers.
    pub(super) fn field_numbers(&self) -> impl Fn(&str) -> Option<u64> {
        let ask = |key: &str| {
            let probe = Data::Object(Rc::new(vec![Item::member(key, Data::KeyProbe)]));
            match self.trial.run(&self.tree.with(&self.route, |item| item.data = probe)) {
                Err(Mismatch { cause: Cause::NamesField(number), .. }) => Some(number),
                _ => None,
            }
        };
        // All keys that a struct ignores share a number too.
        let ignored = ask(NO_FIELD);
        let has_fields = ignored.is_some() || matches!(self.wanted, Wanted::Fields(_));
        move |key| has_fields.then(|| ask(key))?.filter(|&number| Some(number) != ignored)
    }
}
