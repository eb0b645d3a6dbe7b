//! Tests, operands and functions.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell, RefCell};

use obj_path::limits::BYTES_PER_NODE;
use obj_path::view::{Content, Kind, NodeView, Str};
use obj_support::stack;
use regex::Regex;

use super::compare::{Datum, order_of_node};
use super::select::reach;
use super::{Flow, Run, Sink, Stop};
use crate::error::excerpt;
use crate::found::Trail;
use crate::pattern::{self, Fault};
use crate::syntax::{Operand, Pattern, Subquery, Test};
use crate::{Error, ErrorKind};

/// What one part of a filter keeps for the rest of a run. Each part uses one field.
pub(super) struct Slot<'a, N> {
    truth: Cell<Option<bool>>,
    /// With the decoded text, if it is a string.
    value: OnceCell<(Datum<'a, N>, Option<Str<'a>>)>,
    regex: RefCell<Option<(String, Option<Regex>)>>,
}

impl<N> Slot<'_, N> {
    pub(super) fn new() -> Self {
        Slot { truth: Cell::new(None), value: OnceCell::new(), regex: RefCell::new(None) }
    }
}

impl<'a, N: NodeView<'a>> Run<'a, N> {
    /// Whether `test` holds with `node` as `@`.
    #[inline]
    pub(super) fn passes(&self, test: &Test, node: N) -> Flow<bool> {
        // The commonest test by far makes no call.
        let Test::Compare(Operand::At(steps), comparison, Operand::Literal(literal)) = test else {
            return self.evaluate(test, node);
        };
        let order = reach(node, steps).and_then(|found| order_of_node(found, literal.into()));
        Ok(comparison.holds(order))
    }

    #[inline(never)]
    fn evaluate(&self, test: &Test, node: N) -> Flow<bool> {
        match test {
            Test::Compare(left, comparison, right) => {
                self.compare(self.operand(left, node)?, *comparison, self.operand(right, node)?)
            }
            Test::Has(steps) => Ok(reach(node, steps).is_some()),
            Test::Not(test) => Ok(!self.passes(test, node)?),
            Test::Any(tests) => self.any_gives(true, tests, node),
            Test::All(tests) => Ok(!self.any_gives(false, tests, node)?),
            Test::Exists(query) => self.subquery(query, node, &mut |_, _| Err(Stop::Enough)),
            Test::Matches(subject, pattern) => self.matches(subject, pattern, node),
            Test::Once(slot, test) => {
                let kept = &self.slots[*slot].truth;
                let truth = kept.get().map_or_else(|| self.passes(test, node), Ok)?;
                kept.set(Some(truth));
                Ok(truth)
            }
        }
    }

    #[inline(never)]
    fn any_gives(&self, wanted: bool, tests: &[Test], node: N) -> Flow<bool> {
        for test in tests {
            let truth = match test {
                Test::Compare(..) => self.passes(test, node)?,
                _ => stack::level(|| self.evaluate(test, node))?,
            };
            if truth == wanted {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Runs `query`, and says whether `sink` had enough before its end.
    #[inline(never)]
    fn subquery(&self, query: &Subquery, node: N, sink: &mut Sink<'_, N>) -> Flow<bool> {
        let start = if query.is_absolute { self.root } else { node };
        match stack::level(|| self.follow(&query.segments, start, &Trail::root(start), sink)) {
            Ok(()) => Ok(false),
            Err(Stop::Enough) => Ok(true),
            Err(Stop::Failed) => Err(Stop::Failed),
        }
    }

    #[inline]
    fn operand<'r>(&'r self, operand: &'r Operand, node: N) -> Flow<Datum<'r, N>> {
        match operand {
            Operand::At(steps) => Ok(reach(node, steps).map_or(Datum::Nothing, Datum::Node)),
            Operand::Literal(literal) => Ok(literal.into()),
            Operand::Once(slot, operand) => self.once(&self.slots[*slot], operand, node),
            _ => self.function(operand, node),
        }
    }

    fn once<'r>(&self, slot: &'r Slot<'a, N>, operand: &Operand, node: N) -> Flow<Datum<'r, N>> {
        let (datum, text) = match slot.value.get() {
            Some(kept) => kept,
            None => {
                let datum = self.function(operand, node)?;
                let text = if let Datum::Node(node) = datum { string(node) } else { None };
                slot.value.get_or_init(|| (datum, text))
            }
        };
        Ok(text.as_ref().map_or(*datum, Datum::String))
    }

    /// The result of `value`, `count` or `length`.
    fn function(&self, call: &Operand, node: N) -> Flow<Datum<'a, N>> {
        match call {
            Operand::Value(query) => {
                let mut only = None;
                let has_more = self.subquery(query, node, &mut |found, _| {
                    only.replace(found).map_or(Ok(()), |_| Err(Stop::Enough))
                })?;
                Ok(only.filter(|_| !has_more).map_or(Datum::Nothing, Datum::Node))
            }
            Operand::Count(query) => {
                let mut count = 0;
                self.subquery(query, node, &mut |_, _| {
                    count += 1;
                    Ok(())
                })?;
                Ok(Datum::Count(count))
            }
            Operand::Length(subject) => match stack::level(|| self.operand(subject, node))? {
                Datum::Node(node) if node.kind().is_container() => Ok(Datum::Count(node.len())),
                other => self.read_string(other, Datum::Nothing, |text| {
                    Ok(Datum::Count(text.chars().count()))
                }),
            },
            _ => Ok(Datum::Nothing),
        }
    }

    #[inline(never)]
    fn matches(&self, subject: &Operand, pattern: &Pattern, node: N) -> Flow<bool> {
        self.read_string(self.operand(subject, node)?, false, |text| {
            let is_match =
                |regex: &Option<Regex>| regex.as_ref().is_some_and(|it| it.is_match(text));
            let (source, is_whole, slot) = match pattern {
                Pattern::Literal(regex) => return Ok(is_match(regex)),
                Pattern::Found { source, is_whole, slot } => (source, *is_whole, *slot),
            };
            self.read_string(self.operand(source, node)?, false, |source| {
                let mut last = self.slots[slot].regex.borrow_mut();
                Ok(is_match(match &*last {
                    Some((known, regex)) if known == source => regex,
                    _ => &last.insert((source.into(), self.compile(source, is_whole)?)).1,
                }))
            })
        })
    }

    /// Compiles a pattern from the document. One that is not I-Regexp matches nothing.
    fn compile(&self, source: &str, is_whole: bool) -> Flow<Option<Regex>> {
        const STEPS: usize = 64;
        self.spend(|| STEPS)?;
        match pattern::compile(source, is_whole) {
            Ok(regex) => Ok(Some(regex)),
            Err(Fault::Invalid(_)) => Ok(None),
            Err(Fault::TooLarge) => {
                let message =
                    format!("cannot use `{}`: {}", excerpt(source, 0), pattern::TOO_LARGE);
                Err(self.fail(Error::new(ErrorKind::Limit, message)))
            }
        }
    }

    /// Lends the text of `datum`, if it is a string.
    #[inline]
    fn read_string<T>(
        &self,
        datum: Datum<'_, N>,
        otherwise: T,
        read: impl FnOnce(&str) -> Flow<T>,
    ) -> Flow<T> {
        let decoded = if let Datum::Node(node) = datum { string(node) } else { None };
        let text = match (datum, &decoded) {
            (Datum::String(text), _) => text,
            (_, Some(text)) => text,
            _ => return Ok(otherwise),
        };
        self.spend(|| text.as_bytes().len() / BYTES_PER_NODE)?;
        read(
            &text
                .as_str()
                .map_or_else(|| replace_half_surrogates(text.as_bytes()).into(), Cow::Borrowed),
        )
    }
}

#[inline]
fn string<'a>(node: impl NodeView<'a>) -> Option<Str<'a>> {
    match (node.kind() == Kind::String).then(|| node.content())? {
        Content::String(text) => Some(text),
        _ => None,
    }
}

/// The text with one U+FFFD for each half of a surrogate pair, whose three bytes start with 0xED.
#[cold]
fn replace_half_surrogates(bytes: &[u8]) -> String {
    let replacement = |invalid: &[u8]| if invalid == [0xed] { "\u{fffd}" } else { "" };
    bytes.utf8_chunks().flat_map(|chunk| [chunk.valid(), replacement(chunk.invalid())]).collect()
}
