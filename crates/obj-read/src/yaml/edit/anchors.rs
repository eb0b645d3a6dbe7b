//! Keeping anchors and their aliases together.
//!
//! The edit goes through the text in order, and an anchor comes before its aliases. So at each alias
//! it is known whether its anchor is still there, and what has become of its value.

use std::ops::Range;

use foldhash::{HashMap, HashSet};
use obj_edit::{PlanStep, satisfies};
use obj_path::view::{Kind, NodeView};
use obj_support::stack;
use obj_text::Item;
use obj_tree::{Fault, FaultKind, Node, Style};
use obj_util::internal::same_meaning;

use super::anchor_names::{AnchorNames, anchor_name, anchor_start};
use super::is_edited_in_place;
use crate::splicing::{EditBuffer, View, steps_of, tree_node};
use crate::writing::tree_node_in;
use crate::yaml::NOTATION;

pub(super) struct Anchors<'v, 'a> {
    root: Node<'a>,
    /// The offset in the document's own text that the edit has reached.
    at: usize,
    /// The id of the node that the edit is in. A container and its last entry may end at one offset.
    inside: usize,
    /// How many pieces of pasted text are being edited, one inside the other.
    paste_depth: usize,
    /// The innermost copy that the edit is in.
    copy: Option<CopyScope>,
    /// The addresses of the document's anchors and aliases whose text is removed or replaced.
    gone: HashSet<usize>,
    /// The anchors in new text, by the addresses of their origins.
    placed: HashMap<usize, PlacedAnchor>,
    names: Option<AnchorNames<'a>>,
    /// The new value of each node that has changed, by its address.
    new_values: HashMap<usize, View<'v, 'a>>,
    /// The answers of `has_changed` so far.
    known_changes: HashMap<usize, bool>,
    /// The aliases that have moved to where their anchor is not in sight, and so were written out.
    stranded: Vec<Node<'a>>,
}

struct PlacedAnchor {
    name: String,
    at: usize,
    /// How many anchors were placed before it.
    order: usize,
}

/// A value that a step has copied or assigned. An alias in it keeps its old value, unless its anchor
/// is in it too.
#[derive(Clone)]
pub(super) struct CopyScope {
    /// How many anchors were placed before it.
    placed_before: usize,
    /// The old text that it keeps.
    old_text: Range<usize>,
}

pub(super) fn yaml_origin<'a>(value: View<'_, 'a>) -> Option<Node<'a>> {
    tree_node_in(NOTATION, value.origin()?)
}

