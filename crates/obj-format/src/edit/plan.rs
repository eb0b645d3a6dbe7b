//! What becomes of each entry of the old document. It is found in one pass over both documents,
//! however many differences there are.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};
use obj_path::internal::stack;
use obj_path::view::{Content, NodeView, Str};
use obj_text::Node;
use obj_util::internal::relative_differences;
use obj_util::{Difference, same_value};

use crate::error::Fault;
use crate::scalar::{is_integer, unicode};

pub(crate) struct Change<'n> {
    pub(crate) old: Node<'n>,
    pub(crate) new: Node<'n>,
    /// If both are arrays or both objects, one step for each old entry and each new one.
    pub(crate) steps: Option<Vec<Step<'n>>>,
}

/// A number is the position of an old entry.
pub(crate) enum Step<'n> {
    Keep(usize),
    Change(usize, Change<'n>),
    Remove(usize, Node<'n>),
    /// An element has no key. New members come last.
    Add(Option<Cow<'n, str>>, Node<'n>),
}

impl<'n> Change<'n> {
    pub(crate) fn between(old: Node<'n>, new: Node<'n>) -> Result<Option<Self>, Fault> {
        if old.as_json() == new.as_json() {
            return Ok(None);
        }
        let unpaired = |(_, difference): (usize, Difference<'_, Node<'n>>)| {
            difference.before().xor(difference.after()).map(NodeView::address)
        };
        let unpaired = relative_differences(old, new).into_iter().filter_map(unpaired).collect();
        Planner { unpaired }.change(old, new)
    }
}

struct Planner {
    /// The addresses of the nodes that were removed or added. The other elements pair off in order.
    unpaired: HashSet<usize>,
}

impl Planner {
    fn change<'n>(&self, old: Node<'n>, new: Node<'n>) -> Result<Option<Change<'n>>, Fault> {
        if old.as_json() == new.as_json() {
            return Ok(None);
        }
        let steps = match (old.content(), new.content()) {
            (Content::Array(old), Content::Array(new)) => stack::level(|| self.elements(old, new))?,
            (Content::Object(old), Content::Object(new)) => {
                stack::level(|| self.members(old, new))?
            }
            (content, _) => {
                // 1 and 1.0 are equal in JSON, and of two types in YAML and TOML.
                let is_retyped = matches!(content, Content::Number(_))
                    && is_integer(old.as_json()) != is_integer(new.as_json());
                let differs = is_retyped || !same_value(old, new);
                return Ok(differs.then_some(Change { old, new, steps: None }));
            }
        };
        let differs = steps.iter().any(|step| !matches!(step, Step::Keep(_)));
        Ok(differs.then_some(Change { old, new, steps: Some(steps) }))
    }

    fn pair<'n>(&self, at: usize, old: Node<'n>, new: Option<Node<'n>>) -> Result<Step<'n>, Fault> {
        let Some(new) = new else { return Ok(Step::Remove(at, old)) };
        Ok(self.change(old, new)?.map_or(Step::Keep(at), |change| Step::Change(at, change)))
    }

    fn elements<'n>(
        &self,
        old: impl Iterator<Item = Node<'n>>,
        new: impl Iterator<Item = Node<'n>>,
    ) -> Result<Vec<Step<'n>>, Fault> {
        let (mut steps, mut new) = (Vec::new(), new.peekable());
        let is_unpaired = |node: &Node<'_>| self.unpaired.contains(&node.address());
        for (at, old) in old.enumerate() {
            while let Some(added) = new.next_if(is_unpaired) {
                steps.push(Step::Add(None, added));
            }
            steps.push(self.pair(at, old, new.next_if(|_| !is_unpaired(&old)))?);
        }
        steps.extend(new.map(|added| Step::Add(None, added)));
        Ok(steps)
    }

    fn members<'n>(
        &self,
        old: impl Iterator<Item = (Str<'n>, Node<'n>)>,
        new: impl Iterator<Item = (Str<'n>, Node<'n>)> + Clone,
    ) -> Result<Vec<Step<'n>>, Fault> {
        let (mut steps, mut unmatched) = (Vec::new(), new.clone().collect::<HashMap<_, _>>());
        for (at, (key, old)) in old.enumerate() {
            steps.push(self.pair(at, old, unmatched.remove(&key))?);
        }
        for (key, added) in new.filter(|(key, _)| unmatched.contains_key(key)) {
            steps.push(Step::Add(Some(unicode(key, added)?), added));
        }
        Ok(steps)
    }
}
