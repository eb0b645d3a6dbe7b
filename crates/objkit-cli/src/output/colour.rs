//! Colour for a terminal, added line by line to finished output.

use std::env;

use crate::progress::is_dumb_terminal;

const KEY: &str = "34";
const STRING: &str = "32";
const LITERAL: &str = "36";
const COMMENT: &str = "2";

/// What the lines of some output hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Lines {
    Json,
    PointerThenJson,
    Differences,
    Text,
}

pub(super) fn is_wanted() -> bool {
    env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()) && !is_dumb_terminal()
}

pub(crate) fn painted(text: &str, lines: Lines) -> String {
    let mut painted = String::new();
    text.split_inclusive('\n').for_each(|line| paint_line(line, lines, &mut painted));
    painted
}

fn paint(text: &str, colour: &str, out: &mut String) {
    let content = text.trim_end_matches(['\r', '\n']);
    out.extend(["\x1b[", colour, "m", content, "\x1b[0m", &text[content.len()..]]);
}

fn paint_line(line: &str, lines: Lines, out: &mut String) {
    match (lines, line.find('\t')) {
        (Lines::Json, _) => paint_json(line, out),
        (Lines::PointerThenJson, Some(tab)) => {
            paint(&line[..tab], KEY, out);
            paint_json(&line[tab..], out);
        }
        (Lines::Differences, _) if line.starts_with('+') => paint(line, "32", out),
        (Lines::Differences, _) if line.starts_with('-') => paint(line, "31", out),
        (Lines::Differences, _) => paint(line, "33", out),
        _ => out.push_str(line),
    }
}

fn paint_json(mut rest: &str, out: &mut String) {
    while let Some(first) = rest.chars().next() {
        let (len, colour) = match first {
            '"' => {
                let len = string_len(rest);
                (len, Some(if rest[len..].trim_start().starts_with(':') { KEY } else { STRING }))
            }
            '/' | '*' if rest.starts_with("//") => (rest.len(), Some(COMMENT)),
            '/' | '*' => (rest.find("*/").map_or(rest.len(), |end| end + 2), Some(COMMENT)),
            _ if is_literal(first) => {
                (rest.find(|c| !is_literal(c)).unwrap_or(rest.len()), Some(LITERAL))
            }
            _ => (first.len_utf8(), None),
        };
        match colour {
            Some(colour) => paint(&rest[..len], colour, out),
            None => out.push(first),
        }
        rest = &rest[len..];
    }
}

fn is_literal(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '-' | '+' | '.')
}

fn string_len(text: &str) -> usize {
    let mut is_escaped = true;
    let closing_quote = text.bytes().position(|byte| {
        let closes = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        closes
    });
    closing_quote.map_or(text.len(), |at| at + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_strings_literals_and_comments_differ() {
        let expected = "{<34m\"é\\\"\"<0m: [<32m\"v\"<0m, <36m-1<0m]} <2m// c<0m\n";
        let found = painted("{\"é\\\"\": [\"v\", -1]} // c\n", Lines::Json);
        assert_eq!(found, expected.replace('<', "\x1b["));
    }
}
