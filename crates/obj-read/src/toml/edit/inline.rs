//! What stands after an `=`: scalars, arrays and inline tables.

use obj_edit::{Container, KeptEntry, PlanStep};
use obj_path::view::{Content, Kind, NodeView};
use obj_support::stack;
use obj_text::Item;
use obj_tree::{Fault, Node, Style, lines};

use super::TomlEditor;
use super::compose::{entry_comments, key, toml_node};
use super::parts::{is_inline, loose_lines_above, parts};
use crate::splicing::{
    EditBuffer, Entry, EntryComments, NewRow, RowAction, Rows, View, end_line_with, in_one_line,
    in_radix_of, line_end_after, remove_cleared_comment, source_in, steps_of, tree_node,
};
use crate::toml::NOTATION;
use crate::toml::quote::{self, join};
use crate::toml::write;
use crate::writing::unicode;

/// An entry between brackets. Dotted keys may come in any order, so each has its place with it.
enum Listed<'a> {
    Old(Node<'a>, RowAction),
    New(NewRow),
}

impl<'v, 'a: 'v> TomlEditor<'v, 'a> {
    /// The text after the `=` of a statement, which replaces `old`. New text of several lines is
    /// written on several lines, unless the old string had its line breaks as escapes.
    pub(super) fn statement_value(
        &mut self,
        value: View<'v, 'a>,
        old: Option<Node<'_>>,
        buffer: &mut EditBuffer<'_>,
    ) -> Result<String, Fault> {
        if let Content::String(text) = value.content()
            && self.has_plain_line_breaks
            && toml_node(value.origin()).is_none()
            && old.is_none_or(|old| !quote::holds_lines(old))
            && let Some(lines) = quote::multi_line(&unicode(text, value)?)
        {
            return Ok(lines);
        }
        self.value(value, old, buffer)
    }

    /// The text of a value. A new string or integer is spelled as `model` is.
    pub(super) fn value(
        &mut self,
        value: View<'v, 'a>,
        model: Option<Node<'_>>,
        buffer: &mut EditBuffer<'_>,
    ) -> Result<String, Fault> {
        let origin = toml_node(value.origin());
        if let Some(old) = origin.filter(|old| is_inline(*old) && old.written() != "{}") {
            let mut copy = EditBuffer::copy(old.text(), old.range());
            if let Some(container) = value.container() {
                self.list(old, container, &mut copy)?;
            }
            return Ok(copy.finish_for(buffer));
        }
        if value.kind().is_container() && !value.is_empty() {
            return self.bracketed(value, buffer);
        }
        // A date or an infinity that comes from a Rust value brings its own spelling.
        let has_own_text =
            value.origin().is_none() && value.spelling().is_some_and(|it| !it.text.is_empty());
        if let (Content::String(text), Some(model)) =
            (value.content(), model.filter(|_| !has_own_text))
        {
            return Ok(quote::like(model, &unicode(text, value)?));
        }
        if let Some(number) = model.and_then(|model| in_radix_of(model.written(), value)) {
            return Ok(number);
        }
        let mut text = String::new();
        write::inline(&mut text, value).map(|()| text)
    }

    /// An array or an inline table that is written anew. An array with comments gets a line for each element.
    fn bracketed(
        &mut self,
        value: View<'v, 'a>,
        buffer: &mut EditBuffer<'_>,
    ) -> Result<String, Fault> {
        let is_table = value.kind() == Kind::Object;
        let section = toml_node(value.origin()).filter(|it| it.style() == Style::Section);
        let mut rows = Vec::new();
        for child in value.children() {
            let pending_before = buffer.pending_comments.len();
            let mut row = stack::level(|| self.row(child, is_table.then_some(""), None, buffer))?;
            row.comments = entry_comments(child, section);
            // The comments that had no room inside the child go above it.
            row.comments.above.extend(buffer.pending_comments.drain(pending_before..));
            let dotted = toml_node(child.entry_origin()).filter(|it| {
                it.style() == Style::Dotted && section.is_some() && it.parent() == section
            });
            for part in dotted.into_iter().flat_map(parts) {
                let loose = part.text()[loose_lines_above(part)].lines();
                row.comments.above.extend(loose.map(|line| line.trim().into()));
            }
            row.comments.above.retain(|line| !line.is_empty());
            rows.push(row);
        }
        let has_comment =
            |it: &NewRow| !it.comments.above.is_empty() || !it.comments.after.is_empty();
        Ok(if is_table {
            format!("{{ {} }}", in_one_line(rows, buffer))
        } else if rows.iter().any(has_comment) {
            format!("[\n{}]", rows.iter().map(|row| row.lines("  ", ",")).collect::<String>())
        } else {
            format!("[{}]", in_one_line(rows, buffer))
        })
    }

    /// An element, or a member whose key follows the keys in `dotted`.
    fn row(
        &mut self,
        entry: View<'v, 'a>,
        dotted: Option<&str>,
        model: Option<Node<'_>>,
        buffer: &mut EditBuffer<'_>,
    ) -> Result<NewRow, Fault> {
        let mut text = self.value(entry, model, buffer)?;
        if let Some(dotted) = dotted {
            text = format!("{} = {text}", join(dotted, &key(entry)?));
        }
        Ok(NewRow::new(text, EntryComments::of(entry, NOTATION)))
    }

    /// Gives an inline value that stays in its place its new value and comments.
    pub(super) fn change(
        &mut self,
        kept: KeptEntry<'v, Item<'a>>,
        buffer: &mut EditBuffer<'_>,
    ) -> Result<(), Fault> {
        let (old, new) = (tree_node(kept.old), kept.changed.map(Entry::view));
        let outer_comments = std::mem::take(&mut buffer.pending_comments);
        match new.map(|new| (new, new.container())) {
            Some((new, Some(container))) if new.continues(kept.old) && old.written() != "{}" => {
                stack::level(|| self.list(old, container, buffer))?;
            }
            Some((new, _)) => {
                let text = match old.is_in_flow() {
                    true => self.value(new, Some(old), buffer)?,
                    false => self.statement_value(new, Some(old), buffer)?,
                };
                buffer.replace(old.range(), &text);
            }
            None => {}
        }
        remove_cleared_comment(buffer, kept);
        let EntryComments { mut above, after, .. } = EntryComments::gained(kept);
        if old.is_in_flow() && kept.comment.is_none() && !after.is_empty() {
            above.push(after.trim_start().into());
        } else if !after.is_empty() {
            end_line_with(buffer, line_end_after(old), &after);
        }
        buffer.place_comments(old.statement_start(), above, outer_comments, old.is_in_flow());
        Ok(())
    }

    fn list(
        &mut self,
        old: Node<'a>,
        new: &'v Container<Item<'a>>,
        buffer: &mut EditBuffer<'_>,
    ) -> Result<(), Fault> {
        let (mut listed, mut rows) = (Vec::new(), Rows::default());
        self.collect(old, new, "", 0, &mut listed, buffer)?;
        listed.sort_by_key(|(at, _)| *at);
        for (_, entry) in listed {
            match entry {
                Listed::Old(node, action) => _ = rows.push_old(node, action),
                Listed::New(row) => rows.push_new(row),
            }
        }
        rows.edit_list(old.range(), buffer);
        Ok(())
    }

    /// A new entry follows the one that starts at `last`, or a later one.
    fn collect(
        &mut self,
        old: Node<'a>,
        new: &'v Container<Item<'a>>,
        dotted: &str,
        mut last: usize,
        listed: &mut Vec<(usize, Listed<'a>)>,
        buffer: &mut EditBuffer<'_>,
    ) -> Result<(), Fault> {
        let is_table = old.kind() == Kind::Object;
        // An array's new strings are like its dates, or like its first element if that is on one line.
        let first =
            old.entries().next().filter(|it| lines::end(it.written(), 0) == it.range().len());
        let model = old.entries().find(|it| it.loss().is_some()).or(first).filter(|_| !is_table);
        for step in steps_of(new) {
            let (known, mut added) = (listed.len(), None);
            let mut list = |node: Node<'a>, action| {
                listed.extend(
                    parts(node).into_iter().map(|it| (it.range().start, Listed::Old(it, action))),
                );
            };
            match step {
                PlanStep::Add(entry) => added = Some(entry.view()),
                PlanStep::Remove(gone) => {
                    list(tree_node(gone), RowAction::removal(self.moves.takes_comments(gone)))
                }
                PlanStep::Keep(kept) => {
                    let node = tree_node(kept.old);
                    match kept.changed.map(Entry::view).filter(|_| node.style() == Style::Dotted) {
                        None => {
                            self.rename(kept, buffer)?;
                            self.change(kept, buffer)?;
                            list(node, RowAction::Keep);
                        }
                        Some(new) => match new.container() {
                            Some(container) if new.continues(kept.old) && !new.is_empty() => {
                                let dotted = join(dotted, &self.rename(kept, buffer)?);
                                stack::level(|| {
                                    self.collect(node, container, &dotted, last, listed, buffer)
                                })?;
                            }
                            _ => {
                                list(node, RowAction::Remove);
                                added = Some(new);
                            }
                        },
                    }
                }
            }
            last = listed[known..].iter().fold(last, |last, (at, _)| last.max(*at));
            if let Some(entry) = added {
                let mut row = self.row(entry, is_table.then_some(dotted), model, buffer)?;
                row.source = source_in(old, entry);
                listed.push((last, Listed::New(row)));
            }
        }
        Ok(())
    }
}
