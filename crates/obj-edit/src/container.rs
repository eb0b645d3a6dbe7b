//! An array or an object that steps have gone into.

use std::mem;
use std::ops::Range;

use foldhash::HashMap;
use obj_path::internal::OwnedSpelling;
use obj_path::view::{Kind, Str};
use obj_path::{Segment, Shape};
use obj_support::stack;

use crate::order::Order;
use crate::{Entry, Origin, Value, View};

/// After so many searches through its entries, a container lists them all and makes an index.
const MOST_SEARCHES: usize = 12;

/// It starts out with only what differs from `base`, so a change to a long array costs no memory.
#[derive(Debug)]
pub struct Container<N> {
    pub(crate) kind: Kind,
    /// The container in a file that this one goes on from.
    pub(crate) base: Option<N>,
    /// What stands in the place of some children of `base`, by their addresses, ascending. The others
    /// are there as they were. `None` if only the `listed` ones are.
    pub(crate) changed: Option<Vec<(usize, Entry<N>)>>,
    /// They follow those of `base`.
    listed: Vec<Entry<N>>,
    index: Index,
    /// How a container with no `base` is to be written, if it has a tag or a bare key.
    pub(crate) spelling: Option<Box<OwnedSpelling>>,
}

#[derive(Clone, Debug)]
enum Index {
    /// There is none yet, after so many searches.
    Searched(usize),
    Names(HashMap<Box<[u8]>, usize>),
    Order(Order),
}

/// Where an entry is kept, until the next search.
#[derive(Clone, Copy)]
pub(crate) enum Slot {
    Changed(usize),
    Listed(usize),
}

impl<N: Clone> Clone for Container<N> {
    fn clone(&self) -> Self {
        let (changed, listed) = stack::level(|| (self.changed.clone(), self.listed.clone()));
        let (base, index) = (self.base.clone(), self.index.clone());
        Container { kind: self.kind, base, changed, listed, index, spelling: self.spelling.clone() }
    }
}

impl<'a, N: Origin<'a>> Container<N> {
    /// Just these entries, in the place of those of `base`.
    pub fn listing(kind: Kind, base: Option<N>, listed: Vec<Entry<N>>) -> Self {
        Container { kind, base, changed: None, listed, index: Index::Searched(0), spelling: None }
    }

    /// `base` with some children `changed`, each given by its address, and others `appended`.
    pub fn changing(base: N, mut changed: Vec<(usize, Entry<N>)>, appended: Vec<Entry<N>>) -> Self {
        changed.sort_by_key(|&(address, _)| address);
        changed.shrink_to_fit();
        Container { changed: Some(changed), ..Self::listing(base.kind(), Some(base), appended) }
    }

    pub(crate) fn into_touched(self) -> impl Iterator<Item = Entry<N>> {
        self.changed.into_iter().flatten().map(|(_, entry)| entry).chain(self.listed)
    }

    pub(crate) fn shape(&self) -> Shape {
        match (self.kind, &self.index) {
            (Kind::Object, _) => Shape::Object,
            (_, Index::Order(order)) => Shape::Array(order.len()),
            _ => Shape::Array(self.entries().count()),
        }
    }

