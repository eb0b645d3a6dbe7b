//! How and where an entry is written, in terms that hold for every format.

use std::ops::Range;

use obj_edit::Origin;
use obj_path::view::NodeView;
use obj_support::stack;
use obj_text::Item;
use obj_tree::{Notation, Style, lines};

/// How a value is written. Text that has no tree has every container between brackets.
pub(super) fn style(item: Item<'_>) -> Style {
    match item.as_tree_node() {
        Some(node) => node.style(),
        None if item.kind().is_container() => Style::Flow,
        None => Style::Plain,
    }
}

pub(super) fn has_brackets(item: Item<'_>) -> bool {
    style(item) == Style::Flow
}

/// Whether this is a container that only the headers or keys of its entries name, as `[a.b]` names `a`.
pub(super) fn is_implied(item: Item<'_>) -> bool {
    matches!(style(item), Style::Implied | Style::Dotted | Style::Sections)
}

fn is_between_brackets(item: Item<'_>) -> bool {
    item.as_tree_node().is_none_or(|node| node.is_in_flow())
}

/// The document that `root` is the root of, within its text.
pub(super) fn document_span(root: Item<'_>) -> Range<usize> {
    root.as_tree_node().map_or(0..root.text().len(), |node| node.document_span())
}

pub(super) fn document_text(root: Item<'_>) -> &str {
    &root.text()[document_span(root)]
}

/// From the key to the end of the value. A container without brackets has all of its last line.
pub(super) fn span(item: Item<'_>) -> Range<usize> {
    match style(item) {
        Style::Block | Style::Section => span_with_line_end(item),
        _ => item.extent(),
    }
}

/// The span of an entry with the rest of its last line, unless other entries may follow there.
pub(super) fn span_with_line_end(item: Item<'_>) -> Range<usize> {
    let extent = item.extent();
    match is_between_brackets(item) {
        true => extent,
        false => extent.start..lines::end(item.text(), extent.end),
    }
}

/// The text of an entry. A table whose lines may stand apart has none.
pub(super) fn text(item: Item<'_>) -> Option<&str> {
    item.is_in_one_piece().then(|| &item.text()[span(item)])
}

/// What comes before the entries of a container: its key, tag and anchor, or its header.
pub(super) fn head(item: Item<'_>) -> Range<usize> {
    let (text, start) = (item.text(), item.extent().start);
    let end = match item.as_tree_node().map(|node| (node, node.style())) {
        Some((node, Style::Block)) => node.after_properties(),
        Some((node, Style::Section)) => node.header_end().unwrap_or(lines::end(text, start)),
        _ if is_implied(item) => start,
        _ => text[..value_start(item)].trim_end().len(),
    };
    start..end.max(start)
}

pub(super) fn value_start(item: Item<'_>) -> usize {
    item.span().map_or(item.extent().start, |span| span.start)
}

/// The place after which an entry's own comment stands on its line.
pub(super) fn comment_place(item: Item<'_>) -> usize {
    match style(item) {
        Style::Block | Style::Section => head(item).end,
        Style::Literal | Style::Folded => lines::header_end(item.text(), value_start(item)),
        _ => item.extent().end,
    }
}

/// The spaces that start the line which holds `at`.
pub(super) fn indentation(text: &str, at: usize) -> &str {
    let start = lines::start(text, at);
    &text[start..lines::skip_spaces(text, start)]
}

/// What the further lines of an entry are indented by, at the least. Beside a dash, that is its column.
pub(super) fn margin(item: Item<'_>) -> String {
    let (text, start) = (item.text(), item.extent().start);
    match item.notation().nests_by_indentation && !is_between_brackets(item) {
        true => " ".repeat(lines::column(text, start)),
        false => indentation(text, start).to_owned(),
    }
}

/// `line` with the margin `to`, if it has the margin `from` and is not empty.
pub(super) fn reindented(line: &str, from: &str, to: &str) -> String {
    match line.strip_prefix(from).filter(|_| !line.trim_matches('\n').is_empty()) {
        Some(rest) => [to, rest].concat(),
        None => line.to_owned(),
    }
}

