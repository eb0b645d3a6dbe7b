//! Giving origins to a value that comes without any, by comparing it with the value that it replaces.
//! The planner then treats it like any other draft.

use foldhash::{HashMap, HashSet};
use obj_path::view::{Content, Kind, NodeView, Str};
use obj_support::stack;
use obj_util::internal::{Digests, line_up, pair_members, same_meaning};
use obj_util::same_value;

use crate::{Container, Entry, Origin, Value};

/// An array whose equal items mean different things, as in `[!Ref x, !Sub x]`. Plain data cannot
/// tell which of them stays.
#[derive(Debug)]
pub struct Ambiguous<N>(pub N);

/// `new` with the origins of the parts that `old` has too. In a format where spelling matters, this
/// also finds the parts that are renamed or moved.
pub fn reconcile<'a, 't, N: Origin<'a>, T: NodeView<'t>>(
    old: N,
    new: T,
) -> Result<Value<N>, Ambiguous<N>> {
    let finds_moves = old.notation().spelling_matters;
    let mut reconciler = Reconciler::new(Entry::copy_of);
    reconciler.finds_renames = finds_moves;
    let mut value = reconciler.value(old, new);
    if finds_moves && !reconciler.removed.is_empty() {
        // A value may arrive above the place that it leaves, so moves take a second pass.
        for removed in std::mem::take(&mut reconciler.removed) {
            let digest = reconciler.digests.of(removed);
            reconciler.movable.entry(digest).or_default().push(removed);
        }
        value = reconciler.value(old, new);
    }
    reconciler.ambiguous.map_or(Ok(value), |array| Err(Ambiguous(array)))
}

pub(crate) struct Reconciler<T, N> {
    /// Makes an entry of a new part that has no counterpart.
    to_entry: fn(T) -> Entry<N>,
    digests: Digests,
    depth: usize,
    finds_renames: bool,
    /// The old entries that have no counterpart.
    removed: Vec<N>,
    /// The entries that the first pass found to be removed, by the digests of their values.
    movable: HashMap<u64, Vec<N>>,
    ambiguous: Option<N>,
}

/// How the members of an object differ from the new ones.
struct MemberChanges<'t, T, N> {
    /// By the address of the old member.
    changed: Vec<(usize, Entry<N>)>,
    removed: Vec<N>,
    added: Vec<(Str<'t>, T)>,
}

impl<'a, 't, N: Origin<'a>, T: NodeView<'t>> Reconciler<T, N> {
    pub(crate) fn new(to_entry: fn(T) -> Entry<N>) -> Self {
        Reconciler {
            to_entry,
            digests: Digests::default(),
            depth: 0,
            finds_renames: false,
            removed: Vec::new(),
            movable: HashMap::default(),
            ambiguous: None,
        }
    }

    /// The value `new`, with as much of `old` as it has.
    pub(crate) fn value(&mut self, old: N, new: T) -> Value<N> {
        let tags = old.spelling().zip(new.spelling()).map(|(old, new)| (old.tag, new.tag));
        let are_alike =
            old.kind() == new.kind() && !old.is_empty() && tags.is_none_or(|(old, new)| old == new);
        self.depth += 1;
        let value = match new.content() {
            _ if old.source().is_some() && old.source() == new.source() => Some(Value::Kept(old)),
            Content::Object(new) if are_alike => stack::level(|| self.members(old, new)),
            Content::Array(new) if are_alike => stack::level(|| self.elements(old, new)),
            _ if !old.notation().spelling_matters => {
                same_value(old, new).then_some(Value::Kept(old))
            }
            _ => same_meaning(old, new).then_some(Value::Kept(old)),
        };
        self.depth -= 1;
        value.unwrap_or_else(|| self.added_entry(None, new).value)
    }

