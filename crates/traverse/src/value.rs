//! A `Value` as a [`Tree`], seen through the closures of a [`Walk`].

use std::iter::Enumerate;

use obj_path::{Key, Segment, json};
use serde_json::{Value, map};

use crate::Walk;
use crate::engine::{Child, Descent, Options, Tree};

pub(crate) type Keyed<'v> = (Key<'v>, &'v Value);

/// A value with a key that is never read, as the root has.
pub(crate) fn unkeyed(value: &Value) -> Keyed<'_> {
    (Key::Index(0), value)
}

impl<'v> Child<'v> for Keyed<'v> {
    type Node = &'v Value;

    #[inline]
    fn node(&self) -> &'v Value {
        self.1
    }

    #[inline]
    fn with_key<R>(&self, read: impl FnOnce(Key<'_>) -> R) -> R {
        read(self.0)
    }
}

/// The children of one container that a walk has yet to take.
#[derive(Clone, Debug)]
pub enum Children<'v> {
    Members(map::Iter<'v>),
    Elements(Enumerate<std::slice::Iter<'v, Value>>),
    One(Option<Keyed<'v>>),
    Listed(Box<std::vec::IntoIter<Keyed<'v>>>),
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

    /// Whether these are what [`Children::of`] gave, rather than a choice.
    #[inline]
    pub(crate) fn are_all(&self) -> bool {
        matches!(self, Children::Members(_) | Children::Elements(_))
    }

    /// Like `next`, but may first pass over children that fail `test`, in a tight loop.
    #[inline(always)]
    pub(crate) fn seek(&mut self, test: impl Fn(Key<'v>, &'v Value) -> bool) -> Option<Keyed<'v>> {
        let passes = |&(key, value): &Keyed<'v>| test(key, value);
        match self {
            Children::Members(members) => members.map(|(k, value)| (k.into(), value)).find(passes),
            Children::Elements(items) => items.map(|(i, value)| (i.into(), value)).find(passes),
            chosen => chosen.next(),
        }
    }

    /// `next` for what [`Children::of`] gave. Knowing only two kinds spares it a jump table.
    #[inline]
    pub(crate) fn next_of_all(&mut self) -> Option<Keyed<'v>> {
        match self {
            Children::Members(members) => members.next().map(|(name, value)| (name.into(), value)),
            Children::Elements(items) => items.next().map(|(index, value)| (index.into(), value)),
            Children::One(_) | Children::Listed(_) => None,
        }
    }
}

impl<'v> Iterator for Children<'v> {
    type Item = Keyed<'v>;

    #[inline(always)]
    fn next(&mut self) -> Option<Keyed<'v>> {
        match self {
            Children::One(child) => child.take(),
            Children::Listed(listed) => listed.next(),
            all => all.next_of_all(),
        }
    }
}

impl<'v> Tree<'v> for Walk<'_> {
    type Child = Keyed<'v>;
    type Children = Children<'v>;

    #[inline]
    fn options(&self) -> &Options {
        &self.options
    }

    #[inline]
    fn all(&self, (_, container): Keyed<'v>) -> Option<Children<'v>> {
        let Some(read) = &self.read_entry else { return Children::of(container) };
        let listed = read(container);
        (!listed.is_empty()).then(|| Children::Listed(Box::new(listed.into_iter())))
    }

    fn only((_, container): Keyed<'v>, segment: Segment<'_>) -> Option<Children<'v>> {
        find_child(container, segment).map(|child| Children::One(Some(child)))
    }

    #[inline(always)]
    fn descent(&self, entry: Keyed<'v>, depth: usize) -> Option<Descent<Keyed<'v>, Children<'v>>> {
        if !entry.is_container() || depth >= self.options.depth_limit() {
            return None;
        }
        let detour = match &self.read_next {
            Some(read) if self.options.follow.is_none() => {
                Some(read(entry.0, entry.1).filter(Child::is_container)?)
            }
            _ => None,
        };
        let container = detour.unwrap_or(entry);
        if self.traverse_on.as_ref().is_some_and(|test| !test(container.0, container.1)) {
            return None;
        }
        let children = self.children(container, depth + usize::from(detour.is_some()))?;
        Some(Descent { detour: detour.map(|inner| (inner, Children::NONE)), children })
    }

    #[inline]
    fn passes(&self, (key, value): Keyed<'v>) -> bool {
        self.yield_on.as_ref().is_none_or(|test| test(key, value))
    }

    #[inline]
    fn narrow(children: &mut Children<'v>, (_, container): Keyed<'v>, key: &str) {
        if children.are_all() {
            *children = Children::One(find_child(container, Segment::Key(key)));
        }
    }
}

impl Walk<'_> {
    /// Whether an entry passes the filters on its pointer, which is asked for only if one is set.
    #[inline]
    pub(crate) fn accepts_pointer<'p>(
        &self,
        value: &Value,
        pointer: impl FnOnce() -> &'p str,
    ) -> bool {
        if self.options.regex.is_none() && self.yield_on_pointer.is_none() {
            return true;
        }
        let pointer = pointer();
        self.options.regex.as_ref().is_none_or(|regex| regex.is_match(pointer))
            && self.yield_on_pointer.as_ref().is_none_or(|test| test(pointer, value))
    }

    /// Whether no option is set but `nested` and `glob`.
    pub(crate) fn is_simple(&self) -> bool {
        let options = &self.options;
        !options.contents_first
            && options.step <= 1
            && options.min_depth <= 1
            && options.depth_limit() == usize::MAX
            && options.follow.is_none()
            && options.regex.is_none()
            && self.yield_on.is_none()
            && self.yield_on_pointer.is_none()
            && self.traverse_on.is_none()
            && self.read_entry.is_none()
            && self.read_next.is_none()
    }
}

/// The child that `segment` names, with the key that `parent` has for it.
#[inline]
pub(crate) fn find_child<'v>(parent: &'v Value, segment: Segment<'_>) -> Option<Keyed<'v>> {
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
