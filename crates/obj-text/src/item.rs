//! A value of a file in any format.

use std::fmt;
use std::ops::Range;

use obj_edit::{Comments, Origin};
use obj_path::internal::{self, Notation, Spelling};
use obj_path::view::{Content, Kind, NodeView, Sealed, Str};
use obj_path::{AsPath, Key, Segment};
use obj_tree::Style;
use obj_tree::de::{from_document, from_view};
use serde::de::DeserializeOwned;

use crate::children::{Child, Children};
use crate::{Document, Error, Node, Position, comments};

/// One value of a JSON text, or of a YAML, TOML or .env `File` of `obj-format`. It is a [`NodeView`],
/// so queries, diffs and writers read it. An edit that takes it in keeps its spelling and comments.
///
/// ```
/// let doc = obj_text::Document::parse(r#"{"ports": [80, 443]}"#)?;
/// let root = obj_text::Item::from(doc.root());
/// assert_eq!(root.try_get("ports[-1]")?.deserialize::<u16>()?, 443);
/// # Ok::<(), obj_text::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Item<'a>(pub(crate) Place<'a>);

// With the tag in a spare byte of `Child`, each copy is made in odd pieces.
#[derive(Clone, Copy)]
#[repr(usize)]
pub(crate) enum Place<'a> {
    Json(Child<'a>),
    Tree(obj_tree::Node<'a>),
}

/// Runs the same code on either kind of node.
macro_rules! on_node {
    ($item:expr, |$node:ident| $code:expr) => {
        match $item.0 {
            Place::Json(Child { value: $node, .. }) => $code,
            Place::Tree($node) => $code,
        }
    };
}

impl<'a> From<Node<'a>> for Item<'a> {
    #[inline]
    fn from(node: Node<'a>) -> Self {
        Item(Place::Json(Child::alone(node)))
    }
}

#[doc(hidden)]
impl<'a> From<obj_tree::Node<'a>> for Item<'a> {
    #[inline]
    fn from(node: obj_tree::Node<'a>) -> Self {
        Item(Place::Tree(node))
    }
}

impl<'a> Item<'a> {
    /// The value at `path` below this one; `None` if it is absent or the path is malformed.
    #[inline]
    pub fn get(self, path: impl AsPath) -> Option<Item<'a>> {
        if self.as_tree_node().is_some_and(|node| node.tree().notation().has_paths_as_keys) {
            return self
                .notation()
                .resolve(&*path.to_path().ok()?)
                .segments()
                .try_fold(self, Item::child);
        }
        let mut found = Some(self);
        path.for_each_segment(|segment| found = found.and_then(|item| item.child(segment))).ok()?;
        found
    }

    /// The value at `path` below this one.
    ///
    /// # Errors
    /// If the path is malformed or leads nowhere; the error names the segment and what it met.
    pub fn try_get(self, path: impl AsPath) -> Result<Item<'a>, Error> {
        internal::try_get(self, &self.notation().resolve(&*path.to_path()?))
            .map_err(|(error, reached)| Error::from(error).at(reached.position()))
    }

    /// The value as any serde type.
    ///
    /// Floats arrive exactly. In YAML, `1.10` reads into a `String` as it is written, a key with no
    /// value into an empty list or struct, and `!Name` into that variant of an enum. In a format
    /// that has only text, such as .env, text reads into numbers and booleans too.
    ///
    /// # Errors
    /// If it does not fit the type. The error has the path and the place of the part that does not.
    pub fn deserialize<T: DeserializeOwned>(self) -> Result<T, Error> {
        match self.0 {
            Place::Json(child) => child.value.deserialize(),
            Place::Tree(node) => from_view(node).map_err(|misfit| {
                Error::wrong_type(misfit.path, &misfit.cause).at(Item::from(misfit.node).position())
            }),
        }
    }

    /// Like [`deserialize`](Self::deserialize), for the null that stands in for a value which is not
    /// there. It reads as an empty list or struct too.
    ///
    /// # Errors
    /// If the type needs more.
    #[doc(hidden)]
    pub fn deserialize_nothing<T: DeserializeOwned>() -> Result<T, Error> {
        let null = Document::parse("null")?;
        from_document(null.root())
            .map_err(|misfit| Error::wrong_type(misfit.path, &misfit.cause).at(Position::START))
    }

    /// Where the value starts in its file.
    pub fn position(self) -> Position {
        self.position_at(match self.0 {
            Place::Json(child) => child.value.start,
            Place::Tree(node) => node.range().start,
        })
    }

    pub(crate) fn position_at(self, offset: usize) -> Position {
        match self.0 {
            Place::Json(child) => child.value.doc.locate(offset),
            Place::Tree(node) => Position::at(node.tree().position(offset)),
        }
    }

    /// The root of the value's document.
    #[doc(hidden)]
    pub fn root(self) -> Item<'a> {
        match self.0 {
            Place::Json(child) => child.value.doc.root().into(),
            Place::Tree(node) => {
                std::iter::successors(Some(node), |it| it.parent()).last().unwrap_or(node).into()
            }
        }
    }

    /// The node, if this is JSON text.
    #[inline]
    pub fn as_node(self) -> Option<Node<'a>> {
        self.as_child().map(|child| child.value)
    }

    #[doc(hidden)]
    #[inline]
    pub fn as_tree_node(self) -> Option<obj_tree::Node<'a>> {
        match self.0 {
            Place::Json(_) => None,
            Place::Tree(node) => Some(node),
        }
    }

    #[inline]
    pub(crate) fn as_child(self) -> Option<Child<'a>> {
        match self.0 {
            Place::Json(child) => Some(child),
            Place::Tree(_) => None,
        }
    }
}

