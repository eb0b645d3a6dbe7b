//! Setting and deleting by paths, as jq does.

use std::mem;
use std::rc::Rc;

use obj_path::view::Kind;
use obj_support::stack;

use super::{Array, Object, Outcome, Slot, Val, fault};

/// An assignment fills an array with nulls up to this index at most, which takes some 500 MB.
const LAST_INDEX: usize = 1 << 24;

/// The place that `index` names among `len` elements. It may be past the end.
fn position(index: f64, len: usize) -> Option<usize> {
    let index = index.trunc() + if index <= -1.0 { len as f64 } else { 0.0 };
    (index >= 0.0).then_some(index as usize)
}

impl<'a> Val<'a> {
    pub(crate) fn get_path(&self, path: &[Self]) -> Outcome<'a> {
        path.iter().try_fold(self.clone(), |value, key| value.get(key))
    }

    /// The child at `key`, if that is an entry which is there.
    fn slot_mut(&mut self, key: &Self) -> Option<&mut Slot<'a>> {
        if matches!(
            (self.kind(), key.kind()),
            (Kind::Object, Kind::String) | (Kind::Array, Kind::Number)
        ) {
            *self = mem::take(self).into_plain();
        }
        match (self, key.plain()) {
            (Val::Object(object), Val::String(key)) => Rc::make_mut(object).entries.get_mut(key),
            (Val::Array(array), Val::Number(index)) => {
                let at = position(*index, array.entries.len())?;
                Rc::make_mut(array).entries.get_mut(at)
            }
            _ => None,
        }
    }

    /// Like [`get_path`](Self::get_path), for a value that will be replaced. Taking it out lets it
    /// change in place.
    pub(crate) fn take_path(&mut self, mut path: &[Self]) -> Outcome<'a> {
        let mut value = self;
        while let Some((key, rest)) = path.split_first() {
            if value.slot_mut(key).is_none() {
                return value.get_path(path);
            }
            (value, path) = (&mut value.slot_mut(key).expect("it is there").value, rest);
        }
        Ok(mem::take(value))
    }

    /// Creates what is missing on the way.
    pub(crate) fn set_path(&mut self, path: &[Self], new: Self) -> Outcome<'a, ()> {
        let Some((key, rest)) = path.split_first() else {
            *self = new.succeeding(self.notes());
            return Ok(());
        };
        *self = match (self.kind(), key.kind()) {
            (Kind::Null, Kind::String) => {
                Val::from(Object::default()).with_notes(self.notes().cloned())
            }
            (Kind::Null, Kind::Number | Kind::Object) => {
                Val::from(Array::default()).with_notes(self.notes().cloned())
            }
            (Kind::Object, Kind::String) | (Kind::Array, Kind::Number | Kind::Object) => {
                mem::take(self).into_plain()
            }
            (Kind::String, Kind::Object) => {
                return Err(fault::about(&[self], "Cannot update string slices"));
            }
            _ => return Err(self.cannot_index(key)),
        };
        let slot = match (&mut *self, key.plain()) {
            (Val::Object(it), Val::String(key)) => {
                Rc::make_mut(it).entries.entry(key.clone()).or_default()
            }
            (Val::Array(it), Val::Number(index)) => match position(*index, it.entries.len()) {
                Some(at) if at <= LAST_INDEX.max(it.entries.len()) => {
                    let elements = &mut Rc::make_mut(it).entries;
                    elements.resize_with(elements.len().max(at + 1), Slot::default);
                    &mut elements[at]
                }
                Some(_) => return Err(fault::about(&[self], "Array index too large")),
                None => return Err(fault::about(&[self], "Out of bounds negative array index")),
            },
            _ => return self.change_slice(key, |part| part.set_path(rest, new)),
        };
        slot.is_asked |= rest.is_empty();
        stack::level(|| slot.value.set_path(rest, new))
    }

    fn change_slice(
        &mut self,
        bounds: &Self,
        change: impl FnOnce(&mut Self) -> Outcome<'a, ()>,
    ) -> Outcome<'a, ()> {
        let mut part = self.get(bounds)?;
        stack::level(|| change(&mut part))?;
        let refusal = "A slice of an array can only be assigned another array";
        let part = part.into_array().map_err(|part| fault::about(&[self, &part], refusal))?;
        let array = mem::take(self).into_array();
        let mut array = array.map_err(|it| fault::about(&[&it], "Cannot update string slices"))?;
        array.entries.splice(bounds.slice_range(array.entries.len())?, part.into_entries());
        *self = array.into();
        Ok(())
    }

    /// Each path names a place in the value as it was before any was deleted.
    pub(crate) fn delete_paths(&mut self, mut paths: Vec<Vec<Self>>) -> Outcome<'a, ()> {
        paths.sort();
        match paths.first() {
            Some(first) if first.is_empty() => *self = Val::Null,
            _ => self.delete_below(&paths, 0)?,
        }
        Ok(())
    }

    /// The `paths` are sorted, and each leads here in `depth` steps and goes on.
    fn delete_below(&mut self, paths: &[Vec<Self>], depth: usize) -> Outcome<'a, ()> {
        let mut keys = Vec::new();
        for group in paths.chunk_by(|one, next| one[depth] == next[depth]) {
            let key = &group[0][depth];
            if group[0].len() == depth + 1 {
                keys.push(key);
            } else if let Some(slot) = self.slot_mut(key) {
                stack::level(|| slot.value.delete_below(group, depth + 1))?;
            } else if self.get(key)?.kind() != Kind::Null {
                self.change_slice(key, |part| part.delete_below(group, depth + 1))?;
            }
        }
        if keys.is_empty() || self.kind() == Kind::Null { Ok(()) } else { self.delete_keys(&keys) }
    }

    fn delete_keys(&mut self, keys: &[&Self]) -> Outcome<'a, ()> {
        let mut goes = vec![false; self.count()];
        for key in keys {
            let (name, len) = (key.type_name(), goes.len());
            let one = |at: Option<usize>| at.filter(|&at| at < len).map_or(0..0, |at| at..at + 1);
            let range = match (self.plain(), key.plain()) {
                (Val::Object(object), Val::String(key)) => {
                    Ok(one(object.entries.get_index_of(key)))
                }
                (Val::Array(_), Val::Number(index)) => Ok(one(position(*index, len))),
                (Val::Array(_), Val::Object(_)) => Ok(key.slice_range(len)?),
                (Val::Object(_), _) => Err(format!("Cannot delete {name} field of object")),
                (Val::Array(_), _) => Err(format!("Cannot delete {name} element of array")),
                _ => Err(format!("Cannot delete fields from {}", self.type_name())),
            };
            goes[range.map_err(|message| fault::about(&[self], message))?].fill(true);
        }
        let mut goes = goes.into_iter();
        *self = mem::take(self).into_plain();
        match self {
            Val::Object(it) => Rc::make_mut(it).entries.retain(|_, _| goes.next() == Some(false)),
            Val::Array(it) => Rc::make_mut(it).entries.retain(|_| goes.next() == Some(false)),
            _ => {}
        }
        Ok(())
    }
}
