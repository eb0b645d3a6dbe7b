//! Where a table's new lines go, and which of its old lines are removed.

use std::iter::successors;
use std::mem::take;

use obj_path::view::NodeView;
use obj_tree::{Node, Style, lines};

use super::TomlEditor;
use super::compose::{Destination, NewLines};
use super::parts::{above_first_header, is_inline, last_statement, loose_lines_above, parts, span};
use crate::splicing::{EditBuffer, Statements, View, source_in, top_of};
use crate::toml::NOTATION;

/// The changes to the lines of one table. New lines wait here for the entry that they go above.
pub(super) struct TableEdit<'a> {
    table: Node<'a>,
    /// The last `key = value` of the table's own section.
    last_statement: Option<Node<'a>>,
    statements: Statements,
    /// Each starts with a blank line.
    sections: String,
}

/// Which of the lines above a removed entry go with it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Removal {
    WithoutComments,
    WithComments,
    /// The loose comments go too, since they are written again with the table that they are in.
    WithAllAbove,
}

impl Removal {
    pub(super) fn new(takes_comments: bool) -> Self {
        if takes_comments { Removal::WithComments } else { Removal::WithoutComments }
    }
}

impl<'a> TableEdit<'a> {
    pub(super) fn new(table: Node<'a>, last_statement: Option<Node<'a>>) -> Self {
        TableEdit {
            table,
            last_statement,
            statements: Statements::default(),
            sections: String::new(),
        }
    }

    /// `lines` is the text of `entry`.
    pub(super) fn add(&mut self, lines: NewLines, entry: View<'_, 'a>, buffer: &EditBuffer<'_>) {
        let statements = buffer.with_line_breaks(&lines.statements).into_owned();
        self.statements.add(statements, source_in(self.table, entry));
        self.sections += &lines.sections;
    }

    pub(super) fn keep(&mut self, entry: Node<'a>) {
        if is_inline(entry) || entry.style() == Style::Dotted {
            let statements = parts(entry).into_iter().filter(|part| is_inline(*part));
            statements.for_each(|statement| self.statements.keep(statement));
        }
    }
}

