//! Edits of the tables that headers and dotted keys make.

use std::ops::Range;

use obj_path::internal::stack;
use obj_text::Node;

use super::moves::{self, Leaving};
use super::write::{self, join, takes_headers};
use super::{Layout, Tree, inline, read};
use crate::edit::plan::{Change, Step};
use crate::edit::splices::Splices;
use crate::error::Fault;
use crate::lines;
use crate::tree::{Id, Value};

pub(crate) fn edit(splices: &mut Splices<'_>, change: &Change<'_>) -> Result<(), Fault> {
    write::require_table(change.new)?;
    let (text, tree) = (splices.text, read(splices.text)?);
    let mut leaving = Leaving::default();
    leaving.note(&tree, tree.roots[0], change);
    let mut editor = Editor { text, tree: &tree, splices, leaving, sections: Vec::new(), top: 0 };
    editor.table(tree.roots[0], change, "", "")?;
    for (at, new) in editor.sections {
        splices.insert(at, new);
    }
    Ok(())
}

struct Editor<'a, 't> {
    text: &'t str,
    tree: &'a Tree<'t>,
    splices: &'a mut Splices<'t>,
    leaving: Leaving,
    /// New text with headers. It must follow any new value at the same place, so it is added last.
    sections: Vec<(usize, String)>,
    /// All before this is removed.
    top: usize,
}

impl Editor<'_, '_> {
    /// `path` is the table's name in a header, and `dotted` its name in a key of its section.
    fn table(
        &mut self,
        id: Id,
        change: &Change<'_>,
        path: &str,
        dotted: &str,
    ) -> Result<(), Fault> {
        let (entries, mut added) = (self.tree.entries(id), Vec::new());
        for step in change.steps.iter().flatten() {
            match step {
                Step::Keep(_) => {}
                Step::Remove(index, _) => self.remove(entries[*index].value),
                Step::Add(key, value) => added.push((key.as_deref().unwrap_or_default(), *value)),
                Step::Change(index, change) => {
                    let (key, child) = (&*entries[*index].key, entries[*index].value);
                    let (path, dotted) = (join(path, key), join(dotted, key));
                    if !stack::level(|| self.change(child, change, &path, &dotted))? {
                        self.remove(child);
                        added.push((key, change.new));
                    }
                }
            }
        }
        if added.is_empty() { Ok(()) } else { self.add(id, &added, path, dotted) }
    }

    /// Says whether the node could be changed where it stands.
    fn change(
        &mut self,
        id: Id,
        change: &Change<'_>,
        path: &str,
        dotted: &str,
    ) -> Result<bool, Fault> {
        match self.tree[id].layout {
            Layout::Inline { .. } => inline::change(self.tree, id, change, self.splices)?,
            _ if change.steps.is_none() => return Ok(false),
            Layout::Section => self.table(id, change, path, "")?,
            _ if change.new.is_empty() => return Ok(false),
            Layout::Implied => self.table(id, change, path, "")?,
            Layout::Dotted => self.table(id, change, path, dotted)?,
            Layout::Sections if takes_headers(change.new) => self.array(id, change, path)?,
            Layout::Sections => return Ok(false),
        }
        Ok(true)
    }

    fn array(&mut self, id: Id, change: &Change<'_>, path: &str) -> Result<(), Fault> {
        let entries = self.tree.entries(id);
        let (mut last_kept, mut after) = (None, None);
        for step in change.steps.iter().flatten() {
            match step {
                Step::Remove(index, _) => self.remove(entries[*index].value),
                Step::Keep(index) => (last_kept, after) = (Some(entries[*index].value), None),
                Step::Change(index, change) => {
                    (last_kept, after) = (Some(entries[*index].value), None);
                    self.table(entries[*index].value, change, path, "")?;
                }
                Step::Add(_, value) => {
                    let mut new = String::new();
                    write::element(&mut new, path, *value)?;
                    match last_kept {
                        Some(kept) => {
                            let at = *after.get_or_insert_with(|| self.extent(kept).end);
                            self.sections.push((at, new));
                        }
                        None => self.add_above(entries[0].start, &new[1..]),
                    }
                }
            }
        }
        Ok(())
    }

