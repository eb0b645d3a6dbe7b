//! Giving origins to a value that comes without any, by comparing it with the one that it replaces.
//! This is the only place where an edit guesses, and the planner does the rest as always.

use std::ops::Range;

use foldhash::{HashMap, HashSet};
use obj_path::view::{Content, Kind, NodeView, Str};
use obj_support::stack;
use obj_util::internal::{Digests, line_up, pair_members, same_meaning};
use obj_util::same_value;

use crate::{Container, Entry, Origin, Value};

/// An array in which equal data means different things, so that the data cannot tell which stays.
#[derive(Debug)]
pub struct Ambiguous<N>(pub N);

/// `new` with the origins of what `old` has of it, at the same place or, outside JSON, at another.
pub fn reconcile<'a, 't, N: Origin<'a>, T: NodeView<'t>>(
    old: N,
    new: T,
) -> Result<Value<N>, Ambiguous<N>> {
    let finds_renames = old.notation().spelling_matters;
    let mut reconciler = Reconciler { finds_renames, ..Reconciler::new(Entry::copy_of) };
    let mut value = reconciler.value(old, new);
    if old.notation().spelling_matters && !reconciler.removed.is_empty() {
        for removed in std::mem::take(&mut reconciler.removed) {
            reconciler.moving.entry(reconciler.digests.of(removed)).or_default().push(removed);
        }
        value = reconciler.value(old, new);
    }
    reconciler.ambiguous.map_or(Ok(value), |array| Err(Ambiguous(array)))
}

pub(crate) struct Reconciler<T, N> {
    to_entry: fn(T) -> Entry<N>,
    digests: Digests,
    depth: usize,
    /// The text of the whole value that is replaced.
    extent: Range<usize>,
    finds_renames: bool,
    removed: Vec<N>,
    /// What an earlier pass removed, by its digest.
    moving: HashMap<u64, Vec<N>>,
    ambiguous: Option<N>,
}

impl<'a, 't, N: Origin<'a>, T: NodeView<'t>> Reconciler<T, N> {
    pub(crate) fn new(to_entry: fn(T) -> Entry<N>) -> Self {
        let (digests, removed, moving) = Default::default();
        Reconciler {
            to_entry,
            digests,
            depth: 0,
            extent: 0..0,
            finds_renames: false,
            removed,
            moving,
            ambiguous: None,
        }
    }

    pub(crate) fn value(&mut self, old: N, new: T) -> Value<N> {
        let tags = old.spelling().zip(new.spelling()).map(|(old, new)| (old.tag, new.tag));
        let enters =
            old.kind() == new.kind() && !old.is_empty() && tags.is_none_or(|(old, new)| old == new);
        if self.depth == 0 {
            self.extent = old.extent();
        }
        self.depth += 1;
        let value = match (old.content(), new.content()) {
            _ if old.source().is_some() && old.source() == new.source() => Some(Value::Kept(old)),
            (_, Content::Object(new)) if enters => stack::level(|| self.members(old, new)),
            (_, Content::Array(new)) if enters => stack::level(|| self.elements(old, new)),
            _ if !old.notation().spelling_matters => {
                same_value(old, new).then_some(Value::Kept(old))
            }
            _ => same_meaning(old, new).then_some(Value::Kept(old)),
        };
        self.depth -= 1;
        value.unwrap_or_else(|| self.arriving(None, new).value)
    }

    /// The child `old` of `container` with the value `new`. An alias or a `<<` may not change that.
    fn entry(&mut self, container: N, old: N, new: T) -> Entry<N> {
        let is_assigned = old.is_alias() || !old.is_written_in(container);
        Entry { value: self.value(old.target(), new), is_assigned, ..Entry::kept(old) }
    }

    /// `None` if a `<<` brings a key that `new` lacks, from a place that the edit leaves alone,
    /// or if nothing but a `<<` would be left.
    fn members(&mut self, object: N, new: T::Members) -> Option<Value<N>> {
        let old = object.children().filter_map(|member| Some((member.key()?, member)));
        let (mut changed, mut gone, mut added) = (Vec::new(), Vec::new(), Vec::new());
        pair_members(old, new.clone(), |key, old, new| {
            match (old, new) {
                (Some(old), Some(new)) => {
                    changed.extend(unless_kept(old, self.entry(object, old, new)))
                }
                (Some(old), None) => gone.push(old),
                (None, new) => added.extend(new.map(|new| (key, new))),
            }
            true
        });
        let is_outside = |old: &N| !self.extent.contains(&old.extent().start);
        let keeps_only_merges = new.clone().next().is_none() && object.written().any(N::is_merged);
        if keeps_only_merges || gone.iter().any(|old| !old.is_written_in(object) && is_outside(old))
        {
            return None;
        }
        if self.finds_renames && !gone.is_empty() && !added.is_empty() {
            let renamed = renames::<N, T>(object, new, &gone);
            gone.retain(|old| !renamed.contains_key(&old.address()));
            let keys: HashSet<_> = renamed.values().map(|(_, key, _)| key).collect();
            added.retain(|(key, _)| !keys.contains(key));
            for (&address, (old, key, new)) in &renamed {
                changed.push((address, self.entry(object, *old, *new).named(key)));
            }
        }
        changed.extend(gone.iter().map(|old| (old.address(), Entry::new(Value::Removed))));
        self.removed.append(&mut gone);
        changed.sort_by_key(|&(address, _)| address);
        let mut appended = Vec::new();
        for (key, new) in added {
            let entry = self.arriving(Some(&key), new).spelled_as(&key, new);
            let place = |old: N| changed.binary_search_by_key(&old.address(), |it| it.0).ok();
            match entry.origin.and_then(place).filter(|&at| changed[at].1.is_removed()) {
                Some(at) => changed[at].1 = entry,
                None => appended.push(entry),
            }
        }
        Some(Value::changing(object, changed, appended))
    }

