use std::ops::Range;

use obj_edit::Splices;
use obj_tree::lines;

/// A span of a text, and the changes to it. New text has LF for its line breaks.
#[derive(Debug)]
pub struct EditBuffer<'t> {
    pub(crate) text: &'t str,
    pub(crate) span: Range<usize>,
    splices: Splices,
    line_break: &'static str,
    /// New lines for the end of a text whose last line has no line break.
    tail: Option<String>,
    /// Comments that cannot stand where their entry goes, and wait for a line of their own.
    pub(crate) pending_comments: Vec<String>,
}

impl<'t> EditBuffer<'t> {
    pub fn new(text: &'t str, span: Range<usize>) -> Self {
        EditBuffer { line_break: lines::line_break(text), ..EditBuffer::copy(text, span) }
    }

    /// For text that goes to another page, which gives it its line breaks.
    pub(crate) fn copy(text: &'t str, span: Range<usize>) -> Self {
        let (splices, tail, pending_comments) = Default::default();
        EditBuffer { text, span, splices, line_break: "\n", tail, pending_comments }
    }

    pub(crate) fn replace(&mut self, old: Range<usize>, new: &str) {
        if old.end == self.text.len() && new.contains('\n') && self.is_unterminated() {
            self.tail.get_or_insert_default();
        }
        match self.line_break {
            _ if old.is_empty() && new.is_empty() => {}
            "\n" => self.splices.replace(old, new),
            line_break => self.splices.replace(old, &new.replace('\n', line_break)),
        }
    }

    /// Insertions at one place keep their order.
    pub(crate) fn insert(&mut self, at: usize, new: &str) {
        self.replace(at..at, new);
    }

    /// Inserts whole lines at the start of a line, or at the end of the text.
    pub(crate) fn insert_lines(&mut self, at: usize, new: &str) {
        if at == self.text.len() && !new.is_empty() && self.is_unterminated() {
            self.tail.get_or_insert_default().push_str(new);
        } else {
            self.insert(at, new);
        }
    }

    pub(crate) fn delete(&mut self, old: Range<usize>) {
        self.replace(old, "");
    }

    /// The whole lines that `span` touches.
    pub(crate) fn lines(&self, span: Range<usize>) -> Range<usize> {
        lines::start(self.text, span.start)..lines::next(self.text, span.end)
    }

    /// Puts `comments` on lines of their own, above the line that holds `at`.
    pub(crate) fn comment_above(&mut self, at: usize, comments: &[String]) {
        if !comments.is_empty() {
            let line = lines::start(self.text, at);
            let margin = &self.text[line..lines::skip_spaces(self.text, line)];
            self.insert(line, &comment_lines(comments, margin));
        }
    }

    /// Puts `comments` and the homeless ones above the entry at `at`. From the middle of a list
    /// between brackets they go on to what holds it, with those that were `waiting` already.
    pub(crate) fn place_comments(
        &mut self,
        at: usize,
        mut comments: Vec<String>,
        waiting: Vec<String>,
        is_in_flow: bool,
    ) {
        comments.extend(std::mem::replace(&mut self.pending_comments, waiting));
        match is_in_flow && lines::margin(self.text, at).is_none() {
            true => self.pending_comments.append(&mut comments),
            false => self.comment_above(at, &comments),
        }
    }

    /// Whether the last line is to get the line break that it lacks.
    pub(crate) fn ends_last_line(&self) -> bool {
        self.tail.is_some()
    }

    fn is_unterminated(&self) -> bool {
        !self.text.is_empty() && !self.text.ends_with(['\n', '\r'])
    }

    /// What becomes of the span.
    pub fn finish(self) -> String {
        let mut new = self.splices.apply(self.text, self.span);
        if let Some(tail) = self.tail {
            if !new.is_empty() && !new.ends_with('\n') {
                new.push_str(self.line_break);
            }
            new.push_str(&tail.replace('\n', self.line_break));
        }
        new
    }

    /// Like [`finish`](Self::finish), as new text for another page.
    pub(crate) fn finish_for(mut self, other: &mut EditBuffer<'_>) -> String {
        other.pending_comments.append(&mut self.pending_comments);
        self.finish().replace("\r\n", "\n")
    }
}

pub(crate) fn comment_lines(comments: &[String], margin: &str) -> String {
    comments.iter().flat_map(|comment| [margin, comment, "\n"]).collect()
}
