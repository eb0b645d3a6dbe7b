//! Edits of what stands after an `=`: scalars, arrays and inline tables.

use std::ops::Range;

use obj_path::internal::{push_quoted, stack};
use obj_text::Node;

use super::write::{self, join};
use super::{Layout, Tree, events};
use crate::edit::plan::{Change, Step};
use crate::edit::rows::Rows;
use crate::edit::splices::Splices;
use crate::error::Fault;
use crate::tree::{Id, Value};

pub(super) fn change(
    tree: &Tree<'_>,
    id: Id,
    change: &Change<'_>,
    splices: &mut Splices<'_>,
) -> Result<(), Fault> {
    let (item, mut rows) = (&tree[id], Rows::default());
    let old = &splices.text[item.span.clone()];
    let Some(steps) = change.steps.as_ref().filter(|_| old != "{}") else {
        splices.replace(item.span.clone(), spell(change.new, old, item.loss.is_some())?);
        return Ok(());
    };
    if matches!(item.value, Value::Array(_)) {
        let element = |index: &usize| tree.entries(id)[*index].value;
        let model = tree.entries(id).first().map_or("", |first| &splices.text[first.start..]);
        let model = if model.starts_with('\'') { "'" } else { "" };
        let has_dates = tree.entries(id).iter().any(|entry| tree[entry.value].loss.is_some());
        for step in steps {
            if let Step::Change(index, inner) = step {
                stack::level(|| self::change(tree, element(index), inner, splices))?;
            }
            match step {
                Step::Add(_, value) => rows.push_new(spell(*value, model, has_dates)?),
                Step::Keep(index) | Step::Change(index, _) | Step::Remove(index, _) => {
                    rows.push_old(
                        tree[element(index)].span.clone(),
                        !matches!(step, Step::Remove(..)),
                    );
                }
            }
        }
    } else {
        let mut table = Table { tree, old: Vec::new(), new: Vec::new() };
        table.change(id, steps, "", splices)?;
        table.old.sort_by_key(|(span, _)| span.start);
        table.old.into_iter().for_each(|(span, stays)| rows.push_old(span, stays));
        table.new.into_iter().for_each(|new| rows.push_new(new));
    }
    rows.edit_list(item.span.clone(), splices);
    Ok(())
}

/// The statements of an inline table, whose dotted keys may come in any order.
struct Table<'a, 't> {
    tree: &'a Tree<'t>,
    /// Each with whether it stays.
    old: Vec<(Range<usize>, bool)>,
    new: Vec<String>,
}

impl Table<'_, '_> {
    fn change(
        &mut self,
        id: Id,
        steps: &[Step<'_>],
        dotted: &str,
        splices: &mut Splices<'_>,
    ) -> Result<(), Fault> {
        let entries = self.tree.entries(id);
        for step in steps {
            match step {
                Step::Keep(index) => self.mark(entries[*index].value, true),
                Step::Remove(index, _) => self.mark(entries[*index].value, false),
                Step::Add(key, value) => {
                    self.add(&join(dotted, key.as_deref().unwrap_or_default()), *value)?
                }
                Step::Change(index, inner) => {
                    let (key, child) = (join(dotted, &entries[*index].key), entries[*index].value);
                    if self.tree[child].layout != Layout::Dotted {
                        stack::level(|| change(self.tree, child, inner, splices))?;
                        self.mark(child, true);
                    } else if let Some(steps) =
                        inner.steps.as_ref().filter(|_| !inner.new.is_empty())
                    {
                        stack::level(|| self.change(child, steps, &key, splices))?;
                    } else {
                        self.mark(child, false);
                        self.add(&key, inner.new)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn mark(&mut self, id: Id, stays: bool) {
        if let Layout::Inline { statement } = self.tree[id].layout {
            return self.old.push((statement..self.tree[id].span.end, stays));
        }
        for entry in self.tree.entries(id) {
            stack::level(|| self.mark(entry.value, stays));
        }
    }

    fn add(&mut self, key: &str, value: Node<'_>) -> Result<(), Fault> {
        let mut new = String::new();
        write::statement(&mut new, key, value).map(|()| self.new.push(new))
    }
}

/// A value, quoted as `old` is where that can hold it. With `may_be_bare`, text that is a date, an
/// infinity or NaN is written as one.
fn spell(value: Node<'_>, old: &str, may_be_bare: bool) -> Result<String, Fault> {
    let mut out = String::new();
    write::inline(&mut out, value)?;
    let Ok(text) = value.to_str() else { return Ok(out) };
    if may_be_bare
        && (events::is_not_finite(&text) || text.parse::<toml_datetime::Datetime>().is_ok())
    {
        return Ok(text.into());
    }
    let is_literal = !text.contains(|c: char| c.is_control() && c != '\n' && c != '\t');
    // A line break right after the opening quotes is not part of the string.
    let opens_line =
        text.starts_with('\n') || old.get(3..).is_some_and(|rest| rest.starts_with(['\n', '\r']));
    let gap = if opens_line { "\n" } else { "" };
    Ok(if old.starts_with("'''") && is_literal && !text.contains("'''") {
        format!("'''{gap}{text}'''")
    } else if old.starts_with('\'') && is_literal && !text.contains(['\'', '\n']) {
        format!("'{text}'")
    } else if old.starts_with("\"\"\"") && !text.contains("\"\"\"") {
        format!("\"\"\"{gap}{}\"\"\"", escape_for_lines(&text))
    } else {
        out
    })
}

fn escape_for_lines(text: &str) -> String {
    let mut out = String::new();
    for piece in text.split_inclusive(['\n', '\t', '"']) {
        let (plain, mut quoted) = (piece.trim_end_matches(['\n', '\t', '"']), String::new());
        push_quoted(&mut quoted, plain, char::is_control);
        out.extend([&quoted[1..quoted.len() - 1], &piece[plain.len()..]]);
    }
    out
}
