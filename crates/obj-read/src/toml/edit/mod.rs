//! Edits of the tables that headers and dotted keys make.

mod compose;
mod inline;
mod parts;
mod placement;

use foldhash::HashMap;
use obj_edit::{Container, KeptEntry, Moves};
use obj_path::view::{Kind, NodeView};
use obj_support::stack;
use obj_text::Item;
use obj_tree::{Fault, Node, Style, lines};

use self::compose::{Destination, Form, Neighbours, NewLines, key};
use self::parts::{is_inline, last_statement, parts};
use self::placement::{Removal, TableEdit};
use crate::splicing::{
    Draft, EditBuffer, Entry, EntryComments, TableStep, View, end_line_with,
    remove_cleared_comment, table_steps, top_of, tree_node,
};
use crate::toml::NOTATION;
use crate::toml::write::{require_table, takes_headers};
use crate::writing::Repeats;

pub(crate) fn edit(buffer: &mut EditBuffer<'_>, draft: &Draft<'_>) -> Result<(), Fault> {
    let new = draft.root.view();
    require_table(new)?;
    let mut editor = TomlEditor {
        moves: Moves::of(draft),
        repeats: Repeats::new(new),
        sections: Vec::new(),
        value_ends: HashMap::default(),
        content_start: buffer.span.start,
        has_plain_line_breaks: buffer.line_break == "\n",
    };
    editor.table(draft.old, new, &Destination::default(), buffer)?;
    editor.insert_sections(buffer);
    Ok(())
}

struct TomlEditor<'v, 'a> {
    moves: Moves<'v, Item<'a>>,
    repeats: Repeats<View<'v, 'a>>,
    /// New text with headers. It must follow any new value at the same place, so it is added last.
    sections: Vec<(usize, String)>,
    /// Where the values of a table end, by its address. Each of its dotted keys may ask.
    value_ends: HashMap<usize, usize>,
    /// All text before this offset is blank or has been removed.
    content_start: usize,
    /// Whether lines end in LF. Some readers keep the CR of a line break inside a string.
    has_plain_line_breaks: bool,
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
        if let Some(changed) = values_changed_in_place(old, new) {
            return changed.into_iter().try_for_each(|kept| self.keep(kept, place, buffer));
        }
        let table = tree_node(old);
        let last = last_statement(table);
        let margin = last.and_then(|last| lines::margin(last.text(), last.statement_start()));
        let place = &Destination { margin: margin.unwrap_or_default(), ..place.clone() };
        let (neighbours, mut edit) = (Neighbours::of(table), TableEdit::new(table, last));
        for step in table_steps(old, new) {
            match step {
                TableStep::Add(entry) => {
                    let mut lines = NewLines::default();
                    if table.style() == Style::Sections {
                        let comments = EntryComments::of(entry, NOTATION);
                        self.section(entry, comments, true, &place.path, &mut lines, buffer)?;
                    } else {
                        self.member(entry, neighbours.form_for(entry), place, &mut lines, buffer)?;
                    }
                    edit.add(lines, entry, buffer);
                }
                TableStep::Remove(removed, is_replaced) => {
                    let removal = match is_replaced {
                        true if self.moves.value_arrives(old) => Removal::WithAllAbove,
                        _ => Removal::new(is_replaced || self.moves.takes_comments(removed)),
                    };
                    self.remove(tree_node(removed), removal, &mut edit, buffer);
                }
                TableStep::Keep(kept) => self.keep_or_reshape(kept, place, &mut edit, buffer)?,
            }
        }
        self.finish(edit, place, buffer);
        Ok(())
    }

    fn keep_or_reshape(
        &mut self,
        kept: KeptEntry<'v, Item<'a>>,
        place: &Destination<'a>,
        edit: &mut TableEdit<'a>,
        buffer: &mut EditBuffer<'_>,
    ) -> Result<(), Fault> {
        let old = tree_node(kept.old);
        let Some(new) = kept.changed.map(Entry::view).filter(|_| !keeps_form(kept)) else {
            self.add_above(old, edit, buffer);
            edit.keep(old);
            return self.keep(kept, place, buffer);
        };
        let mut lines = NewLines::default();
        self.reshape(old, new, place, &mut lines, buffer)?;
        edit.add(lines, new, buffer);
        let has_comments =
            |first: &Node<'_>| first.comments_above().is_some_and(|it| !it.is_empty());
        let takes_comments =
            rewrites_comments(old, new) || !parts(old).first().is_some_and(has_comments);
        if takes_comments {
            self.add_in_place_of(old, edit, buffer);
        } else {
            self.add_above(old, edit, buffer);
        }
        self.remove(old, Removal::new(takes_comments), edit, buffer);
        Ok(())
    }

    fn keep(
        &mut self,
        kept: KeptEntry<'v, Item<'a>>,
        place: &Destination<'a>,
        buffer: &mut EditBuffer<'_>,
    ) -> Result<(), Fault> {
        if kept.changed.is_none() && kept.renamed.is_none() && kept.comment.is_none() {
            return Ok(());
        }
        let (old, key) = (tree_node(kept.old), self.rename(kept, buffer)?);
        if is_inline(old) {
            return self.change(kept, buffer);
        }
        comment_table(kept, buffer)?;
        let Some(new) = kept.changed.map(Entry::view) else { return Ok(()) };
        if new.kept().is_some() && new.continues(kept.old) {
            return Ok(());
        }
        let inside = if old.key().is_some() { &place.inside(&key, Form::of(old)) } else { place };
        stack::level(|| self.table(kept.old, new, inside, buffer))
    }

    /// Gives an entry its new key, if it has one, in each header and dotted key. Returns its key.
    fn rename(
        &mut self,
        kept: KeptEntry<'v, Item<'a>>,
        buffer: &mut EditBuffer<'_>,
    ) -> Result<String, Fault> {
        let old = tree_node(kept.old);
        let Some(renamed) = kept.renamed else { return Ok(old.text()[old.key_span()].into()) };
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
        let form = if Form::of(old) == Form::Headers && takes_headers(new) {
            Form::Headers
        } else {
            Form::Inline
        };
        self.member(new, form, place, out, buffer)
    }
}

