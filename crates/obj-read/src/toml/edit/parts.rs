//! Where the lines of a table are. They need not stand together.

use std::ops::Range;

use obj_support::stack;
use obj_tree::{Node, Style, lines};

use crate::splicing::top_of;

/// Whether `node` is written after an `=`, or in an array.
pub(super) fn is_inline(node: Node<'_>) -> bool {
    !node.style().is_made_by_keys()
}

/// From the key or the header to the end of the last value.
pub(super) fn span(part: Node<'_>) -> Range<usize> {
    part.statement_start()..part.range().end
}

/// Each section of `node`, and each `key = value` outside those, in the order of the text.
pub(super) fn parts(node: Node<'_>) -> Vec<Node<'_>> {
    fn collect<'t>(node: Node<'t>, is_in_section: bool, parts: &mut Vec<Node<'t>>) {
        if is_inline(node) {
            return parts.extend((!is_in_section).then_some(node));
        }
        let is_section = node.style() == Style::Section;
        parts.extend(is_section.then_some(node));
        for entry in node.entries() {
            stack::level(|| collect(entry, is_in_section || is_section, parts));
        }
    }
    let mut parts = Vec::new();
    collect(node, false, &mut parts);
    parts.sort_by_key(|part| part.statement_start());
    parts
}

/// The last `key = value` that a table has in its own section.
pub(super) fn last_statement(table: Node<'_>) -> Option<Node<'_>> {
    let statements = table.entries().filter_map(|entry| match entry.style() {
        Style::Dotted => stack::level(|| last_statement(entry)),
        _ => is_inline(entry).then_some(entry),
    });
    statements.max_by_key(|statement| statement.range().end)
}

/// The blank lines and comments between a statement's own comments and what is written before it.
/// The comments at the top of the file are the file's.
pub(super) fn loose_lines_above(statement: Node<'_>) -> Range<usize> {
    let (start, end) = (statement.gap_above().start, top_of(statement));
    if start <= statement.document_span().start { end..end } else { start.min(end)..end }
}

/// The place for the first `key = value` of a file: above the first header and the comments that
/// touch it, but below a line for tools, such as `#:schema`.
pub(super) fn above_first_header(header: Node<'_>) -> usize {
    let (text, gap) = (header.text(), header.gap_above());
    let mut at = gap.end;
    while at > gap.start.max(header.document_span().start) {
        let above = lines::start(text, lines::previous_end(text, at));
        let line = text[above..at].trim_start_matches(lines::SPACES);
        if !line.starts_with('#') || line.starts_with("#:") || line.starts_with("#!") {
            break;
        }
        at = above;
    }
    at
}
