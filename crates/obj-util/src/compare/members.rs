//! Pairing the members of two objects by their keys.

use foldhash::fast::RandomState;
use indexmap::IndexSet;
use obj_path::view::Str;

/// Visits each key of `left`, then those that only `right` has, until `visit` says `false`.
#[inline]
pub fn pair_members<'k, 'l: 'k, 'r: 'k, L, R>(
    mut left: impl Iterator<Item = (Str<'l>, L)>,
    mut right: impl Iterator<Item = (Str<'r>, R)>,
    mut visit: impl FnMut(Str<'k>, Option<L>, Option<R>) -> bool,
) -> bool {
    // Keys mostly come in the same order, which saves the lookup.
    loop {
        match (left.next(), right.next()) {
            (None, None) => return true,
            (Some((key, ours)), Some((beside, theirs))) if key == beside => {
                if !visit(key, Some(ours), Some(theirs)) {
                    return false;
                }
            }
            (ours, theirs) => {
                let mut left = ours.into_iter().chain(left);
                let mut right = theirs.into_iter().chain(right);
                return pair_by_lookup(&mut left, &mut right, &mut visit);
            }
        }
    }
}

/// The arguments are trait objects, so that this is compiled once for each pair of node types and
/// not once for each caller.
#[cold]
fn pair_by_lookup<'k, 'l: 'k, 'r: 'k, L, R>(
    left: &mut dyn Iterator<Item = (Str<'l>, L)>,
    right: &mut dyn Iterator<Item = (Str<'r>, R)>,
    visit: &mut dyn FnMut(Str<'k>, Option<L>, Option<R>) -> bool,
) -> bool {
    let mut keys = Keys::with_capacity(right.size_hint().0);
    let mut unpaired = Vec::with_capacity(right.size_hint().0);
    for (key, theirs) in right {
        if keys.insert(key) {
            unpaired.push(Some(theirs));
        }
    }
    for (key, ours) in left {
        let theirs = keys.position(&key).and_then(|position| unpaired[position].take());
        if !visit(key, Some(ours), theirs) {
            return false;
        }
    }
    for (position, theirs) in unpaired.into_iter().enumerate() {
        if theirs.is_some() && !visit(keys.at(position), None, theirs) {
            return false;
        }
    }
    true
}

/// The keys of an object, in order. This type is not generic, so its hash table is compiled once.
struct Keys<'k>(IndexSet<Str<'k>, RandomState>);

impl<'k> Keys<'k> {
    fn with_capacity(capacity: usize) -> Self {
        Keys(IndexSet::with_capacity_and_hasher(capacity, RandomState::default()))
    }

    /// Returns whether `key` is new.
    fn insert(&mut self, key: Str<'k>) -> bool {
        self.0.insert(key)
    }

    fn position(&self, key: &Str<'k>) -> Option<usize> {
        self.0.get_index_of(key)
    }

    fn at(&self, position: usize) -> Str<'k> {
        self.0[position].clone()
    }
}
