//! The view of a `&Value`.

use std::ops::Range;

use serde_json::{Value, map};

use super::{Content, Kind, NodeView, Sealed, Str};
use crate::{Segment, step};

#[derive(Clone, Debug)]
pub struct Members<'a>(map::Iter<'a>);

impl<'a> Iterator for Members<'a> {
    type Item = (Str<'a>, &'a Value);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().map(|(key, value)| (key.as_str().into(), value))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl Sealed for &Value {}

impl<'a> NodeView<'a> for &'a Value {
    type Members = Members<'a>;
    type Elements = std::slice::Iter<'a, Value>;

    const SCANS: bool = false;

    #[inline]
    fn kind(self) -> Kind {
        match self {
            Value::Null => Kind::Null,
            Value::Bool(_) => Kind::Bool,
            Value::Number(_) => Kind::Number,
            Value::String(_) => Kind::String,
            Value::Array(_) => Kind::Array,
            Value::Object(_) => Kind::Object,
        }
    }

    #[inline]
    fn content(self) -> Content<'a, Self> {
        match self {
            Value::Null => Content::Null,
            Value::Bool(flag) => Content::Bool(*flag),
            Value::Number(number) => Content::Number(number.into()),
            Value::String(text) => Content::String(text.as_str().into()),
            Value::Array(items) => Content::Array(items.iter()),
            Value::Object(map) => Content::Object(Members(map.iter())),
        }
    }

    #[inline]
    fn child(self, segment: Segment<'_>) -> Option<Self> {
        step::child(self, segment)
    }

    #[inline]
    fn len(self) -> usize {
        match self {
            Value::Array(items) => items.len(),
            Value::Object(map) => map.len(),
            _ => 0,
        }
    }

    #[inline]
    fn is_empty(self) -> bool {
        self.len() == 0
    }

    fn to_json(self) -> String {
        self.to_string()
    }

    #[inline]
    fn span(self) -> Option<Range<usize>> {
        None
    }

    #[inline]
    fn source(self) -> Option<&'a str> {
        None
    }

    #[inline]
    fn address(self) -> usize {
        std::ptr::from_ref(self).addr()
    }
}
