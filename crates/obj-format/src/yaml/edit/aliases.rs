//! What aliases and merge keys allow an edit, and what they make of it.

use foldhash::{HashMap, HashSet};
use obj_path::internal::stack;
use obj_path::view::{Content, NodeView};
use obj_text::Node;
use obj_util::same_value;

use super::Editor;
use crate::edit::plan::Change;
use crate::error::Fault;
use crate::tree::{Id, Value};
use crate::yaml::{Tree, merge, read};
use crate::{ErrorKind, lines};

impl Editor<'_, '_> {
    /// Whether this edit has already made the node `id` into `value`.
    pub(super) fn becomes(&self, id: Id, value: Node<'_>) -> bool {
        self.wanted.get(&id).copied().flatten().is_some_and(|wanted| same_value(wanted, value))
    }

    /// Whether an alias gets its new value from its anchor. If not, it can only be replaced whole.
    pub(super) fn follows_anchor(
        &self,
        alias: Id,
        target: Id,
        change: &Change<'_>,
    ) -> Result<bool, Fault> {
        let follows = self.becomes(target, change.new);
        if !follows && change.steps.is_some() {
            let fault = Fault::refused(change.old, "it is an alias; edit its anchor");
            return Err(fault.at(self.tree[alias].span.start).see(self.anchor(target)));
        }
        Ok(follows)
    }

    fn anchor(&self, id: Id) -> usize {
        self.tree[id].layout.anchor.unwrap_or(self.tree[id].span.start)
    }

    /// A key that a `<<` brings can be removed only where it is written.
    pub(super) fn check_merged_removals(
        &self,
        merged: Id,
        removed: &HashMap<&str, Node<'_>>,
    ) -> Result<(), Fault> {
        for member in merge::merged(self.tree, merged)? {
            if let Some(&old) = removed.get(&*member.key)
                && !matches!(self.wanted.get(&member.value), Some(None))
            {
                let fault = Fault::refused(old, "`<<` would still bring it from the key");
                return Err(fault.at(self.tree[merged].span.start).see(member.start));
            }
        }
        Ok(())
    }

    /// An anchor may go only with all its aliases.
    pub(super) fn check_anchors(&self) -> Result<(), Fault> {
        let is_gone = self.splices.coverage();
        for item in &self.tree.nodes {
            if let Value::Alias(target) = item.value
                && is_gone(self.anchor(target))
                && !is_gone(item.span.start)
            {
                let fault =
                    Fault::new(ErrorKind::Refused, "cannot remove this anchor: it has an alias");
                return Err(fault.at(self.anchor(target)).see(item.span.start));
            }
        }
        Ok(())
    }
}

/// Whether `found`, the documents of `text`, are as `wanted` wherever they are written out.
/// Elsewhere they follow their anchors.
pub(crate) fn agrees_outside_aliases(text: &str, found: &[Node<'_>], wanted: &[Node<'_>]) -> bool {
    read(&lines::with_line_feeds(text), false).is_ok_and(|tree| {
        let mut documents = tree.roots.iter().zip(found).zip(wanted);
        documents.all(|((&root, &found), &wanted)| agrees(&tree, root, found, wanted))
    })
}

fn agrees(tree: &Tree<'_>, id: Id, found: Node<'_>, wanted: Node<'_>) -> bool {
    let entries = tree.entries(id);
    stack::level(|| match (found.content(), wanted.content()) {
        _ if matches!(tree[id].value, Value::Alias(_)) => true,
        (Content::Array(found), Content::Array(elements)) => {
            let mut all = entries.iter().zip(found).zip(elements);
            wanted.len() == entries.len()
                && all.all(|((entry, found), wanted)| agrees(tree, entry.value, found, wanted))
        }
        (Content::Object(found), Content::Object(members)) => {
            let written = tree[id].layout.written.as_deref().unwrap_or(entries);
            let own: HashSet<Id> = written.iter().map(|entry| entry.value).collect();
            let mut wanted: HashMap<_, _> = members.collect();
            let mut all = entries.iter().zip(found).filter(|(entry, _)| own.contains(&entry.value));
            all.all(|(entry, (key, found))| {
                wanted.remove(&key).is_some_and(|wanted| agrees(tree, entry.value, found, wanted))
            }) && (wanted.is_empty() || own.iter().any(|&value| tree[value].layout.is_merged))
        }
        _ => same_value(found, wanted),
    })
}
