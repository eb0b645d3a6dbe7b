//! Reading the children of a value.

use std::ops::Range;

use jaq_core::box_iter::BoxIter;
use obj_edit::Origin;
use obj_path::Segment;
use obj_path::view::{Kind, NodeView};
use obj_text::Item;

use super::{Outcome, Slot, Text, Val, fault};

/// A container is listed once its text was searched so often, so that lookups in a loop stay cheap.
const MOST_SEARCHES: u8 = 16;

impl<'a> Val<'a> {
    /// The container in a file, if one more search of its text is cheaper than listing it.
    #[inline]
    fn searchable(&self, kind: Kind) -> Option<Item<'a>> {
        let (item, searches) = self.unread()?;
        (item.kind() == kind && searches.get() < MOST_SEARCHES).then(|| {
            searches.set(searches.get() + 1);
            item
        })
    }

    /// `None` if this is no object, or lacks the key.
    #[inline]
    pub(crate) fn member(&self, key: &str) -> Option<Self> {
        if let Some(object) = self.searchable(Kind::Object) {
            return object.child(Segment::Key(key)).map(Val::from);
        }
        match self.plain() {
            Val::Object(object) => Some(object.entries.get(key)?.value.clone()),
            _ => None,
        }
    }

    /// What `.a.b` gives, with no value made for what lies on the way.
    #[inline]
    pub(crate) fn get_keys(self, keys: &'a [String]) -> Outcome<'a> {
        let (mut value, mut keys) = (self, keys);
        if let Some(mut item) = value.searchable(Kind::Object) {
            while let Some((key, rest)) = keys.split_first().filter(|_| item.kind() == Kind::Object)
            {
                let Some(child) = item.child(Segment::Key(key)) else { return Ok(Val::Null) };
                (item, keys) = (child, rest);
            }
            value = item.into();
        }
        keys.iter().try_fold(value, |value, key| value.get(&key.as_str().into()))
    }

    pub(crate) fn length(&self) -> Outcome<'a> {
        Ok(match self.kind() {
            Kind::Bool => return Err(fault::one(self, "has no length")),
            Kind::Number if *self < 0.0.into() => return -self.clone(),
            Kind::Number => self.clone(),
            _ => self.as_text().map_or_else(|| self.count(), |text| text.chars().count()).into(),
        })
    }

    fn element(&self, index: f64) -> Option<Self> {
        let segment = match index.trunc() {
            index if index >= 0.0 => Segment::Index(index as usize),
            index if index > isize::MIN as f64 => Segment::FromEnd(-index as usize),
            _ => return None,
        };
        if let Some(array) = self.searchable(Kind::Array) {
            return array.child(segment).map(Val::from);
        }
        let elements = self.as_array()?;
        Some(elements.get(segment.index_in(elements.len())?)?.value.clone())
    }

    /// What `.[key]` gives. An object as the key is a slice.
    pub(crate) fn get(&self, key: &Self) -> Outcome<'a> {
        match (self.kind(), key.plain()) {
            (Kind::Object, Val::String(key)) => Ok(self.member(key).unwrap_or_default()),
            (Kind::Array, Val::Number(index)) => Ok(self.element(*index).unwrap_or_default()),
            (Kind::Null, Val::String(_) | Val::Number(_) | Val::Object(_)) => Ok(Val::Null),
            (Kind::Array | Kind::String, Val::Object(_)) => self.slice(key),
            (Kind::Array, Val::Array(run)) => {
                let (all, run) = (self.as_array().unwrap_or_default(), &run.entries);
                let is_run =
                    |part: &[Slot<'a>]| part.iter().zip(run).all(|(a, b)| a.value == b.value);
                let parts = all.windows(run.len().max(1)).enumerate();
                let found = parts.filter(|(_, part)| !run.is_empty() && is_run(part));
                Ok(found.map(|(at, _)| Val::from(at)).collect())
            }
            _ => Err(self.cannot_index(key)),
        }
    }

    pub(super) fn cannot_index(&self, key: &Self) -> jaq_core::Error<Self> {
        let message = format!("Cannot index {} with {}", self.type_name(), key.described());
        fault::about(&[self, key], message)
    }

    fn slice(&self, bounds: &Self) -> Outcome<'a> {
        if let Some(text) = self.as_text() {
            let range = bounds.slice_range(text.chars().count())?;
            return Ok(text.chars().take(range.end).skip(range.start).collect::<String>().into());
        }
        let elements = self.as_array().unwrap_or_default();
        Ok(elements[bounds.slice_range(elements.len())?].iter().cloned().collect())
    }

    /// What an object with `start` and `end` selects of `len` elements.
    pub(super) fn slice_range(&self, len: usize) -> Outcome<'a, Range<usize>> {
        let bound = |name, absent: usize| match self.member(name).map(Val::into_plain) {
            Some(Val::Number(at)) if at < 0.0 => Ok(at + len as f64),
            Some(Val::Number(at)) if at >= 0.0 => Ok(at),
            Some(Val::Number(_) | Val::Null) => Ok(absent as f64),
            _ => Err(fault::about(&[], "Array/string slice indices must be integers")),
        };
        let start = (bound("start", 0)? as usize).min(len);
        Ok(start..(bound("end", len)?.ceil() as usize).clamp(start, len))
    }

    /// The number of children.
    pub(crate) fn count(&self) -> usize {
        match self.searchable(self.kind()) {
            Some(container) => container.len(),
            None => match self.plain() {
                Val::Array(array) => array.entries.len(),
                Val::Object(object) => object.entries.len(),
                _ => 0,
            },
        }
    }

    /// Each child with its key or index.
    pub(crate) fn entries(self) -> Outcome<'a, BoxIter<'a, (Self, Slot<'a>)>> {
        self.children(|nth, key, slot| (key.map_or(nth.into(), Val::String), slot), true)
    }

    pub(crate) fn each(self) -> Outcome<'a, BoxIter<'a, Self>> {
        self.children(|_, _, slot| slot.value, false)
    }

    pub(crate) fn slots(self) -> Outcome<'a, BoxIter<'a, Slot<'a>>> {
        self.children(|_, _, slot| slot, false)
    }

    /// The text of a file is read as the children are taken, and nothing of it is kept.
    pub(crate) fn children<T: 'a>(
        self,
        make: impl Fn(usize, Option<Text<'a>>, Slot<'a>) -> T + 'a,
        wants_keys: bool,
    ) -> Outcome<'a, BoxIter<'a, T>> {
        if let Some(container) = self.searchable(self.kind()) {
            return Ok(Box::new(container.children().enumerate().map(move |(nth, child)| {
                let key = if wants_keys { child.key().map(Text::from) } else { None };
                make(nth, key, Slot::kept(child))
            })));
        }
        match self.plain().clone() {
            Val::Array(it) => Ok(Box::new(
                (0..it.entries.len()).map(move |nth| make(nth, None, it.entries[nth].clone())),
            )),
            Val::Object(it) => Ok(Box::new((0..it.entries.len()).filter_map(move |nth| {
                let (key, slot) = it.entries.get_index(nth)?;
                Some(make(nth, Some(key.clone()), slot.clone()))
            }))),
            _ => Err(fault::about(&[&self], format!("Cannot iterate over {}", self.described()))),
        }
    }
}
