//! Reading any node view into a Rust type.

use std::borrow::Cow;
use std::cell::Cell;
use std::marker::PhantomData;

use obj_path::internal::{Size, Spelling};
use obj_path::view::{Content, Kind, NodeView, Str};
use obj_support::stack;
use serde_core::de::value::SeqDeserializer;
use serde_core::de::{DeserializeOwned, DeserializeSeed, Error, IgnoredAny, Visitor};

use super::misfit::Failure;
use super::scalars::{list_items, parse_bool, parse_float, visit_private};
use super::text::Text;
use super::{Data, Deserializer, Misfit, Request, Source};
use crate::private::RAW_JSON;

/// Any thread has stack for this many levels. A deeper value is measured, and read again with room.
const MAX_UNMEASURED_DEPTH: usize = 48;

/// Each text that a buffered type refuses costs one more reading, so their number has a limit.
const MAX_PARSED_TEXTS: usize = 1_000;

/// Reads `node` as a `T`.
pub fn from_view<'a, T: DeserializeOwned, N: NodeView<'a>>(node: N) -> Result<T, Misfit<N>> {
    read(node, Attempt::default())
}

/// Like [`from_view`], for the root of a file that may hold no data. Such a root is null, and reads
/// as an empty list or object too.
pub fn from_document<'a, T: DeserializeOwned, N: NodeView<'a>>(root: N) -> Result<T, Misfit<N>> {
    read(root, Attempt { is_root_vacant: root.kind() == Kind::Null, ..Attempt::default() })
}

/// Serde buffers some values before it knows their types, as under `flatten`. If the type then
/// refuses one, the node is read again with more of what its file says.
fn read<'a, T: DeserializeOwned, N: NodeView<'a>>(
    node: N,
    mut attempt: Attempt,
) -> Result<T, Misfit<N>> {
    attempt.has_only_text = node.spelling().is_some_and(|it| it.notation.has_only_text);
    loop {
        let failure = match attempt.run(node) {
            Ok(value) => return Ok(value),
            Err(failure) => failure,
        };
        let refused_text = failure.text_address().filter(|address| {
            attempt.has_only_text
                && attempt.has_buffered.get()
                && attempt.parsed_texts.len() < MAX_PARSED_TEXTS
                && !attempt.parsed_texts.contains(address)
        });
        if let Some(address) = refused_text {
            attempt.parsed_texts.push(address);
            continue;
        }
        attempt.shows_spelling = attempt.has_buffered.get();
        let value = attempt.shows_spelling.then(|| attempt.run(node).ok()).flatten();
        return value.ok_or_else(|| failure.into_misfit(node));
    }
}

/// One reading of a node.
#[derive(Default)]
struct Attempt {
    is_root_vacant: bool,
    /// Whether the node is from a format in which every value is text.
    has_only_text: bool,
    /// See [`Source::shows_spelling`].
    shows_spelling: bool,
    /// The addresses of the untyped texts that are buffered as numbers or booleans.
    parsed_texts: Vec<usize>,
    /// Whether the type has asked for a value of any kind, as serde does to buffer one.
    has_buffered: Cell<bool>,
    /// How many more levels the stack has room for.
    levels_left: Cell<usize>,
    lacks_stack: Cell<bool>,
}

impl Attempt {
    fn run<'a, T: DeserializeOwned, N: NodeView<'a>>(&self, node: N) -> Result<T, Failure> {
        let run_with = |levels| {
            self.levels_left.set(levels);
            View { attempt: self, nodes: PhantomData }.read_value(node, PhantomData::<T>)
        };
        let outcome = run_with(MAX_UNMEASURED_DEPTH);
        if !self.lacks_stack.take() {
            return outcome;
        }
        stack::levels(Size::of(node).depth, || run_with(usize::MAX))
    }
}

/// The source of nodes of the type `N`.
#[derive(Clone, Copy)]
struct View<'r, N> {
    attempt: &'r Attempt,
    nodes: PhantomData<N>,
}

impl<'de, N: NodeView<'de>> View<'_, N> {
    /// The text of `node`, if it is from a format that has nothing but text.
    fn untyped_text(self, node: N) -> Option<Cow<'de, str>> {
        if node.kind() != Kind::String || !self.is_untyped_text(node) {
            return None;
        }
        let Content::String(text) = node.content() else { return None };
        text.into_str()
    }

    /// The text of `node`, if an earlier attempt has found that the type wants no text there.
    fn refused_text(self, node: N) -> Option<Cow<'de, str>> {
        // Looking up the spelling of every string would slow down reading into a `Value`.
        self.attempt.parsed_texts.first()?;
        let text = self.untyped_text(node)?;
        self.attempt.parsed_texts.contains(&text.as_ptr().addr()).then_some(text)
    }
}

