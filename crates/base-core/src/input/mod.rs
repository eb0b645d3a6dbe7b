//! What a write reads: any [view of a tree](obj_path::view), or a set object built by hand.

mod built;
mod viewed;
mod words;

use std::borrow::Cow;

use obj_path::limits::MAX_DEPTH;
use obj_path::view::{Kind, Number};
use obj_support::stack;
use serde_json::Value;

pub(crate) use self::built::Built;
pub(crate) use self::viewed::Viewed;
pub(crate) use self::words::Words;
use crate::set::{Live, Repr};
use crate::syntax::Word;
use crate::{Error, ErrorKind, Result, Set, Syntax};

/// What an input is, with a scalar decoded.
pub(crate) enum Form<'i> {
    Null,
    Bool(bool),
    Number(Number<'i>),
    Text(Cow<'i, str>),
    Array,
    Object,
    Live(&'i Live),
    /// A string that no `str` can hold, or the value of such a key.
    HalfSurrogate,
}

/// One part of a set object, with the syntax that it is read in.
pub(crate) trait Input<'i>: Copy {
    fn syntax(self) -> Syntax;

    /// `None` for what is not JSON. It decodes nothing.
    fn kind(self) -> Option<Kind>;

    fn form(self) -> Form<'i>;

    /// The entries of an object; nothing for any other form.
    fn entries(self) -> impl Iterator<Item = (Cow<'i, str>, Self)>;

    /// The elements of an array; nothing for any other form.
    fn elements(self) -> impl Iterator<Item = Self>;

    /// Which settings an object has.
    fn words(self) -> Words;

    /// Whether it is known to be data at every depth, with no key twice in an object.
    fn is_plain(self) -> bool;

    /// What its layer's [`Locator`](crate::lines::Locator) knows it by, if lines are kept.
    fn offset(self) -> Option<u32>;

    /// The elements of an array; any other form is its own single item.
    fn items(self) -> impl Iterator<Item = Self> {
        self.elements().chain((self.kind() != Some(Kind::Array)).then_some(self))
    }

    fn is_object(self) -> bool {
        self.kind() == Some(Kind::Object)
    }

    /// The argument of a setting, if `words`, which are this object's, have it.
    #[inline]
    fn setting(self, words: Words, word: Word) -> Option<Self> {
        if !words.has(word) {
            return None;
        }
        let mentions = self.entries().filter(|(key, _)| self.syntax().word(key) == Some(word));
        mentions.last().map(|(_, argument)| argument)
    }

    fn describe(self) -> &'static str {
        match self.form() {
            Form::Null => "null",
            Form::Bool(_) => "a boolean",
            Form::Number(_) => "a number",
            Form::Text(_) => "a string",
            Form::Array => "an array",
            Form::Object => "an object",
            Form::Live(live) => live.describe(),
            Form::HalfSurrogate => "half a surrogate pair",
        }
    }

    /// A copy as plain JSON, for a place that already lies `depth` containers deep.
    fn to_json(self, depth: usize) -> Result<Value> {
        let copy = match self.form() {
            Form::Null => Ok(Value::Null),
            Form::Bool(flag) => Ok(Value::Bool(flag)),
            Form::Number(number) => in_range(number).map(Value::Number),
            Form::Text(text) => Ok(Value::from(text)),
            Form::Array => {
                nested(depth, || self.elements().map(|item| item.to_json(depth + 1)).collect())
            }
            Form::Object => nested(depth, || {
                self.entries().map(|(key, entry)| Ok((key, entry.to_json(depth + 1)?))).collect()
            }),
            Form::Live(_) | Form::HalfSurrogate => Err(self.unexpected("plain JSON")),
        };
        copy.map_err(|error| error.at_offset(self.offset()))
    }

    /// A copy that borrows nothing.
    fn to_set(self, depth: usize) -> Result<Set<'static>> {
        let repr = match self.form() {
            Form::Live(live) => Repr::Live(live.clone()),
            Form::Array => Repr::Array(nested(depth, || {
                self.elements().map(|item| item.to_set(depth + 1)).collect()
            })?),
            Form::Object => Repr::Object(nested(depth, || {
                let entries = self.entries();
                entries.map(|(key, entry)| Ok((key.into(), entry.to_set(depth + 1)?))).collect()
            })?),
            _ => Set::from(self.to_json(depth)?).repr,
        };
        Ok(Set { repr, syntax: Some(self.syntax()), offset: self.offset() })
    }

    #[cold]
    fn unexpected(self, wanted: &str) -> Error {
        let kind = match self.form() {
            Form::HalfSurrogate => ErrorKind::InvalidValue,
            _ => ErrorKind::InvalidSetting,
        };
        Error::new(kind, format!("expected {wanted}, found {}", self.describe()))
    }
}

/// Unless it keeps the text, serde_json reads some floats wrong in the last digit. The standard
/// library does not.
#[inline]
pub(crate) fn in_range(number: Number<'_>) -> Result<serde_json::Number> {
    let read = number.to_number();
    let is_exact =
        |read: &serde_json::Number| !read.is_f64() || Number::from(read).as_str().is_some();
    let exact = match number.as_str() {
        Some(text) if !read.as_ref().is_some_and(is_exact) => {
            text.parse().ok().and_then(serde_json::Number::from_f64)
        }
        _ => read,
    };
    exact.ok_or_else(|| Error::new(ErrorKind::InvalidValue, "number out of range"))
}

fn nested<R>(depth: usize, copy: impl FnOnce() -> Result<R>) -> Result<R> {
    if depth >= MAX_DEPTH { Err(Error::too_deep()) } else { stack::level(copy) }
}
