//! Keeping the highest layer's variant of an externally tagged enum. Such a variant is an object with
//! one key, so two layers that pick different variants merge into an object with two.

use super::Round;
use super::item::{Data, Item};
use super::mismatch::{Cause, NO_FIELD, Wanted};
use super::place::Place;

impl Round<'_> {
    /// The tree with only the highest member of the enum's `object`, unless one layer has two.
    pub(super) fn with_highest_variant(&self, object: &[usize]) -> Option<Item> {
        let mut by_height: Vec<_> = self.member_heights(object).into_iter().zip(0..).collect();
        by_height.sort_unstable();
        let [.., (second_height, _), (top_height, winner)] = by_height[..] else { return None };
        (top_height > second_height).then(|| self.tree.keeping(object, |member| member == winner))
    }

    /// Under `flatten`, serde takes the first variant that it meets, with no word of the others. This
    /// gives the tree without a variant in `object` that hides the one of a higher layer.
    pub(super) fn with_highest_flat_variant(&self, object: &[usize]) -> Option<Item> {
        let place = self.place(object);
        // A flattened map takes every key, so none is passed over.
        if place.enter(NO_FIELD).wanted != Wanted::Nothing {
            return None;
        }
        let heights = self.member_heights(object);
        let mut lowest = usize::MAX;
        (0..heights.len()).take_while(|_| !self.trial.is_spent()).find_map(|member| {
            lowest = lowest.min(heights[member]);
            if heights[member] == lowest || !self.is_passed_over(&place, object, member) {
                return None;
            }
            let mut lower = (0..member).filter(|&earlier| heights[earlier] < heights[member]);
            let rival = lower.find(|&earlier| self.hides(object, earlier, member))?;
            Some(self.tree.keeping(object, |it| it != rival))
        })
    }

    /// Whether the type would read the member if it came first, and does not where it stands.
    fn is_passed_over(&self, place: &Place<'_>, object: &[usize], member: usize) -> bool {
        let probed =
            self.tree.with(object, |object| object.children_mut()[member].data = Data::Probe);
        self.ignores_probe(&probed)
            && place.enter(self.tree.at(object).members()[member].key()).wanted != Wanted::Nothing
    }

    /// Whether the type passes `member` over if just `rival` comes before it.
    fn hides(&self, object: &[usize], rival: usize, member: usize) -> bool {
        let members = self.tree.at(object).members();
        let rest = self.tree.keeping(object, |it| it != rival && it != member);
        self.ignores_probe(&rest.with_probe_after(object, &members[rival], members[member].key()))
    }

    fn ignores_probe(&self, tree: &Item) -> bool {
        let (outcome, raised) = self.trial.run_watched(tree);
        outcome.is_ok() && !raised.iter().any(|cause| matches!(cause, Cause::Wants(_)))
    }
}
