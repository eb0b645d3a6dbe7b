//! The text of a scalar that the line reader has checked and left as it is written.

use std::iter::repeat_n;

use obj_tree::Style;
use obj_tree::lines::{SPACES, count, header_end};

/// `indent` is that of a block scalar's lines.
pub(crate) fn scalar(written: &str, style: Style, indent: usize) -> String {
    match style {
        Style::Literal | Style::Folded => block(written, style == Style::Folded, indent),
        Style::SingleQuoted => flow(&written[1..written.len() - 1], b'\''),
        Style::DoubleQuoted => flow(&written[1..written.len() - 1], b'\\'),
        _ => flow(written, b'\n'),
    }
}

fn block(written: &str, folds: bool, indent: usize) -> String {
    let mut text = String::with_capacity(written.len());
    let (mut breaks, mut follows_prose) = (0, false);
    for line in written.split('\n').skip(1) {
        let line = line.trim_end_matches('\r').get(indent..).unwrap_or_default();
        if !line.is_empty() {
            let is_prose = folds && !line.starts_with(SPACES);
            push_breaks(&mut text, std::mem::take(&mut breaks), follows_prose && is_prose);
            text.push_str(line);
            follows_prose = is_prose;
        }
        breaks += 1;
    }
    match &written[..header_end(written, 0)] {
        header if header.contains('-') => {}
        _ => push_breaks(&mut text, breaks, false),
    }
    text
}

/// `sign` is what starts an escape.
fn flow(mut rest: &str, sign: u8) -> String {
    let mut text = String::with_capacity(rest.len());
    while let Some(at) = memchr::memchr3(b'\n', b'\r', sign, rest.as_bytes()) {
        let (before, from) = rest.split_at(at);
        let lines = from.strip_prefix('\\').unwrap_or(from);
        if lines.starts_with(['\n', '\r']) {
            rest = lines.trim_start_matches([' ', '\t', '\n', '\r']);
            let breaks = count(&lines.as_bytes()[..lines.len() - rest.len()]) as usize;
            let is_escaped = lines.len() < from.len();
            text.push_str(if is_escaped { before } else { before.trim_end_matches(SPACES) });
            push_breaks(&mut text, breaks - usize::from(is_escaped), !is_escaped);
        } else {
            let (character, len) = escape(from).unwrap_or(('\'', 2));
            text.push_str(before);
            text.push(character);
            rest = &from[len..];
        }
    }
    text + rest
}

/// Folding makes a space of a lone line break, and drops the first of several.
fn push_breaks(text: &mut String, breaks: usize, folds: bool) {
    match (folds, breaks) {
        (true, 1) => text.push(' '),
        _ => text.extend(repeat_n('\n', breaks - usize::from(folds))),
    }
}

/// What the backslash at the start of `text` stands for, and the length of the escape.
pub(super) fn escape(text: &str) -> Option<(char, usize)> {
    const LETTERS: &str = "0abt\tnvfre \"/\\N_LP";
    const MEANINGS: &str = "\0\x07\x08\t\t\n\x0B\x0C\r\x1B \"/\\\u{85}\u{A0}\u{2028}\u{2029}";
    let len = match text.strip_prefix('\\')?.chars().next()? {
        'x' => 4,
        'u' => 6,
        'U' => 10,
        letter => return Some((MEANINGS.chars().nth(LETTERS.find(letter)?)?, 2)),
    };
    let digits = text.get(2..len).filter(|digits| !digits.starts_with('+'))?;
    Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, len))
}
