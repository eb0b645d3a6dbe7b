//! The deep merge, in place in a `Value`.

use std::collections::HashSet;

use obj_path::view::{Kind, NodeView};
use obj_path::{Key, json};
use serde_json::{Map, Value};

use super::MergeOptions;
use super::rules::{self, Meeting, Partners};
use crate::Source;
use crate::depth::RECURSION_LEVELS;
use crate::source::Split;

type OnCollision<'m> = &'m mut dyn FnMut(Key<'_>, Value, Value) -> Value;

pub(super) struct Merger<'m> {
    pub(super) options: &'m MergeOptions,
    pub(super) on_collision: Option<OnCollision<'m>>,
}

impl Merger<'_> {
    /// Merges two values that stand `level` levels below the root, and do not count as a collision.
    #[inline]
    pub(super) fn merge(&mut self, ours: &mut Value, theirs: impl Source, level: usize) {
        match self.meet(ours, theirs, level) {
            Some(theirs) if level < RECURSION_LEVELS => {
                self.merge_children(ours, theirs, level + 1)
            }
            Some(theirs) => self.merge_queued(ours, theirs, level + 1),
            None => {}
        }
    }

    /// Puts `theirs` in the place of `ours`, or gives it back if their children are to be merged.
    #[inline]
    pub(super) fn meet<S: Source>(&self, ours: &mut Value, theirs: S, level: usize) -> Option<S> {
        match self.meeting(ours.kind(), &theirs, level) {
            Meeting::Replace => {
                theirs.overwrite(ours);
                return None;
            }
            Meeting::EnterEmpty => *ours = Value::Object(Map::new()),
            Meeting::Enter => {}
        }
        Some(theirs)
    }

    /// Merges two values that both sides have under `key`.
    #[inline]
    fn merge_at(&mut self, key: Key<'_>, ours: &mut Value, theirs: impl Source, level: usize) {
        if self.collides(ours, &theirs, level) {
            self.resolve_collision(key, ours, theirs, level);
        } else {
            self.merge(ours, theirs, level);
        }
    }

    /// Whether the caller's closure decides between two values that both sides have.
    #[inline]
    pub(super) fn collides(&self, ours: &Value, theirs: &impl Source, level: usize) -> bool {
        self.on_collision.is_some() && self.meeting(ours.kind(), theirs, level) != Meeting::Enter
    }

    pub(super) fn resolve_collision(
        &mut self,
        key: Key<'_>,
        ours: &mut Value,
        theirs: impl Source,
        level: usize,
    ) {
        let mut incoming = Value::Null;
        self.merge(&mut incoming, theirs, level);
        if let Some(on_collision) = &mut self.on_collision {
            *ours = on_collision(key, ours.take(), incoming);
        }
    }

    #[inline]
    fn meeting(&self, ours: Kind, theirs: &impl Source, level: usize) -> Meeting {
        rules::meeting(self.options, ours, theirs.peek().kind(), level)
    }

    /// For the first elements of their array, the position in ours that each merges into.
    #[inline]
    pub(super) fn partners(&self, ours: &Value, theirs: &impl Source) -> Vec<Option<usize>> {
        let Value::Array(ours) = ours else { return Vec::new() };
        Partners::default().find(self.options, ours.len(), |at| &ours[at], theirs.peek())
    }

    fn merge_children<S: Source>(&mut self, ours: &mut Value, theirs: S, level: usize) {
        let partners = self.partners(ours, &theirs);
        match (ours, theirs.split()) {
            (Value::Object(ours), Split::Members(theirs)) => {
                self.merge_members::<S>(ours, theirs, level)
            }
            (Value::Array(ours), Split::Elements(theirs)) => {
                let mut partners = partners.into_iter();
                for new in theirs {
                    match partners.next().flatten() {
                        Some(index) => self.merge_at(index.into(), &mut ours[index], new, level),
                        None => ours.push(new.into_value()),
                    }
                }
            }
            _ => unreachable!("only two objects or two arrays are entered"),
        }
    }

    fn merge_members<S: Source>(
        &mut self,
        ours: &mut Map<String, Value>,
        theirs: S::Members,
        level: usize,
    ) {
        let mut removed = Vec::new();
        // For as long as both sides have the same keys in the same order, none is looked up.
        let mut in_step = Some(ours.iter_mut());
        for (name, new) in theirs {
            let beside = in_step.as_mut().and_then(Iterator::next);
            if rules::removes(self.options, new.peek().kind()) {
                removed.push(name);
                continue;
            }
            let old = match beside {
                Some((key, old)) if key == name.as_ref() => old,
                _ => {
                    in_step = None;
                    let Some(old) = json::member_mut(ours, name.as_ref()) else {
                        self.merge(ours.entry(name).or_insert(Value::Null), new, level);
                        continue;
                    };
                    old
                }
            };
            self.merge_at(Key::Name(name.as_ref()), old, new, level);
        }
        remove_members(ours, &removed);
    }
}

/// Each removal shifts an ordered map, so many are made in one pass.
#[inline]
pub(super) fn remove_members(map: &mut Map<String, Value>, names: &[impl AsRef<str>]) {
    const ONE_BY_ONE: usize = 8;
    if names.len() <= ONE_BY_ONE {
        names.iter().for_each(|name| _ = json::remove_member(map, name.as_ref()));
    } else {
        let names: HashSet<&str> = names.iter().map(AsRef::as_ref).collect();
        map.retain(|name, _| !names.contains(name.as_str()));
    }
}
