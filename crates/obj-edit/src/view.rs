//! Reading a draft as a tree, whether a step has touched a part of it or not.

use std::marker::PhantomData;
use std::ops::Range;

use obj_path::Segment;
use obj_path::internal::{Notation, OwnedSpelling, Spelling};
use obj_path::view::{Content, Kind, NodeView, Number, Sealed, Str};
use obj_support::stack;

use crate::container::Entries;
use crate::entry::PLAIN_DATA;
use crate::{Comments, Container, Entry, Origin, Value};

/// An entry of a draft, which is borrowed for `'v`. Its files live for `'a`.
#[derive(Debug)]
pub struct View<'v, 'a, N>(Source<'v, N>, PhantomData<&'a ()>);

#[derive(Debug)]
enum Source<'v, N> {
    Old(N),
    Drafted(&'v Entry<N>),
}

impl<N: Copy> Clone for Source<'_, N> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<N: Copy> Copy for Source<'_, N> {}

impl<N: Copy> Clone for View<'_, '_, N> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<N: Copy> Copy for View<'_, '_, N> {}

impl<'v, 'a, N: Origin<'a>> View<'v, 'a, N> {
    /// A node that no step has touched.
    pub fn old(node: N) -> Self {
        View(Source::Old(node), PhantomData)
    }

    pub(crate) fn of(entry: &'v Entry<N>) -> Self {
        View(Source::Drafted(entry), PhantomData)
    }

    pub fn entry(self) -> Option<&'v Entry<N>> {
        match self.0 {
            Source::Old(_) => None,
            Source::Drafted(entry) => Some(entry),
        }
    }

    pub fn to_entry(self) -> Entry<N> {
        match self.0 {
            Source::Old(node) => Entry::kept(node),
            Source::Drafted(entry) => entry.clone(),
        }
    }

    /// The node that the key and the comments come from.
    pub fn entry_origin(self) -> Option<N> {
        match self.0 {
            Source::Old(node) => Some(node),
            Source::Drafted(entry) => entry.origin,
        }
    }

    /// See [`Entry::moved_from`].
    pub fn moved_from(self) -> Option<N> {
        self.entry()?.moved_from.as_deref().copied()
    }

    /// See [`Entry::is_assigned`].
    pub fn is_assigned(self) -> bool {
        self.entry().is_some_and(|entry| entry.is_assigned)
    }

    /// See [`Entry::is_copy`].
    pub fn is_copy(self) -> bool {
        self.entry().is_some_and(|entry| entry.is_copy)
    }

    /// See [`Entry::comment`].
    pub fn new_comment(self) -> Option<&'v str> {
        self.entry()?.comment.as_deref()
    }

    /// The comments that the entry keeps from those of its origins for which `counts` says so.
    pub fn old_comments(self, counts: impl Fn(N) -> bool) -> Comments<'a> {
        let comments_of = |origin: Option<N>| origin.filter(|&it| counts(it)).map(N::comments);
        let mut comments = comments_of(self.entry_origin()).unwrap_or_default();
        comments_of(self.moved_from()).into_iter().for_each(|arriving| comments.absorb(arriving));
        if self.new_comment().is_some() {
            comments.after.clear();
        }
        comments
    }

    /// The node that the value is, or is an edited form of.
    pub fn origin(self) -> Option<N> {
        self.kept().or_else(|| self.container()?.base)
    }

    /// The node that the value is, if no step has gone into it.
    pub fn kept(self) -> Option<N> {
        match self.0 {
            Source::Old(node) | Source::Drafted(&Entry { value: Value::Kept(node), .. }) => {
                Some(node)
            }
            Source::Drafted(_) => None,
        }
    }

    pub fn container(self) -> Option<&'v Container<N>> {
        match &self.entry()?.value {
            Value::Open(container) => Some(container),
            _ => None,
        }
    }

    /// Whether the value is that of `old`, or an edited form of it.
    pub fn continues(self, old: N) -> bool {
        self.origin().is_some_and(|origin| origin.is(old))
    }

    /// Whether the value is that of its origin, and no step has changed or assigned a part of it.
    pub fn is_untouched(self) -> bool {
        let is_old =
            |view: Self, old: N| view.continues(old) && stack::level(|| view.is_as_it_was());
        let Some(container) = self.container() else { return self.kept().is_some() };
        container.base.is_some_and(|base| {
            let mut old = base.children();
            container.entries().all(|view| old.next().is_some_and(|old| is_old(view, old)))
                && old.next().is_none()
        })
    }

    /// Whether the value is untouched, and the entry is neither renamed nor assigned.
    pub(crate) fn is_as_it_was(self) -> bool {
        self.entry().is_none_or(|entry| entry.key.is_none() && !entry.is_assigned)
            && self.is_untouched()
    }

    pub fn children(self) -> Children<'v, 'a, N> {
        Children(match self.container() {
            Some(container) => ChildSource::Drafted(container.entries()),
            None => ChildSource::Old(self.kept().map(N::children)),
        })
    }

    /// The key, which has a meaning only in an object.
    pub fn key(self) -> Str<'v>
    where
        'a: 'v,
    {
        let key = match self.0 {
            Source::Old(node) => node.key(),
            Source::Drafted(entry) => entry.key(),
        };
        key.unwrap_or("".into())
    }

    fn new_scalar(self) -> Option<&'v str> {
        match &self.entry()?.value {
            Value::New(json) => Some(json),
            Value::Spelled(spelled) => Some(&spelled.0),
            _ => None,
        }
    }

    fn owned_spelling(self) -> Option<&'v OwnedSpelling> {
        match &self.entry()?.value {
            Value::Spelled(spelled) => Some(&spelled.1),
            Value::Open(container) => container.spelling.as_deref(),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Children<'v, 'a, N: Origin<'a>>(ChildSource<'v, 'a, N>);

#[derive(Clone, Debug)]
enum ChildSource<'v, 'a, N: Origin<'a>> {
    Old(Option<N::Entries>),
    Drafted(Entries<'v, 'a, N>),
}

