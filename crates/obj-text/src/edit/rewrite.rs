//! Bringing text in line with a `Value`.

use std::collections::HashSet;

use obj_path::json::member;
use obj_path::limits::MAX_DEPTH;
use serde_json::Value;

use super::editor::{Editor, too_deep};
use super::entries::{EntryEdits, NewEntry};
use crate::children::{Child, Duplicates, InText};
use crate::{Document, Edited, Error, Node};

impl Document<'_> {
    /// Changes the text only where it differs from `target`, so that any edit of a `Value` can be
    /// saved with its comments and layout. Keys keep their place, and new ones go last; arrays
    /// are compared by position, apart from the elements that both end with.
    ///
    /// ```
    /// let doc = obj_text::Document::parse("{\"retries\": 3, /* seconds */ \"wait\": 1.50}")?;
    /// let mut value = doc.root().to_value()?;
    /// value["retries"] = 5.into();
    /// assert_eq!(doc.rewrite(&value)?.to_string(), "{\"retries\": 5, /* seconds */ \"wait\": 1.50}");
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `target` is nested too deep, or a key in the text holds half a surrogate pair.
    pub fn rewrite(&self, target: &Value) -> Result<Edited<'_>, Error> {
        check_value_depth(target, self.root())?;
        let mut editor = Editor::new(self);
        rewrite(&mut editor, Child::alone(self.root()), target)?;
        Ok(editor.finish())
    }
}

/// Refuses, without recursion, a value that no reader would take.
fn check_value_depth(value: &Value, place: Node<'_>) -> Result<(), Error> {
    let is_container = |value: &&Value| value.is_array() || value.is_object();
    let mut pending: Vec<_> =
        Some(value).filter(is_container).map(|value| (value, 1)).into_iter().collect();
    while let Some((container, depth)) = pending.pop() {
        if depth > MAX_DEPTH {
            return Err(too_deep(place));
        }
        let members = container.as_object().into_iter().flat_map(|map| map.values());
        let children = container.as_array().into_iter().flatten().chain(members);
        pending.extend(children.filter(is_container).map(|child| (child, depth + 1)));
    }
    Ok(())
}

fn rewrite<'d>(editor: &mut Editor<'d>, entry: Child<'d>, target: &Value) -> Result<(), Error> {
    let old = entry.value;
    if !matches!((old.first_byte(), target), (b'{', Value::Object(_)) | (b'[', Value::Array(_))) {
        if !holds(old, target) {
            editor.replace(entry, &target.to_string());
        }
        return Ok(());
    }
    let (mut edits, mut entries, duplicates) =
        (EntryEdits::new(entry), InText::new(old), Duplicates::of(old));
    let (mut kept, shift) = (0, Shift::of(old, target));
    while let Some(child) = entries.next() {
        if let Some(shift) = shift.as_ref().filter(|shift| child.index >= shift.old_tail) {
            editor.insert_before(&child, shift.inserted_before(child.index));
            edits.keep(editor, child, entries.offset());
            continue;
        }
        let is_dropped = shift.as_ref().is_some_and(|shift| child.index >= shift.new_tail);
        let Some(wanted) = counterpart(&child, target)?.filter(|_| !is_dropped) else {
            edits.remove(editor, child, entries.offset());
            continue;
        };
        if !duplicates.hides(&child) {
            rewrite(editor, child, wanted)?;
            kept += 1;
        }
        edits.keep(editor, child, entries.offset());
    }
    let appended = if shift.is_none() { new_entries(old, kept, target) } else { Vec::new() };
    edits.finish(editor, entries.offset(), &appended);
    Ok(())
}

/// Where the elements start that two arrays of unequal length both end with. Leaving those alone
/// keeps their comments beside them when something before them comes or goes.
struct Shift<'v> {
    old_tail: usize,
    new_tail: usize,
    new: &'v [Value],
}

impl<'v> Shift<'v> {
    fn of(old: Node<'_>, target: &'v Value) -> Option<Self> {
        let new = target.as_array().filter(|new| new.len() != InText::new(old).count())?;
        let old: Vec<Node<'_>> = InText::new(old).map(|element| element.value).collect();
        let pairs = old.iter().rev().zip(new.iter().rev());
        let shared = pairs.take_while(|(old, new)| holds(**old, new)).count();
        (shared > 0).then(|| Shift {
            old_tail: old.len() - shared,
            new_tail: new.len() - shared,
            new,
        })
    }

    fn inserted_before(&self, index: usize) -> &'v [Value] {
        self.new.get(index..self.new_tail).filter(|_| index == self.old_tail).unwrap_or_default()
    }
}

fn holds(node: Node<'_>, value: &Value) -> bool {
    node.is_container() == (value.is_array() || value.is_object())
        && node.to_value().is_ok_and(|held| held == *value)
}

fn counterpart<'v>(child: &Child<'_>, target: &'v Value) -> Result<Option<&'v Value>, Error> {
    Ok(match target {
        Value::Object(map) => member(map, &child.name()?),
        _ => target.get(child.index),
    })
}

/// The entries of `target` that `old`, of which `kept` stay, lacks.
fn new_entries<'v>(old: Node<'_>, kept: usize, target: &'v Value) -> Vec<NewEntry<'v>> {
    match target {
        Value::Object(map) if map.len() > kept => {
            let present: HashSet<_> = InText::new(old).map(|child| child.name_bytes()).collect();
            let missing = map.iter().filter(|(key, _)| !present.contains(key.as_bytes()));
            missing.map(|(key, value)| (Some(key.as_str()), value.to_string())).collect()
        }
        Value::Array(items) => items[kept..].iter().map(|item| (None, item.to_string())).collect(),
        _ => Vec::new(),
    }
}
