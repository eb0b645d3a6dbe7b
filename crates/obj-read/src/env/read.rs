//! `.env` files. They hold secrets, so no error here quotes any of the text.

use std::borrow::Cow;
use std::ops::Range;

use obj_path::view::Kind;

use obj_tree::lines::{self, SPACES};
use obj_tree::{Fault, Grammar, Style, Tree};
use obj_tree::{Open, Slot};

pub(super) static GRAMMAR: Grammar = Grammar {
    // Some readers expand a variable in it, and some do not.
    is_ambiguous: |node| node.style() != Style::SingleQuoted && node.written().contains('$'),
    statement_start: |node| {
        lines::skip_spaces(node.text(), lines::start(node.text(), node.entry_start()))
    },
    ..Grammar::new(super::NOTATION, read)
};

fn read(tree: &mut Tree, _is_strict: bool) -> Result<(), Fault> {
    let text = &*tree.text.clone();
    let mut root = Open::new(tree.push_root(Slot::new(Kind::Object, Style::Block, 0..0), 0));
    let mut start = lines::skip_blank(text, 0);
    while start < text.len() {
        let name = name(text, start);
        let equals = lines::skip_spaces(text, name.end);
        // Such a line asks for the variable to be passed on from the environment.
        let is_bare = lines::is_last_on_line(text, name.end) && !text[name.end..].starts_with('#');
        if name.is_empty() || !(is_bare || text[equals..].starts_with('=')) {
            return Err(Fault::syntax(equals, "invalid .env: expected `NAME=value`"));
        }
        start = name.end;
        if !is_bare {
            let (span, style, value) = value(text, equals)?;
            start = span.end;
            root.note_key(text[name.clone()].as_bytes());
            let id = tree.push(&mut root, Slot::new(Kind::String, style, span).with_key(name));
            tree.set_value(id, &value);
        }
        start = lines::skip_blank(text, start);
    }
    tree.close(root, text.len());
    Ok(())
}

pub(super) fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '.' | '-')
}

/// The name at `start`, past any `export`.
fn name(text: &str, start: usize) -> Range<usize> {
    let word = |at: usize| at..text.len() - text[at..].trim_start_matches(is_name_char).len();
    let first = word(start);
    let second = word(lines::skip_spaces(text, first.end));
    if &text[first.clone()] == "export" && !second.is_empty() { second } else { first }
}

fn value(text: &str, equals: usize) -> Result<(Range<usize>, Style, Cow<'_, str>), Fault> {
    let first = lines::skip_spaces(text, equals + 1);
    if let Some(quote @ (b'\'' | b'"')) = text.as_bytes().get(first) {
        let (value, end) =
            quoted(text, first).or_else(|fault| with_escaped_quotes(text, first).ok_or(fault))?;
        let style = if *quote == b'"' { Style::DoubleQuoted } else { Style::SingleQuoted };
        return Ok((first..end, style, value.into()));
    }
    let rest = &text[equals + 1..lines::end(text, first)];
    let comment = rest.match_indices('#').find(|(at, _)| rest[..*at].ends_with(SPACES));
    let value = rest[..comment.map_or(rest.len(), |(at, _)| at)].trim_matches(SPACES);
    let first = if value.is_empty() { equals + 1 } else { first };
    Ok((first..first + value.len(), Style::Plain, value.into()))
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

/// python-dotenv writes `it's` as `'it\'s'`, which no shell can read. Gives such a value and its end.
fn with_escaped_quotes(text: &str, open: usize) -> Option<(String, usize)> {
    let (mut value, mut chars) = (String::new(), text[open..].strip_prefix('\'')?.chars());
    loop {
        match (chars.next()?, chars.clone().next()) {
            ('\\', Some('\'' | '\\')) => value.extend(chars.next()),
            ('\r', Some('\n')) => {}
            ('\'', _) => break,
            (c, _) => value.push(c),
        }
    }
    let end = text.len() - chars.as_str().len();
    lines::is_last_on_line(text, end).then_some((value, end))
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
