//! Reading a document's habits of spacing, so that new text looks like the old.

use crate::format::Style;
use crate::{Document, lex};

/// The habits of a whole document.
#[derive(Clone, Copy, Debug)]
pub(super) struct Habits<'d> {
    pub(super) line_end: &'static str,
    pub(super) indent: &'d str,
    /// Whether the root spans several lines.
    pub(super) has_lines: bool,
    /// Whether a space follows colons and commas.
    pub(super) is_spaced: bool,
}

impl<'d> Habits<'d> {
    pub(super) fn of(doc: &Document<'d>) -> Self {
        let mut habits =
            Habits { line_end: "\n", indent: "  ", has_lines: false, is_spaced: false };
        if !doc.outline.has_layout {
            return habits;
        }
        let root = &doc.text[doc.outline.root.clone()];
        habits.is_spaced = is_spaced(root.as_bytes());
        let Some(first_break) = root.find(['\n', '\r']) else { return habits };
        habits.has_lines = true;
        habits.line_end = ["\r\n", "\r", "\n"]
            .into_iter()
            .find(|end| root[first_break..].starts_with(end))
            .unwrap_or("\n");
        let root_margin = margin_before(doc.text, doc.outline.root.start).map_or(0, str::len);
        let first_entry = root[first_break..].split(['\n', '\r']).find_map(|line| {
            let content = line.trim_start_matches([' ', '\t']);
            let is_entry = !content.is_empty() && !content.starts_with(['/', '*', '}', ']']);
            line[..line.len() - content.len()].get(root_margin..).filter(|_| is_entry)
        });
        habits.indent = first_entry.unwrap_or(habits.indent);
        habits
    }

    pub(super) fn one_line(&self) -> Style<'d> {
        if self.is_spaced { Style::Spaced } else { Style::Compact }
    }

    pub(super) fn lines<'s>(&self, margin: &'s str) -> Style<'s>
    where
        'd: 's,
    {
        Style::Lines { line_end: self.line_end, margin, indent: self.indent }
    }
}

/// Goes by the first colon or comma; with neither, spaced.
fn is_spaced(bytes: &[u8]) -> bool {
    let mut at = 0;
    while let Some(&byte) = bytes.get(at) {
        at = match byte {
            b':' | b',' => return bytes.get(at + 1).is_some_and(|&next| lex::is_space(next)),
            b'"' => lex::string_end(bytes, at).0,
            b'/' => lex::past_layout(bytes, at),
            _ => at + 1,
        };
    }
    true
}

#[inline]
pub(super) fn is_line_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// Back over the spaces and tabs before `at`.
#[inline]
pub(super) fn blanks_start(bytes: &[u8], at: usize) -> usize {
    at - bytes[..at].iter().rev().take_while(|byte| matches!(byte, b' ' | b'\t')).count()
}

/// On over the spaces and tabs from `at`.
#[inline]
pub(super) fn blanks_end(bytes: &[u8], at: usize) -> usize {
    at + bytes[at..].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count()
}

/// The indentation before `at`, if nothing else stands there on its line.
pub(super) fn margin_before(text: &str, at: usize) -> Option<&str> {
    let start = blanks_start(text.as_bytes(), at);
    text.as_bytes()[..start]
        .last()
        .is_none_or(|&byte| is_line_break(byte))
        .then(|| &text[start..at])
}
