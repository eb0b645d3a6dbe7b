//! The text that an editor changes.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

use obj_edit::Splices;
use obj_tree::lines;
use obj_tree::spacing::Spacing;

/// A span of a text, and the changes to it. All offsets are those of the old text. New text is given
/// with LF for its line breaks, and gets those of the file.
#[derive(Debug)]
pub struct EditBuffer<'t> {
    pub(crate) text: &'t str,
    pub(crate) span: Range<usize>,
    splices: Splices,
    pub(crate) line_break: &'static str,
    /// New lines for the end of a text whose last line has no line break.
    tail: Option<String>,
    /// New comment lines, by the start of the line that they belong to. They are inserted last, so
    /// that no new entry comes between them and that line.
    comments_above: BTreeMap<usize, String>,
    /// The comments that cannot stand where their entry goes, and wait for a line of their own.
    pub(crate) pending_comments: Vec<String>,
}

/// An insertion that has its place among the others, and gets its text later.
pub(crate) struct Reservation(usize);

impl<'t> EditBuffer<'t> {
    pub fn new(text: &'t str, span: Range<usize>) -> Self {
        EditBuffer { line_break: lines::line_break(text), ..EditBuffer::copy(text, span) }
    }

    /// A buffer for text that goes into another buffer, which gives it its line breaks.
    pub(crate) fn copy(text: &'t str, span: Range<usize>) -> Self {
        EditBuffer {
            text,
            span,
            splices: Splices::default(),
            line_break: "\n",
            tail: None,
            comments_above: BTreeMap::new(),
            pending_comments: Vec::new(),
        }
    }

    /// `new` with the line breaks of the file.
    pub(crate) fn with_line_breaks<'n>(&self, new: &'n str) -> Cow<'n, str> {
        if self.line_break == "\n" { new.into() } else { new.replace('\n', self.line_break).into() }
    }

    pub(crate) fn replace(&mut self, old: Range<usize>, new: &str) {
        self.replace_exactly(old, &self.with_line_breaks(new));
    }

    /// Like [`replace`](Self::replace), but the line breaks of `new` stay as they are.
    pub(crate) fn replace_exactly(&mut self, old: Range<usize>, new: &str) {
        if old.end == self.text.len() && new.contains(['\n', '\r']) && self.is_unterminated() {
            self.tail.get_or_insert_default();
        }
        if !old.is_empty() || !new.is_empty() {
            self.splices.replace(old, new);
        }
    }

    /// Insertions at one place keep their order.
    pub(crate) fn insert(&mut self, at: usize, new: &str) {
        self.replace(at..at, new);
    }

    /// Inserts whole lines at the start of a line, or at the end of the text.
    pub(crate) fn insert_lines(&mut self, at: usize, new: &str) {
        self.insert_lines_exactly(at, &self.with_line_breaks(new));
    }

    /// Like [`insert_lines`](Self::insert_lines), but the line breaks of `new` stay as they are.
    pub(crate) fn insert_lines_exactly(&mut self, at: usize, new: &str) {
        if at == self.text.len() && !new.is_empty() && self.is_unterminated() {
            self.tail.get_or_insert_default().push_str(new);
        } else {
            self.replace_exactly(at..at, new);
        }
    }

    pub(crate) fn reserve(&mut self, at: usize) -> Reservation {
        Reservation(self.splices.reserve(at))
    }

    /// Gives a reserved insertion its text, whose line breaks stay as they are.
    pub(crate) fn fill_exactly(&mut self, Reservation(index): &Reservation, new: &str) {
        self.splices.fill(*index, new);
    }

    pub(crate) fn delete(&mut self, old: Range<usize>) {
        self.replace(old, "");
    }

    /// Makes the changes to the blank lines around old entries.
    pub(crate) fn apply_spacing(&mut self, spacing: &Spacing) {
        spacing.deletions.iter().for_each(|blank_lines| self.delete(blank_lines.clone()));
        spacing.insertions.iter().for_each(|&line| self.insert(line, "\n"));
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
            *self.comments_above.entry(line).or_default() += &comment_lines(comments, margin);
        }
    }

    /// Takes back the lines that [`comment_above`](Self::comment_above) has put above the line of `at`.
    pub(crate) fn take_comments_above(&mut self, at: usize) -> Option<String> {
        self.comments_above.remove(&lines::start(self.text, at))
    }

    /// Puts `comments` and the pending ones above the entry at `at`. In the middle of a list between
    /// brackets they stay pending, for the entry that holds the list. `outer` were pending before.
    pub(crate) fn place_comments(
        &mut self,
        at: usize,
        mut comments: Vec<String>,
        outer: Vec<String>,
        is_in_flow: bool,
    ) {
        comments.extend(std::mem::replace(&mut self.pending_comments, outer));
        if is_in_flow && lines::margin(self.text, at).is_none() {
            self.pending_comments.append(&mut comments);
        } else {
            self.comment_above(at, &comments);
        }
    }

    /// Whether the last line is to get the line break that it lacks.
    pub(crate) fn ends_last_line(&self) -> bool {
        self.tail.is_some()
    }

    fn is_unterminated(&self) -> bool {
        !self.text.is_empty() && !self.text.ends_with(['\n', '\r'])
    }

    /// The new text of the span.
    pub fn finish(mut self) -> String {
        for (line, comments) in std::mem::take(&mut self.comments_above) {
            self.insert(line, &comments);
        }
        let mut new = self.splices.apply(self.text, self.span);
        if let Some(tail) = self.tail {
            if !new.is_empty() && !new.ends_with('\n') {
                new.push_str(self.line_break);
            }
            new.push_str(&tail);
        }
        new
    }

    /// Like [`finish`](Self::finish), as new text for another buffer.
    pub(crate) fn finish_for(mut self, other: &mut EditBuffer<'_>) -> String {
        other.pending_comments.append(&mut self.pending_comments);
        self.finish().replace("\r\n", "\n")
    }
}

pub(crate) fn comment_lines(comments: &[String], margin: &str) -> String {
    comments.iter().flat_map(|comment| [margin, comment, "\n"]).collect()
}
