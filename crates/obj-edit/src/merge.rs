//! Laying a value from a file over a draft, by the rules of obj-util's merge.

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
    fn entry<'a, N: Origin<'a>>(&self, target: &mut Entry<N>, layer: N, level: usize) {
        let how = meeting(self.options, target.view().kind(), layer.kind(), level);
        if how == Meeting::Enter
            && let Some(container) = target.open()
        {
            return stack::level(|| match container.kind {
                Kind::Object => self.members(container, layer, level + 1),
                _ => self.elements(container, layer, level + 1),
            });
        }
        let reconciles = |old: &N| self.keeps_text && how == Meeting::Replace && !old.is_alias();
        target.assign(match target.origin.filter(reconciles) {
            Some(old) => Reconciler::new(Entry::kept).value(old, layer),
            None => self.added_value(layer, level),
        });
    }

    /// The value of `layer` where the target has none to merge it into. RFC 7396 drops its null members.
    fn added_value<'a, N: Origin<'a>>(&self, layer: N, level: usize) -> Value<N> {
        if meeting(self.options, Kind::Null, layer.kind(), level) != Meeting::EnterEmpty {
            return Value::Kept(layer);
        }
        let changed = layer.children().filter_map(|member| {
            let value = match removes(self.options, member.kind()) {
                true => Value::Removed,
                false => stack::level(|| self.added_value(member, level + 1)),
            };
            let is_changed = !matches!(value, Value::Kept(_));
            is_changed.then(|| (member.address(), Entry { value, ..Entry::kept(member) }))
        });
        Value::changing(layer, changed.collect(), Vec::new())
    }

    fn members<'a, N: Origin<'a>>(&self, target: &mut Container<N>, layer: N, level: usize) {
        for (key, member) in layer.children().filter_map(|it| Some((it.key()?, it))) {
            if removes(self.options, member.kind()) {
                target.remove_member(&key);
            } else if let Some(entry) = target.member(&key) {
                self.entry(entry, member, level);
            } else {
                target
                    .push(Entry { value: self.added_value(member, level), ..Entry::kept(member) });
            }
        }
    }

    fn elements<'a, N: Origin<'a>>(&self, target: &mut Container<N>, layer: N, level: usize) {
        let found = match Partners::are_sought(self.options) {
            true => {
                let all: Vec<_> = target.entries().collect();
                Partners::default().find(self.options, all.len(), |at| all[at], layer)
            }
            false => Vec::new(),
        };
        for (element, partner) in layer.children().zip(found.into_iter().chain(iter::repeat(None)))
        {
            match partner.and_then(|at| target.child(Segment::Index(at))) {
                Some(entry) => self.entry(entry, element, level),
                None => _ = target.push(Entry::kept(element)),
            }
        }
    }
}
