//! Keys and strings.

use std::sync::Arc;

use obj_path::internal::push_quoted;
use obj_path::view::{Content, NodeView};
use obj_tree::{Node, lines};

use crate::splicing::{StringSyntax, replace_words};
use crate::toml::read::{GRAMMAR, is_date, is_not_finite};

pub(super) fn key(name: &str) -> String {
    let is_bare = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'-';
    if !name.is_empty() && name.bytes().all(is_bare) { name.into() } else { basic(name) }
}

/// A dotted key with one more part.
pub(super) fn join(path: &str, key: &str) -> String {
    if path.is_empty() { key.into() } else { format!("{path}.{key}") }
}

pub(super) fn basic(text: &str) -> String {
    let mut out = String::new();
    push_quoted(&mut out, text, char::is_control);
    out
}

/// `text`, written as `model` is where that can hold it: as a date, or in the same quotes.
pub(super) fn like(model: Node<'_>, text: &str) -> String {
    if model.loss().is_some() && (is_not_finite(text) || is_date(text)) {
        return with_seconds(text);
    }
    if let Some(edited) = with_old_line_breaks(model, text) {
        return edited;
    }
    let old = model.written();
    let is_literal = !text.contains(|c: char| c.is_control() && c != '\n' && c != '\t');
    // A line break right after the opening quotes is not part of the string.
    let opens_line = text.starts_with('\n') || (old.len() > 3 && lines::end(old, 0) == 3);
    let gap = if opens_line { "\n" } else { "" };
    if old.starts_with("'''") && is_literal && !text.contains("'''") {
        format!("'''{gap}{text}'''")
    } else if old.starts_with('\'') && is_literal && !text.contains(['\'', '\n']) {
        format!("'{text}'")
    } else if old.starts_with("\"\"\"") && !text.contains("\"\"\"") {
        format!("\"\"\"{gap}{}\"\"\"", escape_for_lines(text))
    } else {
        basic(text)
    }
}

/// Whether `node` is a string that is made for several lines, or holds several.
pub(super) fn holds_lines(node: Node<'_>) -> bool {
    ["\"\"\"", "'''"].iter().any(|quotes| node.written().starts_with(quotes))
        || matches!(node.content(), Content::String(text) if has_several_lines(&text.to_string_lossy()))
}

fn has_several_lines(text: &str) -> bool {
    text.trim_end_matches('\n').contains('\n')
}

/// `text` as a `"""` string, if it has several lines.
pub(super) fn multi_line(text: &str) -> Option<String> {
    let lines = has_several_lines(text).then(|| escape_for_lines(text))?;
    Some(format!("\"\"\"\n{}\"\"\"", lines.replace("\"\"\"", "\"\"\\\"")))
}

/// The `"""` string `old` with only the words replaced that differ from `text`, so that its
/// continued lines stay.
fn with_old_line_breaks(old: Node<'_>, text: &str) -> Option<String> {
    let inside =
        old.written().strip_prefix("\"\"\"")?.strip_suffix("\"\"\"")?.replace("\r\n", "\n");
    let Content::String(value) = old.content() else { return None };
    let syntax = StringSyntax {
        has_backslash_escapes: true,
        doubles_quotes: false,
        spell: &escape_for_lines,
    };
    let edited = format!("\"\"\"{}\"\"\"", replace_words(&inside, value.as_str()?, text, &syntax)?);
    let document = Arc::new(format!("key = {edited}"));
    let tree = GRAMMAR.parse(document.clone(), 0..document.len(), false).ok()?;
    let found = tree.root(0).filter(|root| root.len() == 1)?.entries().next()?;
    matches!(found.content(), Content::String(found) if found.as_str() == Some(text))
        .then_some(edited)
}

/// TOML 1.0 has no time without seconds.
fn with_seconds(date: &str) -> String {
    match date.find(':').map(|colon| date.split_at(colon + 3)) {
        Some((minutes, rest)) if !rest.starts_with(':') => format!("{minutes}:00{rest}"),
        _ => date.into(),
    }
}

fn escape_for_lines(text: &str) -> String {
    let mut out = String::new();
    for piece in text.split_inclusive(['\n', '\t', '"']) {
        let plain = piece.trim_end_matches(['\n', '\t', '"']);
        let quoted = basic(plain);
        out.extend([&quoted[1..quoted.len() - 1], &piece[plain.len()..]]);
    }
    out
}