    /// `None` if the array is [`Ambiguous`].
    fn elements(&mut self, array: N, new: T::Elements) -> Option<Value<N>> {
        let (old, new): (Vec<N>, Vec<T>) = (array.children().collect(), new.collect());
        let origins = line_up(&old, &new, self.depth, &mut self.digests);
        if origins.iter().copied().eq((0..old.len()).map(Some)) {
            let pairs = old.into_iter().zip(new);
            let changed =
                pairs.filter_map(|(old, new)| unless_kept(old, self.entry(array, old, new)));
            return Some(Value::changing(array, changed.collect(), Vec::new()));
        }
        if old.first().is_some_and(|first| first.spelling().is_some())
            && new.first().is_some_and(|first| first.spelling().is_none())
        {
            let mut firsts = HashMap::default();
            let mut differs = |item: &N| {
                !same_meaning(*firsts.entry(self.digests.of(*item)).or_insert(*item), *item)
            };
            if old.iter().any(&mut differs) {
                self.ambiguous = Some(array);
                return None;
            }
        }
        let mut left: Vec<_> = old.iter().copied().map(Some).collect();
        let mut listed = Vec::with_capacity(new.len());
        for (origin, new) in origins.into_iter().zip(new) {
            listed.push(match origin.and_then(|at| left[at].take()) {
                Some(old) => self.entry(array, old, new),
                None => self.arriving(None, new),
            });
        }
        self.removed.extend(left.into_iter().flatten());
        Some(Container::listing(Kind::Array, Some(array), listed).into())
    }

    /// An entry for `new`, which has no counterpart at its place.
    fn arriving(&mut self, key: Option<&Str<'_>>, new: T) -> Entry<N> {
        if self.moving.is_empty() {
            return (self.to_entry)(new);
        }
        // Unrelated keys are often both `true`, or both 0.
        let is_telling = |old: N| {
            let has_nuance = old.spelling().is_some_and(|it| it.nuance != Default::default());
            has_nuance || old.key().as_ref() == key || old.to_json().len() > "false".len()
        };
        if let Some(removed) = self.moving.get_mut(&self.digests.of(new))
            && let [old] = removed[..]
            && is_telling(old)
            && same_value(old, new)
        {
            removed.clear();
            return Entry {
                value: self.value(old.target(), new),
                is_assigned: true,
                ..Entry::kept(old)
            };
        }
        let listed = stack::level(|| match new.content() {
            Content::Array(elements) => Some(elements.map(|it| self.arriving(None, it)).collect()),
            Content::Object(members) => Some(
                members
                    .map(|(key, it)| self.arriving(Some(&key), it).spelled_as(&key, it))
                    .collect(),
            ),
            _ => None,
        });
        let container = |listed| Entry::new(Container::listing(new.kind(), None, listed).into());
        listed.map_or_else(|| (self.to_entry)(new), container)
    }
}

/// By their addresses, those of `gone` whose place a new key has, with the same value or a shared key.
fn renames<'a, 't, N: Origin<'a>, T: NodeView<'t>>(
    object: N,
    new: T::Members,
    gone: &[N],
) -> HashMap<usize, (N, Str<'t>, T)> {
    let old: Vec<_> = object.children().collect();
    let places: HashMap<_, _> = old.iter().filter_map(|it| it.key()).zip(0..).collect();
    let mut free: HashSet<_> = gone.iter().map(|it| it.address()).collect();
    let is_like = |old: N, new: T| match (old.content(), new.content()) {
        (Content::Object(old), Content::Object(new)) => {
            !pair_members(old, new, |_, old, new| old.is_none() || new.is_none())
        }
        _ => same_value(old, new),
    };
    let (mut renamed, mut next) = (HashMap::default(), 0);
    for (key, value) in new {
        if let Some(place) = places.get(&key) {
            next = place + 1;
        } else if let Some(&old) = old.get(next).filter(|it| free.remove(&it.address())) {
            next += 1;
            if old.is_written_in(object) && is_like(old, value) {
                renamed.insert(old.address(), (old, key, value));
            }
        }
    }
    renamed
}

fn unless_kept<'a, N: Origin<'a>>(old: N, entry: Entry<N>) -> Option<(usize, Entry<N>)> {
    let is_kept = !entry.is_assigned && entry.view().kept().is_some_and(|node| node.is(old));
    (!is_kept).then_some((old.address(), entry))
}
