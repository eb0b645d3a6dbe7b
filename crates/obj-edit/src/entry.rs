//! The entries and values that a draft is made of.

use obj_path::internal::{Notation, OwnedSpelling};
use obj_path::view::{Content, Kind, NodeView, Str};
use obj_support::stack;

use crate::{Container, Origin, View};

/// A member, an element or the root of a draft. The entry and its value each have an origin, so a
/// replaced value keeps the entry's comments, and a renamed entry keeps its value.
#[derive(Clone, Debug)]
pub struct Entry<N> {
    /// The key as a quoted string, unless it is the key of `origin`.
    pub(crate) key: Option<Box<str>>,
    /// The node that the key and the comments come from.
    pub origin: Option<N>,
    /// A removed entry whose value has moved into this one, and whose comments join those of `origin`.
    pub moved_from: Option<Box<N>>,
    pub value: Value<N>,
    /// Whether a step assigned the value. An alias or an inherited member that was not assigned
    /// follows a change to its anchor.
    pub is_assigned: bool,
    /// Whether the value was put together elsewhere. An alias inside it keeps the value that it
    /// had then, and does not follow a change to an anchor outside it.
    pub is_copy: bool,
    /// Whether the value is to be written here as it is given, even if a `<<` brings an equal one.
    pub is_pinned: bool,
    /// The comment that is to end the entry's line, with its mark. An empty one removes the old one.
    pub comment: Option<Box<str>>,
    /// The lines that are to stand above the entry, each with its mark. No line removes the old ones.
    pub head_comment: Option<Box<str>>,
}

#[derive(Clone, Debug)]
pub enum Value<N> {
    /// A value as it stands in a file.
    Kept(N),
    /// A scalar with no origin, in the notation of plain data.
    New(Box<str>),
    /// A scalar with no origin, which its format spells in a way of its own: a date, say.
    Spelled(Box<(Box<str>, OwnedSpelling)>),
    /// A container that steps have gone into.
    Open(Box<Container<N>>),
    /// The mark that a removed entry leaves.
    Removed,
}

/// The notation of the keys and scalars that a draft holds itself.
pub(crate) const PLAIN_DATA: Notation = Notation::JSON;

impl<'a, N: Origin<'a>> Value<N> {
    /// The data of `node`, with no origin.
    pub fn copy_of<'t>(node: impl NodeView<'t>) -> Self {
        let entries = match node.content() {
            Content::Array(elements) => stack::level(|| elements.map(Entry::copy_of).collect()),
            Content::Object(members) => stack::level(|| {
                members.map(|(key, value)| Entry::copy_of(value).spelled_as(&key, value)).collect()
            }),
            // A copy of the text needs no realloc, for which threads wait on each other.
            _ => return Value::New(node.source().map_or_else(|| node.to_json().into(), Box::from)),
        };
        Container::listing(node.kind(), None, entries).into()
    }

    /// A value with no origin, in the given spelling.
    #[must_use]
    pub fn spelled(self, spelling: OwnedSpelling) -> Self {
        match self {
            Value::New(json) => Value::Spelled(Box::new((json, spelling))),
            Value::Open(mut container) => {
                container.spelling = Some(Box::new(spelling));
                Value::Open(container)
            }
            other => other,
        }
    }

    /// As [`Container::changing`], or `base` as it stands if that changes nothing.
    pub fn changing(base: N, changed: Vec<(usize, Entry<N>)>, appended: Vec<Entry<N>>) -> Self {
        match changed.is_empty() && appended.is_empty() {
            true => Value::Kept(base),
            false => Container::changing(base, changed, appended).into(),
        }
    }

    /// The value of `view`, with its origins.
    pub fn of(view: View<'_, 'a, N>) -> Self {
        view.to_entry().value
    }
}

impl<N> From<Container<N>> for Value<N> {
    fn from(container: Container<N>) -> Self {
        Value::Open(Box::new(container))
    }
}

impl<'a, N: Origin<'a>> Entry<N> {
    pub fn new(value: Value<N>) -> Self {
        Entry {
            key: None,
            origin: None,
            moved_from: None,
            value,
            is_assigned: false,
            is_copy: false,
            is_pinned: false,
            comment: None,
            head_comment: None,
        }
    }