    pub(crate) fn entries<'v>(&'v self) -> Entries<'v, 'a, N> {
        let old = self.base.filter(|_| self.changed.is_some()).map(N::children);
        Entries { container: self, old, listed: self.listed() }
    }

    /// The entries that follow those of `base`.
    pub(crate) fn listed(&self) -> Listed<'_, N> {
        let (run, runs) = match &self.index {
            Index::Order(order) => (0..0, order.runs()),
            _ => (0..self.listed.len(), Vec::new()),
        };
        Listed { all: &self.listed, run, runs: runs.into_iter() }
    }

    /// Every entry that the draft holds here.
    pub(crate) fn touched(&self) -> impl Iterator<Item = &Entry<N>> {
        self.changed.iter().flatten().map(|(_, entry)| entry).chain(&self.listed)
    }

    /// What stands in the place of the child `old` of `base`, unless that is there as it was.
    pub(crate) fn in_place_of(&self, old: N) -> Option<&Entry<N>> {
        let changed = self.changed.as_ref()?;
        Some(&changed[changed.binary_search_by_key(&old.address(), |it| it.0).ok()?].1)
    }

    /// The entries that may differ from those of `base`, each with its old self, if all the entries
    /// of `base` are still in their places, with their keys, and there are no others.
    pub fn changed_in_place(&self) -> Option<impl Iterator<Item = (N, &Entry<N>)>> {
        let stays = |(address, entry): &(usize, Entry<N>)| {
            let is_old = entry.origin.is_some_and(|old| old.address() == *address);
            is_old && !entry.is_removed() && entry.key.is_none() && entry.comment.is_none()
        };
        let changed = self.changed.as_ref().filter(|_| self.listed.is_empty())?;
        let pairs = changed.iter().filter_map(|(_, entry)| Some((entry.origin?, entry)));
        changed.iter().all(stays).then_some(pairs)
    }

    pub fn child(&mut self, segment: Segment<'_>) -> Option<&mut Entry<N>> {
        self.find(segment).map(|slot| self.at(slot))
    }

    pub(crate) fn member(&mut self, key: &Str<'_>) -> Option<&mut Entry<N>> {
        self.find_member(key).map(|slot| self.at(slot))
    }

    /// The child at `segment`, which is made as null if it is missing.
    pub fn child_or_insert(&mut self, segment: Segment<'_>) -> &mut Entry<N> {
        match self.find(segment) {
            Some(slot) => self.at(slot),
            None => self.insert(segment, Entry::null()),
        }
    }

    /// Adds a member whose key is free, or an element at the end.
    pub(crate) fn push(&mut self, entry: Entry<N>) -> &mut Entry<N> {
        match &mut self.index {
            Index::Searched(_) => {}
            Index::Names(names) => _ = names.insert(name_of(&entry), self.listed.len()),
            Index::Order(order) => order.change(order.len(), Some(self.listed.len())),
        }
        self.listed.push_mut(entry)
    }

    /// Adds a member whose key is free, or an element at a position that is at most the length.
    pub fn insert(&mut self, segment: Segment<'_>, entry: Entry<N>) -> &mut Entry<N> {
        let Shape::Array(len) = self.shape() else {
            return self.push(segment.with_str(|key| entry.named(&key.into())));
        };
        let Some(at) = segment.index_in(len).filter(|&at| at < len) else {
            return self.push(entry);
        };
        self.make_index();
        if let Index::Order(order) = &mut self.index {
            order.change(at, Some(self.listed.len()));
        }
        self.listed.push_mut(entry)
    }

    pub fn remove(&mut self, segment: Segment<'_>) -> Option<Entry<N>> {
        let slot = self.find(segment)?;
        if let Index::Order(order) = &mut self.index {
            order.change(segment.index_in(order.len())?, None);
        }
        Some(self.take(slot))
    }

    pub(crate) fn remove_member(&mut self, key: &Str<'_>) -> Option<Entry<N>> {
        self.find_member(key).map(|slot| self.take(slot))
    }

    /// Gives the member `old` a key that is free. It keeps its place.
    pub(crate) fn rename(&mut self, old: &str, new: &str) {
        let Some(slot) = self.find_member(&old.into()) else { return };
        self.at(slot).rename(&new.into());
        if let (Index::Names(names), Slot::Listed(nth)) = (&mut self.index, slot) {
            names.remove(old.as_bytes());
            names.insert(new.as_bytes().into(), nth);
        }
    }

    fn take(&mut self, slot: Slot) -> Entry<N> {
        let entry = mem::replace(self.at(slot), Entry::new(Value::Removed));
        if let Index::Names(names) = &mut self.index {
            names.remove(&name_of(&entry));
        }
        entry
    }

    pub(crate) fn at(&mut self, slot: Slot) -> &mut Entry<N> {
        match (slot, &mut self.changed) {
            (Slot::Changed(nth), Some(changed)) => &mut changed[nth].1,
            (Slot::Changed(nth) | Slot::Listed(nth), _) => &mut self.listed[nth],
        }
    }

    pub(crate) fn find(&mut self, segment: Segment<'_>) -> Option<Slot> {
        if self.kind == Kind::Object {
            return segment.with_str(|key| self.find_member(&key.into()));
        }
        self.count_search(|array| array.changed_in_place().is_some());
        match &self.index {
            Index::Order(order) => order.get(segment.index_in(order.len())?).map(Slot::Listed),
            _ => Some(self.touch(self.base?.child(segment)?)),
        }
    }

    fn find_member(&mut self, key: &Str<'_>) -> Option<Slot> {
        self.count_search(|_| key.as_str().is_some());
        if let Index::Names(names) = &self.index {
            return names.get(key.as_bytes()).copied().map(Slot::Listed);
        }
        let is_it =
            |entry: &Entry<N>| !entry.is_removed() && entry.key().is_some_and(|it| it == *key);
        if let Some(nth) = self.listed.iter().position(is_it) {
            return Some(Slot::Listed(nth));
        }
        if let Some(nth) = self.changed.as_ref()?.iter().position(|(_, entry)| is_it(entry)) {
            return Some(Slot::Changed(nth));
        }
        let old = self.base?.child(Segment::Key(key.as_str()?))?;
        self.in_place_of(old).is_none().then(|| self.touch(old))
    }

    fn touch(&mut self, old: N) -> Slot {
        let changed = self.changed.get_or_insert_default();
        Slot::Changed(changed.binary_search_by_key(&old.address(), |it| it.0).unwrap_or_else(
            |at| {
                changed.reserve_exact(1);
                changed.insert(at, (old.address(), Entry::kept(old)));
                at
            },
        ))
    }

    fn count_search(&mut self, can_search: impl Fn(&Self) -> bool) {
        let Index::Searched(count) = self.index else { return };
        self.index = Index::Searched(count + 1);
        let touched = self.changed.as_ref().map_or(0, Vec::len) + self.listed.len();
        if count.max(touched) >= MOST_SEARCHES || !can_search(self) {
            self.make_index();
        }
    }

    fn make_index(&mut self) {
        if !matches!(self.index, Index::Searched(_)) {
            return;
        }
        if let (Some(base), Some(mut changed)) = (self.base, self.changed.take()) {
            let entry = |old: N| match changed.binary_search_by_key(&old.address(), |it| it.0) {
                Ok(nth) => mem::replace(&mut changed[nth].1, Entry::new(Value::Removed)),
                Err(_) => Entry::kept(old),
            };
            self.listed = base.children().map(entry).chain(mem::take(&mut self.listed)).collect();
        }
        self.listed.retain(|entry| !entry.is_removed());
        self.index = match self.kind {
            Kind::Object => Index::Names(self.listed.iter().map(name_of).zip(0..).collect()),
            _ => Index::Order(Order::new(self.listed.len())),
        };
    }
}

