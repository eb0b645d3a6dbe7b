use std::iter::Map;
use std::ops::Range;

use super::notation::Notation;
use super::spelling::Spelling;
use super::{Content, Kind, NodeView, Sealed, Str};
use crate::Segment;

/// A tree with the keys of each object in order.
#[derive(Clone, Copy, Debug)]
pub struct Sorted<N>(pub N);

impl<N> Sealed for Sorted<N> {}

impl<'a, N: NodeView<'a>> NodeView<'a> for Sorted<N> {
    type Members = std::vec::IntoIter<(Str<'a>, Self)>;
    type Elements = Map<N::Elements, fn(N) -> Self>;
    const SCANS: bool = N::SCANS;

    fn kind(self) -> Kind {
        self.0.kind()
    }

    fn content(self) -> Content<'a, Self> {
        match self.0.content() {
            Content::Null => Content::Null,
            Content::Bool(flag) => Content::Bool(flag),
            Content::Number(number) => Content::Number(number),
            Content::String(text) => Content::String(text),
            Content::Array(elements) => Content::Array(elements.map(Sorted as fn(N) -> Self)),
            Content::Object(members) => {
                let mut members: Vec<_> =
                    members.map(|(key, value)| (key, Sorted(value))).collect();
                members.sort_by(|(left, _), (right, _)| left.cmp(right));
                Content::Object(members.into_iter())
            }
        }
    }

    fn child(self, segment: Segment<'_>) -> Option<Self> {
        self.0.child(segment).map(Sorted)
    }

    fn len(self) -> usize {
        self.0.len()
    }

    fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    fn span(self) -> Option<Range<usize>> {
        self.0.span()
    }

    fn source(self) -> Option<&'a str> {
        self.0.source().filter(|_| !self.kind().is_container())
    }

    fn spelling(self) -> Option<Spelling<'a>> {
        self.0.spelling()
    }

    fn key_spelling(self, key: &Str<'_>, notation: Notation) -> Option<&'a str> {
        self.0.key_spelling(key, notation)
    }

    fn address(self) -> usize {
        self.0.address()
    }
}
