//! The entries of one container as they stand in the text, with what is to come and to go.

use std::ops::Range;

use obj_tree::Node;
use obj_tree::lines::{self, SPACES};

use super::buffer::comment_lines;
use super::{EditBuffer, EntryComments};

#[derive(Default)]
pub(crate) struct Rows<'t> {
    /// The new entries that come before all that stay.
    pub(crate) first: Vec<NewRow>,
    pub(crate) old: Vec<Row<'t>>,
    pub(crate) last_kept: Option<usize>,
}

pub(crate) struct Row<'t> {
    pub(crate) node: Node<'t>,
    pub(crate) action: RowAction,
    /// The new entries that follow this one.
    pub(crate) followers: Vec<NewRow>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum RowAction {
    Keep,
    Remove,
    RemoveWithComments,
}

impl RowAction {
    pub(crate) fn removal(takes_comments: bool) -> Self {
        if takes_comments { RowAction::RemoveWithComments } else { RowAction::Remove }
    }
}

pub(crate) struct NewRow {
    pub(crate) text: String,
    pub(crate) comments: EntryComments,
    /// Whether a blank line is to be between it and its neighbours.
    pub(crate) is_set_apart: bool,
}

impl NewRow {
    pub(crate) fn new(text: String, comments: EntryComments) -> Self {
        NewRow { text, comments, is_set_apart: false }
    }

    /// On lines of its own.
    pub(crate) fn lines(&self, margin: &str, comma: &str) -> String {
        let EntryComments { above, after, below } = &self.comments;
        let (above, below) = (comment_lines(above, margin), comment_lines(below, margin));
        [&above, margin, &self.text, comma, after, "\n", &below].concat()
    }
}

impl<'t> Rows<'t> {
    pub(crate) fn push_old(&mut self, node: Node<'t>, action: RowAction) {
        if action == RowAction::Keep {
            self.last_kept = Some(self.old.len());
        }
        self.old.push(Row { node, action, followers: Vec::new() });
    }

    pub(crate) fn push_new(&mut self, entry: NewRow) {
        self.last_kept.map_or(&mut self.first, |kept| &mut self.old[kept].followers).push(entry);
    }

    /// Edits a list with commas between `brackets`: YAML's flow style, or TOML's inline style.
    pub(crate) fn edit_list(self, brackets: Range<usize>, buffer: &mut EditBuffer<'_>) {
        let (text, inside) = (buffer.text, brackets.start + 1..brackets.end - 1);
        let (Some(head), Some(tail)) = (self.old.first(), self.old.last()) else {
            let new = in_one_line(self.first, buffer);
            return buffer.insert(inside.start, &new);
        };
        let is_any_kept = self.last_kept.is_some();
        if !is_any_kept && self.first.is_empty() && !text[inside.clone()].contains('#') {
            return buffer.delete(inside);
        }
        let has_trailing_comma = tail.comma().is_some();
        match (head.own_lines(), head.node.comments_above()) {
            _ if self.first.is_empty() => {}
            (Some(margin), Some(above)) => {
                let new = as_lines(&self.first, margin, has_trailing_comma || is_any_kept);
                buffer.insert(above.start, &new);
            }
            _ => {
                let new = in_one_line(self.first, buffer) + if is_any_kept { ", " } else { "" };
                buffer.insert(head.span().start, &new);
            }
        }
        for (index, row) in self.old.into_iter().enumerate() {
            let is_followed = Some(index) < self.last_kept;
            if row.action == RowAction::Keep {
                row.keep(is_followed || has_trailing_comma, buffer);
            } else {
                row.remove(index == 0, is_followed, buffer);
            }
        }
    }
}

impl<'t> Row<'t> {
    pub(crate) fn span(&self) -> Range<usize> {
        self.node.statement_start()..self.node.range().end
    }

    /// Where the comments start that go with it.
    pub(crate) fn start_with_comments(&self) -> usize {
        let above =
            self.node.comments_above().filter(|_| self.action == RowAction::RemoveWithComments);
        above.map_or(self.span().start, |above| above.start)
    }

    fn comma(&self) -> Option<usize> {
        let text = self.node.text();
        Some(lines::skip_blank(text, self.span().end)).filter(|&at| text[at..].starts_with(','))
    }

    /// The end of the entry, with its comma if that is on the same line.
    fn end(&self) -> usize {
        lines::after_comma(self.node.text(), self.span().end)
    }

    /// The entry's margin, if it and its comma share their lines with nothing but a comment.
    fn own_lines(&self) -> Option<&'t str> {
        let (text, end) = (self.node.text(), self.end());
        let is_whole = self.comma().is_none_or(|comma| comma < end);
        lines::margin(text, self.span().start)
            .filter(|_| is_whole && lines::is_last_on_line(text, end))
    }

    fn keep(self, ends_with_comma: bool, buffer: &mut EditBuffer<'_>) {
        let (end, comma) = (self.span().end, self.comma());
        if !self.followers.is_empty() {
            if let Some(margin) = self.own_lines() {
                buffer.insert(end, if comma.is_none() { "," } else { "" });
                let new = as_lines(&self.followers, margin, ends_with_comma);
                return buffer.insert(lines::next(buffer.text, end), &new);
            }
            let new = format!(", {}", in_one_line(self.followers, buffer));
            buffer.insert(end, &new);
        }
        if let Some(comma) = comma.filter(|_| !ends_with_comma) {
            buffer.delete(comma..comma + 1);
        }
    }

    fn remove(&self, is_first: bool, is_followed: bool, buffer: &mut EditBuffer<'_>) {
        let text = buffer.text;
        if self.own_lines().is_some() {
            return buffer.delete(buffer.lines(self.start_with_comments()..self.span().end));
        }
        let (mut start, mut end) = (self.span().start, self.end());
        if let Some(comma) = self.comma().filter(|&comma| comma >= end) {
            buffer.delete(comma..comma + 1);
        }
        if self.action == RowAction::RemoveWithComments {
            buffer.delete(self.node.comments_above().unwrap_or_default());
            end = self.node.comment_after().map_or(end, |comment| comment.end);
        }
        if is_followed && !lines::is_last_on_line(text, end) {
            end = lines::skip_spaces(text, end);
        } else if !is_first && lines::margin(text, start).is_none() {
            start = text[..start].trim_end_matches(SPACES).len();
        }
        buffer.delete(start..end);
    }
}

pub(crate) fn in_one_line(entries: Vec<NewRow>, buffer: &mut EditBuffer<'_>) -> String {
    let text = |entry: NewRow| {
        buffer.pending_comments.extend(entry.comments.into_lines());
        entry.text
    };
    entries.into_iter().map(text).collect::<Vec<_>>().join(", ")
}

fn as_lines(entries: &[NewRow], margin: &str, ends_with_comma: bool) -> String {
    let comma = |nth| if ends_with_comma || nth < entries.len() { "," } else { "" };
    entries.iter().zip(1..).map(|(entry, nth)| entry.lines(margin, comma(nth))).collect()
}
