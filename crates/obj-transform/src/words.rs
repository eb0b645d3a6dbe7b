//! The keys of a spec's JSON form. Errors name a rule's place by them too.

use std::borrow::Cow;

use crate::spec::Selector;

pub(crate) const GLOB: &str = "$glob";
pub(crate) const MATCH: &str = "$match";

/// What a key of a rule stands for.
pub(crate) enum Word<'a> {
    Name(&'a str),
    /// A group of patterns, with the selector that each of its keys makes.
    Group(fn(String) -> Selector),
    /// An action, known or not.
    Action,
}

impl<'a> Word<'a> {
    pub(crate) fn of(key: &'a str) -> Self {
        match key.strip_prefix('$') {
            None => Word::Name(key),
            Some(name) if name.starts_with('$') => Word::Name(name),
            Some(_) if is_group(key, GLOB) => Word::Group(Selector::Glob),
            Some(_) if is_group(key, MATCH) => Word::Group(Selector::Regex),
            Some(_) => Word::Action,
        }
    }
}

/// An object holds a key once, so a further group of the same kind is numbered: `$glob#2`.
fn is_group(key: &str, group: &str) -> bool {
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    key.strip_prefix(group)
        .is_some_and(|rest| rest.is_empty() || rest.strip_prefix('#').is_some_and(is_number))
}

/// The group that a child rule is written in, if any, and its key.
pub(crate) fn spell(selector: &Selector) -> (Option<&'static str>, Cow<'_, str>) {
    match selector {
        Selector::Name(name) if name.starts_with('$') => (None, format!("${name}").into()),
        Selector::Name(name) => (None, name.into()),
        Selector::Glob(glob) => (Some(GLOB), glob.into()),
        Selector::Regex(regex) => (Some(MATCH), regex.into()),
    }
}
