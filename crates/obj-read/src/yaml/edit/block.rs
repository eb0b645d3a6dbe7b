//! Adding and removing the entries of a container in block style.

use std::ops::Range;

use obj_path::view::{Content, Kind, NodeView};
use obj_tree::lines::{self, SPACES};
use obj_tree::{Node, spacing};

use super::column;
use crate::splicing::{EditBuffer, Row, RowAction, Rows};

/// Without `adds_blank_lines`, no new entry is set off by one, since that could change a block scalar.
pub(super) fn edit(
    buffer: &mut EditBuffer<'_>,
    container: Node<'_>,
    mut rows: Rows<'_>,
    adds_blank_lines: bool,
) {
    let block = Block::of(container);
    let start = block.start_of_first(&rows);
    if !adds_blank_lines {
        let followers = rows.old.iter_mut().flat_map(|row| &mut row.followers);
        rows.first.iter_mut().chain(followers).for_each(|new| new.absorbs_blank_lines = true);
    }
    rows.space(buffer, lines::start(buffer.text, start), |row| spacing::Row {
        absorbs_blank_lines: row.action == RowAction::Keep && absorbs_blank_lines(row.node),
        ..spacing::Row::new(lines_of(row), row.change())
    });
    let has_new_first = block.insert_first(buffer, &rows, start);
    for row in rows.old.iter().filter(|row| !row.followers.is_empty()) {
        let new: String = row.followers.iter().map(|new| new.lines(&block.margin, "")).collect();
        buffer.insert_lines(row.node.below_comments(), &new);
    }
    let leading = rows.old.iter().take_while(|row| row.action != RowAction::Keep).count();
    block.remove_leading(buffer, &rows.old[..leading], has_new_first);
    for run in rows.old[leading..].chunk_by(|_, next| next.action != RowAction::Keep) {
        block.remove_after(buffer, &run[0], &run[1..]);
    }
}

struct Block<'t> {
    container: Node<'t>,
    /// The spaces before each entry.
    margin: String,
    /// Whether the first entry shares its line with the dash of the item that holds the container.
    is_beside_dash: bool,
}

impl<'t> Block<'t> {
    fn of(container: Node<'t>) -> Self {
        let is_beside_dash = lines::margin(container.text(), container.range().start).is_none();
        Block { container, margin: " ".repeat(column(container)), is_beside_dash }
    }

    /// Where the new entries go that come before all old ones.
    fn start_of_first(&self, rows: &Rows<'_>) -> usize {
        match rows.old.first() {
            Some(head) if !self.is_beside_dash => lines_of(head).start,
            _ => self.container.range().start,
        }
    }

    /// Inserts the first new entries, or the brackets of a container that has become empty. Says
    /// whether anything was put at `start`.
    fn insert_first(&self, buffer: &mut EditBuffer<'_>, rows: &Rows<'_>, start: usize) -> bool {
        let mut new: String = rows.first.iter().map(|row| row.lines(&self.margin, "")).collect();
        if new.is_empty() && rows.last_kept.is_none() {
            let empty = if self.container.kind() == Kind::Object { "{}" } else { "[]" };
            if !self.is_beside_dash && self.container.parent().is_some() {
                buffer.insert(self.container.after_properties(), &format!(" {empty}"));
            } else {
                new = format!("{}{empty}\n", self.margin);
            }
        }
        if self.is_beside_dash && !new.is_empty() {
            // A comment beside the dash would be taken for the dash's own.
            let unindented = &new[self.margin.len()..];
            new = if unindented.starts_with('#') { format!("\n{new}") } else { unindented.into() };
            if rows.old[0].action == RowAction::Keep {
                new += &self.margin;
            }
        }
        buffer.insert(start, &new);
        !new.is_empty()
    }

