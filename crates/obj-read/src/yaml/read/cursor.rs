//! The parser gives only the span of a node's content, so a cursor follows it through the text and
//! finds the indicators, tags and anchors in between.

use std::ops::Range;

use obj_tree::lines::{self, header_end};

pub(super) struct Properties {
    /// The place after the node's `:`, `-` or `---`.
    pub(super) start: usize,
    pub(super) tag: Option<Range<usize>>,
    pub(super) anchor: Option<Range<usize>>,
}

pub(super) struct Cursor<'t> {
    pub(super) text: &'t str,
    /// The end of the last token.
    pub(super) at: usize,
}

impl Cursor<'_> {
    pub(super) fn next_token(&self) -> usize {
        lines::skip_blank(self.text, self.at)
    }

    /// Passes what comes before a document with no `---`. Its first `content` may be after a header.
    pub(super) fn start_bare_document(&mut self, content: usize) {
        loop {
            self.at = self.next_token().min(content);
            let before = &self.text[self.at..content];
            match ["...", "\u{feff}"].into_iter().find(|mark| before.starts_with(mark)) {
                Some(mark) => self.at += mark.len(),
                None => return,
            }
        }
    }

    /// Passes `indicator` if it comes next. A scalar that starts at `content` is not one.
    pub(super) fn take(&mut self, indicator: u8, content: Option<usize>) -> bool {
        let at = self.next_token();
        let is_there = self.text.as_bytes().get(at) == Some(&indicator) && content != Some(at);
        if is_there {
            self.at = at + 1;
        }
        is_there
    }

    /// Whether the colon of the block mapping's entry at `entry` comes next. After `? key`, a colon
    /// may also start the next key, or belong to a mapping further out.
    pub(super) fn is_at_colon_of(&self, entry: usize) -> bool {
        let (text, at) = (self.text, self.next_token());
        let is_indicator =
            matches!(text.as_bytes()[at..], [b':'] | [b':', b' ' | b'\t' | b'\n' | b'\r', ..]);
        is_indicator
            && (lines::margin(text, at).is_none()
                || lines::column(text, at) >= lines::column(text, entry))
    }

    /// Passes a node's tag and anchor, which come in either order.
    pub(super) fn properties(&mut self, tag: Option<Range<usize>>, has_anchor: bool) -> Properties {
        let (start, mut anchor) = (self.at, None);
        if has_anchor {
            if let Some(tag) = tag.as_ref().filter(|tag| tag.start == self.next_token()) {
                self.at = tag.end;
            }
            let start = self.next_token();
            let name = &self.text[start..];
            let ends = [' ', '\t', '\n', '\r', ',', '[', ']', '{', '}'];
            self.at = start + name.find(ends).unwrap_or(name.len());
            anchor = Some(start..self.at);
        }
        self.at = self.at.max(tag.as_ref().map_or(0, |tag| tag.end));
        Properties { start, tag, anchor }
    }

    /// A block scalar from its header to the end of its last line, given the parser's span.
    pub(super) fn block_scalar(&self, content: Range<usize>, value: &str) -> Range<usize> {
        let (text, start) = (self.text, self.next_token());
        let (header_end, first_break) = (header_end(text, start), lines::end(text, start));
        let keeps_blank_lines = text[start..header_end].contains('+');
        // The parser's span of a scalar with no text depends on what follows it.
        let has_text = value.bytes().any(|byte| byte != b'\n');
        let indent = if has_text { lines::column(text, content.start) } else { usize::MAX };
        let mut end = content.end;
        while end > first_break {
            let line = lines::start(text, end);
            let is_blank = end - line <= indent && text[line..end].bytes().all(|byte| byte == b' ');
            if !is_blank || (keeps_blank_lines && end < content.end) {
                break;
            }
            end = lines::previous_end(text, line);
        }
        start..if end <= first_break { header_end } else { end }
    }
}