/// It shows no text, which may be a secret.
impl fmt::Debug for Item<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Item").field(&self.extent()).finish()
    }
}

#[derive(Clone, Debug)]
pub struct Items<'a>(Rest<'a>);

#[derive(Clone, Debug)]
enum Rest<'a> {
    None,
    Json(Children<'a>),
    Tree(obj_tree::Entries<'a>),
}

impl<'a> Iterator for Items<'a> {
    type Item = Item<'a>;

    #[inline]
    fn next(&mut self) -> Option<Item<'a>> {
        match &mut self.0 {
            Rest::None => None,
            Rest::Json(children) => children.next().map(|child| Item(Place::Json(child))),
            Rest::Tree(entries) => entries.next().map(Item::from),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Members<'a>(Items<'a>);

impl<'a> Iterator for Members<'a> {
    type Item = (Str<'a>, Item<'a>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        match &mut self.0.0 {
            Rest::None => None,
            Rest::Json(members) => members.next().map(|it| (it.key(), Item(Place::Json(it)))),
            Rest::Tree(members) => members.next().map(|it| (it.name().into(), it.into())),
        }
    }
}

/// An entry as a walk or a transform meets it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Keyed<'a> {
    pub(crate) item: Item<'a>,
    pub(crate) index: usize,
}

impl<'a> traverse::engine::Child<'a> for Keyed<'a> {
    type Node = Item<'a>;

    #[inline]
    fn node(&self) -> Item<'a> {
        self.item
    }

    #[inline]
    fn with_key<R>(&self, read: impl FnOnce(Key<'_>) -> R) -> R {
        match &self.item.0 {
            Place::Json(child) => child.with_key(read),
            Place::Tree(node) => read(node.key().map_or(Key::Index(self.index), Key::Name)),
        }
    }
}

impl Sealed for Item<'_> {}

impl<'a> NodeView<'a> for Item<'a> {
    type Members = Members<'a>;
    type Elements = Items<'a>;

    const SCANS: bool = true;

    #[inline]
    fn kind(self) -> Kind {
        on_node!(self, |node| node.kind())
    }

    #[inline]
    fn content(self) -> Content<'a, Self> {
        match self.kind() {
            Kind::Array => Content::Array(self.children()),
            Kind::Object => Content::Object(Members(self.children())),
            _ => on_node!(self, |node| match node.content() {
                Content::Bool(flag) => Content::Bool(flag),
                Content::Number(number) => Content::Number(number),
                Content::String(text) => Content::String(text),
                _ => Content::Null,
            }),
        }
    }

    #[inline]
    fn child(self, segment: Segment<'_>) -> Option<Self> {
        match self.0 {
            Place::Json(child) => child.value.entry(segment).map(|child| Item(Place::Json(child))),
            Place::Tree(node) => node.child(segment).map(Item::from),
        }
    }

    fn len(self) -> usize {
        on_node!(self, |node| node.len())
    }

    #[inline]
    fn is_empty(self) -> bool {
        on_node!(self, |node| node.is_empty())
    }

    fn to_json(self) -> String {
        on_node!(self, |node| node.to_json())
    }

    fn span(self) -> Option<Range<usize>> {
        on_node!(self, |node| NodeView::span(node))
    }

    #[inline]
    fn source(self) -> Option<&'a str> {
        on_node!(self, |node| node.source())
    }

    #[inline]
    fn spelling(self) -> Option<Spelling<'a>> {
        self.as_tree_node()?.spelling()
    }

    fn key_spelling(self, key: &Str<'_>, notation: Notation) -> Option<&'a str> {
        match self.0 {
            Place::Json(child) => (notation == Notation::JSON && self.key()? == *key)
                .then(|| &child.value.doc.text[child.key_span()]),
            Place::Tree(node) => node.key_spelling(key, notation),
        }
    }

    #[inline]
    fn address(self) -> usize {
        on_node!(self, |node| node.address())
    }

    #[inline]
    fn id(self) -> usize {
        on_node!(self, |node| node.id())
    }
}

