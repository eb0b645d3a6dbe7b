//! The deep merge.

use std::collections::{HashMap, HashSet};

use obj_path::{Key, json};
use serde_json::{Map, Value};

use super::{ArrayMerge, MergeOptions};
use crate::Source;
use crate::compare::ByValue;
use crate::source::Split;

/// Recursion is fastest. From this level down, containers wait on a [`Way`] instead, so that no
/// depth can overflow the thread's stack.
const RECURSION_LIMIT: usize = 64;

type OnCollision<'m> = &'m mut dyn FnMut(Key<'_>, Value, Value) -> Value;

type Partners = std::vec::IntoIter<Option<usize>>;

pub(super) struct Merger<'m> {
    pub(super) options: &'m MergeOptions,
    pub(super) on_collision: Option<OnCollision<'m>>,
}

/// A container of the document, taken out of its parent while the other side's children go in.
enum Open<S: Source> {
    Object { ours: Map<String, Value>, theirs: S::Members, doomed: Vec<S::Name> },
    Array { ours: Vec<Value>, theirs: S::Elements, partners: Partners },
}

/// Where an [`Open`] container goes back.
enum Slot<S: Source> {
    Member(S::Name),
    Element(usize),
}

/// A child to go into before its siblings.
type Deeper<S> = Option<Box<(Slot<S>, Open<S>)>>;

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
        self.merge_containers(doc, other, level);
    }

    fn merge_containers<S: Source>(&mut self, ours: &mut Value, theirs: S, level: usize) {
        if level + 1 >= RECURSION_LIMIT {
            return self.merge_without_recursion(ours, theirs, level);
        }
        warm(ours);
        warm(theirs.peek());
        // Above the limit, these two recurse, and hand no child back.
        let partners = self.partners(ours, theirs.peek());
        match (ours, theirs.split()) {
            (Value::Object(ours), Split::Members(mut theirs)) => {
                let mut doomed = Vec::new();
                self.merge_members::<S>(ours, &mut theirs, &mut doomed, level + 1);
                remove_members(ours, &doomed);
            }
            (Value::Array(ours), Split::Elements(mut theirs)) => {
                self.merge_elements::<S>(ours, &mut theirs, &mut partners.into_iter(), level + 1);
            }
            _ => unreachable!("only two objects or two arrays are merged"),
        }
    }

    #[cold]
    fn merge_without_recursion<S: Source>(&mut self, root: &mut Value, theirs: S, level: usize) {
        let mut way = Way { open: vec![(None, self.open(root, theirs))], root };
        loop {
            let level = level + way.open.len();
            let deeper = match way.open.last_mut() {
                Some((_, Open::Object { ours, theirs, doomed })) => {
                    self.merge_members(ours, theirs, doomed, level)
                }
                Some((_, Open::Array { ours, theirs, partners })) => {
                    self.merge_elements(ours, theirs, partners, level)
                }
                None => return,
            };
            match deeper.map(|child| *child) {
                Some((slot, child)) => way.open.push((Some(slot), child)),
                None => way.close(),
            }
        }
    }

    #[inline(always)]
    fn merge_members<S: Source>(
        &mut self,
        ours: &mut Map<String, Value>,
        theirs: &mut S::Members,
        doomed: &mut Vec<S::Name>,
        level: usize,
    ) -> Deeper<S> {
        // For as long as both sides have the same keys in the same order, none is looked up.
        let mut in_step = Some(ours.iter_mut());
        for (name, new) in theirs {
            let beside = in_step.as_mut().and_then(Iterator::next);
            if self.options.null_deletes && new.peek().is_null() {
                doomed.push(name);
                continue;
            }
            let old = match beside {
                Some((key, old)) if key == name.as_ref() => old,
                _ => {
                    in_step = None;
                    if let Some(old) = json::member_mut(ours, name.as_ref()) {
                        old
                    } else if self.drops_nulls_of(new.peek(), level) {
                        ours.entry(name.as_ref()).or_insert(Value::Object(Map::new()))
                    } else {
                        ours.insert(name.into(), new.into_value());
                        continue;
                    }
                }
            };
            if !self.goes_inside(old, new.peek(), level) {
                self.collide(Key::Name(name.as_ref()), old, new, level);
            } else if level < RECURSION_LIMIT {
                self.merge_containers(old, new, level);
            } else {
                return Some(Box::new((Slot::Member(name), self.open(old, new))));
            }
        }
        None
    }

    fn merge_elements<S: Source>(
        &mut self,
        ours: &mut Vec<Value>,
        theirs: &mut S::Elements,
        partners: &mut Partners,
        level: usize,
    ) -> Deeper<S> {
        for new in theirs {
            let Some(index) = partners.next().flatten() else {
                ours.push(new.into_value());
                continue;
            };
            let old = &mut ours[index];
            if !self.goes_inside(old, new.peek(), level) {
                self.collide(Key::Index(index), old, new, level);
            } else if level < RECURSION_LIMIT {
                self.merge_containers(old, new, level);
            } else {
                return Some(Box::new((Slot::Element(index), self.open(old, new))));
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

    fn open<S: Source>(&self, ours: &mut Value, theirs: S) -> Open<S> {
        let partners = self.partners(ours, theirs.peek()).into_iter();
        match (ours.take(), theirs.split()) {
            (Value::Object(ours), Split::Members(theirs)) => {
                Open::Object { ours, theirs, doomed: Vec::new() }
            }
            (Value::Array(ours), Split::Elements(theirs)) => Open::Array { ours, theirs, partners },
            _ => unreachable!("only two objects or two arrays are merged"),
        }
    }

    /// For each of their elements, the position of ours that it merges into. The rest are appended.
    #[inline]
    fn partners(&self, ours: &Value, theirs: &Value) -> Vec<Option<usize>> {
        let (Value::Array(ours), Value::Array(theirs)) = (ours, theirs) else { return Vec::new() };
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
                ours.insert(name.into(), value);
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

/// A merge mostly waits for memory, one key after another. Reading a byte of each key and child
/// up front lets those waits overlap.
#[inline]
fn warm(container: &Value) {
    const WIDEST: usize = 24;
    let first_byte = |text: &str| text.as_bytes().first().map_or(0, |&byte| usize::from(byte));
    let Some(map) = container.as_object().filter(|map| map.len() <= WIDEST) else { return };
    let touched = map.iter().map(|(key, child)| {
        first_byte(key)
            ^ match child {
                Value::String(text) => first_byte(text),
                Value::Object(map) => map.keys().next().map_or(0, String::len),
                _ => 0,
            }
    });
    std::hint::black_box(touched.fold(0, |all, one| all ^ one));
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
