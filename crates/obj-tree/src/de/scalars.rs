//! Handing numbers and text to a visitor, and reading text as other scalars.

use std::borrow::Cow;
use std::iter;
use std::str::FromStr;

use obj_path::view::{Number, Str};
use serde_core::de::value::MapDeserializer;
use serde_core::de::{Error, Visitor};

use crate::private::JSON_NUMBER;

/// Reads `true`, `false`, `1` or `0`, in any case.
pub fn parse_bool(text: &str) -> Option<bool> {
    match text.trim() {
        "1" => Some(true),
        "0" => Some(false),
        word if word.eq_ignore_ascii_case("true") => Some(true),
        word if word.eq_ignore_ascii_case("false") => Some(false),
        _ => None,
    }
}

/// Reads a float as Rust does, and also `.inf` and `.nan`.
pub fn parse_float<F: FromStr>(text: &str) -> Option<F> {
    let text = text.trim();
    let unsigned = text.trim_start_matches(['+', '-']);
    if unsigned.eq_ignore_ascii_case(".inf") || unsigned.eq_ignore_ascii_case(".nan") {
        return text.replace('.', "").parse().ok();
    }
    text.parse().ok()
}

/// The items of a list that is written as `a, b`. Blank text has none.
pub fn list_items(text: &str) -> impl Iterator<Item = &str> {
    text.split(',').map(str::trim).filter(|_| !text.trim().is_empty())
}

#[inline]
pub(super) fn digits_of(number: Number<'_>) -> Cow<'_, str> {
    number.as_str().map_or_else(|| number.to_string().into(), Cow::Borrowed)
}

/// The float that is nearest to `digits`. An `f32` is not read by way of an `f64`, which would
/// round it twice.
pub(super) fn nearest_float<F, E>(digits: &str) -> Result<F, E>
where
    F: FromStr + Copy + Into<f64>,
    E: Error,
{
    let float = digits.parse::<F>().ok().filter(|&float| float.into().is_finite());
    float.ok_or_else(|| {
        E::custom(format_args!("the number is too large for an {}", std::any::type_name::<F>()))
    })
}

/// Hands over a number as the narrowest of 64 bits, 128 bits and a float.
#[inline]
pub(super) fn visit_number<'de, V: Visitor<'de>, E: Error>(
    digits: &str,
    visitor: V,
) -> Result<V::Value, E> {
    if let Ok(integer) = digits.parse() {
        return visitor.visit_u64(integer);
    }
    // `-0` is a float, since no integer keeps its sign.
    match (digits.parse::<i128>(), digits.parse::<u128>()) {
        (_, Ok(integer)) => visitor.visit_u128(integer),
        (Ok(integer @ ..0), _) => match i64::try_from(integer) {
            Ok(narrow) => visitor.visit_i64(narrow),
            Err(_) => visitor.visit_i128(integer),
        },
        _ => visitor.visit_f64(nearest_float(digits)?),
    }
}

/// Hands over a number to a type that takes anything. Neither a `serde_json::Value` nor serde's
/// buffer takes 128 bits, but under `arbitrary_precision` both take a number's digits.
pub(super) fn visit_any_number<'de, V: Visitor<'de>, E: Error>(
    digits: &str,
    keeps_digits: bool,
    visitor: V,
) -> Result<V::Value, E> {
    if let Ok(integer) = digits.parse() {
        return visitor.visit_u64(integer);
    }
    if let Ok(integer @ ..0) = digits.parse() {
        return visitor.visit_i64(integer);
    }
    let float = nearest_float(digits);
    if keeps_digits && has_arbitrary_precision() {
        let rounded = float.as_ref().ok().copied().and_then(serde_json::Number::from_f64);
        if rounded.is_none_or(|rounded| rounded.to_string() != digits) {
            return visit_private(JSON_NUMBER, digits, visitor);
        }
    }
    visitor.visit_f64(float?)
}

fn has_arbitrary_precision() -> bool {
    // Only then does a number own text.
    std::mem::needs_drop::<serde_json::Number>()
}

#[inline]
pub(super) fn visit_text<'de, V: Visitor<'de>, E: Error>(
    text: Str<'de>,
    visitor: V,
) -> Result<V::Value, E> {
    match text.into_str() {
        Some(Cow::Borrowed(text)) => visitor.visit_borrowed_str(text),
        Some(Cow::Owned(text)) => visitor.visit_string(text),
        None => Err(E::custom("the string holds an unpaired surrogate, which is not a character")),
    }
}

/// Hands over `text` as the one `field` of a type that has a [private](crate::private) name.
pub(super) fn visit_private<'de, V: Visitor<'de>, E: Error>(
    field: &str,
    text: &str,
    visitor: V,
) -> Result<V::Value, E> {
    visitor.visit_map(MapDeserializer::new(iter::once((field, text))))
}
