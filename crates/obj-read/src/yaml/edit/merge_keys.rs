//! Edits of the members that a merge key, `<<`, brings into a mapping.

use foldhash::{HashMap, HashSet};
use obj_edit::{KeptEntry, PlanStep, satisfies};
use obj_path::view::{NodeView, Str};
use obj_text::Item;
use obj_tree::{Fault, Node};

use super::YamlEditor;
use crate::splicing::{Entry, View, tree_node};

/// The members that have lost their key in the mapping that they are written in, by their addresses.
/// One that is renamed is there with what it has become.
pub(super) type LostKeys<'v, 'a> = HashMap<usize, Option<View<'v, 'a>>>;

/// What becomes of the `<<` of a mapping.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum MergeKeys {
    Keep,
    /// It would bring a key that the mapping's new value lacks.
    Remove,
}

impl<'v, 'a: 'v> YamlEditor<'v, 'a> {
    /// Notes the members of `mapping` that `steps` remove or rename, for the mappings that merge it.
    pub(super) fn note_lost_keys(&mut self, mapping: Node<'a>, steps: &[PlanStep<'v, Item<'a>>]) {
        if !mapping.tree().has_anchors() && !mapping.is_merged() {
            return;
        }
        let is_own = |item: &Item<'_>| item.as_tree_node().and_then(Node::parent) == Some(mapping);
        for old in steps.iter().filter_map(member_losing_key).filter(is_own) {
            self.lost_keys.insert(old.address(), None);
        }
        for entry in steps.iter().filter_map(member_getting_key) {
            match entry.origin.filter(is_own).map(Item::address) {
                // A member that only moves within the mapping has lost nothing.
                Some(address) if entry.new_key().is_none() => _ = self.lost_keys.remove(&address),
                Some(address) => {
                    _ = self.lost_keys.entry(address).and_modify(|it| *it = Some(entry.view()))
                }
                None => {}
            }
        }
    }

    /// A key that a `<<` brings can be removed only where it is written, or with the `<<` if the
    /// mapping `is_replaced` as a whole.
    pub(super) fn check_removals(
        &self,
        mapping: Node<'a>,
        steps: &[PlanStep<'v, Item<'a>>],
        is_replaced: bool,
    ) -> Result<MergeKeys, Fault> {
        if !mapping.hides_entries() {
            return Ok(MergeKeys::Keep);
        }
        let losers = steps.iter().filter_map(member_losing_key);
        let mut removed: HashSet<Str<'v>> = losers.map(|old| View::old(old).key()).collect();
        for entry in steps.iter().filter_map(member_getting_key) {
            removed.remove(&entry.view().key());
        }
        for merge in mapping.entries().filter(|entry| !removed.is_empty() && entry.is_merged()) {
            let is_still_brought = |member: &Node<'a>| {
                removed.contains(&View::old((*member).into()).key())
                    && !self.lost_keys.contains_key(&member.address())
            };
            match merge.merged_members()?.into_iter().find(is_still_brought) {
                Some(_) if is_replaced => return Ok(MergeKeys::Remove),
                Some(member) => {
                    let mut fault =
                        Fault::refused(mapping, "`<<` would still bring it from the key");
                    fault.key = member.key().map(String::from);
                    return Err(fault.at(merge.range().start).see(member.entry_start()));
                }
                None => {}
            }
        }
        Ok(MergeKeys::Keep)
    }

    /// Whether a mapping that inherits the member `old` needs a key of its own to have it as `new`.
    pub(super) fn needs_override(&self, old: Item<'a>, new: &'v Entry<'a>) -> bool {
        let source = match self.lost_keys.get(&old.address()) {
            Some(renamed) => *renamed,
            None => Some(self.anchors.new_value_of(tree_node(old))),
        };
        let Some(source) = source.filter(|source| source.key() == new.view().key()) else {
            return true;
        };
        // `set` writes a key even for an equal value, unless the same edit sets the anchor's.
        let is_source_edited = source.entry().is_some();
        self.anchors.is_in_copy()
            || new.moved_from.is_some()
            || !satisfies(new.view(), source)
            || (new.has_pin() && !is_source_edited)
    }
}

fn member_losing_key<'a>(step: &PlanStep<'_, Item<'a>>) -> Option<Item<'a>> {
    match *step {
        PlanStep::Remove(old) | PlanStep::Keep(KeptEntry { old, renamed: Some(_), .. }) => {
            Some(old)
        }
        _ => None,
    }
}

fn member_getting_key<'v, 'a>(step: &PlanStep<'v, Item<'a>>) -> Option<&'v Entry<'a>> {
    match *step {
        PlanStep::Add(entry) => Some(entry),
        PlanStep::Keep(kept) => kept.renamed,
        PlanStep::Remove(_) => None,
    }
}

/// The addresses of the members of `mapping` that a `<<` brings.
pub(super) fn inherited_members(mapping: Node<'_>) -> HashSet<usize> {
    let members = mapping.hides_entries().then(|| mapping.children()).into_iter().flatten();
    members.filter(|member| member.parent() != Some(mapping)).map(Node::address).collect()
}
