//! Reading the text of a variable as a value.

use base_core::Node;
use base_core::internal::kind;
use obj_path::view::{Kind, NodeView};
use obj_tree::de::{list_items, parse_bool};
use serde_json::Value;

use crate::names::Target;
use crate::{Error, ErrorKind, Result, json};

/// Whether `text` starts as a JSON array or object does.
pub(crate) fn opens_json(text: &str) -> bool {
    text.trim_start().starts_with(['[', '{'])
}

/// `text` as JSON of the type that `target` has now. If it `may_differ`, other text stays text.
pub(crate) fn typed(target: &Target<'_>, text: &str, may_differ: bool) -> Result<String> {
    let as_text = || Value::from(text).to_string();
    let Some(below) = &target.node else {
        return Ok(target
            .model
            .as_ref()
            .and_then(|it| like(it, text).ok())
            .unwrap_or_else(as_text));
    };
    like(below, text).or_else(|wanted| {
        if may_differ && !(kind(below) == Kind::Array && text.trim_start().starts_with('[')) {
            return Ok(as_text());
        }
        Err(wrong_type(wanted).at(target.path()))
    })
}

/// The error for text that is not what [`like`] wanted.
pub(crate) fn wrong_type(wanted: &str) -> Error {
    Error::new(ErrorKind::WrongType, format!("expected {wanted}, like the value that it overrides"))
}

/// `text` as an array or an object. The error is what it should have been.
pub(crate) fn as_container(kind: Kind, text: &str) -> Result<String, &'static str> {
    if kind == Kind::Array && !opens_json(text) {
        return Ok(Value::from_iter(list_items(text)).to_string());
    }
    of_kind(kind, text)
}

/// The error is what the text should have been.
pub(crate) fn like(model: &Node<'_>, text: &str) -> Result<String, &'static str> {
    let kind = kind(model);
    if kind != Kind::Array || opens_json(text) {
        return of_kind(kind, text);
    }
    let below: Vec<_> =
        model.origin().iter().flat_map(Node::iter).map(|(_, it)| self::kind(&it)).collect();
    let item = |(nth, text)| match below.get(nth).or(below.last()).copied().unwrap_or(Kind::Null) {
        Kind::Array | Kind::Object => Err("a JSON array"),
        Kind::Bool => of_kind(Kind::Bool, text).or(Err("a list of true or false")),
        kind => of_kind(kind, text).or(Err("a list of numbers")),
    };
    let items: Vec<_> = list_items(text).enumerate().map(item).collect::<Result<_, _>>()?;
    Ok(format!("[{}]", items.join(",")))
}

fn of_kind(kind: Kind, text: &str) -> Result<String, &'static str> {
    let as_json = || {
        json::parse(text).ok().filter(|it| it.root().kind() == kind).map(|it| it.root().to_json())
    };
    match kind {
        Kind::Null | Kind::String => Ok(Value::from(text).to_string()),
        Kind::Bool => parse_bool(text).map(|flag| flag.to_string()).ok_or("true or false"),
        Kind::Number => as_json().ok_or("a number"),
        Kind::Array => as_json().ok_or("a JSON array"),
        Kind::Object => as_json().ok_or("a JSON object"),
    }
}
