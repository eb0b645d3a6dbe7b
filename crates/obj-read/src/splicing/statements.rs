//! Adding and removing the `key = value` lines of one table, with the blank lines between them.

use std::ops::Range;

use obj_tree::spacing::{Row, RowChange, Spacing};
use obj_tree::{Node, Notation, lines};

use super::EditBuffer;
use super::buffer::Reservation;
use super::rows::blank_lines;

/// Is told of each statement of a table, and then [finishes](Self::finish) it.
#[derive(Default)]
pub(crate) struct Statements {
    /// The old statements, and the new ones that have a place.
    rows: Vec<Row>,
    /// The text of each new row.
    placed: Vec<(String, Reservation)>,
    /// The new statements that wait for a place, each with where it moves from.
    waiting: Vec<(String, Option<usize>)>,
}

impl Statements {
    pub(crate) fn keep(&mut self, statement: Node<'_>) {
        let end = lines::next(statement.text(), statement.range().end);
        self.rows.push(Row::new(top_of(statement)..end, RowChange::Keep));
    }

    pub(crate) fn remove(&mut self, whole_lines: Range<usize>, buffer: &mut EditBuffer<'_>) {
        buffer.delete(whole_lines.clone());
        self.rows.push(Row::new(whole_lines, RowChange::Remove));
    }

    /// Adds whole lines, which have the file's line breaks already. If the entry moves within
    /// its table, `source` is where it stood.
    pub(crate) fn add(&mut self, text: String, source: Option<usize>) {
        if !text.is_empty() {
            self.waiting.push((text, source));
        }
    }

    pub(crate) fn has_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }

    /// Puts the waiting statements above `next` and its comments.
    pub(crate) fn place_above(&mut self, next: Node<'_>, buffer: &mut EditBuffer<'_>) {
        for (text, source) in self.waiting.drain(..) {
            let at = top_of(next);
            self.rows.push(Row::new(at..at, RowChange::Add(source)));
            self.placed.push((text, buffer.reserve(at)));
        }
    }

    /// Settles the blank lines. Returns the text of the statements that still wait, which the
    /// caller inserts at `end`.
    pub(crate) fn finish(
        mut self,
        end: usize,
        notation: Notation,
        buffer: &mut EditBuffer<'_>,
    ) -> String {
        let last_rows = self.waiting.iter().map(|it| Row::new(end..end, RowChange::Add(it.1)));
        self.rows.extend(last_rows);
        let spacing = Spacing::of(buffer.text, notation, self.rows);
        buffer.apply_spacing(&spacing);
        let (mut paddings, line_break) = (spacing.paddings.into_iter(), buffer.line_break);
        let mut padded = |text: &str| {
            let [above, below] = blank_lines(paddings.next().unwrap_or_default(), line_break);
            [above, text, below].concat()
        };
        for (text, reservation) in &self.placed {
            buffer.fill_exactly(reservation, &padded(text));
        }
        self.waiting.iter().map(|(text, _)| padded(text)).collect()
    }
}

/// The start of the comments above a statement or a header, or else of its line.
pub(crate) fn top_of(node: Node<'_>) -> usize {
    let line = || lines::start(node.text(), node.statement_start());
    node.comments_above().map_or_else(line, |comments| comments.start)
}
