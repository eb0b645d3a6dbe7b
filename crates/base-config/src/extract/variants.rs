//! Keeping the highest layer's variant of an externally tagged enum, when layers have left several.

use super::Round;
use super::item::{Data, Item};
use super::mismatch::{NO_FIELD, Wanted};
use super::place::Place;

impl Round<'_> {
    pub(super) fn with_highest_variant(&self, route: &[usize]) -> Option<Item> {
        let variants = 0..self.tree.at(route).members().len();
        let mut heights: Vec<_> = variants.map(|nth| (self.height(route, nth), nth)).collect();
        heights.sort_unstable();
        match heights[..] {
            [.., (below, _), (top, winner)] if top > below => {
                Some(self.tree.keeping(route, |nth| nth == winner))
            }
            _ => None,
        }
    }

    /// Under `flatten`, serde takes the first variant that it meets, with no word of the others.
    /// `objects` are the addresses of the objects that may have such.
    pub(super) fn with_highest_flat_variant(&self, mut objects: Vec<usize>) -> Option<Item> {
        objects.first()?;
        objects.sort_unstable();
        let is_flat =
            |it: &Item| objects.binary_search(&std::ptr::from_ref(&it.data).addr()).is_ok();
        self.tree.find(&[], is_flat).into_iter().find_map(|route| {
            let members = self.tree.at(&route).members();
            let heights: Vec<_> = (0..members.len()).map(|nth| self.height(&route, nth)).collect();
            let place = Place::root(self.trial, &self.tree).descend(&route);
            if place.enter(NO_FIELD).wanted != Wanted::Nothing {
                return None;
            }
            let mut lowest = usize::MAX;
            (0..members.len()).take_while(|_| !self.trial.is_spent()).find_map(|nth| {
                lowest = lowest.min(heights[nth]);
                let probed = (heights[nth] > lowest).then(|| {
                    self.tree.with(&route, |it| it.children_mut()[nth].data = Data::Probe)
                })?;
                let is_passed_over = self.trial.run(&probed).is_ok()
                    && place.enter(members[nth].key()).wanted != Wanted::Nothing;
                let lower = |&it: &usize| is_passed_over && heights[it] < heights[nth];
                let is_rival = |&rival: &usize| {
                    let rest = self.tree.keeping(&route, |it| it != rival && it != nth);
                    self.trial
                        .run(&rest.with_probe_after(&route, &members[rival], members[nth].key()))
                        .is_ok()
                };
                let rival = (0..nth).filter(lower).find(is_rival)?;
                Some(self.tree.keeping(&route, |it| it != rival))
            })
        })
    }
}
