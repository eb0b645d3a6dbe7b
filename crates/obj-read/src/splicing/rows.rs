//! The entries of one container as they stand in the text, with those that are to come and to go.

use std::ops::Range;

use obj_text::Item;
use obj_tree::Node;
use obj_tree::spacing::{self, Padding, RowChange, Spacing};

use super::buffer::comment_lines;
use super::{EditBuffer, EntryComments, View};

#[derive(Default)]
pub(crate) struct Rows<'t> {
    /// The new entries that come before all that are kept.
    pub(crate) first: Vec<NewRow>,
    pub(crate) old: Vec<Row<'t>>,
    /// The position in `old` of the last entry that is kept.
    pub(crate) last_kept: Option<usize>,
}

/// An entry of the old text.
pub(crate) struct Row<'t> {
    pub(crate) node: Node<'t>,
    pub(crate) action: RowAction,
    /// Where the comments under a removed entry end that move away with a part of it, or else 0.
    pub(crate) moved_comments_end: usize,
    /// The new entries that follow this one.
    pub(crate) followers: Vec<NewRow>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum RowAction {
    Keep,
    /// The comment lines above and under the entry stay.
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
    /// Where the entry stood, if it moves within its container.
    pub(crate) source: Option<usize>,
    /// Whether a blank line after the entry would become part of its value.
    pub(crate) absorbs_blank_lines: bool,
    padding: Padding,
}

impl NewRow {
    pub(crate) fn new(text: String, comments: EntryComments) -> Self {
        let padding = Padding::default();
        NewRow { text, comments, source: None, absorbs_blank_lines: false, padding }
    }

    /// The entry on lines of its own, with its comments.
    pub(crate) fn lines(&self, margin: &str, comma: &str) -> String {
        let EntryComments { above, after, below } = &self.comments;
        let (above, below) = (comment_lines(above, margin), comment_lines(below, margin));
        let [top, bottom] = blank_lines(self.padding, "\n");
        [top, &above, margin, &self.text, comma, after, "\n", &below, bottom].concat()
    }

    fn for_spacing(&self, at: usize) -> spacing::Row {
        let row = spacing::Row::new(at..at, RowChange::Add(self.source));
        spacing::Row { absorbs_blank_lines: self.absorbs_blank_lines, ..row }
    }
}

/// The text above and below a new entry.
pub(super) fn blank_lines(padding: Padding, line_break: &str) -> [&str; 2] {
    [padding.above, padding.below].map(|is_blank| if is_blank { line_break } else { "" })
}

/// Where `entry` stands in the old text, if it is written in `container`.
pub(crate) fn source_in(container: Node<'_>, entry: View<'_, '_>) -> Option<usize> {
    let origin = entry.entry_origin().and_then(Item::as_tree_node)?;
    (origin.parent() == Some(container)).then(|| origin.statement_start())
}

impl<'t> Rows<'t> {
    pub(crate) fn push_old(&mut self, node: Node<'t>, action: RowAction) -> &mut Row<'t> {
        if action == RowAction::Keep {
            self.last_kept = Some(self.old.len());
        }
        self.old.push_mut(Row { node, action, moved_comments_end: 0, followers: Vec::new() })
    }

    pub(crate) fn push_new(&mut self, entry: NewRow) {
        self.last_kept.map_or(&mut self.first, |kept| &mut self.old[kept].followers).push(entry);
    }

    pub(crate) fn last_kept_node(&self) -> Option<Node<'t>> {
        self.last_kept.map(|nth| self.old[nth].node)
    }

    /// Whether any entry is removed or added.
    pub(crate) fn has_changes(&self) -> bool {
        let changes = |row: &Row<'_>| row.action != RowAction::Keep || !row.followers.is_empty();
        !self.first.is_empty() || self.old.iter().any(changes)
    }

    /// Settles the blank lines between entries that have lines of their own. `lines_of` describes an
    /// old entry, and the `first` new ones are inserted at `start`.
    pub(crate) fn space(
        &mut self,
        buffer: &mut EditBuffer<'_>,
        start: usize,
        lines_of: impl Fn(&Row<'t>) -> spacing::Row,
    ) {
        let Some(notation) = self.old.first().map(|row| row.node.tree().notation()) else { return };
        let mut all: Vec<_> = self.first.iter().map(|new| new.for_spacing(start)).collect();
        for row in &self.old {
            let old = lines_of(row);
            all.extend(row.followers.iter().map(|new| new.for_spacing(old.lines.end)));
            all.push(old);
        }
        let end = all.iter().map(|row| row.lines.end).fold(buffer.span.end, usize::max);
        let spacing = Spacing::of(&buffer.text[..end], notation, all);
        buffer.apply_spacing(&spacing);
        let followers = self.old.iter_mut().flat_map(|row| &mut row.followers);
        for (new, padding) in self.first.iter_mut().chain(followers).zip(spacing.paddings) {
            new.padding = padding;
        }
    }
}

impl Row<'_> {
    pub(crate) fn span(&self) -> Range<usize> {
        self.node.statement_start()..self.node.range().end
    }

    /// Where the entry starts, with the comments that stay or go with it.
    pub(crate) fn start_with_comments(&self) -> usize {
        let above = self.node.comments_above().filter(|_| self.action != RowAction::Remove);
        above.map_or(self.span().start, |above| above.start)
    }

    pub(crate) fn change(&self) -> RowChange {
        if self.action == RowAction::Keep { RowChange::Keep } else { RowChange::Remove }
    }
}
