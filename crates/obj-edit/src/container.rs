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

/// After this many linear searches, a container lists all its entries and builds an index.
const MOST_SEARCHES: usize = 12;

/// An array or an object of a draft. It starts out with only what differs from `base`, so one
/// change to a long array costs no memory.
#[derive(Debug)]
pub struct Container<N> {
    pub(crate) kind: Kind,
    /// The container in a file that this one is an edited form of.
    pub(crate) base: Option<N>,
    /// The entries that replace children of `base`, sorted by the addresses of those. The other
    /// children are there as they were. If this is `None`, only the `listed` entries are there.
    pub(crate) changed: Option<Vec<(usize, Entry<N>)>>,
    /// The entries that follow those of `base`.
    listed: Vec<Entry<N>>,
    index: Index,
    /// How a container with no `base` is to be written, if it has a tag or a bare key.
    pub(crate) spelling: Option<Box<OwnedSpelling>>,
    /// Whether a step gave the whole value, so that a `<<` of `base` must go if it brings more keys.
    pub is_complete: bool,
}

/// Finds an entry among the listed ones.
#[derive(Clone, Debug)]
enum Index {
    /// There is no index yet. The number counts the linear searches so far.
    NotBuilt(usize),
    Keys(HashMap<Box<[u8]>, usize>),
    Order(Order),
}

/// Where the container stores an entry. It is valid until the next search.
#[derive(Clone, Copy)]
pub(crate) enum Location {
    Changed(usize),
    Listed(usize),
}

impl<N: Clone> Clone for Container<N> {
    fn clone(&self) -> Self {
        let (changed, listed) = stack::level(|| (self.changed.clone(), self.listed.clone()));
        let (base, index) = (self.base.clone(), self.index.clone());
        Container { base, changed, listed, index, spelling: self.spelling.clone(), ..*self }
    }
}

impl<'a, N: Origin<'a>> Container<N> {
    /// A container of just the `listed` entries, which replace those of `base`.
    pub fn listing(kind: Kind, base: Option<N>, listed: Vec<Entry<N>>) -> Self {
        let index = Index::NotBuilt(0);
        Container { kind, base, changed: None, listed, index, spelling: None, is_complete: false }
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
    pub(crate) fn listed(&self) -> ListedEntries<'_, N> {
        let (run, runs) = match &self.index {
            Index::Order(order) => (0..0, order.runs()),
            _ => (0..self.listed.len(), Vec::new()),
        };
        ListedEntries { all: &self.listed, run, runs: runs.into_iter() }
    }

    /// Every entry that the draft holds here.
    pub(crate) fn touched(&self) -> impl Iterator<Item = &Entry<N>> {
        self.changed.iter().flatten().map(|(_, entry)| entry).chain(&self.listed)
    }

    pub(crate) fn touched_mut(&mut self) -> impl Iterator<Item = &mut Entry<N>> {
        self.changed.iter_mut().flatten().map(|(_, entry)| entry).chain(&mut self.listed)
    }

    /// The entry that replaces the child `old` of `base`, or `None` if that is there as it was.
    pub(crate) fn in_place_of(&self, old: N) -> Option<&Entry<N>> {
        let changed = self.changed.as_ref()?;
        Some(&changed[changed.binary_search_by_key(&old.address(), |it| it.0).ok()?].1)
    }

    /// The entries that may differ from those of `base`, each with its old self, if all the entries
    /// of `base` are still in their places, with their keys, and there are no others.
    pub fn changed_in_place(&self) -> Option<impl Iterator<Item = (N, &Entry<N>)>> {
        let stays = |entry: &Entry<N>| {
            let keeps_comments = entry.comment.is_none() && entry.moved_from.is_none();
            !entry.is_removed() && entry.key.is_none() && keeps_comments
        };
        self.changed_with_origins().filter(|_| self.touched().all(stays))
    }

    /// The entries that may differ from those of `base` or are removed, each with its old self, if
    /// no entry is new.
    pub(crate) fn changed_with_origins(&self) -> Option<impl Iterator<Item = (N, &Entry<N>)>> {
        let is_old = |(address, entry): &(usize, Entry<N>)| {
            entry.origin.is_some_and(|old| old.address() == *address)
        };
        let changed = self.changed.as_ref().filter(|_| self.listed.is_empty())?;
        let pairs = changed.iter().filter_map(|(_, entry)| Some((entry.origin?, entry)));
        changed.iter().all(is_old).then_some(pairs)
    }

    pub fn child(&mut self, segment: Segment<'_>) -> Option<&mut Entry<N>> {
        self.find(segment).map(|location| self.at(location))
    }

    pub(crate) fn member(&mut self, key: &Str<'_>) -> Option<&mut Entry<N>> {
        self.find_member(key).map(|location| self.at(location))
    }

    /// The child at `segment`, which is made as null if it is missing.
    pub fn child_or_insert(&mut self, segment: Segment<'_>) -> &mut Entry<N> {
        match self.find(segment) {
            Some(location) => self.at(location),
            None => self.insert(segment, Entry::null()),
        }
    }

