//! Finding the errors that a flattened `Option` swallows.
//!
//! If the struct in such an `Option` refuses a value or lacks a field, serde drops the error and
//! gives `None`, and the values that were given are lost. The error is of our own type, so it is
//! [seen](super::mismatch::raised_during) as it is made. An untagged enum drops errors too, and
//! rightly, so some trials are needed to tell the two apart.

use super::Round;
use super::item::{Data, Item, Route};
use super::mismatch::{Cause, Mismatch, NO_FIELD};

/// An error that has made a flattened `Option` `None`.
pub(super) struct Swallowed {
    pub(super) mismatch: Mismatch,
    /// The object with the flattened `Option`, and its member that has the fault.
    object: Route,
    member: usize,
    /// How many errors serde makes after this one while it reads the rest of the config.
    later_errors: usize,
}

impl Round<'_> {
    /// The first such error in the flattened `object`. Reading the whole tree has `raised` these.
    pub(super) fn swallowed_error(&self, object: &[usize], raised: &[Cause]) -> Option<Swallowed> {
        raised.first()?;
        let members =
            (0..self.tree.at(object).members().len()).take_while(|_| !self.trial.is_spent());
        let optional: Vec<_> = members
            .filter_map(|member| Some((member, self.errors_after_option(object, member)?)))
            .collect();
        let found = |member, later_errors, route, cause| Swallowed {
            mismatch: Mismatch { cause, route, is_buffered: false },
            object: object.into(),
            member,
            later_errors,
        };
        let bad_value = optional.iter().find_map(|&(member, later_errors)| {
            let cause = self.refusal_of(&self.tree, object, member, later_errors)?;
            let route = [object, &[member]].concat();
            let route = self.tree.find_refused_text(&route, &cause).unwrap_or(route);
            Some(found(member, later_errors, route, cause))
        });
        bad_value.or_else(|| {
            optional.iter().find_map(|&(member, later_errors)| {
                let cause = raised.iter().nth_back(later_errors)?;
                let Cause::MissingField(field) = cause else { return None };
                let is_its_own = self.is_in_same_struct(object, member, field);
                is_its_own.then(|| found(member, later_errors, object.into(), cause.clone()))
            })
        })
    }

    /// The tree with the refused text read as what its field takes, if there is such a reading.
    pub(super) fn reread_swallowed(&self, swallowed: &Swallowed) -> Option<Item> {
        let Swallowed { mismatch: Mismatch { cause, route, .. }, object, member, later_errors } =
            swallowed;
        if self.tree.at(route).is_reread || route == object {
            return None;
        }
        self.other_readings(route, cause).into_iter().find_map(|data| {
            let tree = self.tree.with(route, |item| item.reread_as(data));
            // Another text in the same member may be next.
            let is_taken =
                self.refusal_of(&tree, object, *member, *later_errors).is_none_or(|next| {
                    tree.find_refused_text(object, &next)
                        .is_some_and(|next| !next.starts_with(route))
                });
            is_taken.then_some(tree)
        })
    }

    /// If the member is read by a flattened `Option`: how many errors serde makes after it.
    fn errors_after_option(&self, object: &[usize], member: usize) -> Option<usize> {
        let probe = Item::member(self.tree.at(object).members()[member].key(), Data::Probe);
        let is_answer = |cause: &Cause| matches!(cause, Cause::Wants(_));
        // A field that drops errors by itself goes on to the second probe, which is a duplicate.
        let (outcome, raised) =
            self.trial.run_watched(&led_by(&self.tree, object, member, [&probe, &probe]));
        if outcome.is_err() || raised.iter().any(is_duplicate) {
            return None;
        }
        let later_errors = raised.iter().rev().position(is_answer)?;
        // A flattened struct picks its own keys. An untagged enum gives each variant every key, so a
        // key that is no text stops it before the probe.
        let obstacle = Item::member(NO_FIELD, Data::BoolKey);
        let (_, raised) =
            self.trial.run_watched(&led_by(&self.tree, object, member, [&obstacle, &probe]));
        raised.iter().any(is_answer).then_some(later_errors)
    }

    /// Why the `Option`'s struct refuses the member's value. It gets the member twice, so a value
    /// that it takes ends in the error for a duplicate.
    fn refusal_of(
        &self,
        tree: &Item,
        object: &[usize],
        member: usize,
        later_errors: usize,
    ) -> Option<Cause> {
        let item = &tree.at(object).members()[member];
        let probe = Item::member(item.key(), Data::Probe);
        let (_, with_probe) =
            self.trial.run_watched(&led_by(tree, object, member, [&probe, &probe]));
        let (_, raised) = self.trial.run_watched(&led_by(tree, object, member, [item, item]));
        // An enum reads only the first of the two, and then makes no error at all.
        let has_failed = raised.len() >= with_probe.len();
        raised.into_iter().nth_back(later_errors).filter(|cause| has_failed && !is_duplicate(cause))
    }

    /// Whether `field` belongs to the struct that reads the member. A probe for it then stops that
    /// struct before it sees that the member is given twice.
    fn is_in_same_struct(&self, object: &[usize], member: usize, field: &str) -> bool {
        let item = &self.tree.at(object).members()[member];
        let sees_duplicate = |key| {
            let probe = Item::member(key, Data::Probe);
            self.trial
                .run_watched(&led_by(&self.tree, object, member, [&probe, item, item]))
                .1
                .iter()
                .any(is_duplicate)
        };
        sees_duplicate(NO_FIELD) && !sees_duplicate(field)
    }
}

fn is_duplicate(cause: &Cause) -> bool {
    matches!(cause, Cause::DuplicateField(_))
}

/// A copy of `tree` in which `object` starts with `leaders`, and no longer has its own `member`.
fn led_by<const N: usize>(
    tree: &Item,
    object: &[usize],
    member: usize,
    leaders: [&Item; N],
) -> Item {
    tree.with(object, |object| {
        let members = object.children_mut();
        members.remove(member);
        members.splice(..0, leaders.map(Item::clone));
    })
}
