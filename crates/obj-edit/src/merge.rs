//! Laying a value from a file over a draft, by obj-util's rules.

use std::iter;

use obj_path::Segment;
use obj_path::view::{Kind, NodeView};
use obj_support::stack;
use obj_util::MergeOptions;
use obj_util::internal::{Meeting, Partners, meeting, removes};

use crate::reconcile::Reconciler;
use crate::{Container, Draft, Entry, Origin, Value};

struct Merge<'o> {
    options: &'o MergeOptions,
    keeps_text: bool,
}

impl<'a, N: Origin<'a>> Draft<N> {
    /// With `keeps_text`, what a replaced value shares with the new one keeps its spelling and comments.
    pub fn merge(&mut self, layer: N, options: &MergeOptions, keeps_text: bool) {
        Merge { options, keeps_text }.entry(&mut self.root, layer, 0);
    }
}

impl Merge<'_> {
    fn entry<'a, N: Origin<'a>>(&self, ours: &mut Entry<N>, theirs: N, level: usize) {
        let how = meeting(self.options, ours.view().kind(), theirs.kind(), level);
        if how == Meeting::Enter
            && let Some(container) = ours.open()
        {
            return stack::level(|| match container.kind {
                Kind::Object => self.members(container, theirs, level + 1),
                _ => self.elements(container, theirs, level + 1),
            });
        }
        let reconciles = |old: &N| self.keeps_text && how == Meeting::Replace && !old.is_alias();
        ours.is_assigned = true;
        ours.value = match ours.origin.filter(reconciles) {
            Some(old) => Reconciler::new(Entry::kept).value(old, theirs),
            None => self.arriving(theirs, level),
        };
    }

    /// Their value where we have none to merge it into. By RFC 7396, null members do not arrive.
    fn arriving<'a, N: Origin<'a>>(&self, theirs: N, level: usize) -> Value<N> {
        if meeting(self.options, Kind::Null, theirs.kind(), level) != Meeting::EnterEmpty {
            return Value::Kept(theirs);
        }
        let changed = theirs.children().filter_map(|member| {
            let value = match removes(self.options, member.kind()) {
                true => Value::Removed,
                false => stack::level(|| self.arriving(member, level + 1)),
            };
            let is_changed = !matches!(value, Value::Kept(_));
            is_changed.then(|| (member.address(), Entry { value, ..Entry::kept(member) }))
        });
        Value::changing(theirs, changed.collect(), Vec::new())
    }

    fn members<'a, N: Origin<'a>>(&self, ours: &mut Container<N>, theirs: N, level: usize) {
        for (key, member) in theirs.children().filter_map(|it| Some((it.key()?, it))) {
            if removes(self.options, member.kind()) {
                ours.remove_member(&key);
            } else if let Some(entry) = ours.member(&key) {
                self.entry(entry, member, level);
            } else {
                ours.push(Entry { value: self.arriving(member, level), ..Entry::kept(member) });
            }
        }
    }

    fn elements<'a, N: Origin<'a>>(&self, ours: &mut Container<N>, theirs: N, level: usize) {
        let found = match Partners::are_sought(self.options) {
            true => {
                let all: Vec<_> = ours.entries().collect();
                Partners::default().find(self.options, all.len(), |at| all[at], theirs)
            }
            false => Vec::new(),
        };
        for (element, partner) in theirs.children().zip(found.into_iter().chain(iter::repeat(None)))
        {
            match partner.and_then(|at| ours.child(Segment::Index(at))) {
                Some(entry) => self.entry(entry, element, level),
                None => _ = ours.push(Entry::kept(element)),
            }
        }
    }
}