    pub fn null() -> Self {
        Entry::new(Value::New("null".into()))
    }

    /// `node` as it stands, with its key and its comments.
    pub fn kept(node: N) -> Self {
        Entry { origin: Some(node), ..Entry::new(Value::Kept(node)) }
    }

    pub fn copy_of<'t>(node: impl NodeView<'t>) -> Self {
        Entry::new(Value::copy_of(node))
    }

    pub fn named(mut self, key: &Str<'_>) -> Self {
        self.rename(key);
        self
    }

    /// Like [`named`](Self::named), in the spelling that the key of `member` has.
    pub(crate) fn spelled_as<'t>(mut self, key: &Str<'_>, member: impl NodeView<'t>) -> Self {
        match member.key_spelling(key, PLAIN_DATA).filter(|_| self.origin.is_none()) {
            Some(json) => self.key = Some(json.into()),
            None => self.rename(key),
        }
        self
    }

    pub fn rename(&mut self, key: &Str<'_>) {
        let is_old = self.origin.and_then(N::key).is_some_and(|old| old == *key);
        self.key = (!is_old).then(|| {
            let mut json = String::with_capacity(key.as_bytes().len() + 2);
            key.push_json(&mut json);
            json.into()
        });
    }

    /// The key, which has a meaning only in an object.
    pub fn key<'v>(&'v self) -> Option<Str<'v>>
    where
        'a: 'v,
    {
        match &self.key {
            Some(json) => Some(Str::from_json(json)),
            None => self.origin?.key(),
        }
    }

    /// The key as a quoted string, if it is not the one that the origin has.
    pub fn new_key(&self) -> Option<&str> {
        self.key.as_deref()
    }

    pub fn view<'v>(&'v self) -> View<'v, 'a, N> {
        View::of(self)
    }

    /// Gives the entry another value, as an assignment does.
    pub fn assign(&mut self, value: Value<N>) {
        self.value = value;
        self.moved_from = None;
        (self.is_assigned, self.is_copy) = (true, false);
    }

    /// Whether this entry is `old` as it stands, so that a draft need not hold it.
    pub fn is_unchanged(&self, old: N) -> bool {
        let is_marked = self.is_assigned || self.is_copy || self.is_pinned;
        let keeps_comments =
            self.comment.is_none() && self.head_comment.is_none() && self.moved_from.is_none();
        matches!(self.value, Value::Kept(node) if node.is(old)) && !is_marked && keeps_comments
    }

    /// Whether `test` holds for an entry that the draft holds below this one.
    pub fn any_inside(&self, test: &dyn Fn(&Entry<N>) -> bool) -> bool {
        let Value::Open(container) = &self.value else { return false };
        stack::level(|| container.touched().any(|entry| test(entry) || entry.any_inside(test)))
    }

    /// Whether `node` is a part of this entry's value, as `.` is of `[.]`.
    pub fn wraps(&self, node: N) -> bool {
        self.any_inside(&|entry| entry.view().continues(node))
    }

    /// Drops the entry without deep recursion. As a `Drop`, this would make each borrow of an
    /// editor last longer.
    pub fn discard(self) {
        if let Value::Open(container) = self.value {
            stack::level(|| container.into_touched().for_each(Entry::discard));
        }
    }

    pub(crate) fn is_removed(&self) -> bool {
        matches!(self.value, Value::Removed)
    }

    /// Makes the value one that steps can go into, unless it is a scalar.
    pub fn open(&mut self) -> Option<&mut Container<N>> {
        if let Value::Kept(node) = self.value
            && node.kind().is_container()
        {
            self.value = Container::changing(node, Vec::new(), Vec::new()).into();
        }
        match &mut self.value {
            Value::Open(container) => Some(container),
            _ => None,
        }
    }

    /// Whether the entry has no value yet, so that a write below it may make it a container.
    pub(crate) fn is_vacant(&self) -> bool {
        matches!(self.value, Value::Kept(node) if node.is_vacant() && node.kind() == Kind::Null)
    }
}
