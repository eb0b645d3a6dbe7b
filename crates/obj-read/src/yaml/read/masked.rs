//! What YAML allows and the full parser refuses: DEL and C1 characters between quotes, and a byte-order
//! mark before a later document. The parser gets a text in which other bytes stand for these.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::ops::Range;

use obj_tree::{Fault, lines};

use super::scan::has_ordinary_characters;

const MARK: char = '\u{feff}';

/// The offsets of the characters that may stand only between quotes, and were not yet found there.
pub(super) struct QuotedOnly(VecDeque<usize>);

/// `text` with the same offsets, and with the part from `start` on as the parser takes it.
pub(super) fn mask(text: &str, start: usize) -> (Cow<'_, str>, QuotedOnly) {
    let mut quoted_only = VecDeque::new();
    if has_ordinary_characters(&text[start..]) {
        return (text.into(), QuotedOnly(quoted_only));
    }
    let mut masked = String::from(&text[..start]);
    for (at, c) in text[start..].char_indices().map(|(at, c)| (start + at, c)) {
        if matches!(c, '\u{7f}'..='\u{84}' | '\u{86}'..='\u{9f}' | '\u{fffe}' | '\u{ffff}') {
            quoted_only.push_back(at);
            // No escape has this letter, so a backslash before it is still an error.
            masked.push_str(&"qqq"[..c.len_utf8()]);
        } else if c == MARK && at > start && starts_document(text, at) {
            // A comment line leaves what follows the mark at the start of a line.
            masked.push_str("# \n");
        } else {
            masked.push(c);
        }
    }
    (masked.into(), QuotedOnly(quoted_only))
}

/// Whether the byte-order mark at `at` stands where one file was joined to another: at the start of
/// a line, and next to a `---`.
fn starts_document(text: &str, at: usize) -> bool {
    let (before, after) = (&text[..at], &text[lines::skip_blank(text, at + MARK.len_utf8())..]);
    let line_above =
        || text[lines::start(text, lines::previous_end(text, at))..at].trim_ascii_end();
    before.ends_with(['\n', '\r'])
        && (after.is_empty() || after.starts_with("---") || line_above() == "---")
}

/// Refuses the block of text at `span` if it has taken in the stand-in for a byte-order mark.
pub(super) fn require_no_mark(text: &str, span: &Range<usize>) -> Result<(), Fault> {
    let lines = &text[text.floor_char_boundary(span.start)..text.ceil_char_boundary(span.end)];
    let mut marks = lines.match_indices(MARK).map(|(at, _)| span.start + at);
    match marks.find(|&at| starts_document(text, at)) {
        Some(at) => {
            Err(Fault::syntax(at, "invalid YAML: a byte-order mark inside a block of text"))
        }
        None => Ok(()),
    }
}

impl QuotedOnly {
    /// Says whether the quoted scalar at `span` holds any of the characters.
    pub(super) fn take_in(&mut self, span: &Range<usize>) -> bool {
        let count = self.0.iter().take_while(|at| span.contains(at)).count();
        self.0.drain(..count);
        count > 0
    }

    /// Refuses the first character that no quoted scalar has taken.
    pub(super) fn finish(self, text: &str) -> Result<(), Fault> {
        let Some(&at) = self.0.front() else { return Ok(()) };
        let code = text[at..].chars().next().map_or(0, u32::from);
        Err(Fault::syntax(at, format!("invalid YAML: U+{code:04X} may stand only between quotes")))
    }
}
