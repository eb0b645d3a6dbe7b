//! Adding and removing the entries of a container in block style.

use super::{Editor, Place};
use crate::edit::rows::Rows;
use crate::lines;
use crate::tree::{Id, Value};
use crate::yaml::layout::{Style, header_end};

impl Editor<'_, '_> {
    pub(super) fn edit_block(&mut self, id: Id, rows: &Rows, place: Place) {
        let (text, item) = (self.text, &self.tree[id]);
        let indent = lines::column(text, item.span.start);
        let margin = " ".repeat(indent);
        // Otherwise the first entry shares its line with a dash.
        let has_own_line = lines::margin(text, item.span.start).is_some();
        let mut first = rows.first.join(&format!("\n{margin}"));
        if first.is_empty() && rows.last_kept.is_none() {
            let empty = if matches!(item.value, Value::Object(_)) { "{}" } else { "[]" };
            if has_own_line && place != Place::Root {
                self.splices.insert(item.layout.head, format!(" {empty}"));
            } else {
                first = empty.into();
            }
        }
        let mut beside_dash = (!has_own_line && first.is_empty()).then_some(item.span.start);
        let mut open_scalar = None;
        for (index, row) in rows.old.iter().enumerate() {
            let start = row.span.start;
            match (row.stays, index == 0 && !first.is_empty()) {
                (true, false) => {}
                (true, true) if has_own_line => {
                    let limit = if place == Place::Root { start } else { item.layout.head };
                    let at = lines::above_comments(text, start - indent, limit);
                    self.splices.insert(at, format!("{margin}{first}\n"));
                }
                (true, true) => self.splices.insert(start, format!("{first}\n{margin}")),
                (false, true) => {
                    self.splices.replace(start..lines::end(text, row.span.end), &first)
                }
                (false, false) if beside_dash == Some(start) => {
                    let rest = text[lines::end(text, row.span.end)..].trim_ascii_start();
                    self.splices.delete(start..*beside_dash.insert(text.len() - rest.len()));
                }
                (false, false) => self.splices.delete_lines(row.span.clone()),
            }
            if row.stays {
                open_scalar = self.block_scalar_at(row.span.end).filter(|_| row.then.is_empty());
                open_scalar = open_scalar.filter(|_| {
                    rows.old.get(index + 1).is_some_and(|next| {
                        text[row.span.end..next.span.start].trim_ascii().is_empty()
                    })
                });
            } else if open_scalar
                .is_some_and(|keeps| self.close_scalar(row.span.end, indent, keeps))
            {
                open_scalar = None;
            }
            if !row.then.is_empty() {
                let new: String = row.then.iter().flat_map(|new| [&margin, new, "\n"]).collect();
                self.splices.insert(below_comments(text, row.span.end, indent), new);
            }
        }
    }

    /// If a block scalar ends at `end`, whether it keeps the blank lines after it.
    fn block_scalar_at(&self, end: usize) -> Option<bool> {
        // A node comes after all that it holds, so the first to end there is the innermost.
        let item =
            self.tree.nodes.get(self.tree.nodes.partition_point(|item| item.span.end < end))?;
        let header = || &self.text[item.span.start..header_end(self.text, item.span.start)];
        matches!(item.layout.style, Style::Literal | Style::Folded).then(|| header().contains('+'))
    }

    /// Keeps the lines after a removed entry, which ended at `end`, out of the block scalar before
    /// it. Says whether one of them is a comment, which ends the scalar.
    fn close_scalar(&mut self, end: usize, indent: usize, keeps_blank_lines: bool) -> bool {
        let (text, mut line) = (self.text, lines::next(self.text, end));
        while line < text.len() && lines::is_last_on_line(text, line) {
            let (content, next) = (lines::skip_spaces(text, line), lines::next(text, line));
            if text[content..].starts_with('#') {
                self.splices.delete(content.min(line + indent)..content);
                return true;
            }
            self.splices.delete(line..if keeps_blank_lines { next } else { content });
            line = next;
        }
        false
    }
}

/// The line after an entry that ends at `end`, and after the comments that are indented under it.
fn below_comments(text: &str, end: usize, indent: usize) -> usize {
    let mut line = lines::next(text, end);
    loop {
        let content = lines::skip_spaces(text, line);
        if content - line <= indent || !text[content..].starts_with('#') {
            return line;
        }
        line = lines::next(text, content);
    }
}
