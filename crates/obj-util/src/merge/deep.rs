//! The deep merge, on a stack of its own so that no depth can overflow the thread's.

use std::collections::{HashMap, HashSet};

use obj_path::{Key, json};
use serde_json::{Map, Value};

use super::{ArrayMerge, MergeOptions};
use crate::Source;
use crate::compare::ByValue;
use crate::source::Split;

type OnCollision<'m> = &'m mut dyn FnMut(Key<'_>, Value, Value) -> Value;

pub(super) struct Merger<'m> {
    pub(super) options: &'m MergeOptions,
    pub(super) on_collision: Option<OnCollision<'m>>,
}

/// A container of the document, taken out of its parent while the other side's children go in.
enum Open<S: Source> {
    Object { ours: Map<String, Value>, theirs: S::Members, doomed: Vec<S::Name> },
    Array { ours: Vec<Value>, theirs: S::Elements, partners: std::vec::IntoIter<Option<usize>> },
}

/// Where an [`Open`] container goes back.
enum Slot<S: Source> {
    Member(S::Name),
    Element(usize),
}

/// The containers on the way down. Dropping it puts them back, also if a callback panics.
struct Way<'d, S: Source> {
    root: &'d mut Value,
    open: Vec<(Option<Slot<S>>, Open<S>)>,
}

impl Merger<'_> {
    /// Merges two values that stand `level` levels below the root.
    pub(super) fn merge<S: Source>(&mut self, doc: &mut Value, other: S, level: usize) {
        if !self.goes_inside(doc, other.peek(), level) {
            if !self.drops_nulls_of(other.peek(), level) {
                return other.overwrite(doc);
            }
            *doc = Value::Object(Map::new());
        }
        let open = vec![(None, self.open(doc, other))];
        let mut way = Way { root: doc, open };
        loop {
            let level = level + way.open.len();
            let Some((_, container)) = way.open.last_mut() else { return };
            match self.fill(container, level) {
                Some((slot, child)) => way.open.push((Some(slot), child)),
                None => way.close(),
            }
        }
    }

    /// Merges children until one must be opened in turn.
    fn fill<S: Source>(&mut self, open: &mut Open<S>, level: usize) -> Option<(Slot<S>, Open<S>)> {
        match open {
            Open::Object { ours, theirs, doomed } => {
                for (name, new) in theirs {
                    if self.options.null_deletes && new.peek().is_null() {
                        doomed.push(name);
                    } else if let Some(old) = json::member_mut(ours, name.as_ref()) {
                        if self.goes_inside(old, new.peek(), level) {
                            return Some((Slot::Member(name), self.open(old, new)));
                        }
                        self.collide(Key::Name(name.as_ref()), old, new, level);
                    } else if self.drops_nulls_of(new.peek(), level) {
                        return Some((Slot::Member(name), self.open(&mut Value::Null, new)));
                    } else {
                        ours.insert(name.into(), new.into_value());
                    }
                }
            }
            Open::Array { ours, theirs, partners } => {
                for new in theirs {
                    let Some(index) = partners.next().flatten() else {
                        ours.push(new.into_value());
                        continue;
                    };
                    let old = &mut ours[index];
                    if self.goes_inside(old, new.peek(), level) {
                        return Some((Slot::Element(index), self.open(old, new)));
                    }
                    self.collide(Key::Index(index), old, new, level);
                }
            }
        }
        None
    }

    #[inline]
    fn collide(&mut self, key: Key<'_>, ours: &mut Value, theirs: impl Source, level: usize) {
        let Some(on_collision) = &mut self.on_collision else {
            if self.drops_nulls_of(theirs.peek(), level) {
                // Into an empty object nothing collides, so this recursion goes no deeper.
                return self.merge(ours, theirs, level);
            }
            return theirs.overwrite(ours);
        };
        let mut incoming = Value::Null;
        Merger { options: self.options, on_collision: None }.merge(&mut incoming, theirs, level);
        *ours = on_collision(key, ours.take(), incoming);
    }

    #[inline]
    fn is_within_depth(&self, level: usize) -> bool {
        self.options.depth.is_none_or(|depth| level < depth)
    }

    #[inline]
    fn goes_inside(&self, ours: &Value, theirs: &Value, level: usize) -> bool {
        let can_merge = match (ours, theirs) {
            (Value::Object(_), Value::Object(_)) => true,
            (Value::Array(_), Value::Array(_)) => {
                !matches!(self.options.arrays, ArrayMerge::Replace)
            }
            _ => false,
        };
        can_merge && self.is_within_depth(level)
    }

    /// RFC 7396 merges an object into `{}` where it meets none, which drops its null members.
    #[inline]
    fn drops_nulls_of(&self, theirs: &Value, level: usize) -> bool {
        self.options.null_deletes && theirs.is_object() && self.is_within_depth(level)
    }

    #[inline]
    fn open<S: Source>(&self, ours: &mut Value, theirs: S) -> Open<S> {
        let partners = match (&*ours, theirs.peek()) {
            (Value::Array(ours), Value::Array(theirs)) => self.partners(ours, theirs),
            _ => Vec::new(),
        };
        match (ours.take(), theirs.split()) {
            (Value::Object(ours), Split::Members(theirs)) => {
                Open::Object { ours, theirs, doomed: Vec::new() }
            }
            (_, Split::Members(theirs)) => {
                Open::Object { ours: Map::new(), theirs, doomed: Vec::new() }
            }
            (Value::Array(ours), Split::Elements(theirs)) => {
                Open::Array { ours, theirs, partners: partners.into_iter() }
            }
            _ => unreachable!("only an object, or two arrays, are opened"),
        }
    }

    /// For each of their elements, the position of ours that it merges into. The rest are appended.
    fn partners(&self, ours: &[Value], theirs: &[Value]) -> Vec<Option<usize>> {
        match &self.options.arrays {
            ArrayMerge::Replace | ArrayMerge::Concat => Vec::new(),
            ArrayMerge::Index => (0..ours.len().min(theirs.len())).map(Some).collect(),
            ArrayMerge::Key(name) => {
                let id = |item| Value::as_object(item).and_then(|map| json::member(map, name));
                // Backwards, so that the first of equal ids stays.
                let positions: HashMap<_, _> = (ours.iter().enumerate().rev())
                    .filter_map(|(index, item)| Some((ByValue(id(item)?), index)))
                    .collect();
                theirs.iter().map(|item| positions.get(&ByValue(id(item)?)).copied()).collect()
            }
        }
    }
}

