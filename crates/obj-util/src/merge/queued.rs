//! The deep merge below the levels that recursion handles. It takes the same steps in the same
//! order, from a list on the heap.

use std::collections::HashMap;

use obj_path::Key;
use obj_path::view::NodeView;
use serde_json::{Map, Value};

use super::deep::{Merger, remove_members};
use super::rules;
use crate::Source;
use crate::source::Split;

/// A value of theirs that waits to be merged into one of ours.
struct Pair<'v, S> {
    /// The key, if both sides had it. A key that only they have is no collision.
    shared_key: Option<Key<'v>>,
    ours: &'v mut Value,
    theirs: S,
}

impl Merger<'_> {
    /// Merges the children of two containers. The children stand `level` levels below the root.
    #[cold]
    pub(super) fn merge_queued<S: Source>(&mut self, ours: &mut Value, theirs: S, level: usize) {
        let mut open = vec![self.pairs(ours, theirs).into_iter()];
        while let Some(siblings) = open.last_mut() {
            let Some(Pair { shared_key, ours, theirs }) = siblings.next() else {
                open.pop();
                continue;
            };
            let level = level + open.len() - 1;
            match shared_key.filter(|_| self.collides(ours, &theirs, level)) {
                Some(key) => self.resolve_collision(key, ours, theirs, level),
                None => {
                    if let Some(theirs) = self.meet(ours, theirs, level) {
                        open.push(self.pairs(ours, theirs).into_iter());
                    }
                }
            }
        }
    }

    /// Pairs the children of two containers, and makes the changes that need no further merge.
    fn pairs<'v, S: Source>(&self, ours: &'v mut Value, theirs: S) -> Vec<Pair<'v, S>> {
        let partners = self.partners(ours, &theirs);
        match (ours, theirs.split()) {
            (Value::Object(ours), Split::Members(theirs)) => self.member_pairs::<S>(ours, theirs),
            (Value::Array(ours), Split::Elements(theirs)) => element_pairs(ours, theirs, partners),
            _ => unreachable!("only two objects or two arrays are entered"),
        }
    }

    fn member_pairs<'v, S: Source>(
        &self,
        ours: &'v mut Map<String, Value>,
        theirs: S::Members,
    ) -> Vec<Pair<'v, S>> {
        let (mut removed, mut arriving) = (Vec::new(), Vec::new());
        for (name, new) in theirs {
            if rules::removes(self.options, new.peek().kind()) {
                removed.push(name);
                continue;
            }
            let is_shared = ours.contains_key(name.as_ref());
            if !is_shared {
                ours.insert(name.as_ref().to_owned(), Value::Null);
            }
            arriving.push((name, is_shared, new));
        }
        remove_members(ours, &removed);

        let mut places: HashMap<_, _> = ours.iter_mut().map(|(key, old)| (&**key, old)).collect();
        let pair = |(name, is_shared, theirs): (S::Name, bool, S)| {
            let (key, ours) = places.remove_entry(name.as_ref())?;
            Some(Pair { shared_key: is_shared.then_some(Key::Name(key)), ours, theirs })
        };
        arriving.into_iter().filter_map(pair).collect()
    }
}

fn element_pairs<S: Source>(
    ours: &mut Vec<Value>,
    theirs: impl Iterator<Item = S>,
    partners: Vec<Option<usize>>,
) -> Vec<Pair<'_, S>> {
    let (mut partners, mut arriving) = (partners.into_iter(), Vec::new());
    for new in theirs {
        match partners.next().flatten() {
            Some(index) => arriving.push((index, new)),
            None => ours.push(new.into_value()),
        }
    }
    let mut places: Vec<_> = ours.iter_mut().map(Some).collect();
    let pair = |(index, theirs): (usize, S)| {
        Some(Pair { shared_key: Some(index.into()), ours: places[index].take()?, theirs })
    };
    arriving.into_iter().filter_map(pair).collect()
}
