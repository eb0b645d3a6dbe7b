//! Edits of the tables that headers and dotted keys make.

mod compose;
mod inline;
mod parts;

use std::iter::successors;
use std::mem::take;

use foldhash::HashMap;
use obj_edit::{Container, KeptEntry, Moves};
use obj_path::view::{Kind, NodeView};
use obj_support::stack;
use obj_text::Item;
use obj_tree::{Fault, Node, Style, lines};

use self::compose::{Destination, Form, Neighbours, NewLines, key};
use self::parts::{above_first_header, is_inline, last_statement, parts, span, top};
use crate::splicing::{
    Draft, EditBuffer, Entry, EntryComments, TableStep, View, end_line_with, table_steps, tree_node,
};
use crate::toml::write::{require_table, takes_headers};
use crate::writing::Repeats;

pub(crate) fn edit(buffer: &mut EditBuffer<'_>, draft: &Draft<'_>) -> Result<(), Fault> {
    let new = draft.root.view();
    require_table(new)?;
    let (moves, repeats) = (Moves::of(draft), Repeats::new(new));
    let (sections, value_ends) = Default::default();
    let mut editor = TomlEditor { moves, repeats, sections, value_ends, top: buffer.span.start };
    editor.table(draft.old, new, &Destination::default(), buffer)?;
    for (at, new) in editor.sections {
        buffer.insert_lines(at, &new);
    }
    Ok(())
}

struct TomlEditor<'v, 'a> {
    moves: Moves<'v, Item<'a>>,
    repeats: Repeats<View<'v, 'a>>,
    /// New text with headers. It must follow any new value at the same place, so it is added last.
    sections: Vec<(usize, String)>,
    /// Where the values of a table end, by its address. Each of its dotted keys may ask.
    value_ends: HashMap<usize, usize>,
    /// All before it is blank or has been removed.
    top: usize,
}