impl<S: Source> Way<'_, S> {
    #[inline]
    fn close(&mut self) {
        let Some((slot, open)) = self.open.pop() else { return };
        let value = match open {
            Open::Object { mut ours, doomed, .. } => {
                remove_members(&mut ours, &doomed);
                Value::Object(ours)
            }
            Open::Array { ours, .. } => Value::Array(ours),
        };
        match (slot, self.open.last_mut()) {
            (Some(Slot::Member(name)), Some((_, Open::Object { ours, .. }))) => {
                match json::member_mut(ours, name.as_ref()) {
                    Some(place) => *place = value,
                    None => _ = ours.insert(name.into(), value),
                }
            }
            (Some(Slot::Element(index)), Some((_, Open::Array { ours, .. }))) => {
                ours[index] = value
            }
            _ => *self.root = value,
        }
    }
}

impl<S: Source> Drop for Way<'_, S> {
    fn drop(&mut self) {
        while !self.open.is_empty() {
            self.close();
        }
    }
}

/// Each removal shifts an ordered map, so many are made in one pass.
#[inline]
fn remove_members(map: &mut Map<String, Value>, names: &[impl AsRef<str>]) {
    const ONE_BY_ONE: usize = 8;
    if names.len() <= ONE_BY_ONE {
        names.iter().for_each(|name| _ = json::remove_member(map, name.as_ref()));
    } else {
        let names: HashSet<&str> = names.iter().map(AsRef::as_ref).collect();
        map.retain(|name, _| !names.contains(name.as_str()));
    }
}
