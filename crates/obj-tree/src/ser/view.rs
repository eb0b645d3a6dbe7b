//! A serialized value as a [`NodeView`].

use std::iter::Map;
use std::ops::Range;
use std::slice::Iter;

use obj_path::Segment;
use obj_path::internal::{Notation, Spelling};
use obj_path::view::{Content, Kind, NodeView, Number, Sealed, Str};

use super::{Data, Serialized};

type WithKey<'a> = fn(&'a Serialized) -> (Str<'a>, &'a Serialized);

impl Sealed for &Serialized {}

impl<'a> NodeView<'a> for &'a Serialized {
    type Members = Map<Iter<'a, Serialized>, WithKey<'a>>;
    type Elements = Iter<'a, Serialized>;

    const SCANS: bool = true;

    fn kind(self) -> Kind {
        match self.data {
            Data::Null | Data::Unset => Kind::Null,
            Data::Bool(_) => Kind::Bool,
            Data::Number(_) => Kind::Number,
            Data::NotFinite(_) | Data::Date(_) | Data::Text(_) => Kind::String,
            Data::List(_) => Kind::Array,
            Data::Object(_) | Data::Variant(_) => Kind::Object,
        }
    }

    fn content(self) -> Content<'a, Self> {
        match &self.data {
            Data::Null | Data::Unset => Content::Null,
            Data::Bool(flag) => Content::Bool(*flag),
            Data::Number(digits) => Content::Number(Number::from_checked(digits)),
            Data::NotFinite(text) => Content::String(Str::from(*text)),
            Data::Date(text) | Data::Text(text) => Content::String(text.as_str().into()),
            Data::List(elements) => Content::Array(elements.iter()),
            Data::Object(_) | Data::Variant(_) => {
                let with_key: WithKey<'a> = |member| (Str::from(&*member.key), member);
                Content::Object(self.children().iter().map(with_key))
            }
        }
    }

    fn child(self, segment: Segment<'_>) -> Option<Self> {
        match &self.data {
            Data::List(elements) => elements.get(segment.index_in(elements.len())?),
            _ => segment.with_str(|key| self.children().iter().find(|member| member.key == key)),
        }
    }

    fn len(self) -> usize {
        self.children().len()
    }

    fn is_empty(self) -> bool {
        self.children().is_empty()
    }

    fn span(self) -> Option<Range<usize>> {
        None
    }

    fn source(self) -> Option<&'a str> {
        None
    }

    fn spelling(self) -> Option<Spelling<'a>> {
        Some(self.spelling.as_ref()?.borrowed())
    }

    fn key_spelling(self, key: &Str<'_>, notation: Notation) -> Option<&'a str> {
        let is_bare = self.spelling.as_ref()?.has_bare_key_in(notation);
        (is_bare && key.as_bytes() == self.key.as_bytes()).then_some(&self.key)
    }

    fn address(self) -> usize {
        std::ptr::from_ref(self).addr()
    }
}
