//! Reads the rules in a spec's JSON. Mistakes are noted in the rules, for the compiler to place.

use std::mem;

use obj_support::{did_you_mean, stack};

use super::Json;
use crate::spec::{Mistake, Selector, Source};
use crate::words::{GLOB, MATCH, Word};
use crate::{Error, ErrorKind, Spec, Transform};

const WORDS: [&str; 10] = [
    "$rename", "$remove", "$ensure", "$default", "$value", "$root", "$data", "$mirror", MATCH, GLOB,
];

impl Json {
    pub(crate) fn compile(self) -> Result<Transform, Error> {
        // Room for all at once, since dropping the JSON and the rules recurses too.
        stack::levels(self.depth(), move || read_rule(&{ self }).build())
    }
}

fn read_rule(json: &Json) -> Spec {
    let mut rule = Spec::new();
    let Json::Object(members) = json else {
        rule.note(wrong_type(None, r#"a rule, which is an object such as {"$value": 1}"#, json));
        return rule;
    };
    for (key, value) in members {
        match (Word::of(key), value) {
            (Word::Name(name), _) => rule.push_child(Selector::Name(name.into()), read_rule(value)),
            (Word::Group(selector), Json::Object(group)) => {
                for (pattern, value) in group {
                    let mut child = read_rule(value);
                    child.group = Some(key.as_str().into());
                    rule.push_child(selector(pattern.clone()), child);
                }
            }
            (Word::Group(_), _) => {
                rule.note(wrong_type(Some(key), "an object from patterns to rules", value));
            }
            (Word::Action, _) => {
                read_action(&mut rule, key, value).unwrap_or_else(|mistake| rule.note(mistake));
            }
        }
    }
    rule
}

fn read_action(rule: &mut Spec, word: &str, argument: &Json) -> Result<(), Mistake> {
    let wants = |wanted| Err(wrong_type(Some(word), wanted, argument));
    match (word, argument) {
        ("$remove", Json::Bool(remove)) => rule.remove = Some(*remove),
        ("$ensure", Json::Bool(ensure)) => rule.ensure |= ensure,
        ("$rename", Json::String(name)) => rule.rename = Some(name.clone()),
        ("$root", Json::String(path)) => *rule = mem::take(rule).root(path),
        ("$data", Json::String(path)) => *rule = mem::take(rule).data(path),
        ("$mirror", Json::String(path)) => *rule = mem::take(rule).mirror_at(path),
        ("$default", _) => rule.default = Some(Box::new(argument.to_literal()?)),
        ("$value", _) => {
            let source = Source::Value(argument.to_literal()?);
            *rule = mem::take(rule).with_source(Some(source));
        }
        ("$remove" | "$ensure", _) => return wants("true or false"),
        ("$rename", _) => return wants("the new name as a string"),
        ("$root" | "$data", _) => return wants("a path as a string"),
        ("$mirror", _) => return wants(r#"a path as a string ("" is the whole spec)"#),
        _ => return Err(unknown_action(word)),
    }
    Ok(())
}

fn unknown_action(word: &str) -> Mistake {
    let hint = Some(did_you_mean(word, WORDS)).filter(|hint| !hint.is_empty());
    let hint = hint.unwrap_or_else(|| format!("; a rule knows {}.", WORDS.join(", ")));
    let message = format!("unknown action{hint} For a data key of this name, write `${word}`");
    Mistake::new(ErrorKind::UnknownAction, Some(word), message)
}

fn wrong_type(word: Option<&str>, wanted: &str, found: &Json) -> Mistake {
    match found.shape() {
        Ok(found) => {
            let message = format!("expected {wanted}, but found {found}");
            Mistake::new(ErrorKind::InvalidRule, word, message)
        }
        Err(mistake) => mistake,
    }
}
