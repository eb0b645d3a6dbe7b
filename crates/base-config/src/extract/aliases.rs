//! Merging the keys that name one field, as the layers would have merged one key.

use std::collections::BTreeMap;
use std::rc::Rc;

use obj_path::view::Kind;
use obj_support::stack;

use super::Round;
use super::item::{Data, Item};
use super::mismatch::{Cause, Mismatch, NO_FIELD, Wanted};
use super::place::Place;

impl Round<'_> {
    /// Looks at each object on the way, since a struct that is given in two halves, under its name
    /// and an alias, lacks a field before serde sees the second half.
    pub(super) fn with_aliases_merged(&self, route: &[usize]) -> Option<Item> {
        let mut place = Place::root(self.trial, &self.tree);
        for depth in 0..=route.len() {
            let mut fields = BTreeMap::<_, Vec<_>>::new();
            let field_of = place.fields();
            for (nth, member) in self.tree.at(&route[..depth]).members().iter().enumerate() {
                if let Some(field) = field_of(member.key()) {
                    fields.entry(field).or_default().push(nth);
                }
            }
            drop(field_of);
            let merged = fields.values().find_map(|keys| self.with_merged(&route[..depth], keys));
            if merged.is_some() || depth == route.len() {
                return merged;
            }
            place = place.descend(&route[depth..=depth]);
        }
        None
    }

    /// Inside what serde buffers, one name of the duplicate field clashes with itself, and the others
    /// clash with that.
    pub(super) fn with_duplicates_merged(&self, mismatch: &Mismatch) -> Option<Item> {
        let objects = self.tree.find(&mismatch.route, |item| item.members().len() > 1);
        objects.iter().take_while(|_| mismatch.is_buffered).find_map(|route| {
            let members = self.tree.at(route).members();
            let place = Place::root(self.trial, &self.tree).descend(route);
            let clashes = |first: usize, second: usize| {
                let tree =
                    self.tree.with_probe_after(route, &members[first], members[second].key());
                !self.trial.is_spent()
                    && self.trial.fails_with(&tree, &mismatch.cause)
                    && place.enter(members[second].key()).wanted != Wanted::Nothing
            };
            let first = (0..members.len()).find(|&nth| clashes(nth, nth))?;
            let names: Vec<_> = (0..members.len()).filter(|&nth| clashes(first, nth)).collect();
            self.with_merged(route, &names)
        })
    }

    /// Inside what serde buffers, an object that lacks a field may have its other half under an
    /// alias. Only once the two are whole does serde read on, and tell if they are one field.
    pub(super) fn with_halves_merged(&self, mismatch: &Mismatch, object: &[usize]) -> Option<Item> {
        (mismatch.route.len()..object.len()).rev().find_map(|depth| {
            let (parent, own) = (&object[..depth], object[depth]);
            let members = self.tree.at(parent).members();
            let place = Place::root(self.trial, &self.tree).descend(parent);
            let wanted = place.enter(members.get(own)?.key()).wanted;
            if place.enter(NO_FIELD).wanted == wanted {
                return None;
            }
            let is_alike = |&nth: &usize| {
                nth != own
                    && !self.trial.is_spent()
                    && place.enter(members[nth].key()).wanted == wanted
            };
            (0..members.len()).filter(is_alike).find_map(|other| {
                let tree = self.made_whole(self.with_merged(parent, &[own, other])?, parent);
                let find = |nth: usize| {
                    tree.at(parent).members().iter().find(|it| it.key == members[nth].key)
                };
                let (whole, gone) =
                    find(own).map(|it| (it, other)).or(find(other).map(|it| (it, own)))?;
                let cause =
                    self.trial.cause(&tree.with_probe_after(parent, whole, members[gone].key()));
                let is_one_field = matches!(cause, Some(Cause::DuplicateField(_)));
                (is_one_field && cause != self.trial.cause(&tree)).then_some(tree)
            })
        })
    }

    /// Mends text and duplicates in `tree`, for as long as nothing moves on the way to `object`.
    fn made_whole(&self, tree: Item, object: &[usize]) -> Item {
        let mut round = Round { tree, ..*self };
        while let Err(mismatch) = self.trial.run(&round.tree) {
            let repaired = match &mismatch.cause {
                Cause::DuplicateField(_) => round.with_duplicates_merged(&mismatch),
                cause => round.reread(&self.trial.culprit(&round.tree, &mismatch), cause),
            };
            let len = |tree: &Item, depth| tree.at(&object[..depth]).children().len();
            let is_alike =
                |tree: &Item| (0..=object.len()).all(|at| len(tree, at) == len(&round.tree, at));
            let Some(tree) = repaired.filter(is_alike) else { break };
            round.tree = tree;
        }
        round.tree
    }

    /// Makes one member of the two lowest of these, unless one layer has both.
    fn with_merged(&self, route: &[usize], members: &[usize]) -> Option<Item> {
        let mut members: Vec<_> =
            members.iter().map(|&nth| (self.height(route, nth), nth)).collect();
        members.sort_unstable();
        let [(low, lower), (high, higher), ..] = members[..] else { return None };
        let [one, other] = [lower, higher].map(|nth| [route, &[nth]].concat());
        let merged = (low < high).then(|| self.merged(&one, &other))??;
        let tree = self.tree.with(&other, |item| *item = Item { key: item.key.take(), ..merged });
        Some(tree.keeping(route, |nth| nth != lower))
    }

    /// What the layers would have made of two items under one key.
    fn merged(&self, one: &[usize], other: &[usize]) -> Option<Item> {
        let moved = |route: &[usize]| Item {
            moved_from: Some(Rc::new(self.path(route))),
            ..self.tree.at(route).clone()
        };
        let mut both = [one, other].map(|route| (self.stack.heights(&self.path(route)), route));
        both.sort_by_key(|(heights, _)| *heights.end());
        let [(low, lower), (high, higher)] = both;
        let kind = |route| match self.tree.at(route).data {
            Data::Object(_) => Kind::Object,
            Data::List(_) => Kind::Array,
            _ => Kind::Null,
        };
        match (kind(lower), kind(higher)) {
            (Kind::Object, Kind::Object) => {}
            // A change to one element belongs in the other list.
            (Kind::Array, Kind::Object) => return None,
            (_, Kind::Array) => return (high.start() > low.end()).then(|| moved(higher)),
            _ => return (high.end() > low.end()).then(|| moved(higher)),
        }
        let mut merged = moved(higher);
        let own = self.tree.at(higher).members();
        for (nth, member) in self.tree.at(lower).members().iter().enumerate() {
            let route = [lower, &[nth]].concat();
            match own.iter().position(|it| it.key == member.key) {
                Some(same) => {
                    let both = stack::level(|| self.merged(&route, &[higher, &[same]].concat()));
                    merged.children_mut()[same] = both?;
                }
                None => merged.children_mut().push(moved(&route)),
            }
        }
        Some(merged)
    }
}
