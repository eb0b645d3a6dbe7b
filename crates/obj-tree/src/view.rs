//! A tree's nodes as a [`NodeView`].

use std::ops::Range;

use obj_path::Segment;
use obj_path::internal::{Notation, Nuance, Spelling};
use obj_path::view::{Content, Kind, NodeView, Number, Sealed, Str};

use crate::{Entries, Loss, Node};

impl<'t> Node<'t> {
    /// A string's text, or the JSON of a number. It must not be one that is left encoded.
    #[inline]
    fn scalar(self) -> &'t str {
        match (self.extra().and_then(|extra| extra.value.as_deref()), self.written()) {
            (Some(value), _) => value,
            (None, quoted) if self.style().is_quoted() => &quoted[1..quoted.len() - 1],
            (None, plain) => plain,
        }
    }

    #[inline]
    pub fn string(self) -> Str<'t> {
        if self.slot().flags & crate::tree::Slot::ENCODED != 0 {
            return Str::from_unescaped((self.tree.grammar.decode)(self).into());
        }
        self.scalar().into()
    }
}

#[derive(Clone, Debug)]
pub struct Members<'t>(Entries<'t>);

impl<'t> Iterator for Members<'t> {
    type Item = (Str<'t>, Node<'t>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().map(|member| (member.name().into(), member))
    }
}

impl Sealed for Node<'_> {}

impl<'t> NodeView<'t> for Node<'t> {
    type Members = Members<'t>;
    type Elements = Entries<'t>;

    const SCANS: bool = true;

    #[inline]
    fn kind(self) -> Kind {
        self.slot().kind
    }

    #[inline]
    fn content(self) -> Content<'t, Self> {
        let node = self.target();
        match node.kind() {
            Kind::Null => Content::Null,
            Kind::Bool => Content::Bool(node.scalar().starts_with(['t', 'T'])),
            Kind::Number => Content::Number(Number::from_checked(node.scalar())),
            Kind::String => Content::String(node.string()),
            Kind::Array => Content::Array(node.entries()),
            Kind::Object => Content::Object(Members(node.children())),
        }
    }

    fn child(self, segment: Segment<'_>) -> Option<Self> {
        let needs_len = matches!(segment, Segment::FromEnd(_) | Segment::Key("-"));
        match self.kind() {
            Kind::Object => segment.with_str(|key| self.children().find(|it| it.name() == key)),
            _ => self.children().nth(segment.index_in(if needs_len { self.len() } else { 0 })?),
        }
    }

    fn len(self) -> usize {
        self.children().count()
    }

    #[inline]
    fn is_empty(self) -> bool {
        self.children().next().is_none()
    }

    fn span(self) -> Option<Range<usize>> {
        Some(self.target().range())
    }

    #[inline]
    fn source(self) -> Option<&'t str> {
        (!self.tree.notation().spelling_matters).then(|| self.written())
    }

    fn spelling(self) -> Option<Spelling<'t>> {
        let node = self.target();
        let text = if node.kind().is_container() { "" } else { node.written() };
        let full_tag = node.extra().and_then(|extra| extra.full_tag.as_deref());
        let tag = full_tag.or(node.tag().map(|tag| &node.text()[tag]));
        let is_own_tag =
            matches!(node.loss(), Some(Loss::Tag(lost)) if Some(&lost) == node.tag().as_ref());
        let nuance = Nuance {
            tag: tag.filter(|_| is_own_tag),
            ambiguous: (self.tree.grammar.is_ambiguous)(node).then_some(text),
        };
        Some(Spelling { notation: self.tree.notation(), text, tag, nuance })
    }

    fn key_spelling(self, key: &Str<'_>, notation: Notation) -> Option<&'t str> {
        let written = &self.tree.text[self.key_span()];
        let is_simple = !written.starts_with(['?', '&', '*', '!']) && !written.contains('\n');
        let is_it = self.key().is_some_and(|own| own.as_bytes() == key.as_bytes());
        (notation == self.tree.notation() && is_it && is_simple && !written.is_empty())
            .then_some(written)
    }

    #[inline]
    fn address(self) -> usize {
        std::ptr::from_ref(self.slot()).addr()
    }

    #[inline]
    fn id(self) -> usize {
        self.id as usize
    }
}
