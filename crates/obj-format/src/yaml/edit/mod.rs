//! Edits of YAML text, by splices over the spans of its nodes.

mod aliases;
mod block;
mod moves;
mod replace;

use foldhash::{HashMap, HashSet};
use obj_path::internal::stack;
use obj_text::Node;

pub(crate) use self::aliases::agrees_outside_aliases;
use super::layout::Style;
use super::write::{Conventions, Writer};
use super::{Tree, read, write};
use crate::edit::plan::{Change, Step};
use crate::edit::rows::Rows;
use crate::edit::splices::Splices;
use crate::error::Fault;
use crate::lines;
use crate::tree::{Entry, Id, Value};

/// Makes one change, or none, to each document, and adds `more` documents.
/// Without `block_scalars` none is written, and so no old text is moved either.
pub(crate) fn edit(
    splices: &mut Splices<'_>,
    changes: &[Option<Change<'_>>],
    more: &[Node<'_>],
    block_scalars: bool,
) -> Result<(), Fault> {
    let (text, tree) = (splices.text, read(splices.text, false)?);
    let conventions = Conventions { block_scalars, ..conventions(&tree, text) };
    let (wanted, leaving) = Default::default();
    let mut editor = Editor { text, tree: &tree, splices, conventions, wanted, leaving };
    for (&root, change) in tree.roots.iter().zip(changes) {
        if let Some(change) = change {
            if block_scalars {
                editor.note_leaving(root, change);
            }
            editor.change(root, change, Place::Root)?;
        }
    }
    editor.check_anchors()?;
    for (index, &document) in more.iter().enumerate() {
        let marker = if index + changes.len() > 0 { "---\n" } else { "" };
        splices.insert(text.len(), marker.to_owned() + &write(document)?);
    }
    Ok(())
}

struct Editor<'a, 't> {
    text: &'t str,
    tree: &'a Tree<'t>,
    splices: &'a mut Splices<'t>,
    conventions: Conventions,
    /// What each node that was changed so far becomes; `None` if it is removed.
    wanted: HashMap<Id, Option<Node<'a>>>,
    /// The removed values that may come back elsewhere, with their places.
    leaving: HashMap<Likeness<'a>, Vec<(Id, Place)>>,
}

/// How a moved value is known again: by its JSON, and a small one by its key too.
type Likeness<'a> = (Option<String>, &'a str);

/// What a node stands in. The number is the column of its key or its dash.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Root,
    Member(usize),
    Element(usize),
    Flow,
}

/// The file's indentation, from its first mapping and its first list below a key.
fn conventions(tree: &Tree<'_>, text: &str) -> Conventions {
    let (mut mapping, mut list) = (None, None);
    for item in tree.nodes.iter().filter(|item| item.layout.style == Style::Block) {
        let Value::Object(entries) = &item.value else { continue };
        for entry in entries.iter().filter(|entry| tree[entry.value].layout.style == Style::Block) {
            let child = &tree[entry.value];
            let step =
                lines::column(text, child.span.start).checked_sub(lines::column(text, entry.start));
            match child.value {
                Value::Object(_) => mapping = mapping.or(step.filter(|&step| step > 0)),
                _ => list = list.or(step),
            }
        }
    }
    let mapping_step = mapping.unwrap_or(2);
    Conventions { mapping_step, list_step: list.unwrap_or(mapping_step), ..Conventions::default() }
}

impl<'a, 't> Editor<'a, 't> {
    fn change(&mut self, id: Id, change: &Change<'a>, place: Place) -> Result<(), Fault> {
        let item = &self.tree[id];
        self.wanted.insert(id, Some(change.new));
        if let Value::Alias(target) = item.value
            && self.follows_anchor(id, target, change)?
        {
            return Ok(());
        }
        let Some(steps) = &change.steps else { return self.replace(id, change, place) };
        let needs_new_style = match item.layout.style {
            Style::Pair => steps.iter().any(|step| !matches!(step, Step::Change(..))),
            _ => place != Place::Flow && matches!(&self.text[item.span.clone()], "{}" | "[]"),
        };
        if needs_new_style {
            return self.replace(id, change, place);
        }
        let rows = stack::level(|| match item.value {
            Value::Object(_) => self.members(id, steps),
            _ => self.elements(id, steps),
        })?;
        match item.layout.style {
            Style::Block => self.edit_block(id, &rows, place),
            Style::Flow => rows.edit_list(item.span.clone(), self.splices),
            _ => {}
        }
        Ok(())
    }

