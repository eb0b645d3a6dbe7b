//! Prints a compiled spec as it was written.

use std::borrow::Cow;

use obj_path::internal::Size;
use obj_support::stack;
use serde::ser::{self, Serialize, SerializeMap, Serializer};
use serde_json::Value;

use crate::Transform;
use crate::program::{Node, actions};
use crate::words::{GLOB, spell};

impl Serialize for Transform {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.program().refuse_closures().map_err(ser::Error::custom)?;
        Part::Rule(&self.program().nodes).serialize(serializer)
    }
}

/// The value of one member. A slice of nodes starts at the rule in question.
enum Part<'a> {
    Argument(Cow<'a, Value>),
    Rule(&'a [Node]),
    Group(&'a [Node], &'a [usize]),
}

type Member<'a> = (Cow<'a, str>, Part<'a>);

impl Serialize for Part<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let members = match *self {
            Part::Argument(ref value) => {
                return stack::levels(Size::of(&**value).depth, || value.serialize(serializer));
            }
            Part::Rule(rule) => members(rule),
            Part::Group(rule, children) => child_rules(rule, children).collect(),
        };
        let mut map = serializer.serialize_map(Some(members.len()))?;
        for (key, part) in &members {
            stack::level(|| map.serialize_entry(key, part))?;
        }
        map.end()
    }
}

fn members(rule: &[Node]) -> Vec<Member<'_>> {
    let mut members: Vec<Member<'_>> =
        actions(&rule[0]).map(|(word, argument)| (word.into(), Part::Argument(argument))).collect();
    let group_of = |child: usize| rule[child].origin.as_ref().and_then(|origin| spell(&origin.0).0);
    let (mut globs, mut regexes) = (0, 0);
    for run in rule[0].children.chunk_by(|&left, &right| group_of(left) == group_of(right)) {
        let Some(word) = group_of(run[0]) else {
            members.extend(child_rules(rule, run));
            continue;
        };
        let count = if word == GLOB { &mut globs } else { &mut regexes };
        *count += 1;
        let key = if *count == 1 { word.into() } else { format!("{word}#{count}").into() };
        members.push((key, Part::Group(rule, run)));
    }
    members
}

fn child_rules<'a>(rule: &'a [Node], children: &'a [usize]) -> impl Iterator<Item = Member<'a>> {
    children.iter().filter_map(|&child| {
        let (selector, _) = rule[child].origin.as_ref()?;
        Some((spell(selector).1, Part::Rule(&rule[child..])))
    })
}