fn name_of<'a, N: Origin<'a>>(member: &Entry<N>) -> Box<[u8]> {
    member.key().map(|key| key.as_bytes().into()).unwrap_or_default()
}

#[derive(Clone, Debug)]
pub(crate) struct Listed<'v, N> {
    all: &'v [Entry<N>],
    run: Range<usize>,
    runs: std::vec::IntoIter<Range<usize>>,
}

impl<'v, N> Iterator for Listed<'v, N> {
    type Item = &'v Entry<N>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            match self.run.next().map(|nth| &self.all[nth]) {
                Some(Entry { value: Value::Removed, .. }) => {}
                Some(entry) => return Some(entry),
                None => self.run = self.runs.next()?,
            }
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Entries<'v, 'a, N: Origin<'a>> {
    container: &'v Container<N>,
    old: Option<N::Entries>,
    listed: Listed<'v, N>,
}

impl<'v, 'a, N: Origin<'a>> Iterator for Entries<'v, 'a, N> {
    type Item = View<'v, 'a, N>;

    fn next(&mut self) -> Option<Self::Item> {
        while let Some(old) = self.old.as_mut().and_then(Iterator::next) {
            match self.container.in_place_of(old) {
                None => return Some(View::old(old)),
                Some(entry) if entry.is_removed() => {}
                Some(entry) => return Some(entry.view()),
            }
        }
        self.old = None;
        self.listed.next().map(View::of)
    }
}
