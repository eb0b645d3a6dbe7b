//! Edits of the tables that headers and dotted keys make.

mod compose;
mod inline;
mod parts;

use std::iter::successors;
use std::mem::take;

use foldhash::HashMap;
use obj_edit::{Container, Departures, Stay};
use obj_path::view::{Kind, NodeView};
use obj_support::stack;
use obj_text::Item;
use obj_tree::{Fault, Node, Style, lines};

use self::compose::{Form, Lines, Neighbours, Place, key};
use self::parts::{above_first_header, is_inline, last_statement, parts, span, top};
use crate::splicing::{Change, Draft, Entry, Page, Remarks, View, changes, end_line_with, written};
use crate::toml::write::{require_table, takes_headers};
use crate::writing::Repeats;

pub(crate) fn edit(page: &mut Page<'_>, draft: &Draft<'_>) -> Result<(), Fault> {
    let new = draft.root.view();
    require_table(new)?;
    let (departures, repeats) = (Departures::of(draft), Repeats::new(new));
    let (sections, value_ends) = Default::default();
    let mut editor = Editor { departures, repeats, sections, value_ends, top: page.span.start };
    editor.table(draft.old, new, &Place::default(), page)?;
    for (at, new) in editor.sections {
        page.insert_lines(at, &new);
    }
    Ok(())
}

struct Editor<'v, 'a> {
    departures: Departures<'v, Item<'a>>,
    repeats: Repeats<View<'v, 'a>>,
    /// New text with headers. It must follow any new value at the same place, so it is added last.
    sections: Vec<(usize, String)>,
    /// Where the values of a table end, by its address. Each of its dotted keys may ask.
    value_ends: HashMap<usize, usize>,
    /// All before it is blank or has been removed.
    top: usize,
}

