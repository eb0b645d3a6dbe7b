//! The core schema: which type a scalar has.

use std::borrow::Cow;

use crate::error::Fault;
use crate::scalar::{decimal, in_radix, is_integer};
use crate::tree::Value;

/// The value of a scalar at `at`, given its core tag if it has one.
pub(super) fn resolve<'t>(
    text: Cow<'t, str>,
    is_plain: bool,
    tag: Option<&str>,
    at: usize,
) -> Result<Value<'t>, Fault> {
    if tag == Some("str") || (tag.is_none() && !is_plain) {
        return Ok(Value::Text(text));
    }
    let json = match &text {
        Cow::Borrowed(text) => literal(text, at)?,
        Cow::Owned(text) => literal(text, at)?.map(|json| json.into_owned().into()),
    };
    let found = match json.as_deref() {
        None if is_not_finite(&text) => "float",
        None => "str",
        Some("null") => "null",
        Some("true" | "false") => "bool",
        Some(number) if is_integer(number) => "int",
        Some(_) => "float",
    };
    match (tag, json) {
        (Some("float"), Some(json)) if found == "int" => Ok(Value::Literal(json + ".0")),
        (Some(tag), _) if tag != found => Err(misfit(tag, at)),
        (_, json) => Ok(json.map_or(Value::Text(text), Value::Literal)),
    }
}

pub(super) fn misfit(tag: &str, at: usize) -> Fault {
    Fault::syntax(at, format!("the value does not fit its tag `!!{tag}`"))
}

fn literal(text: &str, at: usize) -> Result<Option<Cow<'_, str>>, Fault> {
    let radix = match text {
        "" | "~" | "null" | "Null" | "NULL" => return Ok(Some("null".into())),
        "true" | "True" | "TRUE" => return Ok(Some("true".into())),
        "false" | "False" | "FALSE" => return Ok(Some("false".into())),
        _ if text.starts_with("0x") => 16,
        _ if text.starts_with("0o") => 8,
        _ if matches!(text.as_bytes()[0], b'0'..=b'9' | b'-' | b'+' | b'.') => {
            return Ok(decimal(text));
        }
        _ => return Ok(None),
    };
    let digits = &text[2..];
    let is_number = !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix));
    is_number.then(|| in_radix(digits, radix, at).map(Cow::Owned)).transpose()
}

pub(super) fn is_not_finite(text: &str) -> bool {
    matches!(text.strip_prefix(['-', '+']).unwrap_or(text), ".inf" | ".Inf" | ".INF")
        || matches!(text, ".nan" | ".NaN" | ".NAN")
}
