//! Which anchors an alias may name, and what aliases and merge keys allow an edit.
//! The edit goes through the text in order, so what is known here lies before the place it has reached.

use foldhash::{HashMap, HashSet};
use obj_edit::{PlanStep, satisfies};
use obj_path::view::NodeView;
use obj_support::stack;
use obj_text::Item;
use obj_tree::{Fault, FaultKind, Node, Style};
use obj_util::internal::same_meaning;

use super::is_edited_in_place;
use crate::splicing::{Entry, View, steps_of, tree_node};
use crate::writing::tree_node_in;
use crate::yaml::NOTATION;

pub(super) struct Anchors<'v, 'a> {
    root: Node<'a>,
    /// The offset in the document's own text that the edit has reached.
    at: usize,
    /// The id of the node that it is in. A container and its last entry may end at one offset.
    inside: usize,
    /// How many copies of other text are being edited, one in the other.
    copies: usize,
    /// The addresses of the document's anchors and aliases whose text is removed or replaced.
    gone: HashSet<usize>,
    /// The anchors in new text, by the addresses of their origins: each name, and where it is put.
    brought: HashMap<usize, (String, usize)>,
    /// The names in use, each with the last number that was put behind it.
    taken: Option<HashMap<String, usize>>,
    /// What each of the document's nodes that has changed becomes; `None` if it loses its key.
    becomes: HashMap<usize, Option<View<'v, 'a>>>,
}

fn name_of(node: Node<'_>) -> Option<&str> {
    node.anchor().map(|anchor| &node.text()[anchor.start + 1..anchor.end])
}

pub(super) fn yaml_origin<'a>(value: View<'_, 'a>) -> Option<Node<'a>> {
    tree_node_in(NOTATION, value.origin()?)
}