    /// Removes the entries before the first one that is kept. Beside a dash, what follows them moves up.
    fn remove_leading(
        &self,
        buffer: &mut EditBuffer<'_>,
        removed: &[Row<'_>],
        has_new_first: bool,
    ) {
        let (text, start) = (buffer.text, self.container.range().start);
        // The offset of what would stand beside the dash so far.
        let mut beside_dash = (self.is_beside_dash && !has_new_first).then_some(start);
        for (position, row) in removed.iter().enumerate() {
            let mut old = lines_of(row);
            if position == 0 && self.is_beside_dash {
                old.start = start;
            }
            beside_dash = beside_dash.filter(|&at| at >= old.start);
            if beside_dash.is_some() {
                old.end = text.len() - text[old.end..].trim_ascii_start().len();
                beside_dash = Some(old.end);
            }
            buffer.delete(old);
        }
        if let Some(at) = beside_dash.filter(|_| !removed.is_empty())
            && let Some(comments) = buffer.take_comments_above(at)
        {
            buffer.insert(at, &[comments.trim_start(), &self.margin].concat());
        }
    }

    /// Removes the entries that follow the `kept` one.
    fn remove_after(&self, buffer: &mut EditBuffer<'_>, kept: &Row<'_>, removed: &[Row<'_>]) {
        let Some(first) = removed.first() else { return };
        let between = buffer.text.get(kept.span().end..lines_of(first).start).unwrap_or_default();
        let is_adjacent = between.trim_ascii().is_empty() && kept.followers.is_empty();
        let mut open_scalar = last_block_scalar(kept.node).filter(|_| is_adjacent);
        for (position, row) in removed.iter().enumerate() {
            let old = lines_of(row);
            let limit = removed.get(position + 1).map_or(buffer.span.end, Row::start_with_comments);
            let indent = self.margin.len();
            open_scalar =
                open_scalar.filter(|&it| !close_scalar(buffer, old.end..limit, indent, it));
            buffer.delete(old);
        }
    }
}

/// The whole lines of an entry, with the comments that stay or go with it.
fn lines_of(row: &Row<'_>) -> Range<usize> {
    let text = row.node.text();
    let end = match row.action {
        RowAction::Remove => lines::next(text, row.span().end).max(row.moved_comments_end),
        _ => row.node.below_comments(),
    };
    lines::start(text, row.start_with_comments())..end
}

/// The block scalar that `node` ends with.
fn last_block_scalar(mut node: Node<'_>) -> Option<Node<'_>> {
    while let Some(last) = node.entries().last() {
        node = last;
    }
    node.style().is_block_scalar().then_some(node)
}

/// Whether `node` ends with a block scalar such as `|+`, whose value includes the blank lines after it.
pub(super) fn absorbs_blank_lines(node: Node<'_>) -> bool {
    last_block_scalar(node).is_some_and(|scalar| node.text()[header(scalar)].contains('+'))
}

fn header(scalar: Node<'_>) -> Range<usize> {
    scalar.range().start..lines::header_end(scalar.text(), scalar.range().start)
}

/// Keeps the lines that follow a removed entry out of the block scalar before it.
/// Says whether one of them is a comment, which ends the scalar.
fn close_scalar(
    buffer: &mut EditBuffer<'_>,
    after: Range<usize>,
    indent: usize,
    scalar: Node<'_>,
) -> bool {
    let (text, mut line) = (buffer.text, after.start);
    while line < after.end && lines::is_last_on_line(text, line) {
        let (content, next) = (lines::skip_spaces(text, line), lines::next(text, line));
        if text[content..].starts_with('#') {
            buffer.delete(content.min(line + indent)..content);
            return true;
        }
        buffer.delete(line..if absorbs_blank_lines(scalar) { next } else { content });
        line = next;
    }
    false
}

/// A block scalar that ends the text with no line break must not gain one with the lines after it.
pub(crate) fn keep_last_scalar(buffer: &mut EditBuffer<'_>, node: Node<'_>) {
    let (text, Some(scalar)) = (buffer.text, last_block_scalar(node)) else { return };
    let last_line = lines::start(text, text.len())..text.len();
    if matches!(scalar.content(), Content::String(value) if !value.as_bytes().ends_with(b"\n")) {
        if lines::end(text, node.range().end) == text.len() {
            let stripping = text[header(scalar)].replace(['+', '-'], "") + "-";
            buffer.replace(header(scalar), &stripping);
        }
    } else if absorbs_blank_lines(node) && text[last_line.clone()].trim_matches(' ').is_empty() {
        // With a line break, these spaces would be one more of the blank lines that `|+` keeps.
        buffer.delete(last_line);
    }
}

/// Deletes a tag or an anchor, with the spaces on one side of it.
pub(super) fn delete_property(buffer: &mut EditBuffer<'_>, mut span: Range<usize>) {
    let before = buffer.text[..span.start].trim_end_matches(SPACES).len();
    let after = lines::skip_spaces(buffer.text, span.end);
    if lines::margin(buffer.text, span.start).is_none() && before < span.start {
        span.start = before;
    } else if !lines::is_last_on_line(buffer.text, after) {
        span.end = after;
    }
    buffer.delete(span);
}