    /// The place of a container's entries.
    fn inside(&self, id: Id) -> Place {
        let item = &self.tree[id];
        match item.value {
            _ if item.layout.style != Style::Block => Place::Flow,
            Value::Object(_) => Place::Member(lines::column(self.text, item.span.start)),
            _ => Place::Element(lines::column(self.text, item.span.start)),
        }
    }

    fn elements(&mut self, id: Id, steps: &[Step<'a>]) -> Result<Rows, Fault> {
        let (entries, place, mut rows) = (self.tree.entries(id), self.inside(id), Rows::default());
        let style =
            entries.first().map_or(Style::Plain, |first| self.tree[first.value].layout.style);
        for step in steps {
            if let Step::Change(index, change) = step {
                self.change(entries[*index].value, change, place)?;
            }
            match step {
                Step::Add(_, value) => rows.push_new(self.new_entry(None, *value, place, style)?),
                Step::Keep(index) | Step::Change(index, _) | Step::Remove(index, _) => {
                    self.push_row(&mut rows, &entries[*index], !matches!(step, Step::Remove(..)));
                }
            }
        }
        Ok(rows)
    }

    fn members(&mut self, id: Id, steps: &[Step<'a>]) -> Result<Rows, Fault> {
        let (tree, place) = (self.tree, self.inside(id));
        let (members, written) = (tree.entries(id), tree[id].layout.written.as_deref());
        let (mut removed, mut added) = (HashMap::default(), Vec::new());
        let own: Option<HashSet<Id>> =
            written.map(|all| all.iter().map(|entry| entry.value).collect());
        for step in steps {
            match step {
                Step::Keep(_) => {}
                Step::Add(key, value) => added.push((key.as_deref(), *value)),
                Step::Remove(index, old) => _ = removed.insert(&*members[*index].key, *old),
                Step::Change(index, change) => {
                    let Entry { key, value, .. } = &members[*index];
                    if own.as_ref().is_none_or(|own| own.contains(value)) {
                        self.change(*value, change, place)?;
                    } else if !self.becomes(*value, change.new) {
                        added.push((Some(key), change.new));
                    }
                }
            }
        }
        let mut rows = Rows::default();
        for entry in written.unwrap_or(members) {
            let is_merge = tree[entry.value].layout.is_merged;
            if is_merge {
                self.check_merged_removals(entry.value, &removed)?;
            }
            self.push_row(&mut rows, entry, is_merge || !removed.contains_key(&*entry.key));
        }
        for (key, value) in added {
            rows.push_new(self.new_entry(key, value, place, Style::Plain)?);
        }
        Ok(rows)
    }

    fn push_row(&mut self, rows: &mut Rows, entry: &Entry<'_>, stays: bool) {
        if !stays {
            self.wanted.insert(entry.value, None);
        }
        rows.push_old(entry.start..self.tree[entry.value].span.end, stays);
    }

    fn new_entry(
        &mut self,
        key: Option<&str>,
        value: Node<'a>,
        place: Place,
        style: Style,
    ) -> Result<String, Fault> {
        let mut writer = Writer::new(self.conventions);
        let style = if style.is_quoted() { style } else { Style::Plain };
        match (place, self.take_leaving(key, value, place)) {
            (Place::Member(indent) | Place::Element(indent), Some(moved)) => {
                writer.indicator(key, indent);
                writer.out.push_str(&moved);
            }
            (Place::Member(indent) | Place::Element(indent), None) => {
                writer.entry(key, value, style, indent)?
            }
            _ => writer.flow_entry(key, value, style)?,
        }
        Ok(writer.out)
    }
}
