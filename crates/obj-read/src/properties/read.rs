//! From the text of Java properties to one flat object.

use std::borrow::Cow;
use std::ops::Range;

use obj_path::view::Kind;
use obj_tree::{Fault, FaultKind, Grammar, Open, Slot, Style, Tree, lines};

use super::NOTATION;

pub(super) static GRAMMAR: Grammar = Grammar::new(NOTATION, read);

pub(super) const SPACES: [char; 3] = [' ', '\t', '\u{c}'];

fn read(tree: &mut Tree, _is_strict: bool) -> Result<(), Fault> {
    let text = &*tree.text.clone();
    let mut root = Open::new(tree.push_root(Slot::new(Kind::Object, Style::Block, 0..0), 0));
    let mut line = 0;
    while line < text.len() {
        let mut at = skip_spaces(text, line);
        if at < lines::end(text, at) && !NOTATION.starts_comment(&text[at..]) {
            at = push_entry(tree, &mut root, text, at)?;
        }
        line = lines::next(text, at);
    }
    tree.close(root, text.len());
    Ok(())
}

/// Adds the entry that begins at `start`, and returns its end.
fn push_entry(tree: &mut Tree, root: &mut Open, text: &str, start: usize) -> Result<usize, Fault> {
    let key = start..key_end(text, start);
    let mut at = skip_spaces(text, key.end);
    if text[at..].starts_with(['=', ':']) {
        at = skip_spaces(text, at + 1);
    }
    let value = at..entry_end(text, at);

    let name = unescape(text, key.clone())?;
    root.note_key(name.as_bytes());
    let id = tree.push(root, Slot::new(Kind::String, Style::Plain, value.clone()).with_key(key));
    tree.set_key(id, &name);
    tree.set_value(id, &unescape(text, value.clone())?);
    Ok(value.end)
}

/// If a backslash at `at` ends its line, the place on the next line where the entry goes on.
fn after_continuation(text: &str, at: usize) -> Option<usize> {
    matches!(text.as_bytes()[at..], [b'\\'] | [b'\\', b'\n' | b'\r', ..])
        .then(|| text.len() - text[lines::next(text, at)..].trim_start_matches(SPACES).len())
}

/// Skips spaces, also across continued lines.
fn skip_spaces(text: &str, mut at: usize) -> usize {
    loop {
        at = text.len() - text[at..].trim_start_matches(SPACES).len();
        match after_continuation(text, at) {
            Some(next) => at = next,
            None => return at,
        }
    }
}

/// The end of the last character of the key that starts at `at`.
fn key_end(text: &str, mut at: usize) -> usize {
    let mut end = at;
    loop {
        if let Some(next) = after_continuation(text, at) {
            at = next;
            continue;
        }
        at += match text[at..].chars().next() {
            None | Some('\n' | '\r' | '=' | ':' | ' ' | '\t' | '\u{c}') => return end,
            Some('\\') => 1 + text[at + 1..].chars().next().map_or(0, char::len_utf8),
            Some(other) => other.len_utf8(),
        };
        end = at;
    }
}

/// The end of the first line from `at` on that is not continued.
fn entry_end(text: &str, mut at: usize) -> usize {
    loop {
        match text.as_bytes().get(at) {
            None | Some(b'\n' | b'\r') => return at,
            Some(b'\\') => at = after_continuation(text, at).unwrap_or(at + 2),
            Some(_) => at += 1,
        }
    }
}

/// What the text at `span` stands for.
fn unescape(text: &str, span: Range<usize>) -> Result<Cow<'_, str>, Fault> {
    if !text[span.clone()].contains('\\') {
        return Ok(text[span].into());
    }
    let mut cursor = Cursor { text: &text[..span.end], at: span.start };
    let mut units = Vec::new();
    while let Some(c) = cursor.next_joined() {
        let start = cursor.at - c.len_utf8();
        match if c == '\\' { cursor.next_on_line() } else { None } {
            Some('u') => units.push(cursor.hex_unit().ok_or_else(|| {
                Fault::syntax(start, "invalid Java properties: `\\u` needs four hex digits; write a backslash as `\\\\`")
            })?),
            escaped => units.extend_from_slice(escaped.map_or(c, named_character).encode_utf16(&mut [0; 2])),
        }
    }
    let cause = "this text holds half a surrogate pair, which is not Unicode";
    let half_a_pair = |_| Fault::new(FaultKind::Unsupported, cause).at(span.start);
    String::from_utf16(&units).map(Cow::Owned).map_err(half_a_pair)
}

/// What a backslash makes of the character after it. Most stand for themselves.
fn named_character(letter: char) -> char {
    match letter {
        'f' => '\u{c}',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        other => other,
    }
}

/// A place in a key or a value, with which `text` ends.
struct Cursor<'t> {
    text: &'t str,
    at: usize,
}

impl Cursor<'_> {
    fn next_on_line(&mut self) -> Option<char> {
        self.text[self.at..].chars().next().inspect(|c| self.at += c.len_utf8())
    }

    /// The next character, which may be on a continued line.
    fn next_joined(&mut self) -> Option<char> {
        while let Some(next) = after_continuation(self.text, self.at) {
            self.at = next;
        }
        self.next_on_line()
    }

    fn hex_unit(&mut self) -> Option<u16> {
        (0..4).try_fold(0, |unit, _| Some(unit << 4 | self.next_joined()?.to_digit(16)? as u16))
    }
}
