//! Adding and removing the entries of a list with commas between brackets.

use std::ops::Range;

use obj_tree::lines::{self, SPACES};
use obj_tree::{Style, spacing};

use super::{EditBuffer, NewRow, Row, RowAction, Rows};

impl Rows<'_> {
    /// `brackets` is the text of the list, from one bracket to the other.
    pub(crate) fn edit_list(mut self, brackets: Range<usize>, buffer: &mut EditBuffer<'_>) {
        let inside = brackets.start + 1..brackets.end - 1;
        let Some(last) = self.old.last() else {
            let new = in_one_line(self.first, buffer);
            return buffer.insert(inside.start, &new);
        };
        let is_emptied = self.last_kept.is_none() && self.first.is_empty();
        if is_emptied && !buffer.text[inside.clone()].contains('#') {
            return buffer.delete(inside);
        }
        let has_trailing_comma = last.comma().is_some();
        if self.has_changes() && self.old.iter().all(|row| row.own_margin().is_some()) {
            let start = self.old[0].node.comments_above().unwrap_or_default().start;
            self.space(buffer, start, |row| spacing::Row::new(row.lines(), row.change()));
        }
        self.insert_first(has_trailing_comma, buffer);
        for (position, row) in self.old.into_iter().enumerate() {
            let is_followed = Some(position) < self.last_kept;
            if row.action == RowAction::Keep {
                row.keep(is_followed || has_trailing_comma, buffer);
            } else {
                row.remove(position == 0, is_followed, buffer);
            }
        }
    }

    fn insert_first(&mut self, has_trailing_comma: bool, buffer: &mut EditBuffer<'_>) {
        let (head, is_any_kept) = (&self.old[0], self.last_kept.is_some());
        match (head.own_margin(), head.node.comments_above()) {
            _ if self.first.is_empty() => {}
            (Some(margin), Some(above)) => {
                let new = as_lines(&self.first, margin, has_trailing_comma || is_any_kept);
                buffer.insert(above.start, &new);
            }
            _ => {
                let new = in_one_line(std::mem::take(&mut self.first), buffer);
                buffer.insert(head.span().start, &(new + if is_any_kept { ", " } else { "" }));
            }
        }
    }
}

impl<'t> Row<'t> {
    fn comma(&self) -> Option<usize> {
        let text = self.node.text();
        Some(lines::skip_blank(text, self.span().end)).filter(|&at| text[at..].starts_with(','))
    }

    /// The end of the entry, with its comma if that is on the same line.
    fn end(&self) -> usize {
        lines::after_comma(self.node.text(), self.span().end)
    }

    /// The entry's margin, if it and its comma share their lines with nothing but a comment.
    fn own_margin(&self) -> Option<&'t str> {
        let (text, end) = (self.node.text(), self.end());
        let is_whole = self.comma().is_none_or(|comma| comma < end);
        lines::margin(text, self.span().start)
            .filter(|_| is_whole && lines::is_last_on_line(text, end))
    }

    /// The whole lines of the entry, with the comments that stay or go with it.
    fn lines(&self) -> Range<usize> {
        let text = self.node.text();
        lines::start(text, self.start_with_comments())..lines::next(text, self.span().end)
    }

    /// A comma that directly follows `key:` or a tag is a part of that to some readers.
    fn new_comma(&self) -> &'static str {
        if self.node.style() == Style::Empty { " ," } else { "," }
    }

    fn keep(self, ends_with_comma: bool, buffer: &mut EditBuffer<'_>) {
        let (end, comma, new_comma) = (self.span().end, self.comma(), self.new_comma());
        if !self.followers.is_empty() {
            if let Some(margin) = self.own_margin() {
                buffer.insert(end, if comma.is_none() { new_comma } else { "" });
                let new = as_lines(&self.followers, margin, ends_with_comma);
                return buffer.insert(lines::next(buffer.text, end), &new);
            }
            // The space of an empty value moves up to the new comma.
            let rest = &buffer.text[end..];
            let has_space = new_comma != "," && (rest.starts_with(" }") || rest.starts_with(" ,"));
            let new = format!("{new_comma} {}", in_one_line(self.followers, buffer));
            buffer.replace(end..end + usize::from(has_space), &new);
        }
        if let Some(comma) = comma.filter(|_| !ends_with_comma) {
            buffer.delete(comma..comma + 1);
        }
    }

    fn remove(&self, is_first: bool, is_followed: bool, buffer: &mut EditBuffer<'_>) {
        let text = buffer.text;
        if self.own_margin().is_some() {
            return buffer.delete(self.lines());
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

/// The entries with commas between them. Their comments have no room there, and are left pending.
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
