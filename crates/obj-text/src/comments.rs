//! Which comments belong to an entry: those on its line, and, when it moves, those directly above.

use std::ops::Range;

use obj_edit::Comments;

use crate::children::Child;
use crate::lex::{blanks_end, is_line_break, text_tokens};
use crate::{Document, Node, lex};

/// The text of an entry, or of several in a row, with the comments on their lines.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    /// The start of the comment lines directly above; `start` if there are none.
    pub(crate) above: usize,
    pub(crate) start: usize,
    /// Before the comma.
    pub(crate) end: usize,
    pub(crate) comma: Option<usize>,
    /// Past the comma, and the comments that end the line.
    pub(crate) tail_end: usize,
}

impl Extent {
    /// For the `entry` that follows a value or an opening bracket which ends at `gap_start`.
    pub(crate) fn of(bytes: &[u8], gap_start: usize, entry: Range<usize>) -> Self {
        let (above, start) = comments_before(bytes, gap_start, entry.start);
        let end = comments_end(bytes, entry.end);
        let (next, byte) = lex::next_token(bytes, end);
        let comma = (byte == b',').then_some(next);
        let tail_end = comma.map_or(end, |comma| {
            // A comment with another entry after it on the line is that entry's.
            let past = comments_end(bytes, comma + 1);
            let ends_line = matches!(bytes[blanks_end(bytes, past)], b'\n' | b'\r' | b'}' | b']');
            if ends_line && comma == blanks_end(bytes, end) { past } else { comma + 1 }
        });
        Extent { above, start, end, comma, tail_end }
    }

    /// The comma, if comments of other lines stand before it.
    pub(crate) fn detached_comma(self, bytes: &[u8]) -> Option<usize> {
        self.comma.filter(|&comma| bytes[self.end..comma].contains(&b'/'))
    }
}

pub(crate) fn comments_of(entry: Child<'_>) -> Comments<'_> {
    let (text, end) = (entry.value.doc.text, || entry.value.end());
    if !entry.value.doc.outline.is_loose || entry.gap_start == 0 {
        return Comments::default();
    }
    let extent = Extent::of(text.as_bytes(), entry.gap_start, entry.start..end());
    let tail_end = extent.detached_comma(text.as_bytes()).map_or(extent.tail_end, |_| extent.end);
    let within =
        |span: Range<usize>| text_tokens(&text[span]).filter(|token| *token != ",").collect();
    Comments {
        above: within(extent.above..extent.start),
        before: &text[extent.start..entry.start],
        after: within(end()..tail_end),
    }
}

/// `entry` with its comments. Each of those above it is followed by `new_line`.
pub(crate) fn around(comments: &Comments<'_>, entry: &str, new_line: &str) -> String {
    let above = comments.above.iter().flat_map(|&comment| [comment, new_line]);
    let after = comments.after.iter().flat_map(|&comment| [" ", comment]);
    above.chain([comments.before, entry]).chain(after).collect()
}

/// Whether nothing may follow on the line.
pub(crate) fn end_the_line(comments: &Comments<'_>) -> bool {
    comments.after.last().is_some_and(|comment| comment.starts_with("//"))
}

pub(crate) fn all_comments<'d>(doc: &Document<'d>) -> Vec<&'d str> {
    text_tokens(doc.text).filter(|token| token.starts_with('/')).collect()
}

pub(crate) fn has_comments(node: Node<'_>) -> bool {
    node.doc.outline.is_loose && has_comments_in(node.as_json())
}

pub(crate) fn has_comments_in(json: &str) -> bool {
    lex::tokens(json).any(|token| token[0] == b'/')
}

/// Past the comments that follow `at` on its line.
fn comments_end(bytes: &[u8], mut at: usize) -> usize {
    while let next = blanks_end(bytes, at)
        && bytes[next] == b'/'
    {
        at = lex::comment_end(bytes, next).unwrap_or(bytes.len());
    }
    at
}

/// Where the comments directly above `entry` start, and those before it on its line.
fn comments_before(bytes: &[u8], mut at: usize, entry: usize) -> (usize, usize) {
    let (mut above, mut on_line, mut is_bare_line) = (None, None, false);
    loop {
        let next = lex::past_spaces(bytes, at);
        let gap = &bytes[at..next];
        let breaks = [b'\n', b'\r'].map(|end| gap.iter().filter(|&&byte| byte == end).count());
        if breaks != [0, 0] {
            above = above.filter(|_| breaks.iter().all(|&count| count <= 1));
            (on_line, is_bare_line) = (None, true);
        }
        if next == entry {
            let start = on_line.unwrap_or(entry);
            return (above.unwrap_or(start), start);
        }
        if bytes[next] == b',' {
            (above, on_line, is_bare_line, at) = (None, None, false, next + 1);
            continue;
        }
        at = lex::comment_end(bytes, next).unwrap_or(entry);
        above = above.or(is_bare_line.then_some(next));
        on_line = on_line
            .or(Some(next))
            .filter(|_| !bytes[next..at].iter().any(|&byte| is_line_break(byte)));
    }
}