impl<'v, 'a: 'v> Anchors<'v, 'a> {
    pub(super) fn new(root: Node<'a>, new: View<'v, 'a>) -> Self {
        let mut anchors = Anchors {
            root,
            at: 0,
            inside: 0,
            paste_depth: 0,
            copy: None,
            gone: HashSet::default(),
            placed: HashMap::default(),
            names: None,
            new_values: HashMap::default(),
            known_changes: HashMap::default(),
            stranded: Vec::new(),
        };
        if root.tree().has_anchors() {
            anchors.find_gone(root, new);
        }
        anchors
    }

    /// Notes the anchors and aliases inside `old` whose text goes if it becomes `new`.
    fn find_gone(&mut self, old: Node<'a>, new: View<'v, 'a>) {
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
                PlanStep::Keep(kept) if is_own(kept.old) => {
                    if let Some(entry) = kept.changed {
                        stack::level(|| self.find_gone(tree_node(kept.old), entry.view()));
                    }
                }
                _ => {}
            }
        }
    }

    /// The text of these nodes is removed.
    pub(super) fn note_gone(&mut self, nodes: impl Iterator<Item = Node<'a>>) {
        let linked = nodes.filter(|it| it.anchor().is_some() || it.style() == Style::Alias);
        self.gone.extend(linked.map(Node::address));
    }

    pub(super) fn enter_paste(&mut self) {
        self.paste_depth += 1;
    }

    pub(super) fn leave_paste(&mut self) {
        self.paste_depth -= 1;
    }

    pub(super) fn is_in_paste(&self) -> bool {
        self.paste_depth > 0
    }

    /// Starts on `value`, which takes the place of `old_text`. Gives what [`leave`](Self::leave) needs.
    pub(super) fn enter(
        &mut self,
        value: View<'v, 'a>,
        old_text: Range<usize>,
    ) -> Option<CopyScope> {
        let outer = self.copy.clone();
        if value.is_copy() && self.root.tree().has_anchors() {
            self.copy = Some(CopyScope { placed_before: self.placed.len(), old_text });
        }
        outer
    }

    pub(super) fn leave(&mut self, outer: Option<CopyScope>) {
        self.copy = outer;
    }

    pub(super) fn is_in_copy(&self) -> bool {
        self.copy.is_some()
    }

    /// The edit has come to `old`, and makes it `new`.
    pub(super) fn reach(&mut self, old: Node<'a>, new: View<'v, 'a>) {
        if !self.is_in_paste() {
            (self.at, self.inside) = (old.entry_start(), old.id());
        }
        // A change in a pasted copy does not change the original.
        let is_original = !self.is_in_paste() || self.is_in_placed_anchor(old);
        if old.tree().has_anchors() && is_original {
            self.new_values.insert(old.address(), new);
        }
    }

    /// Whether `node` or its container has an anchor that has moved into new text.
    fn is_in_placed_anchor(&self, node: Node<'a>) -> bool {
        [Some(node), node.parent()]
            .into_iter()
            .flatten()
            .any(|it| self.placed.contains_key(&it.address()))
    }

    /// The edit has come to the place after an entry of `container`, or to its start.
    pub(super) fn reach_after(&mut self, container: Node<'a>, entry: Option<Node<'a>>) {
        if !self.is_in_paste() {
            self.at = entry.map_or(container.range().start, |entry| entry.range().end);
            self.inside = container.id();
        }
    }

    fn names(&mut self) -> &mut AnchorNames<'a> {
        let stays = |node: Node<'a>| !self.gone.contains(&node.address());
        self.names.get_or_insert_with(|| AnchorNames::new(self.root, stays))
    }

    /// The anchor that `value` brings, with its `&`. An entry keeps its own, whatever its value.
    pub(super) fn anchor_for(&mut self, value: View<'v, 'a>) -> Option<String> {
        let entry = value.entry_origin().and_then(Item::as_tree_node);
        let own = entry.filter(|it| it.is_beside(self.root)).and_then(|it| self.place(it, value));
        own.or_else(|| self.place(yaml_origin(value)?, value))
    }

    /// The anchor for new text that is made from `node` and has this `value`. A copy gets none.
    pub(super) fn place(&mut self, node: Node<'a>, value: View<'v, 'a>) -> Option<String> {
        let name = anchor_name(node).filter(|_| !self.placed.contains_key(&node.address()))?;
        let (is_own, at) = (node.is_beside(self.root), self.at);
        let brings_anchor = match is_own {
            true => self.gone.contains(&node.address()),
            // The aliases of another file stand for the value that the anchor has there.
            false => yaml_origin(value) == Some(node) && value.is_untouched(),
        };
        brings_anchor.then_some(())?;
        let names = self.names();
        let keeps_name = is_own && names.can_keep(node, name, at);
        let name = if keeps_name { name.to_owned() } else { names.take_free(name) };
        names.place(&name, node, at);
        let (anchor, order) = (format!("&{name}"), self.placed.len());
        self.placed.insert(node.address(), PlacedAnchor { name, at, order });
        self.new_values.insert(node.address(), value);
        Some(anchor)
    }

    /// The name of the anchor of `target`, if all its text is above the place that the edit has reached.
    fn name_above(&self, target: Node<'a>) -> Option<String> {
        if let Some(placed) = self.placed.get(&target.address()) {
            return Some(placed.name.clone());
        }
        let stays = target.is_beside(self.root) && !self.gone.contains(&target.address());
        let end = target.range().end;
        let is_open = end > self.at || (end == self.at && self.inside >= target.id());
        anchor_name(target).filter(|_| stays && !is_open).map(String::from)
    }

    pub(super) fn new_value_of(&self, node: Node<'a>) -> View<'v, 'a> {
        self.new_values.get(&node.address()).copied().unwrap_or(View::old(node.into()))
    }

    /// Whether the anchored `node` gets another value, be it only through an alias inside it.
    fn has_changed(&mut self, node: Node<'a>) -> bool {
        if let Some(&known) = self.known_changes.get(&node.address()) {
            return known;
        }
        let new = self.new_values.get(&node.address());
        let mut aliases = node.descendants().filter(|it| it.style() == Style::Alias);
        let has_changed = new.is_some_and(|&new| !same_meaning(new, node))
            || aliases.any(|alias| stack::level(|| self.has_changed(alias.target())));
        self.known_changes.insert(node.address(), has_changed);
        has_changed
    }

    /// Whether an alias to `target` stands in a copy that the anchor is not in.
    fn is_outside_copy(&self, target: Node<'a>) -> bool {
        self.copy.as_ref().is_some_and(|copy| match self.placed.get(&target.address()) {
            Some(placed) => placed.order < copy.placed_before,
            None => !copy.old_text.contains(&anchor_start(target)),
        })
    }

    /// Whether `alias` would give all that is asked of `value`, once its anchor has its new value.
    pub(super) fn gives(&mut self, alias: Node<'a>, value: View<'v, 'a>) -> bool {
        let target = alias.target();
        if yaml_origin(value) != Some(alias) {
            same_meaning(value, self.new_value_of(target))
        } else if !value.is_untouched() {
            satisfies(value, self.new_value_of(target))
        } else {
            !(value.is_assigned() || self.is_outside_copy(target)) || !self.has_changed(target)
        }
    }

    /// New text for `value` as an alias, if it was one and its anchor still gives it.
    pub(super) fn alias_for(&mut self, value: View<'v, 'a>) -> Result<Option<String>, Fault> {
        let entry = value.entry_origin().and_then(|it| tree_node_in(NOTATION, it));
        let mut origins = [yaml_origin(value), entry].into_iter().flatten();
        let Some(alias) = origins.find(|node| node.style() == Style::Alias) else {
            return Ok(None);
        };
        if alias.is_unresolved_alias() {
            return self.resolve(alias, value).map(Some);
        }
        let (target, at) = (alias.target(), self.at);
        let Some(name) = self.name_above(target) else {
            let is_imported = yaml_origin(value).is_some_and(|it| !it.is_beside(alias));
            let is_same =
                yaml_origin(value) == Some(alias) || (!is_imported && same_meaning(value, alias));
            self.stranded
                .extend((is_same && self.gone.contains(&alias.address())).then_some(alias));
            return Ok(None);
        };
        let is_right =
            self.names().lookup(&name, at) == Some(target.address()) && self.gives(alias, value);
        Ok(is_right.then(|| format!("*{name}")))
    }

    /// The text of an alias in a verbatim value, if the document has its anchor.
    fn resolve(&mut self, alias: Node<'a>, value: View<'v, 'a>) -> Result<String, Fault> {
        let (name, at) = (&alias.written()[1..], self.at);
        if self.names().lookup(name, at).is_some() {
            return Ok(alias.written().into());
        }
        let cause = format!("the document has no anchor `&{name}` above this place");
        Err(Fault::refused(value, cause).at(at))
    }

    /// Whether the text of `alias` can stay if it becomes `new`. If not, it can only be replaced whole.
    pub(super) fn can_stay(&mut self, alias: Node<'a>, new: View<'v, 'a>) -> Result<bool, Fault> {
        if self.is_in_paste() {
            return Ok(false);
        }
        let is_edited_inside = yaml_origin(new) == Some(alias) && !new.is_untouched();
        let is_given = self.gives(alias, new);
        if is_edited_inside && !is_given {
            return Err(change_inside_alias(alias));
        }
        let can_stay = is_given && (is_edited_inside || self.name_above(alias.target()).is_some());
        if !can_stay {
            self.gone.insert(alias.address());
        }
        Ok(can_stay)
    }

    /// Checks that each alias is still below its anchor, and gives it that anchor's new name.
    pub(super) fn finish(&self, buffer: &mut EditBuffer<'_>) -> Result<(), Fault> {
        let is_gone = |node: Node<'_>| self.gone.contains(&node.address());
        let refuse = |cause, at, see| Err(Fault::new(FaultKind::Refused, cause).at(at).see(see));
        for alias in &self.stranded {
            let target = alias.target();
            if !is_gone(target) || self.placed.contains_key(&target.address()) {
                let cause = "cannot move this alias above its anchor";
                return refuse(cause, alias.range().start, anchor_start(target));
            }
        }
        let nodes = (!self.gone.is_empty()).then(|| self.root.descendants()).into_iter().flatten();
        for alias in
            nodes.filter(|&it| it.style() == Style::Alias && !is_gone(it) && is_gone(it.target()))
        {
            let cause = match self.placed.get(&alias.target().address()) {
                Some(placed) if placed.at <= alias.range().start => {
                    buffer.replace(alias.range(), &format!("*{}", placed.name));
                    continue;
                }
                Some(_) => "cannot move this anchor so far down: it has an alias",
                None => "cannot remove this anchor: it has an alias",
            };
            return refuse(cause, anchor_start(alias.target()), alias.range().start);
        }
        Ok(())
    }
}

fn change_inside_alias(alias: Node<'_>) -> Fault {
    let cause = match alias.kind() {
        Kind::Object => format!(
            "it is an alias; to change only this place, first write `<<: {}` here with set --verbatim; \
             or edit its anchor",
            alias.written()
        ),
        _ => "it is an alias; edit its anchor".into(),
    };
    Fault::refused(alias, cause).at(alias.range().start).see(anchor_start(alias.target()))
}