impl<'v, 'a: 'v> Editor<'v, 'a> {
    /// Edits a table, or an array of `[[tables]]`, whose lines stay in their place.
    fn table(
        &mut self,
        old: Item<'a>,
        new: View<'v, 'a>,
        place: &Place<'a>,
        page: &mut Page<'_>,
    ) -> Result<(), Fault> {
        let node = written(old);
        if let Some(changed) =
            new.container().filter(|_| new.continues(old)).and_then(Container::changed_in_place)
        {
            let stays = changed.map(|(old, new)| Stay {
                old,
                renamed: None,
                changed: Some(new),
                comment: None,
            });
            let stays: Vec<_> =
                stays.filter(|it| it.changed.is_some_and(|new| new.replaces(it.old))).collect();
            if stays.iter().all(|stay| keeps_form(*stay)) {
                return stays.into_iter().try_for_each(|stay| self.stay(stay, place, page));
            }
        }
        let last = last_statement(node);
        let margin = last.and_then(|last| lines::margin(last.text(), last.statement_start()));
        let place = &Place { margin: margin.unwrap_or_default(), ..place.clone() };
        let (neighbours, mut added) = (Neighbours::of(node), Lines::default());
        for step in changes(old, new) {
            match step {
                Change::Add(entry) if node.style() == Style::Sections => {
                    self.section(entry, Remarks::of(entry), true, &place.path, &mut added, page)?;
                }
                Change::Add(entry) => {
                    self.member(entry, neighbours.form_for(entry), place, &mut added, page)?
                }
                Change::Remove(gone, is_replaced) => {
                    self.remove(
                        written(gone),
                        is_replaced || self.departures.takes_comments(gone),
                        page,
                    );
                }
                Change::Stay(stay) => {
                    let child = written(stay.old);
                    let reshaped = stay.changed.map(Entry::view).filter(|_| !keeps_form(stay));
                    if let Some(new) = reshaped {
                        self.reshape(child, new, place, &mut added, page)?;
                    }
                    if !(added.statements.is_empty() && added.sections.is_empty()) {
                        self.add_above(child, &mut added, page);
                    }
                    match reshaped {
                        Some(new) => self.remove(child, rewrites_comments(stay.old, new), page),
                        None => self.stay(stay, place, page)?,
                    }
                }
            }
        }
        self.add_at_end(node, last, place, added, page);
        Ok(())
    }

    fn stay(
        &mut self,
        stay: Stay<'v, Item<'a>>,
        place: &Place<'a>,
        page: &mut Page<'_>,
    ) -> Result<(), Fault> {
        if stay.changed.is_none() && stay.renamed.is_none() && stay.comment.is_none() {
            return Ok(());
        }
        let (old, key) = (written(stay.old), self.rename(stay, page)?);
        if is_inline(old) {
            return self.change(stay, page);
        }
        let new = stay.changed.map(Entry::view);
        let Remarks { above, after, .. } = Remarks::gained(old, new, stay.comment);
        if let Some(end) = old.header_end().filter(|_| old.style() == Style::Section) {
            page.comment_above(old.statement_start(), &above);
            if !after.is_empty() {
                end_line_with(page, end, &after);
            }
        } else if stay.comment.is_some() {
            return Err(Fault::refused(
                stay.old,
                "this table has no line of its own for a comment",
            ));
        }
        let Some(new) = new else { return Ok(()) };
        let inside = if old.key().is_some() { &place.inside(&key, Form::of(old)) } else { place };
        stack::level(|| self.table(stay.old, new, inside, page))
    }

    /// Gives an entry its new key, if it has one, in each header and dotted key. Returns its key.
    fn rename(&mut self, stay: Stay<'v, Item<'a>>, page: &mut Page<'_>) -> Result<String, Fault> {
        let old = written(stay.old);
        let Some(renamed) = stay.renamed else { return Ok(old.text()[old.key_span()].into()) };
        let key = key(renamed.view())?;
        let mut places: Vec<_> = old.mentions().map(|(prefix, start)| start..prefix.end).collect();
        if places.is_empty() {
            places.push(old.key_span());
        }
        for place in places {
            self.repeats.count(&key)?;
            page.replace(place, &key);
        }
        Ok(key)
    }

    /// Writes anew an entry whose value does not fit its headers or dotted keys.
    fn reshape(
        &mut self,
        old: Node<'a>,
        new: View<'v, 'a>,
        place: &Place<'a>,
        out: &mut Lines,
        page: &mut Page<'_>,
    ) -> Result<(), Fault> {
        if new.origin().and_then(Item::as_tree_node) == Some(old) && old.style() == Style::Sections
        {
            let mut trial = Page::copy(page.text, 0..0);
            self.value(new, None, &mut trial)?;
            if !trial.homeless.is_empty() {
                let cause = "only tables can stand among [[tables]], and in one line these would lose their comments";
                return Err(Fault::refused(new, cause));
            }
        }
        let form = if Form::of(old) == Form::Headers && takes_headers(new) {
            Form::Headers
        } else {
            Form::Inline
        };
        self.member(new, form, place, out, page)
    }

    /// Puts above `next` those of the new lines that are of its kind.
    fn add_above(&mut self, next: Node<'a>, added: &mut Lines, page: &mut Page<'_>) {
        let Some(&first) = parts(next).first() else { return };
        if is_inline(first) {
            page.insert(top(first), &take(&mut added.statements));
        } else if let Some(sections) = take(&mut added.sections).strip_prefix('\n') {
            self.sections.push((top(first), format!("{sections}\n")));
        }
    }

    fn add_at_end(
        &mut self,
        table: Node<'a>,
        last: Option<Node<'a>>,
        place: &Place<'a>,
        added: Lines,
        page: &mut Page<'_>,
    ) {
        let Lines { statements, sections } = added;
        if statements.is_empty() && sections.is_empty() {
            return;
        }
        let (text, is_root) = (page.text, table.parent().is_none());
        let all = if is_root { table.entries().flat_map(parts).collect() } else { parts(table) };
        let first = all.iter().copied().min_by_key(|part| part.statement_start());
        match (last, first) {
            _ if statements.is_empty() => {}
            (Some(last), _) => page.insert_lines(lines::next(text, last.range().end), &statements),
            (None, None) => page.insert_lines(page.span.end, &statements),
            (None, Some(first)) if is_root => {
                page.insert(above_first_header(first), &(statements.clone() + "\n"))
            }
            (None, Some(first)) if table.style() == Style::Implied => {
                self.sections.push((top(first), format!("[{}]\n{statements}\n", place.path)));
            }
            (None, Some(_)) => page.insert_lines(lines::next(text, table.range().end), &statements),
        }
        let mut end = all.iter().map(|part| part.range().end).max().unwrap_or(0);
        // A header would take the values that follow it from the table that has the dotted keys.
        let holder =
            successors(Some(table), |it| it.parent()).find(|it| it.style() != Style::Dotted);
        if let Some(holder) = holder {
            let find = || last_statement(holder).map_or(0, |last| last.range().end);
            end = end.max(*self.value_ends.entry(holder.address()).or_insert_with(find));
        }
        let end = if is_root { page.span.end } else { lines::next(text, end) };
        let is_first =
            statements.is_empty() && text[self.top.min(end)..end].trim_ascii().is_empty();
        self.sections.push((end, sections[usize::from(is_first).min(sections.len())..].into()));
    }

    fn remove(&mut self, node: Node<'a>, takes_comments: bool, page: &mut Page<'_>) {
        let text = page.text;
        for (index, part) in parts(node).into_iter().enumerate() {
            let mut old = page.lines(span(part));
            // The part may move on its own, out of a table that has no line.
            let mut inside = successors(Some(part), |it| it.parent()).take_while(|&it| it != node);
            let keeps_comments = index == 0
                && !takes_comments
                && top(part) < old.start
                && !inside.any(|it| self.departures.takes_comments(it.into()));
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
            page.delete(old);
        }
    }
}

/// Whether the comments above the first line of `old` come with `new`, which is written anew.
fn rewrites_comments<'a>(old: Item<'a>, new: View<'_, 'a>) -> bool {
    let first = written(old).entries().next();
    let is_first = |entry: View<'_, 'a>| entry.entry_origin().and_then(Item::as_tree_node) == first;
    written(old).style() == Style::Section || new.children().any(is_first)
}

/// Whether the new value of an entry can be written as the old one is.
fn keeps_form(stay: Stay<'_, Item<'_>>) -> bool {
    let Some(new) = stay.changed.map(Entry::view) else { return true };
    match written(stay.old).style() {
        Style::Section => new.kind() == Kind::Object,
        Style::Sections => new.kind() == Kind::Array && takes_headers(new),
        Style::Implied | Style::Dotted => new.kind() == Kind::Object && !new.is_empty(),
        _ => true,
    }
}
