//! Quoting a new value so that a shell, Docker Compose and the dotenv libraries all read it alike.

use foldhash::HashMap;
use obj_path::view::NodeView;
use obj_tree::Fault;

use super::write::text_of;
use crate::env::NOTATION;
use crate::splicing::View;
use crate::writing::tree_node_in;

/// The text of a value that replaces the one written as `old`. A value from a `.env` file keeps its
/// text. Any other is literal, except for the variables that `old` expanded.
pub(super) fn spell(value: View<'_, '_>, old: &str) -> Result<String, Fault> {
    if let Some(origin) = value.kept().and_then(|origin| tree_node_in(NOTATION, origin)) {
        return Ok(origin.written().to_owned());
    }
    if value.kind().is_container() {
        return Err(Fault::unwritable(value, "a .env file is flat, and holds only text"));
    }
    quote(&text_of(value)?, old).map_err(|what| {
        let cause = format!(
            "no quoting of {what} is read alike by shells, Docker Compose and dotenv libraries"
        );
        Fault::unwritable(value, cause)
    })
}

/// The error names the part of `text` that no quoting can hold.
fn quote(text: &str, old: &str) -> Result<String, &'static str> {
    let expanded = still_expanded(text, old);
    let is_literal = |at: usize| expanded.binary_search(&at).is_err();
    if text.match_indices("${").any(|(at, _)| is_literal(at)) {
        return Err("`${`");
    } else if text.contains('\r') {
        return Err("a carriage return");
    } else if text.ends_with('\\') {
        return Err("a backslash at the end of a value");
    }
    let is_bare = |(at, c): (usize, char)| match c {
        '$' => !is_literal(at),
        '{' | '}' => !expanded.is_empty(),
        _ => c.is_alphanumeric() || "_-.,:/@%+=".contains(c),
    };
    let fits_single = !text.contains('\'') && !text.contains(r"\\");
    let fits_double = !text.contains(['$', '`']);
    if !old.starts_with(['\'', '"']) && text.char_indices().all(is_bare) {
        Ok(text.into())
    } else if !expanded.is_empty() || (fits_double && (old.starts_with('"') || !fits_single)) {
        Ok(double_quoted(text, is_literal))
    } else if fits_single {
        Ok(format!("'{text}'"))
    } else {
        Err("`$` or a backtick together with `'` or `\\\\`")
    }
}

/// `is_literal` tells by its offset whether a `$` needs an escape.
fn double_quoted(text: &str, is_literal: impl Fn(usize) -> bool) -> String {
    let mut quoted = String::from('"');
    for (at, c) in text.char_indices() {
        if matches!(c, '\\' | '"' | '`') || (c == '$' && is_literal(at)) {
            quoted.push('\\');
        }
        quoted.push(c);
    }
    quoted + "\""
}

/// The offset of each `$` in `text` that starts a variable which `old` expanded, in ascending order.
/// If `old` has a variable both ways, the uses are matched in their order.
fn still_expanded(text: &str, old: &str) -> Vec<usize> {
    let mut old_uses = HashMap::<_, Vec<bool>>::default();
    for (name, is_expanded) in variables_in(old).into_iter().rev() {
        old_uses.entry(name).or_default().push(is_expanded);
    }
    let mut was_expanded = |at: usize| {
        let uses = old_uses.get_mut(variable_at(&text[at..])?)?;
        if uses.len() > 1 { uses.pop() } else { uses.last().copied() }
    };
    text.match_indices('$').map(|(at, _)| at).filter(|&at| was_expanded(at) == Some(true)).collect()
}

/// The variables that a shell expands in the `written` text of a value.
pub(super) fn expanded_variables(written: &str) -> impl Iterator<Item = &str> {
    variables_in(written).into_iter().filter_map(|(name, is_expanded)| is_expanded.then_some(name))
}

/// Each variable in the `written` text of a value, with whether a shell expands it.
fn variables_in(written: &str) -> Vec<(&str, bool)> {
    let is_quoted = written.starts_with(['\'', '"']);
    let (mut found, mut open_quote, mut is_escaped) = (Vec::new(), None, false);
    for (at, c) in written.char_indices() {
        let is_literal = is_escaped || open_quote == Some('\'');
        is_escaped = c == '\\' && !is_literal;
        match c {
            '$' => found.extend(variable_at(&written[at..]).map(|name| (name, !is_literal))),
            '\'' if open_quote == Some(c) => open_quote = None,
            '"' if open_quote == Some(c) && !is_literal => open_quote = None,
            '\'' | '"' if is_quoted && open_quote.is_none() && !is_literal => open_quote = Some(c),
            _ => {}
        }
    }
    found
}

/// The name in the `$NAME` or `${NAME…}` that `text` starts with. Of `$(command …)` it gives `(command`.
fn variable_at(text: &str) -> Option<&str> {
    let start = text.strip_prefix("${").or(text.strip_prefix('$'))?;
    let name = start.strip_prefix('(').unwrap_or(start);
    let rest = name.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
    let is_name = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
    is_name.then(|| &start[..start.len() - rest.len()])
}
