//! Reads a spec from a `Value`. Mistakes are noted in the rules, for the compiler to place.

use std::mem;

use obj_path::Shape;
use obj_path::limits::MAX_DEPTH;
use serde_json::Value;

use super::{GLOB, MATCH, Word};
use crate::spec::{Mistake, Selector};
use crate::suggest::did_you_mean;
use crate::{ErrorKind, Spec, tree};

const WORDS: [&str; 10] = [
    "$rename", "$remove", "$ensure", "$default", "$value", "$root", "$data", "$mirror", MATCH, GLOB,
];

pub(crate) fn from_value(json: &Value) -> Spec {
    let mut spec = Spec::new();
    read_rule(&mut spec, json, 1);
    spec
}

fn read_rule(rule: &mut Spec, json: &Value, level: usize) {
    let Value::Object(members) = json else { return rule.note(not_a_rule(json.into())) };
    for (key, value) in members {
        match (Word::of(key), value) {
            (Word::Name(name), _) => {
                read_child(rule, Selector::Name(name.into()), None, value, level)
            }
            (Word::Group(selector), Value::Object(group)) => {
                for (pattern, value) in group {
                    read_child(rule, selector(pattern.clone()), Some(key), value, level);
                }
            }
            (Word::Group(_), _) => rule.note(not_a_group(key, value.into())),
            (Word::Action, _) => read_action(rule, key, value),
        }
    }
}

fn read_child(
    parent: &mut Spec,
    selector: Selector,
    group: Option<&str>,
    json: &Value,
    parent_level: usize,
) {
    let level = parent_level + selector.levels();
    if level > MAX_DEPTH {
        return parent.note(Mistake::too_deep());
    }
    let mut child = Spec::new();
    read_rule(&mut child, json, level);
    child.group = group.map(Box::from);
    parent.push_child(selector, child);
}

pub(super) fn read_action(rule: &mut Spec, word: &str, argument: &Value) {
    match with_action(mem::take(rule), word, argument) {
        (changed, None) => *rule = changed,
        (unchanged, Some(mistake)) => {
            *rule = unchanged;
            rule.note(mistake);
        }
    }
}

fn with_action(rule: Spec, word: &str, argument: &Value) -> (Spec, Option<Mistake>) {
    let wants = |wanted| Some(wrong_type(Some(word), wanted, argument.into()));
    let rule = match (word, argument) {
        ("$remove", Value::Bool(true)) => rule.remove(),
        ("$remove", Value::Bool(false)) => rule.spare(),
        ("$ensure", Value::Bool(true)) => rule.ensure(),
        ("$ensure", Value::Bool(false)) => rule,
        ("$rename", Value::String(name)) => rule.rename(name),
        ("$root", Value::String(path)) => rule.root(path),
        ("$data", Value::String(path)) => rule.data(path),
        ("$mirror", Value::String(path)) => rule.mirror_at(path),
        ("$value" | "$default", _) => match tree::copy(argument, MAX_DEPTH) {
            Some(literal) if word == "$value" => rule.value(literal),
            Some(literal) => rule.default_value(literal),
            None => return (rule, Some(Mistake::too_deep())),
        },
        ("$remove" | "$ensure", _) => return (rule, wants("true or false")),
        ("$rename", _) => return (rule, wants("the new name as a string")),
        ("$root" | "$data", _) => return (rule, wants("a path as a string")),
        ("$mirror", _) => return (rule, wants(r#"a path as a string ("" is the whole spec)"#)),
        _ => return (rule, Some(unknown_action(word))),
    };
    (rule, None)
}

fn unknown_action(word: &str) -> Mistake {
    let hint = did_you_mean(word, WORDS.into_iter())
        .unwrap_or_else(|| format!("a rule knows {}.", WORDS.join(", ")));
    let message = format!("unknown action; {hint} For a data key of this name, write `${word}`");
    Mistake::new(ErrorKind::UnknownAction, Some(word), message)
}

pub(super) fn not_a_rule(found: Shape) -> Mistake {
    wrong_type(None, r#"a rule, which is an object such as {"$value": 1}"#, found)
}

pub(super) fn not_a_group(word: &str, found: Shape) -> Mistake {
    wrong_type(Some(word), "an object from patterns to rules", found)
}

fn wrong_type(word: Option<&str>, wanted: &str, found: Shape) -> Mistake {
    Mistake::new(ErrorKind::InvalidRule, word, format!("expected {wanted}, but found {found}"))
}
