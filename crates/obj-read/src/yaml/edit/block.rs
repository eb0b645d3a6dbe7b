//! Adding and removing the entries of a container in block style.

use std::ops::Range;

use obj_path::view::{Content, Kind, NodeView};
use obj_tree::Node;
use obj_tree::lines::{self, SPACES};

use super::column;
use crate::splicing::{EditBuffer, NewRow, Row, RowAction, Rows};

pub(super) fn edit(buffer: &mut EditBuffer<'_>, container: Node<'_>, rows: &Rows<'_>) {
    let (text, start, indent) = (buffer.text, container.range().start, column(container));
    // Otherwise the first entry shares its line with a dash.
    let has_own_line = lines::margin(text, start).is_some();
    let (margin, is_any_kept) = (" ".repeat(indent), rows.last_kept.is_some());
    let lines_of = |row: &NewRow, is_before: bool| {
        let (lines, blank) = (row.lines(&margin, ""), if row.is_set_apart { "\n" } else { "" });
        if is_before { lines + blank } else { format!("{blank}{lines}") }
    };
    let mut first: String = rows.first.iter().map(|row| lines_of(row, true)).collect();
    if !is_any_kept && rows.first.last().is_some_and(|row| row.is_set_apart) {
        first.pop();
    }
    if first.is_empty() && !is_any_kept {
        let empty = if container.kind() == Kind::Object { "{}" } else { "[]" };
        if has_own_line && container.parent().is_some() {
            buffer.insert(container.after_properties(), &format!(" {empty}"));
        } else {
            first = format!("{margin}{empty}\n");
        }
    }
    let mut beside_dash = None;
    match rows.old.first() {
        Some(head) if has_own_line => {
            let above = head.node.comments_above().filter(|_| head.action != RowAction::Remove);
            buffer.insert(above.map_or(start - indent, |above| above.start), &first);
        }
        _ if first.is_empty() => beside_dash = Some(start),
        Some(head) if head.action == RowAction::Keep => {
            buffer.insert(start, &(beside(&first, indent) + &margin))
        }
        _ => buffer.insert(start, &beside(&first, indent)),
    }
    let (mut open_scalar, mut last_kept) = (None, None);
    for (nth, row) in rows.old.iter().enumerate() {
        if row.action == RowAction::Keep {
            let new: String = row.followers.iter().map(|row| lines_of(row, false)).collect();
            if !new.is_empty() {
                buffer.insert_lines(row.node.below_comments(), &new);
            }
            (open_scalar, last_kept, beside_dash) = (None, Some(nth), None);
            continue;
        }
        let mut gone = removed_lines(row, last_kept.is_some(), nth + 1 == rows.old.len());
        if nth == 0 && !has_own_line {
            gone.start = start;
        }
        if let Some(at) = beside_dash {
            let next = text.len() - text[gone.end..].trim_ascii_start().len();
            beside_dash = (at >= gone.start).then_some(next);
            gone.end = beside_dash.unwrap_or(gone.end);
        }
        if let Some(kept) = last_kept.filter(|&kept| kept + 1 == nth).map(|kept| &rows.old[kept]) {
            // The blank lines above may be part of a block scalar.
            gone.start = gone.start.max(lines::next(text, kept.span().end));
            let is_adjacent =
                text[kept.span().end.min(gone.start)..gone.start].trim_ascii().is_empty();
            open_scalar =
                last_block_scalar(kept.node).filter(|_| is_adjacent && kept.followers.is_empty());
        }
        let next = rows.old.get(nth + 1).filter(|next| next.action != RowAction::Keep);
        let limit = next.map_or(buffer.span.end, Row::start_with_comments);
        if open_scalar.is_some_and(|scalar| close_scalar(buffer, gone.end..limit, indent, scalar)) {
            open_scalar = None;
        }
        buffer.delete(gone);
    }
}

/// Lines that are to start beside a dash. A comment there would be taken for the dash's own.
fn beside(lines: &str, indent: usize) -> String {
    let rest = &lines[indent..];
    if rest.starts_with('#') { format!("\n{lines}") } else { rest.into() }
}

/// An entry that takes its comments along leaves no gap of two blank lines either.
fn removed_lines(row: &Row<'_>, follows_kept: bool, is_last: bool) -> Range<usize> {
    let text = row.node.text();
    let start = lines::start(text, row.start_with_comments());
    if row.action == RowAction::Remove {
        return start..lines::next(text, row.span().end);
    }
    let end = row.node.below_comments();
    let (above, below) = (lines::blanks_above(text, start), lines::blanks_from(text, end));
    match (follows_kept, is_last) {
        (false, false) => start..below.end,
        (true, _) if is_last || !below.is_empty() => above.start..end,
        _ => start..end,
    }
}

/// The block scalar that `node` ends with.
fn last_block_scalar(mut node: Node<'_>) -> Option<Node<'_>> {
    while let Some(last) = node.entries().last() {
        node = last;
    }
    node.style().is_block_scalar().then_some(node)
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
    let keeps_blank_lines = text[header(scalar)].contains('+');
    while line < after.end && lines::is_last_on_line(text, line) {
        let (content, next) = (lines::skip_spaces(text, line), lines::next(text, line));
        if text[content..].starts_with('#') {
            buffer.delete(content.min(line + indent)..content);
            return true;
        }
        buffer.delete(line..if keeps_blank_lines { next } else { content });
        line = next;
    }
    false
}

/// A block scalar that ends the text with no line break must not gain one with the lines after it.
pub(super) fn keep_last_scalar(buffer: &mut EditBuffer<'_>, node: Node<'_>) {
    if let Some(scalar) = last_block_scalar(node)
        && lines::end(buffer.text, node.range().end) == buffer.text.len()
        && matches!(scalar.content(), Content::String(value) if !value.as_bytes().ends_with(b"\n"))
    {
        buffer
            .replace(header(scalar), &(buffer.text[header(scalar)].replace(['+', '-'], "") + "-"));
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
