//! Writing TOML that a reader of 1.0 takes too, as a whole document or as a piece for an edit.

use obj_path::internal::{push_quoted, stack};
use obj_path::view::{Content, Kind, NodeView};

use crate::error::Fault;
use crate::scalar::{is_integer, unicode};

pub(crate) fn write<'a>(node: impl NodeView<'a>) -> Result<String, Fault> {
    require_table(node)?;
    let mut out = String::new();
    table(&mut out, "", None, node)?;
    Ok(out.trim_start_matches('\n').into())
}

pub(super) fn require_table<'a>(root: impl NodeView<'a>) -> Result<(), Fault> {
    match root.kind() {
        Kind::Object => Ok(()),
        _ => Err(Fault::unwritable(root, "a TOML document must be an object")),
    }
}

/// Whether `node` is a table or an array of tables, which get headers.
pub(super) fn takes_headers<'a>(node: impl NodeView<'a>) -> bool {
    match node.content() {
        Content::Array(mut elements) => {
            !node.is_empty() && elements.all(|element| element.kind() == Kind::Object)
        }
        content => matches!(content, Content::Object(_)),
    }
}

/// A value that [`takes_headers`], with a blank line before each header.
pub(super) fn sections<'a>(
    out: &mut String,
    path: &str,
    node: impl NodeView<'a>,
) -> Result<(), Fault> {
    stack::level(|| match node.content() {
        Content::Array(mut elements) => elements.try_for_each(|table| element(out, path, table)),
        Content::Object(mut members) => {
            let is_implied = !node.is_empty() && members.all(|(_, value)| takes_headers(value));
            table(out, path, (!is_implied).then_some(("[", "]")), node)
        }
        _ => Ok(()),
    })
}

pub(super) fn element<'a>(
    out: &mut String,
    path: &str,
    node: impl NodeView<'a>,
) -> Result<(), Fault> {
    table(out, path, Some(("[[", "]]")), node)
}

fn table<'a>(
    out: &mut String,
    path: &str,
    brackets: Option<(&str, &str)>,
    node: impl NodeView<'a>,
) -> Result<(), Fault> {
    let Content::Object(members) = node.content() else { return Ok(()) };
    if let Some((open, close)) = brackets {
        out.extend(["\n", open, path, close, "\n"]);
    }
    let mut later = Vec::new();
    for (key, value) in members {
        let key = unicode(key, value)?;
        if takes_headers(value) {
            later.push((key, value));
        } else {
            statement(out, &join("", &key), value)?;
            out.push('\n');
        }
    }
    later.into_iter().try_for_each(|(key, value)| sections(out, &join(path, &key), value))
}

/// A dotted key with one more part.
pub(super) fn join(path: &str, key: &str) -> String {
    let mut joined = if path.is_empty() { String::new() } else { format!("{path}.") };
    let is_bare = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'-';
    if !key.is_empty() && key.bytes().all(is_bare) {
        joined.push_str(key);
    } else {
        push_quoted(&mut joined, key, char::is_control);
    }
    joined
}

pub(super) fn statement<'a>(
    out: &mut String,
    key: &str,
    value: impl NodeView<'a>,
) -> Result<(), Fault> {
    out.extend([key, " = "]);
    inline(out, value)
}

pub(super) fn inline<'a>(out: &mut String, node: impl NodeView<'a>) -> Result<(), Fault> {
    match node.content() {
        Content::Null => return Err(Fault::unwritable(node, "TOML has no null")),
        Content::Bool(flag) => out.push_str(if flag { "true" } else { "false" }),
        Content::Number(number) => {
            let json = number.to_string();
            let fits = match is_integer(&json) {
                true => json.parse::<i64>().is_ok(),
                false => json.parse().is_ok_and(f64::is_finite),
            };
            if !fits {
                return Err(Fault::unwritable(node, "the number is past TOML's 64 bits"));
            }
            out.push_str(&json);
        }
        Content::String(text) => push_quoted(out, &unicode(text, node)?, char::is_control),
        Content::Array(elements) => {
            out.push('[');
            for (index, element) in elements.enumerate() {
                out.push_str(if index > 0 { ", " } else { "" });
                stack::level(|| inline(out, element))?;
            }
            out.push(']');
        }
        Content::Object(_) if node.is_empty() => out.push_str("{}"),
        Content::Object(members) => {
            for (index, (key, value)) in members.enumerate() {
                out.push_str(if index > 0 { ", " } else { "{ " });
                stack::level(|| statement(out, &join("", &unicode(key, value)?), value))?;
            }
            out.push_str(" }");
        }
    }
    Ok(())
}
