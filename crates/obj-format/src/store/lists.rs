//! The changes to the items of a list.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use foldhash::{HashMap, HashSet};
use obj_edit::{Container, Entry, Origin, Value};
use obj_path::Segment;
use obj_path::view::{Content, Kind, NodeView};
use obj_support::stack;
use obj_text::Item;
use obj_text::serialized::entry_of;
use obj_tree::ser::{Data, Serialized};

use super::compare::{by_key, same};
use super::identity::{Extras, pair};
use super::plan::{Doubt, Planner, has_variant_tag};
use super::summary::{Summary, digest};

/// For each item of one list, the position of its counterpart in another.
type Partners = Vec<Option<usize>>;

/// The items that leave one list and arrive in another, unchanged.
#[derive(Default)]
pub(super) struct Transfers<'a> {
    /// The removed items that have more than the type knows, each with its digest.
    removed: Vec<(u64, Item<'a>)>,
    added: HashSet<u64>,
    /// The removed items that a new one equals, by their digests and with the first one last.
    moved: HashMap<u64, Vec<Item<'a>>>,
}

impl<'a> Transfers<'a> {
    /// Pairs what was removed with what was added, and says whether any item has moved.
    pub(super) fn conclude(&mut self) -> bool {
        for (digest, item) in self.removed.drain(..).rev().filter(|it| self.added.contains(&it.0)) {
            self.moved.entry(digest).or_default().push(item);
        }
        !self.moved.is_empty()
    }

    /// Notes a new item, and gives the old one that it is known to be.
    fn add(&mut self, new: &Serialized) -> Option<Item<'a>> {
        let digest = digest(new);
        self.added.insert(digest);
        self.moved.get_mut(&digest)?.pop()
    }
}

impl<'a> Planner<'_, 'a> {
    pub(super) fn elements(
        &mut self,
        list: Item<'a>,
        old: &Serialized,
        new: &Serialized,
    ) -> Result<Value<Item<'a>>, Doubt> {
        let is_tuple = new.is_tuple;
        let (written, old, new) = (Vec::from_iter(list.children()), old.children(), new.children());
        let old_summaries: Vec<_> = old.iter().map(Summary::of).collect();
        let places = places_in_file(&written, old, &old_summaries);
        // A set, for one, has an order of its own. The file then keeps its order.
        let keeps_order = places.iter().copied().eq((0..written.len()).map(Some));
        let partners = if keeps_order && old.len() == new.len() && (is_tuple || self.is_mending) {
            (0..old.len()).map(Some).collect()
        } else {
            let extras =
                |at: usize| places[at].map_or(Extras::None, |it| extras_of(written[it], &old[at]));
            let new_summaries: Vec<_> = new.iter().map(Summary::of).collect();
            pair(&old_summaries, &new_summaries, &extras).map_err(|at| {
                let step = Segment::Index(places[at].unwrap_or(at));
                self.at(step, |planner| Doubt { path: planner.path.clone() })
            })?
        };
        if let (Some(Some(place)), Some(old)) = (places.first(), old.first()) {
            self.adopt_variant_form(written[*place], Some(old));
        }

        let staying: HashSet<_> = partners.iter().flatten().collect();
        for at in (0..old.len()).filter(|at| !staying.contains(at)) {
            let item =
                places[at].map(|place| written[place]).filter(|it| has_extras(*it, &old[at]));
            self.transfers.removed.extend(item.map(|item| (old_summaries[at].digest, item)));
        }

        let mut entries = Vec::with_capacity(new.len());
        for (partner, new) in partners.into_iter().zip(new) {
            let is_unchanged = partner.is_some_and(|at| same(&old[at], new));
            let place = partner.and_then(|at| places[at]);
            let entry = match place {
                Some(place) if is_unchanged => Entry::kept(written[place]),
                Some(place) => self.at(Segment::Index(place), |planner| {
                    planner.entry(written[place], partner.map(|at| &old[at]), new)
                })?,
                // The type itself adds this item when it reads the list.
                None if is_unchanged => continue,
                None if let Some(moved) = self.transfers.add(new) => Entry::kept(moved),
                None => entry_of(&self.new_value(None, new)),
            };
            entries.push((place, entry));
        }
        if !keeps_order {
            restore_order(&mut entries, &written, &places);
        }
        let entries = entries.into_iter().map(|(_, entry)| entry).collect();
        Ok(Container::listing(Kind::Array, Some(list), entries).into())
    }
}

/// Where each old item is written. A type may sort or drop items as it reads them.
fn places_in_file(written: &[Item<'_>], old: &[Serialized], old_summaries: &[Summary]) -> Partners {
    let summaries: Vec<_> = written.iter().map(|&item| Summary::of_item(item)).collect();
    let mut in_place = summaries.iter().zip(old_summaries);
    if written.len() == old.len() && in_place.all(|(written, old)| written.agrees_with(old)) {
        return (0..old.len()).map(Some).collect();
    }
    pair(&summaries, old_summaries, &|_| Extras::None).unwrap_or_default()
}

/// Puts `entries` in the file's order with the new ones last, and adds the items that the type has
/// dropped. Each entry comes with its place in `written`.
fn restore_order<'a>(
    entries: &mut Vec<(Option<usize>, Entry<Item<'a>>)>,
    written: &[Item<'a>],
    places: &Partners,
) {
    let mut is_read = vec![false; written.len()];
    places.iter().flatten().for_each(|&place| is_read[place] = true);
    let dropped = (0..written.len()).filter(|&place| !is_read[place]);
    entries.extend(dropped.map(|place| (Some(place), Entry::kept(written[place]))));
    entries.sort_by_key(|(place, _)| place.unwrap_or(usize::MAX));
}

/// What the item `written` has beyond the `old` value that it reads as.
fn extras_of(written: Item<'_>, old: &Serialized) -> Extras {
    if !has_extras(written, old) {
        return Extras::None;
    }
    if !written.kind().is_container() {
        return Extras::OfScalar;
    }
    Extras::OfContainer { fingerprint: fingerprint(written) }
}

/// Whether `written` has a comment, a tag or a key, at any depth, that is not in `old`.
fn has_extras(written: Item<'_>, old: &Serialized) -> bool {
    let (old, has_unread_tag) = match &old.data {
        Data::Variant(content) if has_variant_tag(written, old) => (&**content, false),
        _ => (old, written.tag().is_some()),
    };
    if has_unread_tag || !written.comments().is_empty() {
        return true;
    }
    stack::level(|| match written.content() {
        Content::Array(items) => items.zip(old.children()).any(|(item, old)| has_extras(item, old)),
        Content::Object(mut members) => {
            let known = by_key(old);
            members.any(|(key, member)| {
                known.get(&*key.to_string_lossy()).is_none_or(|old| has_extras(member, old))
            })
        }
        _ => false,
    })
}

/// A hash of the data, the tags and the comments in `item`.
fn fingerprint(item: Item<'_>) -> u64 {
    let comments = item.comments();
    let scalar = (!item.kind().is_container()).then(|| item.to_json());
    let children: Vec<_> = stack::level(|| item.children().map(fingerprint).collect());
    let remarks = (comments.above, comments.before, comments.after);
    FixedState::default().hash_one((item.key(), item.tag(), remarks, scalar, children))
}