impl<'v, 'a: 'v> Anchors<'v, 'a> {
    pub(super) fn new(root: Node<'a>, new: View<'v, 'a>) -> Self {
        let (gone, brought, taken, becomes) = Default::default();
        let mut anchors =
            Anchors { root, at: 0, inside: 0, copies: 0, gone, brought, taken, becomes };
        if root.tree().has_anchors() {
            anchors.note_change(root, new);
        }
        anchors
    }

    fn note_change(&mut self, old: Node<'a>, new: View<'v, 'a>) {
        let Some(container) = new.container().filter(|_| is_edited_in_place(old, new)) else {
            if yaml_origin(new) != Some(old) || new.kept().is_none() {
                self.note_gone(old.descendants().skip(1));
            }
            return;
        };
        let is_own = |item: Item<'_>| item.as_tree_node().and_then(Node::parent) == Some(old);
        for step in steps_of(container) {
            match step {
                PlanStep::Remove(gone) if is_own(gone) => {
                    self.note_gone(tree_node(gone).descendants())
                }
                PlanStep::Keep(stay) if is_own(stay.old) => {
                    if let Some(entry) = stay.changed {
                        stack::level(|| self.note_change(tree_node(stay.old), entry.view()));
                    }
                }
                _ => {}
            }
        }
    }

    fn note_gone(&mut self, nodes: impl Iterator<Item = Node<'a>>) {
        let linked = nodes.filter(|node| node.anchor().is_some() || node.style() == Style::Alias);
        self.gone.extend(linked.map(Node::address));
    }

    pub(super) fn enter_copy(&mut self) {
        self.copies += 1;
    }

    pub(super) fn leave_copy(&mut self) {
        self.copies -= 1;
    }

    pub(super) fn is_in_copy(&self) -> bool {
        self.copies > 0
    }

    /// The edit has come to `old`, and makes it `new`.
    pub(super) fn reach(&mut self, old: Node<'a>, new: View<'v, 'a>) {
        if !self.is_in_copy() {
            (self.at, self.inside) = (old.entry_start(), old.id());
        }
        if old.tree().has_anchors()
            && (!self.is_in_copy() || self.brought.contains_key(&old.address()))
        {
            self.becomes.insert(old.address(), Some(new));
        }
    }

    /// The edit has come to the place after an entry of `container`, or to its start.
    pub(super) fn reach_after(&mut self, container: Node<'a>, entry: Option<Node<'a>>) {
        if !self.is_in_copy() {
            self.at = entry.map_or(container.range().start, |entry| entry.range().end);
            self.inside = container.id();
        }
    }

    /// The name by which an alias finds `target` from here.
    fn visible(&self, target: Node<'a>) -> Option<&str> {
        if let Some((name, _)) = self.brought.get(&target.address()) {
            return Some(name);
        }
        let stays = target.is_beside(self.root) && !self.gone.contains(&target.address());
        let end = target.range().end;
        let is_open = end > self.at || (end == self.at && self.inside >= target.id());
        name_of(target).filter(|_| stays && !is_open)
    }

    /// `value` as an alias, if it is one and its anchor is there to give it.
    pub(super) fn alias_for(&self, value: View<'v, 'a>) -> Option<String> {
        let alias = yaml_origin(value).filter(|node| node.style() == Style::Alias)?;
        let name = self.visible(alias.target()).filter(|_| value.is_untouched())?;
        Some(format!("*{name}"))
    }

    /// The anchor that `value` brings, with its `&`. An entry keeps its own, whatever its value.
    pub(super) fn name_for(&mut self, value: View<'v, 'a>) -> Option<String> {
        let entry = value.entry_origin().and_then(Item::as_tree_node);
        let own = entry.filter(|it| it.is_beside(self.root)).and_then(|it| self.name(it, value));
        own.or_else(|| self.name(yaml_origin(value)?, value))
    }

    /// The anchor that a copy of `node` gets, if that copy is `value`.
    pub(super) fn name(&mut self, node: Node<'a>, value: View<'v, 'a>) -> Option<String> {
        let name = name_of(node).filter(|_| !self.brought.contains_key(&node.address()))?;
        let name = match node.is_beside(self.root) {
            true => self.gone.contains(&node.address()).then(|| name.to_owned())?,
            // The aliases of another file stand for the value that it has there.
            false if yaml_origin(value) == Some(node) && value.is_untouched() => {
                self.free_name(name)
            }
            false => return None,
        };
        self.brought.insert(node.address(), (name.clone(), self.at));
        self.becomes.insert(node.address(), Some(value));
        Some(format!("&{name}"))
    }

    fn free_name(&mut self, wanted: &str) -> String {
        let used =
            || self.root.descendants().filter_map(name_of).map(|it| (it.into(), 1)).collect();
        let (taken, mut name) = (self.taken.get_or_insert_with(used), wanted.to_owned());
        while taken.contains_key(&name) {
            let nth = taken.entry(wanted.into()).and_modify(|nth| *nth += 1).or_default();
            name = format!("{wanted}_{nth}");
        }
        taken.insert(name.clone(), 1);
        name
    }

    fn new_value_of(&self, node: Node<'a>) -> Option<View<'v, 'a>> {
        self.becomes.get(&node.address()).copied().unwrap_or(Some(View::old(node.into())))
    }

    /// Whether an alias gets its new value from its anchor. If not, it can only be replaced whole.
    pub(super) fn follows(&mut self, alias: Node<'a>, new: View<'v, 'a>) -> Result<bool, Fault> {
        let (target, is_edited) = (alias.target(), yaml_origin(new) == Some(alias));
        let follows = self.new_value_of(target).is_some_and(|source| match is_edited {
            true => new.is_untouched() || satisfies(new, source),
            false => same_meaning(new, source),
        });
        match (follows, is_edited) {
            _ if self.is_in_copy() => Ok(false),
            (false, true) => {
                let fault = Fault::refused(alias, "it is an alias; edit its anchor");
                Err(fault.at(alias.range().start).see(anchor_start(target)))
            }
            (true, _) if is_edited || self.visible(target).is_some() => Ok(true),
            _ => {
                self.gone.insert(alias.address());
                Ok(false)
            }
        }
    }

    /// Whether a member that a `<<` brings must be written, to have the value of `new`.
    pub(super) fn needs_override(&self, old: Item<'a>, new: &'v Entry<'a>) -> bool {
        let is_changed = self.becomes.contains_key(&old.address());
        let source = self.new_value_of(tree_node(old));
        source.is_none_or(|source| !satisfies(new.view(), source)) || (new.has_pin() && !is_changed)
    }

    /// A key that a `<<` brings can be removed only where it is written.
    pub(super) fn check_removals(
        &mut self,
        container: Node<'a>,
        steps: &[PlanStep<'v, Item<'a>>],
    ) -> Result<(), Fault> {
        if !container.tree().has_anchors() && !container.hides_entries() {
            return Ok(());
        }
        let mut lost = HashMap::default();
        for step in steps {
            match *step {
                PlanStep::Remove(old)
                | PlanStep::Keep(obj_edit::KeptEntry { old, renamed: Some(_), .. }) => {
                    lost.insert(View::old(old).key(), tree_node(old));
                    if tree_node(old).parent() == Some(container) {
                        self.becomes.insert(old.address(), None);
                    }
                }
                _ => {}
            }
        }
        for step in steps.iter().filter(|_| container.hides_entries()) {
            if let PlanStep::Add(entry)
            | PlanStep::Keep(obj_edit::KeptEntry { renamed: Some(entry), .. }) = step
            {
                lost.remove(&entry.view().key());
            }
        }
        for merge in container.entries().filter(|entry| !lost.is_empty() && entry.is_merged()) {
            for member in merge.merged_members()? {
                if let Some(&old) = lost
                    .get(&View::old(member.into()).key())
                    .filter(|_| self.new_value_of(member).is_some())
                {
                    let mut fault =
                        Fault::refused(container, "`<<` would still bring it from the key");
                    fault.key = old.key().map(String::from);
                    return Err(fault.at(merge.range().start).see(member.entry_start()));
                }
            }
        }
        Ok(())
    }

    /// An anchor may go only with all its aliases.
    pub(super) fn check(&self) -> Result<(), Fault> {
        let is_gone = |node: Node<'_>| self.gone.contains(&node.address());
        let nodes = (!self.gone.is_empty()).then(|| self.root.descendants()).into_iter().flatten();
        for alias in
            nodes.filter(|&it| it.style() == Style::Alias && !is_gone(it) && is_gone(it.target()))
        {
            let cause = match self.brought.get(&alias.target().address()) {
                Some(&(_, at)) if at <= alias.range().start => continue,
                Some(_) => "cannot move this anchor so far down: it has an alias",
                None => "cannot remove this anchor: it has an alias",
            };
            let fault = Fault::new(FaultKind::Refused, cause);
            return Err(fault.at(anchor_start(alias.target())).see(alias.range().start));
        }
        Ok(())
    }
}

fn anchor_start(node: Node<'_>) -> usize {
    node.anchor().unwrap_or(node.range()).start
}
