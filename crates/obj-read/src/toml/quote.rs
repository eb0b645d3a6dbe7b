//! Keys and strings.

use crate::toml::read::{is_date, is_not_finite};
use obj_path::internal::push_quoted;
use obj_tree::{Node, lines};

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

/// TOML 1.0 has no time without them.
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
