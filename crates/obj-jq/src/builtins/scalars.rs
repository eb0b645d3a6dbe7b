//! Builtins on numbers and strings, and those that turn one type into another.

use std::fmt::Display;

use obj_path::view::Kind;
use obj_text::Document;
use serde::de::IgnoredAny;

use super::Builtin;
use crate::value::{Outcome, Val, fault};

pub(super) fn all() -> Vec<Builtin> {
    vec![
        plain!("null", |_| Ok(Val::Null)),
        plain!("true", |_| Ok(Val::Bool(true))),
        plain!("false", |_| Ok(Val::Bool(false))),
        plain!("nan", |_| Ok(Val::Number(f64::NAN))),
        plain!("infinite", |_| Ok(Val::Number(f64::INFINITY))),
        plain!("not", |value| Ok(Val::Bool(!value.is_true()))),
        plain!("type", |value| Ok(value.type_name().into())),
        plain!("length", |value| value.length()),
        plain!("isnan", |value| Ok(value.as_number().is_some_and(f64::is_nan).into())),
        plain!("floor", |value| rounded(&value, f64::floor)),
        plain!("ceil", |value| rounded(&value, f64::ceil)),
        plain!("round", |value| rounded(&value, f64::round)),
        plain!("tojson", |value| Ok(value.to_json().into())),
        plain!("tostring", |value| Ok(jaq_core::ValT::into_string(value))),
        plain!("tonumber", |value| {
            let number = match value.kind() {
                Kind::Number => Some(value.clone()),
                _ => value.as_text().and_then(|text| Val::parse_number(text)),
            };
            number.ok_or_else(|| fault::one(&value, "cannot be parsed as a number"))
        }),
        plain!("fromjson", |value| {
            let text =
                value.as_text().ok_or_else(|| fault::one(&value, "only strings can be parsed"))?;
            let refusal =
                |cause: &dyn Display| fault::one(&value, &format!("is not JSON: {cause}"));
            let doc = Document::parse(text).map_err(|error| refusal(&error))?;
            // A filter may test text this way, so comments and trailing commas do not pass.
            serde_json::from_str::<IgnoredAny>(text).map_err(|error| refusal(&error))?;
            Ok(Val::copy_of(doc.root()))
        }),
        plain!("split", |text, separator| match (text.kind(), separator.kind()) {
            (Kind::String, Kind::String) => text / separator,
            _ => Err(fault::about(&[&text], "split input and separator must be strings")),
        }),
        plain!("implode", |codes| {
            let refusal = || fault::about(&[&codes], "implode input must be an array");
            let text = codes.as_array().ok_or_else(refusal)?.iter().map(|it| character(&it.value));
            text.collect::<Outcome<'_, String>>().map(Val::from)
        }),
    ]
}

fn rounded<'a>(value: &Val<'a>, round: fn(f64) -> f64) -> Outcome<'a> {
    value.as_number().map(|it| round(it).into()).ok_or_else(|| fault::one(value, "number required"))
}

fn character<'a>(code: &Val<'a>) -> Outcome<'a, char> {
    let refusal = || fault::one(code, "can't be imploded, unicode codepoint needs to be numeric");
    let code = code.as_number().filter(|it| !it.is_nan()).ok_or_else(refusal)?;
    Ok(u32::try_from(code as i64)
        .ok()
        .and_then(char::from_u32)
        .unwrap_or(char::REPLACEMENT_CHARACTER))
}
