//! What can be said of a rule's children before any key is seen.

use std::sync::Arc;

use obj_path::Segment;

use super::{Actions, Lengths, Node, Pattern};
use crate::spec::Selector;

/// Fills in each rule's facts about the children written in it. Mirrors must be linked.
pub(super) fn own_children(nodes: &mut [Node]) {
    for index in 1..nodes.len() {
        let (before, rest) = nodes.split_at_mut(index);
        if let Some((selector, parent)) = &rest[0].origin {
            account_for(&mut before[*parent], selector, &rest[0], index - parent);
        }
    }
    for index in (1..nodes.len()).rev() {
        let Node { origin, actions, has_renames_inside, .. } = &nodes[index];
        if let (&Some((_, parent)), true) =
            (origin, *has_renames_inside || actions.rename.is_some())
        {
            nodes[parent].has_renames_inside = true;
        }
    }
}

fn account_for(parent: &mut Node, selector: &Selector, child: &Node, distance: usize) {
    let (summary, actions) = (&mut parent.summary, &child.actions);
    if let Selector::Name(name) = selector {
        summary.keys.insert(name.len());
        summary.singles_out_elements |= Segment::Key(name).index_in(0).is_some();
        if actions.may_add() {
            summary.names_add = true;
            parent.adders.push(distance);
        }
    } else {
        summary.has_patterns = true;
        summary.patterns_add |= actions.may_add();
        if !selector.is_any() || actions.rename.is_some() || actions.has_handler() {
            summary.keys = Lengths::ALL;
            summary.singles_out_elements = true;
            summary.patterns_select = true;
        }
    }
    if let Some(target) = &actions.rename {
        summary.targets.insert(target.len());
        parent.targets.claim(Arc::clone(target), ());
    }
}

/// Whether no rule depends on another, or does more than remove and rename members of objects.
pub(super) fn is_simple(nodes: &[Node]) -> bool {
    (0..nodes.len()).all(|index| {
        let node = &nodes[index];
        matches!(node.actions, Actions { source: None, ensure: false, default: None, .. })
            && node.mirror.is_none()
            && !node.summary.singles_out_elements
            && has_simple_children(&nodes[index..])
    })
}

fn has_simple_children(rule: &[Node]) -> bool {
    // Each rule costs a lookup and may shift the members; a plan goes through them only once.
    const MAX_CHILDREN: usize = 12;
    let Node { children, patterns, names, targets, .. } = &rule[0];
    match patterns[..] {
        [] if children.len() <= MAX_CHILDREN => {
            let new_names = || children.iter().filter_map(|&c| rule[c].actions.rename.as_deref());
            new_names().count() == targets.len() && !new_names().any(|new| names.contains(new))
        }
        [(Pattern::Any, child)] => children.len() == 1 && rule[child].actions.remove != Some(true),
        _ => false,
    }
}

/// The names that the spec removes, if all that it does is to remove a few names at every depth.
pub(super) fn removed_everywhere(nodes: &[Node]) -> Option<Vec<Box<str>>> {
    const MAX_NAMES: usize = 12;
    let (top, rules) = nodes.split_first()?;
    let [(Pattern::Any, any)] = top.patterns[..] else { return None };
    let does_only = |node: &Node, remove| {
        matches!(
            node.written,
            Actions { source: None, rename: None, ensure: false, default: None, .. }
        ) && node.written.remove == remove
            && node.children.is_empty()
    };
    let mirrors_top = nodes[any].mirror.as_ref().is_some_and(|path| path.is_empty());
    let is_plain = mirrors_top && does_only(&nodes[any], None) && !top.summary.singles_out_elements;
    if !is_plain || !(2..=MAX_NAMES + 1).contains(&rules.len()) {
        return None;
    }
    let removed = |node: &Node| {
        node.name().filter(|_| does_only(node, Some(true)) && node.mirror.is_none()).map(Box::from)
    };
    top.children
        .iter()
        .filter(|&&child| child != any)
        .map(|&child| removed(&nodes[child]))
        .collect()
}