/// The entries whose values change, if that is all that happens to the table and each keeps its form.
fn values_changed_in_place<'v, 'a: 'v>(
    old: Item<'a>,
    new: View<'v, 'a>,
) -> Option<Vec<KeptEntry<'v, Item<'a>>>> {
    let changed =
        new.container().filter(|_| new.continues(old)).and_then(Container::changed_in_place)?;
    let changed = changed.filter(|(old, new)| new.replaces(*old));
    let kept =
        changed.map(|(old, new)| KeptEntry { changed: Some(new), ..KeptEntry::unchanged(old) });
    kept.map(|kept| keeps_form(kept).then_some(kept)).collect()
}

/// Gives a table that stays in its place the comments that it gains.
fn comment_table(kept: KeptEntry<'_, Item<'_>>, buffer: &mut EditBuffer<'_>) -> Result<(), Fault> {
    let (old, gained) = (tree_node(kept.old), EntryComments::gained(kept));
    if let Some(end) = old.header_end().filter(|_| old.style() == Style::Section) {
        buffer.comment_above(old.statement_start(), &gained.above);
        remove_cleared_comment(buffer, kept);
        if !gained.after.is_empty() {
            end_line_with(buffer, end, &gained.after);
        }
    } else if kept.comment.is_some_and(|comment| !comment.is_empty()) {
        return Err(Fault::refused(kept.old, "this table has no line of its own for a comment"));
    } else if kept.changed.is_some_and(|new| new.moved_from.is_some())
        && let Some(&first) = parts(old).first()
    {
        buffer.comment_above(top_of(first), &gained.into_lines());
    }
    Ok(())
}

/// Whether the comments above the first line of `old` come with `new`, which is written anew.
fn rewrites_comments<'a>(old: Node<'a>, new: View<'_, 'a>) -> bool {
    let first = old.entries().next();
    let is_first = |entry: View<'_, 'a>| entry.entry_origin().and_then(Item::as_tree_node) == first;
    old.style() == Style::Section || new.children().any(is_first)
}

/// Whether the new value of an entry can be written as the old one is.
fn keeps_form(kept: KeptEntry<'_, Item<'_>>) -> bool {
    let Some(new) = kept.changed.map(Entry::view) else { return true };
    match tree_node(kept.old).style() {
        Style::Section => new.kind() == Kind::Object,
        Style::Sections => new.kind() == Kind::Array && takes_headers(new),
        Style::Implied | Style::Dotted => new.kind() == Kind::Object && !new.is_empty(),
        _ => true,
    }
}