impl<'de, N: NodeView<'de>> Source<'de> for View<'_, N> {
    type Node = N;
    type Elements = N::Elements;
    type Members = N::Members;
    type Error = Failure;

    #[inline]
    fn data(self, node: N) -> Data<'de, Self> {
        match node.content() {
            Content::Null => Data::Null,
            Content::Bool(flag) => Data::Bool(flag),
            Content::Number(number) => Data::Number(number),
            Content::String(text) => Data::Text(text),
            Content::Array(elements) => Data::List(elements),
            Content::Object(members) => Data::Object(members),
        }
    }

    #[inline]
    fn is_null(self, node: N) -> bool {
        node.kind() == Kind::Null
    }

    #[inline]
    fn spelling(self, node: N) -> Option<Spelling<'de>> {
        node.spelling()
    }

    fn is_vacant(self, node: N) -> bool {
        self.attempt.is_root_vacant || node.spelling().is_some_and(|it| it.text.is_empty())
    }

    fn is_untyped_text(self, node: N) -> bool {
        node.spelling().is_some_and(|spelling| spelling.notation.has_only_text)
    }

    #[inline]
    fn shows_spelling(self) -> bool {
        self.attempt.shows_spelling
    }

    fn locate(failure: Failure, position: usize) -> Failure {
        failure.in_child(position)
    }

    #[inline]
    fn read_value<S: DeserializeSeed<'de>>(self, node: N, seed: S) -> Result<S::Value, Failure> {
        let levels_left = self.attempt.levels_left.get();
        if levels_left == 0 {
            self.attempt.lacks_stack.set(true);
            return Err(Failure::custom("the value is nested too deep"));
        }
        self.attempt.levels_left.set(levels_left - 1);
        let value = seed.deserialize(Deserializer::new(self, node));
        self.attempt.levels_left.set(levels_left);
        value
    }

    #[inline]
    fn answer<V: Visitor<'de>>(
        self,
        node: N,
        request: Request,
        visitor: V,
        usual: impl FnOnce(V) -> Result<V::Value, Failure>,
    ) -> Result<V::Value, Failure> {
        match request {
            Request::Any => {
                self.attempt.has_buffered.set(true);
                match self.refused_text(node) {
                    Some(text) => visit_as_scalar(&text, visitor, usual),
                    None => usual(visitor),
                }
            }
            Request::List | Request::Tuple if let Some(text) = self.untyped_text(node) => {
                visit_comma_list(&text, visitor)
            }
            Request::RawJson => visit_private(RAW_JSON, &standard_json(node), visitor),
            _ => usual(visitor),
        }
    }
}

/// Hands over `text` as the number or the boolean that it spells.
fn visit_as_scalar<'de, V: Visitor<'de>>(
    text: &str,
    visitor: V,
    as_text: impl FnOnce(V) -> Result<V::Value, Failure>,
) -> Result<V::Value, Failure> {
    if let Ok(integer) = text.trim().parse() {
        visitor.visit_u64(integer)
    } else if let Ok(integer) = text.trim().parse() {
        visitor.visit_i64(integer)
    } else if let Some(float) = parse_float(text) {
        visitor.visit_f64(float)
    } else if let Some(flag) = parse_bool(text) {
        visitor.visit_bool(flag)
    } else {
        as_text(visitor)
    }
}

fn visit_comma_list<'de, V: Visitor<'de>>(text: &str, visitor: V) -> Result<V::Value, Failure> {
    let items: Vec<_> = list_items(text).map(|item| Str::from_unescaped(item.into())).collect();
    let mut access = SeqDeserializer::new(items.iter().map(Text::<Failure>::deserializer));
    let value = visitor.visit_seq(&mut access)?;
    access.end().map(|()| value)
}

/// The node's own text, unless that is no JSON or has comments.
fn standard_json<'a>(node: impl NodeView<'a>) -> Cow<'a, str> {
    let own = node.source().filter(|json| serde_json::from_str::<IgnoredAny>(json).is_ok());
    own.map_or_else(|| node.to_json().into(), Cow::Borrowed)
}