    /// The child `old` of `container` with the value `new`. No alias or `<<` may change that value.
    fn entry(&mut self, container: N, old: N, new: T) -> Entry<N> {
        let is_assigned = old.is_alias() || !old.is_written_in(container);
        Entry { value: self.value(old.target(), new), is_assigned, ..Entry::kept(old) }
    }

    /// `None` if nothing but a `<<` would be left of `object`.
    fn members(&mut self, object: N, new: T::Members) -> Option<Value<N>> {
        let mut changes = self.compare_members(object, new.clone());
        if new.clone().next().is_none() && object.written().any(N::is_merged) {
            return None;
        }
        if self.finds_renames && !changes.removed.is_empty() && !changes.added.is_empty() {
            self.apply_renames(object, new, &mut changes);
        }
        let MemberChanges { mut changed, mut removed, added } = changes;
        changed.extend(removed.iter().map(|old| (old.address(), Entry::new(Value::Removed))));
        changed.sort_by_key(|&(address, _)| address);
        self.removed.append(&mut removed);

        let mut appended = Vec::new();
        for (key, new) in added {
            let entry = self.added_entry(Some(&key), new).spelled_as(&key, new);
            // An entry that moves within its object is renamed, and keeps its place.
            let position = |old: N| changed.binary_search_by_key(&old.address(), |it| it.0).ok();
            match entry.origin.and_then(position).filter(|&at| changed[at].1.is_removed()) {
                Some(at) => changed[at].1 = entry,
                None => appended.push(entry),
            }
        }
        let mut value = Value::changing(object, changed, appended);
        if let Value::Open(container) = &mut value {
            container.is_complete = true;
        }
        Some(value)
    }

    fn compare_members<'k>(&mut self, object: N, new: T::Members) -> MemberChanges<'k, T, N>
    where
        'a: 'k,
        't: 'k,
    {
        let (mut changed, mut removed, mut added) = (Vec::new(), Vec::new(), Vec::new());
        let old = object.children().filter_map(|member| Some((member.key()?, member)));
        pair_members(old, new, |key, old, new| {
            match (old, new) {
                (Some(old), Some(new)) => {
                    changed.extend(if_changed(old, self.entry(object, old, new)));
                }
                (Some(old), None) => removed.push(old),
                (None, new) => added.extend(new.map(|new| (key, new))),
            }
            true
        });
        MemberChanges { changed, removed, added }
    }

    fn apply_renames(&mut self, object: N, new: T::Members, changes: &mut MemberChanges<'_, T, N>) {
        let renames = find_renames::<N, T>(object, new, &changes.removed);
        let old_members: HashSet<_> = renames.iter().map(|(old, ..)| old.address()).collect();
        let new_keys: HashSet<_> = renames.iter().map(|(_, key, _)| key).collect();
        changes.removed.retain(|old| !old_members.contains(&old.address()));
        changes.added.retain(|(key, _)| !new_keys.contains(key));
        for (old, key, new) in &renames {
            changes.changed.push((old.address(), self.entry(object, *old, *new).named(key)));
        }
    }

    /// `None` if the array is [`Ambiguous`].
    fn elements(&mut self, array: N, new: T::Elements) -> Option<Value<N>> {
        let (old, new): (Vec<N>, Vec<T>) = (array.children().collect(), new.collect());
        let origins = line_up(&old, &new, self.depth, &mut self.digests);
        if origins.iter().copied().eq((0..old.len()).map(Some)) {
            let pairs = old.into_iter().zip(new);
            let changed =
                pairs.filter_map(|(old, new)| if_changed(old, self.entry(array, old, new)));
            return Some(Value::changing(array, changed.collect(), Vec::new()));
        }
        if new.first().is_some_and(|it| it.spelling().is_none()) && self.is_ambiguous(&old) {
            self.ambiguous = Some(array);
            return None;
        }
        let mut unmatched: Vec<_> = old.into_iter().map(Some).collect();
        let mut listed = Vec::with_capacity(new.len());
        for (origin, new) in origins.into_iter().zip(new) {
            listed.push(match origin.and_then(|at| unmatched[at].take()) {
                Some(old) => self.entry(array, old, new),
                None => self.added_entry(None, new),
            });
        }
        self.removed.extend(unmatched.into_iter().flatten());
        Some(Container::listing(Kind::Array, Some(array), listed).into())
    }