    fn add(
        &mut self,
        id: Id,
        added: &[(&str, Node<'_>)],
        path: &str,
        dotted: &str,
    ) -> Result<(), Fault> {
        let (text, table, is_root) = (self.text, &self.tree[id], id == self.tree.roots[0]);
        let is_inline_table = |id: Id| {
            matches!(
                (&self.tree[id].value, self.tree[id].layout),
                (Value::Object(_), Layout::Inline { .. })
            )
        };
        let stays_inline = table.layout == Layout::Dotted
            || (!is_root && self.tree.entries(id).iter().any(|entry| is_inline_table(entry.value)));
        let last = self.last_statement(id).unwrap_or(table.span.clone());
        let margin = lines::margin(text, last.start).unwrap_or_default();
        let (mut values, mut sections) = (String::new(), String::new());
        for &(key, value) in added {
            let moved = self.leaving.take(key, value);
            let written = moved.and_then(|old| moves::written(text, self.tree, old));
            if let (Some(old), None) = (moved, written) {
                let mut parts = Vec::new();
                let whole = |part: Range<usize>| &text[part.start..lines::end(text, part.end)];
                self.each_part(old, false, &mut |part, _| parts.push(whole(part)));
                moves::refuse_to_drop_comments(&parts, value)?;
            }
            if takes_headers(value) && !stays_inline && written.is_none() {
                write::sections(&mut sections, &join(path, key), value)?;
            } else {
                values.push_str(if last.is_empty() { "" } else { margin });
                match written.map(|old| old.replace("\r\n", "\n")) {
                    Some(old) => values.extend([&join(dotted, key), " = ", &old]),
                    None => write::statement(&mut values, &join(dotted, key), value)?,
                }
                values.push('\n');
            }
        }
        let is_first = text.is_empty() && values.is_empty();
        let end = if is_root { text.len() } else { self.extent(id).end };
        self.sections.push((end, sections.split_off(usize::from(is_first))));
        match self.tree.entries(id).first() {
            _ if values.is_empty() => {}
            _ if !last.is_empty() => self.splices.insert(lines::next(text, last.end), values),
            Some(first) if is_root => self.splices.insert(self.above(first.start), values + "\n"),
            Some(_) => self.add_above(self.extent(id).start, &format!("[{path}]\n{values}")),
            None => self.splices.insert(text.len(), values),
        }
        Ok(())
    }

    fn add_above(&mut self, header: usize, section: &str) {
        self.sections.push((self.above(header), format!("{section}\n")));
    }

    /// The place above a header and its comments. Those that open the file stay on top.
    fn above(&self, header: usize) -> usize {
        let line = lines::start(self.text, header);
        Some(lines::above_comments(self.text, line, 0)).filter(|&at| at > 0).unwrap_or(line)
    }

    /// The last `key = value` that the table's own section has for it.
    fn last_statement(&self, id: Id) -> Option<Range<usize>> {
        let statements = self.tree.entries(id).iter().filter_map(|entry| {
            let child = &self.tree[entry.value];
            match child.layout {
                Layout::Inline { statement } => Some(statement..child.span.end),
                Layout::Dotted => stack::level(|| self.last_statement(entry.value)),
                _ => None,
            }
        });
        statements.max_by_key(|statement| statement.end)
    }

    /// The lines from a table's first to its last, with those of the tables in it.
    fn extent(&self, id: Id) -> Range<usize> {
        let mut extent = self.tree[id].span.clone();
        self.each_part(id, false, &mut |part, _| {
            extent = extent.start.min(part.start)..extent.end.max(part.end);
        });
        lines::start(self.text, extent.start)..lines::next(self.text, extent.end)
    }

    fn remove(&mut self, id: Id) {
        let (text, mut parts) = (self.text, Vec::new());
        self.each_part(id, false, &mut |part, is_section| parts.push((part, is_section)));
        for (part, is_section) in parts {
            let mut old = lines::start(text, part.start)..lines::next(text, part.end);
            // A section takes along the blank lines that set it apart.
            let previous_end = text[..old.start].trim_ascii_end().len();
            if is_section && previous_end <= self.top {
                old.end = lines::start(text, text.len() - text[old.end..].trim_ascii_start().len());
                self.top = old.end;
            } else if is_section {
                old.start = lines::next(text, previous_end);
            }
            self.splices.delete(old);
        }
    }

    /// Visits each section of a node, and each `key = value` outside those, and says which it is.
    fn each_part(&self, id: Id, in_section: bool, visit: &mut impl FnMut(Range<usize>, bool)) {
        let item = &self.tree[id];
        match item.layout {
            Layout::Inline { .. } if in_section => return,
            Layout::Inline { statement } => return visit(statement..item.span.end, false),
            Layout::Section => visit(item.span.clone(), true),
            _ => {}
        }
        let in_section = in_section || item.layout == Layout::Section;
        for entry in self.tree.entries(id) {
            stack::level(|| self.each_part(entry.value, in_section, visit));
        }
    }
}
