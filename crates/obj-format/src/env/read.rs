use std::borrow::Cow;
use std::ops::Range;

use foldhash::HashMap;

use crate::error::Fault;
use crate::lines::{self, SPACES};
use crate::tree::{Entry, Tree, Value};

/// One `NAME=value`.
pub(super) struct Assignment<'t> {
    /// Where it starts, with its `export`.
    pub(super) start: usize,
    pub(super) name: Range<usize>,
    /// The value as it is written.
    pub(super) span: Range<usize>,
    value: Cow<'t, str>,
}

pub(crate) fn read(text: &str, strict: bool) -> Result<Tree<'_, ()>, Fault> {
    let (mut tree, mut members) = (Tree::new(), Vec::<Entry<'_>>::new());
    let mut places = HashMap::default();
    for Assignment { name, span, value, .. } in assignments(text)? {
        let (start, key) = (name.start, &text[name]);
        let entry = Entry { key: key.into(), start, value: tree.add(Value::Text(value), span, ()) };
        let place = *places.entry(key).or_insert(members.len());
        match members.get_mut(place) {
            Some(first) if strict => {
                return Err(Fault::syntax(start, "this name is already set").see(first.start));
            }
            Some(first) => *first = entry,
            None => members.push(entry),
        }
    }
    let root = tree.add(Value::Object(members), 0..text.len(), ());
    tree.roots.push(root);
    Ok(tree)
}

pub(super) fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '.' | '-')
}

pub(super) fn assignments(text: &str) -> Result<Vec<Assignment<'_>>, Fault> {
    let (mut all, mut start) = (Vec::new(), lines::skip_blank(text, 0));
    while start < text.len() {
        let assignment = assignment(text, start)?;
        start = lines::skip_blank(text, assignment.span.end);
        all.push(assignment);
    }
    Ok(all)
}

fn assignment(text: &str, start: usize) -> Result<Assignment<'_>, Fault> {
    let word = |at: usize| at..text.len() - text[at..].trim_start_matches(is_name_char).len();
    let mut name = word(start);
    let second = word(lines::skip_spaces(text, name.end));
    if &text[name.clone()] == "export" && !second.is_empty() {
        name = second;
    }
    let equals = lines::skip_spaces(text, name.end);
    if name.is_empty() || !text[equals..].starts_with('=') {
        return Err(Fault::syntax(equals, "invalid .env: expected `NAME=value`"));
    }
    let first = lines::skip_spaces(text, equals + 1);
    if text[first..].starts_with(['\'', '"']) {
        let (value, end) = quoted(text, first)?;
        return Ok(Assignment { start, name, span: first..end, value: value.into() });
    }
    let rest = &text[equals + 1..lines::end(text, first)];
    let comment = rest.match_indices('#').find(|(at, _)| rest[..*at].ends_with(SPACES));
    let value = rest[..comment.map_or(rest.len(), |(at, _)| at)].trim_matches(SPACES);
    let first = if value.is_empty() { equals + 1 } else { first };
    Ok(Assignment { start, name, span: first..first + value.len(), value: value.into() })
}

/// Quoted pieces join, as in a shell, so that `'it'\''s'` is one value. Gives it and its end.
fn quoted(text: &str, mut at: usize) -> Result<(String, usize), Fault> {
    let mut value = String::new();
    loop {
        match text.as_bytes()[at..] {
            [b'\'' | b'"', ..] => at = piece(text, at, &mut value)?,
            [b'\\', b'\'', ..] => (at, value) = (at + 2, value + "'"),
            _ if lines::is_last_on_line(text, at) => return Ok((value, at)),
            _ => {
                let cause = "invalid .env: only a comment may follow the closing quote";
                return Err(Fault::syntax(lines::skip_spaces(text, at), cause));
            }
        }
    }
}

fn piece(text: &str, open: usize, value: &mut String) -> Result<usize, Fault> {
    let quote = char::from(text.as_bytes()[open]);
    let mut chars = text[open + 1..].chars();
    while let Some(c) = chars.next() {
        let next = chars.clone().next();
        let escaped = match next.filter(|_| c == '\\' && quote == '"') {
            Some('n') => Some('\n'),
            Some('r') => Some('\r'),
            Some('t') => Some('\t'),
            other => other.filter(|next| matches!(next, '"' | '\\' | '$' | '`')),
        };
        if let Some(escaped) = escaped {
            value.push(escaped);
            chars.next();
        } else if c == quote {
            return Ok(text.len() - chars.as_str().len());
        } else if (c, next) != ('\r', Some('\n')) {
            value.push(c);
        }
    }
    Err(Fault::syntax(open, "invalid .env: this quote is never closed"))
}