impl<'v, 'a: 'v> TomlEditor<'v, 'a> {
    /// Edits a table, or an array of `[[tables]]`, whose lines stay in their place.
    fn table(
        &mut self,
        old: Item<'a>,
        new: View<'v, 'a>,
        place: &Destination<'a>,
        buffer: &mut EditBuffer<'_>,
    ) -> Result<(), Fault> {
        let node = tree_node(old);
        if let Some(changed) =
            new.container().filter(|_| new.continues(old)).and_then(Container::changed_in_place)
        {
            let stays = changed.map(|(old, new)| KeptEntry {
                old,
                renamed: None,
                changed: Some(new),
                comment: None,
            });
            let stays: Vec<_> =
                stays.filter(|it| it.changed.is_some_and(|new| new.replaces(it.old))).collect();
            if stays.iter().all(|stay| keeps_form(*stay)) {
                return stays.into_iter().try_for_each(|stay| self.stay(stay, place, buffer));
            }
        }
        let last = last_statement(node);
        let margin = last.and_then(|last| lines::margin(last.text(), last.statement_start()));
        let place = &Destination { margin: margin.unwrap_or_default(), ..place.clone() };
        let (neighbours, mut added) = (Neighbours::of(node), NewLines::default());
        for step in table_steps(old, new) {
            match step {
                TableStep::Add(entry) if node.style() == Style::Sections => {
                    self.section(
                        entry,
                        EntryComments::of(entry),
                        true,
                        &place.path,
                        &mut added,
                        buffer,
                    )?;
                }
                TableStep::Add(entry) => {
                    self.member(entry, neighbours.form_for(entry), place, &mut added, buffer)?
                }
                TableStep::Remove(gone, is_replaced) => {
                    self.remove(
                        tree_node(gone),
                        is_replaced || self.moves.takes_comments(gone),
                        buffer,
                    );
                }
                TableStep::Keep(stay) => {
                    let child = tree_node(stay.old);
                    let reshaped = stay.changed.map(Entry::view).filter(|_| !keeps_form(stay));
                    if let Some(new) = reshaped {
                        self.reshape(child, new, place, &mut added, buffer)?;
                    }
                    if !(added.statements.is_empty() && added.sections.is_empty()) {
                        self.add_above(child, &mut added, buffer);
                    }
                    match reshaped {
                        Some(new) => self.remove(child, rewrites_comments(stay.old, new), buffer),
                        None => self.stay(stay, place, buffer)?,
                    }
                }
            }
        }
        self.add_at_end(node, last, place, added, buffer);
        Ok(())
    }

    fn stay(
        &mut self,
        stay: KeptEntry<'v, Item<'a>>,
        place: &Destination<'a>,
        buffer: &mut EditBuffer<'_>,
    ) -> Result<(), Fault> {
        if stay.changed.is_none() && stay.renamed.is_none() && stay.comment.is_none() {
            return Ok(());
        }
        let (old, key) = (tree_node(stay.old), self.rename(stay, buffer)?);
        if is_inline(old) {
            return self.change(stay, buffer);
        }
        let new = stay.changed.map(Entry::view);
        let EntryComments { above, after, .. } = EntryComments::gained(old, new, stay.comment);
        if let Some(end) = old.header_end().filter(|_| old.style() == Style::Section) {
            buffer.comment_above(old.statement_start(), &above);
            if !after.is_empty() {
                end_line_with(buffer, end, &after);
            }
        } else if stay.comment.is_some() {
            return Err(Fault::refused(
                stay.old,
                "this table has no line of its own for a comment",
            ));
        }
        let Some(new) = new else { return Ok(()) };
        let inside = if old.key().is_some() { &place.inside(&key, Form::of(old)) } else { place };
        stack::level(|| self.table(stay.old, new, inside, buffer))
    }

    /// Gives an entry its new key, if it has one, in each header and dotted key. Returns its key.
    fn rename(
        &mut self,
        stay: KeptEntry<'v, Item<'a>>,
        buffer: &mut EditBuffer<'_>,
    ) -> Result<String, Fault> {
        let old = tree_node(stay.old);
        let Some(renamed) = stay.renamed else { return Ok(old.text()[old.key_span()].into()) };
        let key = key(renamed.view())?;
        let mut places: Vec<_> = old.mentions().map(|(prefix, start)| start..prefix.end).collect();
        if places.is_empty() {
            places.push(old.key_span());
        }
        for place in places {
            self.repeats.count(&key)?;
            buffer.replace(place, &key);
        }
        Ok(key)
    }

    /// Writes anew an entry whose value does not fit its headers or dotted keys.
    fn reshape(
        &mut self,
        old: Node<'a>,
        new: View<'v, 'a>,
        place: &Destination<'a>,
        out: &mut NewLines,
        buffer: &mut EditBuffer<'_>,
    ) -> Result<(), Fault> {
        if new.origin().and_then(Item::as_tree_node) == Some(old) && old.style() == Style::Sections
        {
            let mut trial = EditBuffer::copy(buffer.text, 0..0);
            self.value(new, None, &mut trial)?;
            if !trial.pending_comments.is_empty() {
                let cause = "only tables can stand among [[tables]], and in one line these would lose their comments";
                return Err(Fault::refused(new, cause));
            }
        }
        let form = if Form::of(old) == Form::Headers && takes_headers(new) {
            Form::Headers
        } else {
            Form::Inline
        };
        self.member(new, form, place, out, buffer)
    }

    /// Puts above `next` those of the new lines that are of its kind.
    fn add_above(&mut self, next: Node<'a>, added: &mut NewLines, buffer: &mut EditBuffer<'_>) {
        let Some(&first) = parts(next).first() else { return };
        if is_inline(first) {
            buffer.insert(top(first), &take(&mut added.statements));
        } else if let Some(sections) = take(&mut added.sections).strip_prefix('\n') {
            self.sections.push((top(first), format!("{sections}\n")));
        }
    }

    fn add_at_end(
        &mut self,
        table: Node<'a>,
        last: Option<Node<'a>>,
        place: &Destination<'a>,
        added: NewLines,
        buffer: &mut EditBuffer<'_>,
    ) {
        let NewLines { statements, sections } = added;
        if statements.is_empty() && sections.is_empty() {
            return;
        }
        let (text, is_root) = (buffer.text, table.parent().is_none());
        let all = if is_root { table.entries().flat_map(parts).collect() } else { parts(table) };
        let first = all.iter().copied().min_by_key(|part| part.statement_start());
        match (last, first) {
            _ if statements.is_empty() => {}
            (Some(last), _) => {
                buffer.insert_lines(lines::next(text, last.range().end), &statements)
            }
            (None, None) => buffer.insert_lines(buffer.span.end, &statements),
            (None, Some(first)) if is_root => {
                buffer.insert(above_first_header(first), &(statements.clone() + "\n"))
            }
            (None, Some(first)) if table.style() == Style::Implied => {
                self.sections.push((top(first), format!("[{}]\n{statements}\n", place.path)));
            }
            (None, Some(_)) => {
                buffer.insert_lines(lines::next(text, table.range().end), &statements)
            }
        }
        let mut end = all.iter().map(|part| part.range().end).max().unwrap_or(0);
        // A header would take the values that follow it from the table that has the dotted keys.
        let holder =
            successors(Some(table), |it| it.parent()).find(|it| it.style() != Style::Dotted);
        if let Some(holder) = holder {
            let find = || last_statement(holder).map_or(0, |last| last.range().end);
            end = end.max(*self.value_ends.entry(holder.address()).or_insert_with(find));
        }
        let end = if is_root { buffer.span.end } else { lines::next(text, end) };
        let is_first =
            statements.is_empty() && text[self.top.min(end)..end].trim_ascii().is_empty();
        self.sections.push((end, sections[usize::from(is_first).min(sections.len())..].into()));
    }

    fn remove(&mut self, node: Node<'a>, takes_comments: bool, buffer: &mut EditBuffer<'_>) {
        let text = buffer.text;
        for (index, part) in parts(node).into_iter().enumerate() {
            let mut old = buffer.lines(span(part));
            // The part may move on its own, out of a table that has no line.
            let mut inside = successors(Some(part), |it| it.parent()).take_while(|&it| it != node);
            let keeps_comments = index == 0
                && !takes_comments
                && top(part) < old.start
                && !inside.any(|it| self.moves.takes_comments(it.into()));
            if !keeps_comments {
                old.start = top(part);
            }
            // A section takes along the blank lines that set it apart.
            let blanks = lines::blanks_above(text, old.start);
            if blanks.start <= self.top {
                old.end =
                    if is_inline(part) { old.end } else { lines::blanks_from(text, old.end).end };
                self.top = old.end;
            } else if !is_inline(part) {
                old.start = blanks.start;
            }
            buffer.delete(old);
        }
    }
}

/// Whether the comments above the first line of `old` come with `new`, which is written anew.
fn rewrites_comments<'a>(old: Item<'a>, new: View<'_, 'a>) -> bool {
    let first = tree_node(old).entries().next();
    let is_first = |entry: View<'_, 'a>| entry.entry_origin().and_then(Item::as_tree_node) == first;
    tree_node(old).style() == Style::Section || new.children().any(is_first)
}

/// Whether the new value of an entry can be written as the old one is.
fn keeps_form(stay: KeptEntry<'_, Item<'_>>) -> bool {
    let Some(new) = stay.changed.map(Entry::view) else { return true };
    match tree_node(stay.old).style() {
        Style::Section => new.kind() == Kind::Object,
        Style::Sections => new.kind() == Kind::Array && takes_headers(new),
        Style::Implied | Style::Dotted => new.kind() == Kind::Object && !new.is_empty(),
        _ => true,
    }
}