impl<'v, 'a: 'v> TomlEditor<'v, 'a> {
    /// Puts above `next` those of the waiting lines that are of its kind: statements or sections.
    pub(super) fn add_above(
        &mut self,
        next: Node<'a>,
        edit: &mut TableEdit<'a>,
        buffer: &mut EditBuffer<'_>,
    ) {
        if !edit.statements.has_waiting() && edit.sections.is_empty() {
            return;
        }
        let Some(&first) = parts(next).first() else { return };
        if is_inline(first) {
            edit.statements.place_above(first, buffer);
        } else if let Some(sections) = take(&mut edit.sections).strip_prefix('\n') {
            self.sections.push((top_of(first), format!("{sections}\n")));
        }
    }

    /// Like [`add_above`](Self::add_above), for an entry that is removed with the blank lines above it.
    pub(super) fn add_in_place_of(
        &mut self,
        old: Node<'a>,
        edit: &mut TableEdit<'a>,
        buffer: &mut EditBuffer<'_>,
    ) {
        let first_header = parts(old).first().copied().filter(|first| !is_inline(*first));
        let top = first_header.map(top_of);
        match top.filter(|&top| lines::blanks_above(buffer.text, top).start > self.content_start) {
            Some(top) => self.sections.push((top, take(&mut edit.sections))),
            None => self.add_above(old, edit, buffer),
        }
    }

    /// Inserts the new sections. The last one gets no blank line below it if no old text is left.
    pub(super) fn insert_sections(mut self, buffer: &mut EditBuffer<'_>) {
        let is_all_new = self.content_start >= buffer.span.end;
        if let Some((_, last)) =
            self.sections.last_mut().filter(|it| is_all_new && it.1.ends_with("\n\n"))
        {
            last.pop();
        }
        self.sections.iter().for_each(|(at, new)| buffer.insert_lines(*at, new));
    }

    /// Puts the lines that still wait at the end of the table.
    pub(super) fn finish(
        &mut self,
        edit: TableEdit<'a>,
        place: &Destination<'a>,
        buffer: &mut EditBuffer<'_>,
    ) {
        let TableEdit { table, last_statement, statements, sections } = edit;
        let end = last_statement.map(|last| lines::next(buffer.text, last.range().end));
        let statements = statements.finish(end.unwrap_or(buffer.span.end), NOTATION, buffer);
        match end {
            _ if statements.is_empty() => {}
            Some(end) => buffer.insert_lines_exactly(end, &statements),
            None => {
                self.add_first_statements(table, &statements.replace("\r\n", "\n"), place, buffer)
            }
        }
        if !sections.is_empty() {
            let end = self.end_of_table(table, buffer);
            let before = &buffer.text[self.content_start.min(end)..end];
            let follows_blank =
                before.trim_ascii().is_empty() || !lines::blanks_above(buffer.text, end).is_empty();
            let is_set_off = statements.is_empty() && follows_blank;
            self.sections.push((end, sections[usize::from(is_set_off)..].into()));
        }
    }

    /// Adds `statements` to a table that has none.
    fn add_first_statements(
        &mut self,
        table: Node<'a>,
        statements: &str,
        place: &Destination<'a>,
        buffer: &mut EditBuffer<'_>,
    ) {
        match parts_of_table(table).into_iter().min_by_key(|part| part.statement_start()) {
            None => buffer.insert_lines(buffer.span.end, statements),
            Some(first) if table.parent().is_none() => {
                let has_sections =
                    self.content_start < buffer.span.end || !self.sections.is_empty();
                let gap = if has_sections { "\n" } else { "" };
                buffer.insert(above_first_header(first), &[statements, gap].concat());
            }
            Some(first) if table.style() == Style::Implied => {
                self.sections.push((top_of(first), format!("[{}]\n{statements}\n", place.path)));
            }
            Some(_) => buffer.insert_lines(lines::next(buffer.text, table.range().end), statements),
        }
    }

    /// The place for a new header that belongs to `table`.
    fn end_of_table(&mut self, table: Node<'a>, buffer: &EditBuffer<'_>) -> usize {
        if table.parent().is_none() {
            return buffer.span.end;
        }
        let mut end = parts(table).iter().map(|part| part.range().end).max().unwrap_or(0);
        // A header would take the values that follow it from the table that has the dotted keys.
        let mut outwards = successors(Some(table), |it| it.parent());
        if let Some(holder) = outwards.find(|it| it.style() != Style::Dotted) {
            let find = || last_statement(holder).map_or(0, |last| last.range().end);
            end = end.max(*self.value_ends.entry(holder.address()).or_insert_with(find));
        }
        lines::next(buffer.text, end)
    }

    pub(super) fn remove(
        &mut self,
        entry: Node<'a>,
        removal: Removal,
        edit: &mut TableEdit<'a>,
        buffer: &mut EditBuffer<'_>,
    ) {
        for (index, part) in parts(entry).into_iter().enumerate() {
            let mut old = buffer.lines(span(part));
            if removal == Removal::WithAllAbove && is_inline(part) {
                old.start = loose_lines_above(part).start;
            } else if index > 0
                || removal != Removal::WithoutComments
                || self.moves_out(part, entry)
            {
                old.start = top_of(part);
            }
            let blanks = lines::blanks_above(buffer.text, old.start);
            let starts_file = blanks.start <= self.content_start;
            // A section takes along the blank lines that set it apart.
            match (is_inline(part), starts_file) {
                (true, _) => edit.statements.remove(old.clone(), buffer),
                (false, false) => buffer.delete(blanks.start..old.end),
                (false, true) => {
                    old.end = lines::blanks_from(buffer.text, old.end).end;
                    buffer.delete(old.clone());
                }
            }
            if starts_file {
                self.content_start = old.end;
            }
        }
    }

    /// Whether `part` moves by itself out of the removed `table`, which has no line of its own.
    fn moves_out(&self, part: Node<'a>, table: Node<'a>) -> bool {
        let mut inside = successors(Some(part), |it| it.parent()).take_while(|&it| it != table);
        inside.any(|it| self.moves.takes_comments(it.into()))
    }
}

fn parts_of_table(table: Node<'_>) -> Vec<Node<'_>> {
    if table.parent().is_none() { table.entries().flat_map(parts).collect() } else { parts(table) }
}