    /// Whether two of `items` have equal data, and differ in a tag or a spelling.
    fn is_ambiguous(&mut self, items: &[N]) -> bool {
        let mut first_with_digest = HashMap::default();
        items.first().is_some_and(|first| first.spelling().is_some())
            && items.iter().any(|&item| {
                !same_meaning(*first_with_digest.entry(self.digests.of(item)).or_insert(item), item)
            })
    }

    /// An entry for `new`, which has no counterpart in its place. It, or a part of it, may have moved here.
    fn added_entry(&mut self, key: Option<&Str<'_>>, new: T) -> Entry<N> {
        if self.movable.is_empty() {
            return (self.to_entry)(new);
        }
        if let Some(old) = self.take_moved(key, new) {
            let value = self.value(old.target(), new);
            return Entry { value, is_assigned: true, ..Entry::kept(old) };
        }
        let listed = match new.content() {
            Content::Array(elements) => {
                stack::level(|| elements.map(|it| self.added_entry(None, it)).collect())
            }
            Content::Object(members) => stack::level(|| {
                members
                    .map(|(key, it)| self.added_entry(Some(&key), it).spelled_as(&key, it))
                    .collect()
            }),
            _ => return (self.to_entry)(new),
        };
        Entry::new(Container::listing(new.kind(), None, listed).into())
    }

    /// The only removed entry that has the value `new`, unless that could be a coincidence.
    fn take_moved(&mut self, key: Option<&Str<'_>>, new: T) -> Option<N> {
        let candidates = self.movable.get_mut(&self.digests.of(new))?;
        let [old] = candidates[..] else { return None };
        // Unrelated keys are often both `true`, or both 0.
        let is_distinctive = old.spelling().is_some_and(|it| it.nuance != Default::default())
            || old.key().as_ref() == key
            || old.to_json().len() > "false".len();
        (is_distinctive && same_value(old, new)).then(|| candidates.remove(0))
    }
}

/// The `removed` members in whose place a new key with a similar value stands, with that key and value.
fn find_renames<'a, 't, N: Origin<'a>, T: NodeView<'t>>(
    object: N,
    new: T::Members,
    removed: &[N],
) -> Vec<(N, Str<'t>, T)> {
    let old: Vec<_> = object.children().collect();
    let old_positions: HashMap<_, _> = old.iter().filter_map(|it| it.key()).zip(0..).collect();
    let mut unclaimed: HashSet<_> = removed.iter().map(|it| it.address()).collect();
    let (mut renames, mut position) = (Vec::new(), 0);
    for (key, value) in new {
        if let Some(old_position) = old_positions.get(&key) {
            position = old_position + 1;
        } else if let Some(&old) = old.get(position).filter(|it| unclaimed.remove(&it.address())) {
            position += 1;
            if old.is_written_in(object) && are_similar(old, value) {
                renames.push((old, key, value));
            }
        }
    }
    renames
}

/// Whether two values are equal, or are objects that share a key.
fn are_similar<'a, 't>(old: impl NodeView<'a>, new: impl NodeView<'t>) -> bool {
    match (old.content(), new.content()) {
        (Content::Object(old), Content::Object(new)) => {
            !pair_members(old, new, |_, old, new| old.is_none() || new.is_none())
        }
        _ => same_value(old, new),
    }
}

/// `entry` with the address of `old`, unless it is `old` as it stands.
fn if_changed<'a, N: Origin<'a>>(old: N, entry: Entry<N>) -> Option<(usize, Entry<N>)> {
    (!entry.is_unchanged(old)).then_some((old.address(), entry))
}
