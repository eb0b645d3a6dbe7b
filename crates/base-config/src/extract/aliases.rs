//! Merging the keys that name one field, as the layers would have merged one key.
//!
//! If one layer has `tls` and another its alias `ssl`, the config has both keys. Serde then finds a
//! duplicate field, or a missing one in whichever half it reads first.

use std::collections::BTreeMap;
use std::rc::Rc;

use obj_support::stack;

use super::Round;
use super::item::{Data, Item};
use super::mismatch::{Cause, Mismatch, NO_FIELD, Wanted};
use super::place::Place;

impl Round<'_> {
    /// The tree with two keys of one field merged, in the first object on `route` that has such.
    pub(super) fn with_aliases_merged(&self, route: &[usize]) -> Option<Item> {
        let mut place = self.place(&[]);
        for depth in 0..=route.len() {
            let object = &route[..depth];
            let fields = self.members_by_field(&place, object);
            let merged =
                fields.values().find_map(|members| self.with_lowest_two_merged(object, members));
            if merged.is_some() || depth == route.len() {
                return merged;
            }
            place = place.descend(&route[depth..=depth]);
        }
        None
    }

    /// The positions of the members of `object`, which is at `place`, by the field that they give.
    fn members_by_field(&self, place: &Place<'_>, object: &[usize]) -> BTreeMap<u64, Vec<usize>> {
        let field_of = place.field_numbers();
        let mut fields = BTreeMap::<_, Vec<_>>::new();
        for (position, member) in self.tree.at(object).members().iter().enumerate() {
            if let Some(field) = field_of(member.key()) {
                fields.entry(field).or_default().push(position);
            }
        }
        fields
    }

    /// Repairs a duplicate field inside what serde buffers, where keys cannot be probed. A key of that
    /// field gives the same error if it is there twice, and so does each of its aliases beside it.
    pub(super) fn with_duplicates_merged(&self, mismatch: &Mismatch) -> Option<Item> {
        if !mismatch.is_buffered {
            return None;
        }
        let objects = self.tree.find(&mismatch.route, |item| item.members().len() > 1);
        objects.iter().find_map(|object| {
            let (members, place) = (self.tree.at(object).members(), self.place(object));
            let clash = |first: usize, second: usize| {
                let tree =
                    self.tree.with_probe_after(object, &members[first], members[second].key());
                !self.trial.is_spent()
                    && self.trial.fails_with(&tree, &mismatch.cause)
                    && place.enter(members[second].key()).wanted != Wanted::Nothing
            };
            let first = (0..members.len()).find(|&member| clash(member, member))?;
            let aliases: Vec<_> =
                (0..members.len()).filter(|&member| clash(first, member)).collect();
            self.with_lowest_two_merged(object, &aliases)
        })
    }

    /// Repairs a missing field inside what serde buffers. The `incomplete` object, or one around it,
    /// may have its other half under an alias.
    pub(super) fn with_halves_merged(
        &self,
        mismatch: &Mismatch,
        incomplete: &[usize],
    ) -> Option<Item> {
        (mismatch.route.len()..incomplete.len()).rev().find_map(|depth| {
            let (parent, half) = (&incomplete[..depth], incomplete[depth]);
            let (members, place) = (self.tree.at(parent).members(), self.place(parent));
            let wanted = place.enter(members.get(half)?.key()).wanted;
            // In a map, all keys want the same, and none is an alias.
            if place.enter(NO_FIELD).wanted == wanted {
                return None;
            }
            let wants_the_same = |&other: &usize| {
                other != half
                    && !self.trial.is_spent()
                    && place.enter(members[other].key()).wanted == wanted
            };
            let mut others = (0..members.len()).filter(wants_the_same);
            others.find_map(|other| self.merged_if_one_field(parent, half, other))
        })
    }

    /// The tree with two members of `object` merged, if they turn out to give one field. Serde tells
    /// that only once the first of them is complete, so they are merged first and asked about after.
    fn merged_if_one_field(&self, object: &[usize], one: usize, other: usize) -> Option<Item> {
        let tree =
            self.repaired_inside(self.with_lowest_two_merged(object, &[one, other])?, object);
        let old_members = self.tree.at(object).members();
        let survivor =
            |old: usize| tree.at(object).members().iter().find(|it| it.key == old_members[old].key);
        let (merged, gone) = match survivor(one) {
            Some(merged) => (merged, other),
            None => (survivor(other)?, one),
        };
        let cause =
            self.trial.cause(&tree.with_probe_after(object, merged, old_members[gone].key()));
        let is_one_field =
            matches!(cause, Some(Cause::DuplicateField(_))) && cause != self.trial.cause(&tree);
        is_one_field.then_some(tree)
    }

    /// Repairs text and duplicates in `tree`, for as long as the route to `object` stays valid.
    fn repaired_inside(&self, tree: Item, object: &[usize]) -> Item {
        let mut round = Round { tree, ..*self };
        while let Err(mismatch) = self.trial.run(&round.tree) {
            let repaired = match &mismatch.cause {
                Cause::DuplicateField(_) => round.with_duplicates_merged(&mismatch),
                cause => round.reread(&self.trial.culprit(&round.tree, &mismatch), cause),
            };
            let len_at = |tree: &Item, depth| tree.at(&object[..depth]).children().len();
            let keeps_route = |tree: &Item| {
                (0..=object.len()).all(|depth| len_at(tree, depth) == len_at(&round.tree, depth))
            };
            let Some(tree) = repaired.filter(keeps_route) else { break };
            round.tree = tree;
        }
        round.tree
    }

    /// Makes one member of the two lowest of these `members` of `object`, unless one layer has both.
    fn with_lowest_two_merged(&self, object: &[usize], members: &[usize]) -> Option<Item> {
        let mut by_height: Vec<_> =
            members.iter().map(|&member| (self.height(object, member), member)).collect();
        by_height.sort_unstable();
        let [(lower_height, lower), (higher_height, higher), ..] = by_height[..] else {
            return None;
        };
        if lower_height == higher_height {
            return None;
        }
        let higher_route = [object, &[higher]].concat();
        let merged = self.merged(&[object, &[lower]].concat(), &higher_route)?;
        let tree =
            self.tree.with(&higher_route, |item| *item = Item { key: item.key.take(), ..merged });
        Some(tree.keeping(object, |member| member != lower))
    }

    /// What the layers would have made of two items if they had had one key; `None` if that is unclear.
    fn merged(&self, one: &[usize], other: &[usize]) -> Option<Item> {
        let mut both = [one, other].map(|route| (self.stack.heights(&self.path(route)), route));
        both.sort_by_key(|(heights, _)| *heights.end());
        let [(lower_heights, lower), (higher_heights, higher)] = both;
        let replaces = match (&self.tree.at(lower).data, &self.tree.at(higher).data) {
            (Data::Object(_), Data::Object(_)) => return self.merged_objects(lower, higher),
            // The object is a change to one element, which belongs in the other list.
            (Data::List(_), Data::Object(_)) => false,
            (_, Data::List(_)) => higher_heights.start() > lower_heights.end(),
            _ => higher_heights.end() > lower_heights.end(),
        };
        replaces.then(|| self.movable(higher))
    }

    fn merged_objects(&self, lower: &[usize], higher: &[usize]) -> Option<Item> {
        let mut merged = self.movable(higher);
        let higher_members = self.tree.at(higher).members();
        for (position, member) in self.tree.at(lower).members().iter().enumerate() {
            let route = [lower, &[position]].concat();
            match higher_members.iter().position(|it| it.key == member.key) {
                Some(same) => {
                    let both = stack::level(|| self.merged(&route, &[higher, &[same]].concat()));
                    merged.children_mut()[same] = both?;
                }
                None => merged.children_mut().push(self.movable(&route)),
            }
        }
        Some(merged)
    }

    /// A copy of the item at `route` that remembers its place in the config.
    fn movable(&self, route: &[usize]) -> Item {
        Item { moved_from: Some(Rc::new(self.path(route))), ..self.tree.at(route).clone() }
    }
}