/// `text` with each line but its first [`reindented`].
pub(super) fn moved(text: &str, from: &str, to: &str) -> String {
    let mut lines = text.split_inclusive('\n');
    let first = lines.next().unwrap_or_default().to_owned();
    lines.fold(first, |moved, line| moved + &reindented(line, from, to))
}

/// What stands before the name of a variable, such as `export`. It matters to a shell.
pub(super) fn declaration(item: Item<'_>) -> &str {
    let node = item.as_tree_node().filter(|_| item.notation().holds_variables);
    node.and_then(|node| node.text().get(item.extent().start..node.entry_start()))
        .unwrap_or("")
        .trim()
}

/// The tag and the anchor of a value.
pub(super) fn properties(item: Item<'_>) -> [Option<&str>; 2] {
    let Some(node) = item.as_tree_node() else { return [None, None] };
    [node.tag(), node.anchor()].map(|span| Some(&node.text()[span?]))
}

pub(super) fn document_comments(root: Item<'_>) -> Vec<&str> {
    comments_within(root, document_span(root))
}

/// The comments inside a value.
pub(super) fn inner_comments(item: Item<'_>) -> Vec<&str> {
    match item.is_in_one_piece() {
        true => comments_within(item, span(item)),
        false => stack::level(|| item.children().flat_map(all_comments).collect()),
    }
}

/// The comments above an entry, on its line and inside it.
pub(super) fn all_comments(item: Item<'_>) -> Vec<&str> {
    let own = item.comments();
    own.above.into_iter().chain(own.after).map(str::trim_end).chain(inner_comments(item)).collect()
}

/// The comments in the part `span` of the text, which holds all of `item` and no other value.
/// A [bare line](is_bare_line) counts as a comment, since it is no part of the data either.
fn comments_within(item: Item<'_>, span: Range<usize>) -> Vec<&str> {
    let (text, notation) = (item.text(), item.notation());
    let marks = notation.0.comment_marks;
    if !notation.has_only_text && !marks.iter().any(|mark| text[span.clone()].contains(mark)) {
        return Vec::new();
    }
    let (mut comments, mut at) = (Vec::new(), span.start);
    for data in data_spans(item).into_iter().chain(std::iter::once(span.end..span.end)) {
        let between = text.get(at..data.start.min(span.end)).unwrap_or_default();
        for (nth, line) in between.split_inclusive('\n').enumerate() {
            let is_whole = (nth > 0 || at == 0) && line.ends_with('\n');
            match marks.iter().filter_map(|mark| line.find(mark)).min() {
                _ if is_whole && is_bare_line(line, notation) => comments.push(line.trim()),
                start => comments.extend(start.map(|start| without_punctuation(&line[start..]))),
            }
        }
        at = at.max(data.end);
    }
    comments
}

/// Whether a line between two entries says something to the file's own reader, as a name with no value does.
pub(super) fn is_bare_line(line: &str, notation: Notation) -> bool {
    notation.has_only_text && !line.trim().is_empty() && !notation.starts_comment(line.trim_start())
}

/// A comment that has a closing mark may be followed by a comma or a bracket.
fn without_punctuation(comment: &str) -> &str {
    let end = comment.rfind("*/").filter(|_| comment.starts_with("/*"));
    end.map_or(comment.trim_end(), |end| &comment[..end + "*/".len()])
}

/// Where the keys and scalars in `item` are written, in the order of the text.
fn data_spans(item: Item<'_>) -> Vec<Range<usize>> {
    let (mut spans, mut pending) = (Vec::new(), vec![item]);
    while let Some(item) = pending.pop() {
        spans.extend(key_span(item));
        match (item.kind().is_container(), item.span()) {
            (true, _) => pending.extend(item.written()),
            (_, Some(value)) if style(item).is_block_scalar() => {
                spans.push(lines::end(item.text(), value.start).min(value.end)..value.end);
            }
            (_, value) => spans.extend(value),
        }
    }
    spans.sort_by_key(|span| span.start);
    spans
}

fn key_span(item: Item<'_>) -> Option<Range<usize>> {
    let key = item.key()?;
    if let Some(node) = item.as_tree_node() {
        return Some(node.key_span());
    }
    let start = item.extent().start;
    Some(start..start + item.key_spelling(&key, item.notation())?.len())
}
