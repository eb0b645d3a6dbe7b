use std::borrow::Cow;

use obj_path::view::{Content, Kind, NodeView};

use super::{Form, Input, Words};
use crate::Syntax;

/// A `Value` or a node of a text, as input.
#[derive(Clone, Copy)]
pub(crate) struct Viewed<N> {
    node: N,
    syntax: Syntax,
    keeps_lines: bool,
    /// False once it is known that no key at any depth is a setting, which spares reading each twice.
    may_have_words: bool,
    has_broken_key: bool,
}

impl<'i, N: NodeView<'i>> Viewed<N> {
    #[inline]
    pub(crate) fn new(node: N, syntax: Syntax, keeps_lines: bool) -> Self {
        let may_have_words = syntax != Syntax::Data;
        Viewed { node, syntax, keeps_lines, may_have_words, has_broken_key: false }
    }

    #[inline]
    fn child(self, node: N, has_broken_key: bool) -> Self {
        let has_no_dollar = |text: &str| !text.contains('$') && !text.contains("\\u0024");
        let is_known_plain = N::SCANS
            && self.may_have_words
            && self.syntax != Syntax::Bare
            && node.kind().is_container()
            && node.source().is_some_and(has_no_dollar);
        let may_have_words = self.may_have_words && !is_known_plain;
        Viewed { node, may_have_words, has_broken_key, ..self }
    }

    #[inline]
    fn members(self) -> impl Iterator<Item = <N::Members as Iterator>::Item> {
        let mut members =
            if let Content::Object(members) = self.node.content() { Some(members) } else { None };
        std::iter::from_fn(move || members.as_mut()?.next())
    }
}

impl<'i, N: NodeView<'i>> Input<'i> for Viewed<N> {
    #[inline]
    fn syntax(self) -> Syntax {
        self.syntax
    }

    #[inline]
    fn kind(self) -> Option<Kind> {
        (!self.has_broken_key).then(|| self.node.kind())
    }

    #[inline]
    fn form(self) -> Form<'i> {
        match self.node.content() {
            _ if self.has_broken_key => Form::HalfSurrogate,
            Content::Null => Form::Null,
            Content::Bool(flag) => Form::Bool(flag),
            Content::Number(number) => Form::Number(number),
            Content::String(text) => text.into_str().map_or(Form::HalfSurrogate, Form::Text),
            Content::Array(_) => Form::Array,
            Content::Object(_) => Form::Object,
        }
    }

    #[inline]
    fn entries(self) -> impl Iterator<Item = (Cow<'i, str>, Self)> {
        self.members().map(move |(key, node)| match key.as_str() {
            Some(_) => (key.into_str().unwrap_or_default(), self.child(node, false)),
            None => (key.to_string_lossy().into_owned().into(), self.child(node, true)),
        })
    }

    #[inline]
    fn elements(self) -> impl Iterator<Item = Self> {
        let mut elements =
            if let Content::Array(elements) = self.node.content() { Some(elements) } else { None };
        std::iter::from_fn(move || Some(self.child(elements.as_mut()?.next()?, false)))
    }

    #[inline]
    fn words(self) -> Words {
        if !self.may_have_words || !self.is_object() {
            return Words::default();
        }
        Words::among(self.members().filter_map(|(key, _)| key.into_str()), self.syntax)
    }

    #[inline]
    fn is_plain(self) -> bool {
        !self.may_have_words
    }

    #[inline]
    fn offset(self) -> Option<u32> {
        self.keeps_lines.then(|| self.node.id().try_into().ok())?
    }
}
