//! Text nodes as a [`NodeView`].

use std::ops::Range;

use obj_path::Segment;
use obj_path::view::{Content, Kind, NodeView, Number, Sealed, Str};

use crate::children::{Children, InText};
use crate::{Format, Node, lex};

#[derive(Clone, Debug)]
pub struct Members<'d>(Children<'d>);

impl<'d> Iterator for Members<'d> {
    type Item = (Str<'d>, Node<'d>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().map(|member| (member.key(), member.value))
    }
}

#[derive(Clone, Debug)]
pub struct Elements<'d>(InText<'d>);

impl<'d> Iterator for Elements<'d> {
    type Item = Node<'d>;

    #[inline]
    fn next(&mut self) -> Option<Node<'d>> {
        self.0.next().map(|element| element.value)
    }
}

impl Sealed for Node<'_> {}

impl<'d> NodeView<'d> for Node<'d> {
    type Members = Members<'d>;
    type Elements = Elements<'d>;

    const SCANS: bool = true;

    #[inline]
    fn kind(self) -> Kind {
        match self.first_byte() {
            b'{' => Kind::Object,
            b'[' => Kind::Array,
            b'"' => Kind::String,
            b't' | b'f' => Kind::Bool,
            b'n' => Kind::Null,
            _ => Kind::Number,
        }
    }

    #[inline]
    fn content(self) -> Content<'d, Self> {
        match self.kind() {
            Kind::Null => Content::Null,
            Kind::Bool => Content::Bool(self.first_byte() == b't'),
            Kind::Number => Content::Number(Number::from_checked(self.as_json())),
            Kind::String => {
                let (end, has_escapes) = lex::string_end(self.doc.bytes(), self.start);
                Content::String(lex::unquote(&self.doc.text[self.start..end], has_escapes))
            }
            Kind::Array => Content::Array(Elements(InText::new(self))),
            Kind::Object => Content::Object(Members(self.children())),
        }
    }

    #[inline]
    fn child(self, segment: Segment<'_>) -> Option<Self> {
        self.entry(segment).map(|entry| entry.value)
    }

    #[inline]
    fn members_as_written(self) -> Option<Members<'d>> {
        self.is_object().then(|| Members(Children::as_written(self)))
    }

    fn len(self) -> usize {
        Node::len(self)
    }

    #[inline]
    fn is_empty(self) -> bool {
        Node::is_empty(self)
    }

    fn to_json(self) -> String {
        self.format(Format::Compact)
    }

    #[inline]
    fn span(self) -> Option<Range<usize>> {
        Some(Node::span(self))
    }

    #[inline]
    fn source(self) -> Option<&'d str> {
        Some(self.as_json())
    }

    #[inline]
    fn has_plain_keys(self) -> bool {
        !self.doc.outline.has_escaped_keys
    }

    #[inline]
    fn address(self) -> usize {
        std::ptr::from_ref(&self.doc.bytes()[self.start]).addr()
    }

    #[inline]
    fn id(self) -> usize {
        self.start
    }
}