    /// Adds a member whose key is free, or an element at the end.
    pub(crate) fn push(&mut self, entry: Entry<N>) -> &mut Entry<N> {
        match &mut self.index {
            Index::NotBuilt(_) => {}
            Index::Keys(keys) => _ = keys.insert(key_bytes(&entry), self.listed.len()),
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
        self.build_index();
        if let Index::Order(order) = &mut self.index {
            order.change(at, Some(self.listed.len()));
        }
        self.listed.push_mut(entry)
    }

    pub fn remove(&mut self, segment: Segment<'_>) -> Option<Entry<N>> {
        let location = self.find(segment)?;
        if let Index::Order(order) = &mut self.index {
            order.change(segment.index_in(order.len())?, None);
        }
        Some(self.take(location))
    }

    pub(crate) fn remove_member(&mut self, key: &Str<'_>) -> Option<Entry<N>> {
        self.find_member(key).map(|location| self.take(location))
    }

    /// Gives the member `old` a key that is free. It keeps its place.
    pub(crate) fn rename(&mut self, old: &str, new: &str) {
        let Some(location) = self.find_member(&old.into()) else { return };
        self.at(location).rename(&new.into());
        if let (Index::Keys(keys), Location::Listed(nth)) = (&mut self.index, location) {
            keys.remove(old.as_bytes());
            keys.insert(new.as_bytes().into(), nth);
        }
    }

    /// Takes an entry out, and leaves the mark of a removed one.
    fn take(&mut self, location: Location) -> Entry<N> {
        let mark = Entry { origin: self.at(location).origin, ..Entry::new(Value::Removed) };
        let entry = mem::replace(self.at(location), mark);
        if let Index::Keys(keys) = &mut self.index {
            keys.remove(&key_bytes(&entry));
        }
        entry
    }

    pub(crate) fn at(&mut self, location: Location) -> &mut Entry<N> {
        match (location, &mut self.changed) {
            (Location::Changed(nth), Some(changed)) => &mut changed[nth].1,
            (Location::Changed(nth) | Location::Listed(nth), _) => &mut self.listed[nth],
        }
    }

    pub(crate) fn find(&mut self, segment: Segment<'_>) -> Option<Location> {
        if self.kind == Kind::Object {
            return segment.with_str(|key| self.find_member(&key.into()));
        }
        self.count_search(|array| array.changed_in_place().is_some());
        match &self.index {
            Index::Order(order) => order.get(segment.index_in(order.len())?).map(Location::Listed),
            _ => Some(self.touch(self.base?.child(segment)?)),
        }
    }

    fn find_member(&mut self, key: &Str<'_>) -> Option<Location> {
        self.count_search(|_| key.as_str().is_some());
        if let Index::Keys(keys) = &self.index {
            return keys.get(key.as_bytes()).copied().map(Location::Listed);
        }
        let is_it =
            |entry: &Entry<N>| !entry.is_removed() && entry.key().is_some_and(|it| it == *key);
        if let Some(nth) = self.listed.iter().position(is_it) {
            return Some(Location::Listed(nth));
        }
        if let Some(nth) = self.changed.as_ref()?.iter().position(|(_, entry)| is_it(entry)) {
            return Some(Location::Changed(nth));
        }
        let old = self.base?.child(Segment::Key(key.as_str()?))?;
        self.in_place_of(old).is_none().then(|| self.touch(old))
    }

    /// Makes the child `old` of `base` an entry of the draft, so that a step can change it.
    fn touch(&mut self, old: N) -> Location {
        let changed = self.changed.get_or_insert_default();
        let found = changed.binary_search_by_key(&old.address(), |it| it.0);
        if let Err(position) = found {
            changed.reserve_exact(1);
            changed.insert(position, (old.address(), Entry::kept(old)));
        }
        Location::Changed(found.unwrap_or_else(|position| position))
    }

    /// Builds the index once searching has become costly, or if `can_search` says that it is impossible.
    fn count_search(&mut self, can_search: impl Fn(&Self) -> bool) {
        let Index::NotBuilt(count) = self.index else { return };
        self.index = Index::NotBuilt(count + 1);
        let touched = self.changed.as_ref().map_or(0, Vec::len) + self.listed.len();
        if count.max(touched) >= MOST_SEARCHES || !can_search(self) {
            self.build_index();
        }
    }

    fn build_index(&mut self) {
        if !matches!(self.index, Index::NotBuilt(_)) {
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
            Kind::Object => Index::Keys(self.listed.iter().map(key_bytes).zip(0..).collect()),
            _ => Index::Order(Order::new(self.listed.len())),
        };
    }
}

fn key_bytes<'a, N: Origin<'a>>(member: &Entry<N>) -> Box<[u8]> {
    member.key().map(|key| key.as_bytes().into()).unwrap_or_default()
}

/// The listed entries of a container in their order, without the removed ones.
#[derive(Clone, Debug)]
pub(crate) struct ListedEntries<'v, N> {
    all: &'v [Entry<N>],
    run: Range<usize>,
    runs: std::vec::IntoIter<Range<usize>>,
}

impl<'v, N> Iterator for ListedEntries<'v, N> {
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

/// All entries of a container in their order: the children of the base, and then the listed ones.
#[derive(Clone, Debug)]
pub(crate) struct Entries<'v, 'a, N: Origin<'a>> {
    container: &'v Container<N>,
    old: Option<N::Entries>,
    listed: ListedEntries<'v, N>,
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
