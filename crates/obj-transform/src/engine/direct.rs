//! The short way for the commonest specs, which only remove and rename, by a few exact keys and `*`.
//!
//! All that can go wrong with one is a rename onto a key that stays. If no object has a key with a
//! target's name, the document is edited at once, rule by rule, with no plan. With a plan, three
//! removals and a rename in a record take 1.6 to 2.2 times as long, and removing a key at any
//! depth 2.3 to 2.9 times.

use obj_path::json::{member, member_mut, remove_member};
use obj_support::stack;
use serde_json::{Map, Value};

use super::commit::rename_member;
use crate::matcher::Rule;

/// Whether a simple `rule` is sure not to fail on `value`.
#[inline]
pub(super) fn is_safe(rule: Rule<'_>, value: &Value) -> bool {
    !rule[0].has_renames_inside || has_no_targets(rule, value)
}

fn has_no_targets(rule: Rule<'_>, value: &Value) -> bool {
    match (value, wildcard(rule)) {
        (Value::Object(map), None) => {
            for &child in &rule[0].children {
                let node = &rule[child];
                if node.actions.rename.as_ref().is_some_and(|new| member(map, new).is_some()) {
                    return false;
                }
                if node.has_renames_inside
                    && let Some(value) = node.name().and_then(|name| member(map, name))
                    && !has_no_targets(&rule[child..], value)
                {
                    return false;
                }
            }
            true
        }
        (Value::Object(map), Some(each)) => map.values().all(|value| has_no_targets(each, value)),
        (Value::Array(items), Some(each)) => items.iter().all(|item| has_no_targets(each, item)),
        _ => true,
    }
}

pub(super) fn edit(rule: Rule<'_>, value: &mut Value) {
    match (value, wildcard(rule)) {
        (Value::Object(map), None) => edit_members(rule, map),
        (Value::Object(map), Some(each)) => map.values_mut().for_each(|value| edit(each, value)),
        (Value::Array(items), Some(each)) => items.iter_mut().for_each(|item| edit(each, item)),
        _ => {}
    }
}

#[inline]
fn edit_members(rule: Rule<'_>, map: &mut Map<String, Value>) {
    // Removals go first: a rename needs room for one more member, and would grow a full map.
    for &child in &rule[0].children {
        if let (Some(name), Some(true)) = (rule[child].name(), rule[child].actions.remove) {
            remove_member(map, name);
        }
    }
    for &child in &rule[0].children {
        let node = &rule[child];
        if node.actions.remove != Some(true)
            && let Some(name) = node.name()
            && let Some(value) = member_mut(map, name)
        {
            if !node.children.is_empty() {
                edit(&rule[child..], value);
            }
            if let Some(new) = &node.actions.rename {
                let value = value.take();
                rename_member(map, name, new, value);
            }
        }
    }
}

#[inline]
fn wildcard(rule: Rule<'_>) -> Option<Rule<'_>> {
    rule[0].patterns.first().map(|(_, child)| &rule[*child..])
}

/// Redaction, the commonest use of a mirror. It adds nothing, so it cannot fail at any depth, and
/// takes one pass where a plan takes two.
pub(super) fn remove_everywhere(names: &[Box<str>], value: &mut Value) {
    let enter = |child: &mut Value| {
        if child.is_object() || child.is_array() {
            remove_everywhere(names, child);
        }
    };
    match value {
        Value::Object(map) => {
            for name in names {
                if member(map, name).is_some() {
                    remove_member(map, name);
                }
            }
            stack::level(|| map.values_mut().for_each(enter));
        }
        Value::Array(items) => stack::level(|| items.iter_mut().for_each(enter)),
        _ => {}
    }
}
