//! A value that is removed here and added there keeps its comments, or is refused.

use foldhash::HashMap;
use obj_path::internal::stack;
use obj_text::Node;

use super::{Layout, Tree};
use crate::edit::plan::{Change, Step};
use crate::error::Fault;
use crate::lines;
use crate::tree::Id;

/// The removed members, by their key and their JSON.
#[derive(Default)]
pub(super) struct Leaving(HashMap<(String, String), Id>);

impl Leaving {
    pub(super) fn note(&mut self, tree: &Tree<'_>, id: Id, change: &Change<'_>) {
        let entries = tree.entries(id);
        for step in change.steps.iter().flatten() {
            match step {
                Step::Change(at, change) => {
                    stack::level(|| self.note(tree, entries[*at].value, change));
                }
                // The line of an inline value belongs to its key.
                Step::Remove(at, old) if !matches!(tree[id].layout, Layout::Inline { .. }) => {
                    self.0.insert(likeness(&entries[*at].key, *old), entries[*at].value);
                }
                _ => {}
            }
        }
    }

    /// The removed node that comes back as this member.
    pub(super) fn take(&mut self, key: &str, value: Node<'_>) -> Option<Id> {
        self.0.remove(&likeness(key, value))
    }
}

/// Two keys with the same small value are no sign of a move.
fn likeness(key: &str, value: Node<'_>) -> (String, String) {
    (if value.is_empty() { key } else { "" }.into(), value.as_json().into())
}

/// All after the `=` of a node that stands on lines of its own, with its last line's comment.
pub(super) fn written<'t>(text: &'t str, tree: &Tree<'_>, id: Id) -> Option<&'t str> {
    let span = &tree[id].span;
    let is_statement = matches!(tree[id].layout, Layout::Inline { .. });
    is_statement.then(|| &text[span.start..lines::end(text, span.end)])
}

/// A table is written afresh, so `old`, the lines that it had, must have no `#` but those of its data.
pub(super) fn refuse_to_drop_comments(old: &[&str], value: Node<'_>) -> Result<(), Fault> {
    let count = |text: &str| text.matches('#').count();
    if old.iter().map(|part| count(part)).sum::<usize>() > count(value.as_json()) {
        return Err(Fault::refused(value, "the table that moves here would lose its comments"));
    }
    Ok(())
}
