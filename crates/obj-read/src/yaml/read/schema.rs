//! The core schema: which type a scalar has.

use std::borrow::Cow;

use obj_path::view::Kind;

use crate::number::{decimal, in_radix, is_integer};
use crate::yaml::ambiguous::is_not_finite;
use obj_tree::Id;
use obj_tree::has_leading_zero;
use obj_tree::{Fault, Loss, Style, Tree};

/// Gives the scalar `id`, which reads as `text`, its type. `tag` is its core tag, if it has one.
pub(super) fn resolve(tree: &mut Tree, id: Id, text: &str, tag: Option<&str>) -> Result<(), Fault> {
    let (at, style) = (tree.node(id).range().start, tree.node(id).style());
    let is_plain = matches!(style, Style::Plain | Style::Empty | Style::Absent);
    let is_typed = tag.map_or(is_plain, |tag| tag != "str");
    let (kind, mut json) = if is_typed { literal(text, at)? } else { (Kind::String, text.into()) };
    let found = match kind {
        Kind::String if is_typed && is_not_finite(text) => "float",
        Kind::Null => "null",
        Kind::Bool => "bool",
        Kind::Number if is_integer(&json) => "int",
        Kind::Number => "float",
        _ => "str",
    };
    match tag {
        Some("float") if found == "int" => json += ".0",
        Some(tag) if tag != found => return Err(misfit(tag, at)),
        _ => {}
    }
    match (kind, found) {
        (Kind::String, "float") => tree.set_loss(id, Loss::NotFinite),
        (Kind::Number, _) if has_leading_zero(text) => tree.set_loss(id, Loss::LeadingZero),
        _ => {}
    }
    tree.slot_mut(id).kind = kind;
    tree.set_value(id, &json);
    Ok(())
}

/// The kind of a plain scalar with no tag, if [`resolve`] would note nothing else about it.
#[inline]
pub(super) fn evident_kind(text: &[u8]) -> Option<Kind> {
    match text {
        b"" | b"~" | b"null" | b"Null" | b"NULL" => Some(Kind::Null),
        b"true" | b"True" | b"TRUE" | b"false" | b"False" | b"FALSE" => Some(Kind::Bool),
        b"0" => Some(Kind::Number),
        [b'1'..=b'9', rest @ ..] if rest.iter().all(u8::is_ascii_digit) => Some(Kind::Number),
        [b'0'..=b'9' | b'-' | b'+' | b'.', ..] => None,
        _ => Some(Kind::String),
    }
}

pub(super) fn misfit(tag: &str, at: usize) -> Fault {
    Fault::syntax(at, format!("the value does not fit its tag `!!{tag}`"))
}

/// The kind of a plain scalar, and its text, which for a number is JSON.
fn literal(text: &str, at: usize) -> Result<(Kind, Cow<'_, str>), Fault> {
    let in_base = |radix| {
        let digits = &text[2..];
        let is_number = !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix));
        is_number.then(|| in_radix(digits, radix, at).map(Cow::Owned)).transpose()
    };
    if let Some(kind) = evident_kind(text.as_bytes()) {
        return Ok((kind, text.into()));
    }
    let number = match text.as_bytes() {
        [b'0', b'x', ..] => in_base(16)?,
        [b'0', b'o', ..] => in_base(8)?,
        _ => decimal(text),
    };
    Ok(number.map_or((Kind::String, text.into()), |json| (Kind::Number, json)))
}
