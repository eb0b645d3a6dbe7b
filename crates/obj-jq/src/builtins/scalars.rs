//! Constants, and the builtins that tell a type or turn one type into another.

use std::fmt::Display;

use obj_path::view::Kind;
use obj_text::Document;
use serde::de::IgnoredAny;

use super::Builtin;
use crate::value::{Val, fault};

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
    ]
}
