//! Asking a type what it wants at one place, by putting a probe there.

use std::rc::Rc;

use super::item::{Data, Item, Route};
use super::mismatch::{Cause, Mismatch, NO_FIELD, Wanted};
use super::trial::Trial;

/// A place in a copy of the config that is arranged for the type to come to it first. The rest
/// stays, since a tag beside it may decide what is wanted.
pub(super) struct Place<'t> {
    trial: &'t Trial,
    tree: Item,
    route: Route,
    pub(super) wanted: Wanted,
    /// The names that the type has given away instead of reading the probe.
    pub(super) mentioned: Vec<&'static str>,
}

impl<'t> Place<'t> {
    pub(super) fn root(trial: &'t Trial, tree: &Item) -> Self {
        Place::ask(trial, tree.clone(), Route::new())
    }

    fn ask(trial: &'t Trial, tree: Item, route: Route) -> Self {
        let outcome = trial.run(&tree.with(&route, |item| item.data = Data::Probe));
        let is_its_doing = |cause: &Cause| {
            route.split_last().is_none_or(|(&own, parent)| {
                !trial.fails_with(&tree.keeping(parent, |nth| nth != own), cause)
            })
        };
        let (wanted, mentioned) = match outcome.map_err(|mismatch| mismatch.cause) {
            Err(Cause::Wants(wanted)) => (wanted, Vec::new()),
            Err(Cause::UnknownField(_, known) | Cause::UnknownVariant(_, known)) => {
                (Wanted::Nothing, known.into())
            }
            Err(Cause::MissingField(field)) => (Wanted::Nothing, vec![field]),
            Err(cause @ Cause::Custom(_)) if is_its_doing(&cause) => (Wanted::Untold, Vec::new()),
            _ => (Wanted::Nothing, Vec::new()),
        };
        Place { trial, tree, route, wanted, mentioned }
    }

    pub(super) fn item(&self) -> &Item {
        self.tree.at(&self.route)
    }

    pub(super) fn is_list(&self) -> bool {
        match self.wanted {
            Wanted::List | Wanted::Tuple => true,
            Wanted::Anything | Wanted::Untold => matches!(self.item().data, Data::List(_)),
            _ => false,
        }
    }

    /// The member or element under `key`, which need not exist.
    pub(super) fn enter(&self, key: &str) -> Self {
        let (item, mut nth) = (self.item(), 0);
        let is_list = self.is_list() || matches!(item.data, Data::List(_));
        let data = if let Some(index) = key.parse::<usize>().ok().filter(|_| is_list) {
            let items = if let Data::List(items) = &item.data { &items[..] } else { &[] };
            let before =
                if self.wanted == Wanted::List { &[] } else { &items[..index.min(items.len())] };
            nth = before.len();
            let own = items.get(index).cloned().unwrap_or_default();
            Data::List(Rc::new(before.iter().cloned().chain([own]).collect()))
        } else {
            let own = item.members().iter().find(|it| it.key() == key).cloned();
            let own = own.unwrap_or_else(|| Item::member(key, Data::Null));
            let is_alone = matches!(self.wanted, Wanted::Variants(_));
            let others = item.members().iter().filter(|it| !is_alone && it.key() != key);
            Data::Object(Rc::new([own].into_iter().chain(others.cloned()).collect()))
        };
        let tree = self.tree.with(&self.route, |item| item.data = data);
        Place::ask(self.trial, tree, [&self.route[..], &[nth]].concat())
    }

    /// The place of the item at `route` below this one.
    pub(super) fn descend(self, route: &[usize]) -> Self {
        route.iter().fold(self, |place, &nth| {
            let key = place.item().members().get(nth).map(Item::key);
            place.enter(key.unwrap_or(&nth.to_string()))
        })
    }

    /// Gives for a key a number that is the same for a field's name and its aliases. It gives none
    /// for a key that is no field, and inside what serde buffers.
    pub(super) fn fields(&self) -> impl Fn(&str) -> Option<u64> {
        let field = |key: &str| {
            let probe = Data::Object(Rc::new(vec![Item::member(key, Data::KeyProbe)]));
            match self.trial.run(&self.tree.with(&self.route, |item| item.data = probe)) {
                Err(Mismatch { cause: Cause::Names(field), .. }) => Some(field),
                _ => None,
            }
        };
        let unknown = field(NO_FIELD);
        let has_fields = unknown.is_some() || matches!(self.wanted, Wanted::Fields(_));
        move |key| has_fields.then(|| field(key))?.filter(|&field| Some(field) != unknown)
    }
}
