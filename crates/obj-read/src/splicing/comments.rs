//! The comments that an entry brings to its new place.

use obj_edit::{KeptEntry, Origin};
use obj_text::Item;
use obj_tree::{Node, Notation, lines};

use super::{EditBuffer, Entry, View, tree_node};

/// Each comment starts with a mark of the format that it is written into.
#[derive(Default)]
pub(crate) struct EntryComments {
    pub(crate) above: Vec<String>,
    /// The comment that ends the entry's line, with the spaces before it. It is empty if there is none.
    pub(crate) after: String,
    /// The lines under the entry, with as much of their margins as is past the entry's own.
    pub(crate) below: Vec<String>,
}

impl EntryComments {
    /// The comments of an entry that is written anew, in a file of this `notation`.
    pub(crate) fn of(entry: View<'_, '_>, notation: Notation) -> Self {
        EntryComments::starting_from(entry.entry_origin(), entry, notation)
    }

    /// The comments of a member that overrides an inherited one, whose own comments stay with it.
    pub(crate) fn of_override(entry: View<'_, '_>, notation: Notation) -> Self {
        EntryComments::starting_from(None, entry, notation)
    }

    fn starting_from(origin: Option<Item<'_>>, entry: View<'_, '_>, notation: Notation) -> Self {
        let mut comments = EntryComments::default();
        for origin in origin.into_iter().chain(entry.moved_from()) {
            let mut arriving = EntryComments::of_origin(origin, notation);
            comments.above.append(&mut arriving.above);
            comments.below.append(&mut arriving.below);
            if !arriving.after.is_empty() {
                comments.after = arriving.after;
            }
        }
        if let Some(comment) = entry.new_comment() {
            comments.after = if comment.is_empty() { String::new() } else { format!(" {comment}") };
        }
        comments
    }

    fn of_origin(origin: Item<'_>, notation: Notation) -> Self {
        let own = origin.comments();
        let translate = |all: &[&str]| -> Vec<String> {
            all.iter().flat_map(|it| with_mark_of(notation, it, origin.notation())).collect()
        };
        let mut comments = EntryComments { above: translate(&own.above), ..Default::default() };
        let node = origin.as_tree_node();
        if !own.after.is_empty() {
            let spaces = node.map_or(" ", spaces_before_comment);
            comments.after = spaces.to_owned() + &translate(&own.after).join(" ");
        }
        if let Some(node) = node {
            comments.above.extend(node.comments_before_value().map(String::from));
            let column = lines::column(node.text(), node.entry_start());
            let past_column = |line: &str| line[lines::skip_spaces(line, 0).min(column)..].into();
            comments.below.extend(node.comments_below().lines().map(past_column));
        }
        comments
    }

    /// The comments that an entry gains in its place. A value that moves in brings all of its own. One
    /// from another file brings those that the entry lacks.
    pub(crate) fn gained(kept: KeptEntry<'_, Item<'_>>) -> Self {
        let (old, notation) = (tree_node(kept.old), kept.old.notation());
        let new = kept.changed.map(Entry::view);
        let imported = new.and_then(View::origin).filter(|it| !it.shares_text_with(kept.old));
        let mut comments = EntryComments::default();
        if let Some(moved) = new.and_then(View::moved_from) {
            comments = EntryComments::of_origin(moved, notation);
            comments.above.extend(comments.below.drain(..).map(|it| it.trim_start().into()));
        } else if let Some(imported) = imported {
            comments = EntryComments::of_origin(imported, notation);
            if !comments.above.is_empty() && follows_comment(old) {
                comments.above.clear();
            }
            if old.comment_after().is_some() {
                comments.after.clear();
            }
        }
        match kept.comment {
            Some("") => comments.after.clear(),
            Some(comment) => comments.after = [spaces_before_comment(old), comment].concat(),
            None => {}
        }
        comments
    }

    /// All the comments, for lines of their own.
    pub(crate) fn into_lines(mut self) -> Vec<String> {
        self.above.extend((!self.after.is_empty()).then(|| self.after.trim_start().to_owned()));
        self.above.extend(self.below.iter().map(|line| line.trim_start().to_owned()));
        self.above
    }
}

/// The lines of a `comment` of the notation `from`, as comments of the notation `to`.
fn with_mark_of(to: Notation, comment: &str, from: Notation) -> Vec<String> {
    if to.starts_comment(comment) {
        return vec![comment.into()];
    }
    let block = comment.strip_prefix("/*").and_then(|rest| rest.strip_suffix("*/"));
    let line = || from.comment_marks.iter().find_map(|mark| comment.strip_prefix(mark));
    let body = block.map(str::trim_end).or_else(line).unwrap_or(comment);
    let mark = to.comment_marks[0];
    body.lines().map(|line| format!("{mark}{}", line.replace('\r', " "))).collect()
}

/// The spaces before the comment that ends the line of `node`, or else one space.
fn spaces_before_comment(node: Node<'_>) -> &str {
    let before = node.comment_after().map_or("", |comment| &node.text()[..comment.start]);
    let spaces = &before[before.trim_end_matches(lines::SPACES).len()..];
    if spaces.is_empty() { " " } else { spaces }
}

/// Whether a comment stands right above `entry`. One at the top of the file counts too, but not one
/// that is indented under the previous entry.
fn follows_comment(entry: Node<'_>) -> bool {
    let column = lines::column(entry.text(), entry.statement_start());
    let line_above = || entry.text()[entry.gap_above()].lines().next_back();
    entry.comments_above().is_none_or(|own| !own.is_empty())
        || line_above()
            .is_some_and(|it| !it.trim().is_empty() && lines::skip_spaces(it, 0) <= column)
}

/// Ends a line with `comment`, in the place of the one that it has. Only that may follow `at`.
pub(crate) fn end_line_with(buffer: &mut EditBuffer<'_>, at: usize, comment: &str) {
    let (start, end) = (lines::skip_spaces(buffer.text, at), lines::end(buffer.text, at));
    if start < end {
        buffer.replace(start..end, comment.trim_start());
    } else {
        buffer.replace(at..end, comment);
    }
}

/// Removes the comment at the end of the entry's line, if a step has set it to nothing.
pub(crate) fn remove_cleared_comment(buffer: &mut EditBuffer<'_>, kept: KeptEntry<'_, Item<'_>>) {
    if kept.comment == Some("")
        && let Some(comment) = tree_node(kept.old).comment_after()
    {
        let start = buffer.text[..comment.start].trim_end_matches(lines::SPACES).len();
        buffer.delete(start..comment.end);
    }
}

/// The place after `node` and its comma, or after what holds it, where only a comment can follow.
pub(crate) fn line_end_after(mut node: Node<'_>) -> usize {
    loop {
        let (text, end) = (node.text(), lines::after_comma(node.text(), node.range().end));
        match node.parent() {
            Some(parent) if end == 0 || !lines::is_last_on_line(text, end) => node = parent,
            _ => return end,
        }
    }
}