#[doc(hidden)]
impl<'a> Origin<'a> for Item<'a> {
    type Entries = Items<'a>;

    #[inline]
    fn notation(self) -> Notation {
        self.as_tree_node().map_or(Notation::JSON, |node| node.tree().notation())
    }

    fn text(self) -> &'a str {
        match self.0 {
            Place::Json(child) => child.value.doc.text,
            Place::Tree(node) => node.text(),
        }
    }

    fn document(self) -> &'a str {
        self.as_tree_node().map_or(self.text(), |node| &node.text()[node.document_span()])
    }

    fn comments_in_document(self) -> Vec<&'a str> {
        match self.0 {
            Place::Json(child) => comments::all_comments(child.value.doc),
            Place::Tree(node) => node.comments_in_document(),
        }
    }

    fn is_unresolved_alias(self) -> bool {
        self.as_tree_node().is_some_and(|node| node.is_unresolved_alias())
    }

    fn extent(self) -> Range<usize> {
        match self.0 {
            Place::Json(child) => child.start..child.value.end(),
            Place::Tree(node) => node.statement_start()..node.range().end,
        }
    }

    #[inline]
    fn key(self) -> Option<Str<'a>> {
        match self.0 {
            Place::Json(child) => child.is_member().then(|| child.key()),
            Place::Tree(node) => node.key().map(Str::from),
        }
    }

    fn comments(self) -> Comments<'a> {
        match self.0 {
            Place::Json(child) => comments::comments_of(child),
            Place::Tree(node) => {
                let text = |span: Range<usize>| &node.text()[span];
                let above = node.comments_above().map_or("", text).lines().map(str::trim_start);
                let after = node.comment_after().map(text).into_iter().collect();
                Comments { above: above.collect(), before: "", after }
            }
        }
    }

    #[inline]
    fn children(self) -> Items<'a> {
        Items(match self.0 {
            Place::Json(child) if child.value.is_container() => Rest::Json(child.value.children()),
            Place::Json(_) => Rest::None,
            Place::Tree(node) => Rest::Tree(node.children()),
        })
    }

    #[inline]
    fn written(self) -> Items<'a> {
        Items(match self.0 {
            Place::Json(child) if child.value.is_container() => {
                Rest::Json(Children::as_written(child.value))
            }
            Place::Json(_) => Rest::None,
            Place::Tree(node) => Rest::Tree(node.entries()),
        })
    }

    #[inline]
    fn hides_entries(self) -> bool {
        match self.0 {
            Place::Json(child) => child.value.repeats_keys(),
            Place::Tree(node) => node.hides_entries(),
        }
    }

    #[inline]
    fn is_written_in(self, container: Self) -> bool {
        self.as_tree_node().is_none_or(|node| node.parent() == container.as_tree_node())
    }

    #[inline]
    fn is_merged(self) -> bool {
        self.as_tree_node().is_some_and(|node| node.is_merged())
    }

    #[inline]
    fn target(self) -> Self {
        self.as_tree_node().map_or(self, |node| node.target().into())
    }

    fn is_in_one_piece(self) -> bool {
        self.as_tree_node().is_none_or(|node| match node.style() {
            Style::Section => !node.entries().any(|entry| entry.style().is_made_by_keys()),
            style => !style.is_made_by_keys(),
        })
    }

    fn is_vacant(self) -> bool {
        self.as_tree_node().is_some_and(|node| {
            let is_unwritten = matches!(node.style(), Style::Empty | Style::Absent);
            node.parent().is_none() || (is_unwritten && node.tag().is_none())
        })
    }
}
