//! The comments that an entry brings to its new place.

use obj_edit::Origin;
use obj_text::Item;
use obj_tree::{Node, lines};

use super::{EditBuffer, View};

#[derive(Default)]
pub(crate) struct EntryComments {
    pub(crate) above: Vec<String>,
    /// With the spaces before it. It is empty if there is none.
    pub(crate) after: String,
    /// The lines under it, with as much of their margins as is past its own.
    pub(crate) below: Vec<String>,
}

impl EntryComments {
    pub(crate) fn of(entry: View<'_, '_>) -> Self {
        let mut comments = entry.entry_origin().map(EntryComments::of_origin).unwrap_or_default();
        if let Some(comment) = entry.entry().and_then(|entry| entry.comment.as_deref()) {
            comments.after = format!(" {comment}");
        }
        comments
    }

    fn of_origin(origin: Item<'_>) -> Self {
        let ((mut above, after), mut below) = (origin.comments().marked("#"), Vec::new());
        if let Some(node) = origin.as_tree_node() {
            above.extend(node.comments_before_value().map(String::from));
            let own = |line: &str| line[lines::column(node.text(), node.entry_start())..].into();
            below.extend(node.comments_below().lines().map(own));
        }
        let spaced = origin.as_tree_node().and_then(|node| {
            let (text, comment) = (node.text(), node.comment_after()?);
            let start = text[..comment.start].trim_end_matches(lines::SPACES).len();
            (start < comment.start).then(|| text[start..comment.end].to_owned())
        });
        let after = spaced.or(after.map(|it| format!(" {it}"))).unwrap_or_default();
        EntryComments { above, after, below }
    }

    /// What `old` gains with the value `new`: the comments that this has in another file, where `old` has none.
    pub(crate) fn gained(old: Node<'_>, new: Option<View<'_, '_>>, comment: Option<&str>) -> Self {
        let is_foreign = |origin: &Item<'_>| !origin.shares_text_with(old.into());
        let origin = new.and_then(View::origin).filter(is_foreign);
        let mut comments = origin.map(EntryComments::of_origin).unwrap_or_default();
        if !comments.above.is_empty() && follows_comment(old) {
            comments.above.clear();
        }
        if let Some(comment) = comment {
            let before = old.comment_after().map_or("", |it| &old.text()[..it.start]);
            let spaces = &before[before.trim_end_matches(lines::SPACES).len()..];
            comments.after = [if spaces.is_empty() { " " } else { spaces }, comment].concat();
        } else if !comments.after.is_empty() && old.comment_after().is_some() {
            comments.after.clear();
        }
        comments
    }

    /// All of them, for lines of their own.
    pub(crate) fn into_lines(mut self) -> Vec<String> {
        self.above.extend((!self.after.is_empty()).then(|| self.after.trim_start().to_owned()));
        self.above.extend(self.below.iter().map(|line| line.trim_start().to_owned()));
        self.above
    }
}

fn follows_comment(entry: Node<'_>) -> bool {
    // One at the top of the file counts too, but not one that is indented under the last entry.
    let above = || entry.text()[entry.gap_above()].lines().next_back()?.find('#');
    entry.comments_above().is_none_or(|own| !own.is_empty())
        || above().is_some_and(|at| at <= lines::column(entry.text(), entry.statement_start()))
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
