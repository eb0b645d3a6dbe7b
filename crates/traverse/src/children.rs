use std::iter::Enumerate;

use obj_path::{Key, Segment, json};
use serde_json::{Value, map};

pub(crate) type Child<'v> = (Key<'v>, &'v Value);

/// The children of one container that a walk has yet to take.
#[derive(Clone)]
pub(crate) enum Children<'v> {
    Members(map::Iter<'v>),
    Elements(Enumerate<std::slice::Iter<'v, Value>>),
    One(Option<Child<'v>>),
    Listed(Box<std::vec::IntoIter<Child<'v>>>),
}

impl<'v> Children<'v> {
    pub(crate) const NONE: Self = Children::One(None);

    /// All children of `value`, if it has any.
    #[inline]
    pub(crate) fn of(value: &'v Value) -> Option<Self> {
        match value {
            Value::Object(map) if !map.is_empty() => Some(Children::Members(map.iter())),
            Value::Array(items) if !items.is_empty() => {
                Some(Children::Elements(items.iter().enumerate()))
            }
            _ => None,
        }
    }

    /// `next` for what [`Children::of`] gave. Knowing only two kinds spares it a jump table.
    #[inline(always)]
    pub(crate) fn next_own(&mut self) -> Option<Child<'v>> {
        match self {
            Children::Members(members) => members.next().map(|(name, value)| (name.into(), value)),
            Children::Elements(items) => items.next().map(|(index, value)| (index.into(), value)),
            Children::One(_) | Children::Listed(_) => None,
        }
    }

    /// Like `next`, but may first pass over children that fail `test`, in a tight loop.
    #[inline(always)]
    pub(crate) fn seek(&mut self, test: impl Fn(Key<'v>, &'v Value) -> bool) -> Option<Child<'v>> {
        let passes = |&(key, value): &Child<'v>| test(key, value);
        match self {
            Children::Members(members) => members.map(|(k, value)| (k.into(), value)).find(passes),
            Children::Elements(items) => items.map(|(i, value)| (i.into(), value)).find(passes),
            chosen => chosen.next(),
        }
    }
}

impl<'v> Iterator for Children<'v> {
    type Item = Child<'v>;

    #[inline(always)]
    fn next(&mut self) -> Option<Child<'v>> {
        match self {
            Children::One(child) => child.take(),
            Children::Listed(listed) => listed.next(),
            own => own.next_own(),
        }
    }
}

/// The child that `segment` names, with the key that `parent` has for it.
#[inline]
pub(crate) fn find_child<'v>(parent: &'v Value, segment: Segment<'_>) -> Option<Child<'v>> {
    match parent {
        Value::Object(map) => {
            let (name, value) = segment.with_str(|name| json::member_entry(map, name))?;
            Some((name.into(), value))
        }
        Value::Array(items) => {
            let index = segment.index_in(items.len())?;
            Some((index.into(), items.get(index)?))
        }
        _ => None,
    }
}
