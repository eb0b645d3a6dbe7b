use std::borrow::Borrow;
use std::hash::Hash;

use foldhash::HashMap;
use smallvec::SmallVec;

/// Up to this many keys, comparing each beats hashing the wanted one.
const SCAN_LIMIT: usize = 8;

/// A map that is a short list until it grows, and holds `INLINE` entries without allocating.
#[derive(Clone, Debug)]
pub(crate) enum SmallMap<K, V, const INLINE: usize> {
    List(SmallVec<[(K, V); INLINE]>),
    Hashed(HashMap<K, V>),
}

impl<K, V, const INLINE: usize> Default for SmallMap<K, V, INLINE> {
    #[inline]
    fn default() -> Self {
        SmallMap::List(SmallVec::new())
    }
}

impl<K: Hash + Eq, V: Copy, const INLINE: usize> SmallMap<K, V, INLINE> {
    #[inline]
    pub(crate) fn entry<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<(&K, V)>
    where
        K: Borrow<Q>,
    {
        match self {
            SmallMap::List(list) => {
                list.iter().find(|(known, _)| known.borrow() == key).map(|(k, v)| (k, *v))
            }
            SmallMap::Hashed(map) => map.get_key_value(key).map(|(k, v)| (k, *v)),
        }
    }

    #[inline]
    pub(crate) fn contains<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.entry(key).is_some()
    }

    pub(crate) fn len(&self) -> usize {
        match self {
            SmallMap::List(list) => list.len(),
            SmallMap::Hashed(map) => map.len(),
        }
    }

    /// Adds the entry if the key is new, and otherwise gives the value that it already has.
    #[inline]
    pub(crate) fn claim(&mut self, key: K, value: V) -> Option<V> {
        if let Some((_, known)) = self.entry(&key) {
            return Some(known);
        }
        match self {
            SmallMap::List(list) if list.len() < SCAN_LIMIT => list.push((key, value)),
            _ => self.insert_hashed(key, value),
        }
        None
    }

    #[inline(never)]
    fn insert_hashed(&mut self, key: K, value: V) {
        match self {
            SmallMap::List(list) => {
                *self = SmallMap::Hashed(list.drain(..).chain([(key, value)]).collect());
            }
            SmallMap::Hashed(map) => _ = map.insert(key, value),
        }
    }
}
