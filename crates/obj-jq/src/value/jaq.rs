//! What jaq asks of a value.
//!
//! Its iterators over children may not borrow, and its updates are not jq's. So `compile` turns
//! every path and assignment into a call of `builtins::paths`, and jaq has no use for those methods.

use std::iter;

use jaq_core::box_iter::BoxIter;
use jaq_core::path::Opt;
use jaq_core::val::Range;
use jaq_core::{Error, ValX};
use obj_path::view::Kind;

use super::{Outcome, Val, fault};

/// A float holds every integer up to this one.
const LAST_EXACT: u64 = 1 << f64::MANTISSA_DIGITS;

impl<'a> jaq_core::ValT for Val<'a> {
    fn from_num(text: &str) -> Outcome<'a> {
        Val::parse_number(text).ok_or_else(|| Error::str(format_args!("`{text}` is no number")))
    }

    fn from_map<I: IntoIterator<Item = (Self, Self)>>(members: I) -> Outcome<'a> {
        let member = |(key, value): (Self, Self)| match key.as_text() {
            Some(key) => Ok((key.clone(), value)),
            None => Err(fault::key(&key)),
        };
        members.into_iter().map(member).collect::<Outcome<'a, Vec<_>>>().map(Val::object)
    }

    fn index(self, key: &Self) -> Outcome<'a> {
        self.get(key)
    }

    fn range(self, range: Range<&Self>) -> Outcome<'a> {
        self.get(&(range.start.cloned()..range.end.cloned()).into())
    }

    fn as_bool(&self) -> bool {
        self.is_true()
    }

    fn into_string(self) -> Self {
        if self.kind() == Kind::String { self } else { self.to_json().into() }
    }

    fn values(self) -> BoxIter<'static, Outcome<'a>> {
        Box::new(iter::from_fn(|| None))
    }

    fn key_values(self) -> BoxIter<'static, Outcome<'a, (Self, Self)>> {
        Box::new(iter::from_fn(|| None))
    }

    fn map_values<'x, I>(self, _: Opt, _: impl Fn(Self) -> I) -> ValX<'x, Self> {
        Err(Error::path_expr(self).into())
    }

    fn map_index<'x, I>(self, _: &Self, _: Opt, _: impl Fn(Self) -> I) -> ValX<'x, Self> {
        Err(Error::path_expr(self).into())
    }

    fn map_range<'x, I>(self, _: Range<&Self>, _: Opt, _: impl Fn(Self) -> I) -> ValX<'x, Self> {
        Err(Error::path_expr(self).into())
    }
}

impl From<bool> for Val<'_> {
    fn from(flag: bool) -> Self {
        Val::Bool(flag)
    }
}

impl From<f64> for Val<'_> {
    fn from(number: f64) -> Self {
        Val::Number(number)
    }
}

impl From<usize> for Val<'_> {
    fn from(count: usize) -> Self {
        Val::Number(count as f64)
    }
}

impl From<isize> for Val<'_> {
    #[inline]
    fn from(integer: isize) -> Self {
        match integer.unsigned_abs() as u64 <= LAST_EXACT {
            true => Val::Number(integer as f64),
            false => Val::literal(&integer.to_string()),
        }
    }
}

impl From<String> for Val<'_> {
    fn from(text: String) -> Self {
        Val::String(text.into())
    }
}

impl From<Range<Self>> for Val<'_> {
    fn from(Range { start, end }: Range<Self>) -> Self {
        Val::object([("start", start.unwrap_or_default()), ("end", end.unwrap_or_default())])
    }
}
