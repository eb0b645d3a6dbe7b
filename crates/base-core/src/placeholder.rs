//! The grammar of a string with placeholders, such as `"${parent.host}:${env.PORT:-80}"`.

use std::borrow::Cow;

use crate::route::Route;

/// The deepest nesting of fallbacks in fallbacks.
const DEEPEST: usize = 32;

#[derive(Clone)]
pub(crate) enum Piece {
    Text(String),
    Placeholder(Subject, Option<Vec<Piece>>),
}

/// What a placeholder names.
#[derive(Clone)]
pub(crate) enum Subject {
    Node(Route),
    Variable(Box<str>),
}

/// Cuts a string into pieces. The error is the cause, which quotes nothing: it may be a secret.
pub(crate) fn parse(mut text: &str) -> Result<Vec<Piece>, &'static str> {
    pieces(&mut text, 0)
}

/// Reads to the end of the text or, inside a fallback, up to the `}` that closes it.
fn pieces(rest: &mut &str, depth: usize) -> Result<Vec<Piece>, &'static str> {
    if depth > DEEPEST {
        return Err("fallbacks are nested past the limit of 32 levels");
    }
    let (mut pieces, mut open_braces) = (Vec::new(), 0_usize);
    while let Some(next) = rest.chars().next() {
        if let Some(inside) = rest.strip_prefix("${").filter(|inside| is_placeholder(inside)) {
            *rest = inside;
            pieces.push(placeholder(rest, depth)?);
            continue;
        }
        match next {
            '}' if depth > 0 && open_braces == 0 => break,
            '}' => open_braces = open_braces.saturating_sub(1),
            '{' => open_braces += 1,
            _ => {}
        }
        // The escape loses one `$`, and its brace is then met as text.
        *rest = &rest[if rest.starts_with("$${") { 2 } else { next.len_utf8() }..];
        match pieces.last_mut() {
            Some(Piece::Text(text)) => text.push(next),
            _ => pieces.push(Piece::Text(next.into())),
        }
    }
    Ok(pieces)
}

/// Whether `${` before this text opens a placeholder. `${root}` and `${root[@]}` are a shell's.
fn is_placeholder(inside: &str) -> bool {
    let is_step = |step: &str| match step.as_bytes() {
        [b'.', ..] => true,
        [b'[', first, ..] => matches!(first, b'"' | b'-' | b'0'..=b'9'),
        _ => false,
    };
    inside.starts_with("env.")
        || (inside.strip_prefix("root").or(inside.strip_prefix("parent"))).is_some_and(is_step)
}

/// Reads from after `${` to after `}`.
fn placeholder(rest: &mut &str, depth: usize) -> Result<Piece, &'static str> {
    const UNCLOSED: &str = "a placeholder is never closed";
    let (name, after) = rest.split_at(name_len(rest).ok_or(UNCLOSED)?);
    let subject = match name.strip_prefix("env.") {
        Some(name) if is_variable(name) => Subject::Variable(name.into()),
        Some(_) => return Err("a variable's name has only letters, digits and `_`"),
        None if name.contains("${") => return Err("a placeholder's path cannot hold another"),
        None => Subject::Node(Route::of_placeholder(name).ok_or("a placeholder has a bad path")?),
    };
    let mut fallback = None;
    *rest = after;
    if let Some(text) = after.strip_prefix(":-") {
        *rest = text;
        fallback = Some(pieces(rest, depth + 1)?);
    }
    *rest = rest.strip_prefix('}').ok_or(UNCLOSED)?;
    Ok(Piece::Placeholder(subject, fallback))
}

fn is_variable(name: &str) -> bool {
    !name.is_empty() && name.chars().all(|letter| letter.is_alphanumeric() || letter == '_')
}

/// The length of the text before the first `}` or `:-` that is not in a quoted key.
fn name_len(text: &str) -> Option<usize> {
    let (mut at, mut is_quoted) = (0, false);
    loop {
        let (len, then_quoted) = match (is_quoted, text.as_bytes().get(at..)?) {
            (false, [b'}', ..] | [b':', b'-', ..]) => return Some(at),
            (false, [b'[', b'"', ..]) | (true, [b'\\', ..]) => (2, true),
            (true, [b'"', ..]) => (1, false),
            _ => (1, is_quoted),
        };
        (at, is_quoted) = (at + len, then_quoted);
    }
}

/// The string that [`parse`] reads as just this text.
pub(crate) fn escape(text: Cow<'_, str>) -> Cow<'_, str> {
    let mut parts = text.split("${");
    let mut escaped = String::from(parts.next().unwrap_or_default());
    for part in parts {
        escaped += if escaped.ends_with('$') || is_placeholder(part) { "$${" } else { "${" };
        escaped += part;
    }
    if escaped.len() == text.len() { text } else { escaped.into() }
}