impl<'v, 'a, N: Origin<'a>> Iterator for Children<'v, 'a, N> {
    type Item = View<'v, 'a, N>;

    fn next(&mut self) -> Option<Self::Item> {
        match &mut self.0 {
            ChildSource::Old(old) => old.as_mut()?.next().map(View::old),
            ChildSource::Drafted(entries) => entries.next(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Members<'v, 'a, N: Origin<'a>>(Children<'v, 'a, N>);

impl<'v, 'a: 'v, N: Origin<'a>> Iterator for Members<'v, 'a, N> {
    type Item = (Str<'v>, View<'v, 'a, N>);

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().map(|member| (member.key(), member))
    }
}

impl<N> Sealed for View<'_, '_, N> {}

impl<'v, 'a: 'v, N: Origin<'a>> NodeView<'v> for View<'v, 'a, N> {
    type Members = Members<'v, 'a, N>;
    type Elements = Children<'v, 'a, N>;

    const SCANS: bool = true;

    fn kind(self) -> Kind {
        match (
            self.kept(),
            self.container(),
            self.new_scalar().and_then(|json| json.bytes().next()),
        ) {
            (Some(node), ..) => node.kind(),
            (_, Some(container), _) => container.kind,
            (.., Some(b'"')) => Kind::String,
            (.., Some(b't' | b'f')) => Kind::Bool,
            (.., Some(b'n') | None) => Kind::Null,
            _ => Kind::Number,
        }
    }

    fn content(self) -> Content<'v, Self> {
        let json = self.new_scalar().unwrap_or_default();
        match self.kind() {
            Kind::Array => Content::Array(self.children()),
            Kind::Object => Content::Object(Members(self.children())),
            kind => match (self.kept().map(N::content), kind) {
                (Some(Content::Bool(flag)), _) => Content::Bool(flag),
                (Some(Content::Number(number)), _) => Content::Number(number),
                (Some(Content::String(text)), _) => Content::String(text),
                (_, Kind::Bool) => Content::Bool(json == "true"),
                (_, Kind::Number) => Content::Number(Number::from_checked(json)),
                (_, Kind::String) => Content::String(Str::from_json(json)),
                _ => Content::Null,
            },
        }
    }

    fn child(self, segment: Segment<'_>) -> Option<Self> {
        match (self.kept(), self.kind()) {
            (Some(node), _) => node.child(segment).map(View::old),
            (_, Kind::Object) => {
                segment.with_str(|key| self.children().find(|it| it.key() == Str::from(key)))
            }
            _ => self.children().nth(segment.index_in(self.len())?),
        }
    }

    fn len(self) -> usize {
        self.children().count()
    }

    fn is_empty(self) -> bool {
        self.kept().map_or_else(|| self.children().next().is_none(), N::is_empty)
    }

    fn span(self) -> Option<Range<usize>> {
        self.kept()?.span()
    }

    fn source(self) -> Option<&'v str> {
        self.new_scalar().or_else(|| self.kept()?.source())
    }

    fn spelling(self) -> Option<Spelling<'v>> {
        self.owned_spelling().map(OwnedSpelling::borrowed).or_else(|| self.origin()?.spelling())
    }

    fn key_spelling(self, key: &Str<'_>, notation: Notation) -> Option<&'v str> {
        let is_bare = self.owned_spelling().is_some_and(|it| it.has_bare_key_in(notation));
        match self.entry().and_then(Entry::new_key) {
            Some(json) if is_bare => Some(json.trim_matches('"')).filter(|_| self.key() == *key),
            Some(json) => Some(json).filter(|_| notation == PLAIN_DATA && self.key() == *key),
            None => self.entry_origin()?.key_spelling(key, notation),
        }
    }

    fn address(self) -> usize {
        match self.0 {
            Source::Old(node) => node.address(),
            Source::Drafted(entry) => std::ptr::from_ref(entry).addr(),
        }
    }
}
