//! Checks a written spec and lays it out as a [`Program`].

use std::sync::Arc;

use foldhash::HashSet;
use obj_path::KeyGlob;
use obj_path::internal::Size;
use obj_path::limits::MAX_DEPTH;
use traverse::engine::compile_regex;

use super::{Actions, Node, Pattern, Program, mirrors, refuse, summarize};
use crate::spec::{Mistake, Selector, Source};
use crate::{Error, ErrorKind, Spec};

/// A simple spec runs by plain recursion, which is safe this far down.
const MAX_SIMPLE_LEVELS: usize = 32;

impl Program {
    pub(crate) fn compile(spec: Spec) -> Result<Self, Error> {
        let is_shallow = spec.height <= MAX_SIMPLE_LEVELS;
        let mut nodes = flatten(spec, 0)?;
        if let Some((word, _)) = super::actions(&nodes[0]).next() {
            let message = format!("{word} needs a key to act on; put it in the rule of one");
            return Err(refuse(&nodes, 0, Mistake::new(ErrorKind::InvalidRule, None, message)));
        }
        let lenders_first = mirrors::link(&mut nodes)?;
        summarize::own_children(&mut nodes);
        for index in lenders_first {
            if let Some(lent) = nodes[index].lender.map(|lender| nodes[lender].summary) {
                nodes[index].summary |= lent;
            }
        }
        let has_closures = nodes.iter().any(Node::has_closure);
        let is_simple = is_shallow && summarize::is_simple(&nodes);
        let removes_everywhere = summarize::removed_everywhere(&nodes);
        Ok(Program { has_closures, is_simple, removes_everywhere, nodes })
    }

    /// Compiles the rule that a handler returned. Its mirrors name rules of `self`.
    pub(crate) fn compile_layer(&self, rule: Spec, position: usize) -> Result<Vec<Node>, Error> {
        let mut nodes = flatten(rule, position)?;
        mirrors::link_to(&mut nodes, &self.nodes)?;
        summarize::own_children(&mut nodes);
        for node in &mut nodes {
            node.summary |=
                node.lender.map(|lender| self.nodes[lender].summary).unwrap_or_default();
        }
        Ok(nodes)
    }

    /// The error for asking a spec with closures for its JSON form.
    pub(crate) fn refuse_closures(&self) -> Result<(), Error> {
        let Some(index) = self.nodes.iter().position(Node::has_closure) else { return Ok(()) };
        let mistake = Mistake::new(ErrorKind::HasClosures, None, "a closure has no JSON form");
        Err(refuse(&self.nodes, index, mistake))
    }
}

fn flatten(top: Spec, first_position: usize) -> Result<Vec<Node>, Error> {
    let mut nodes: Vec<Node> = Vec::with_capacity(1 + top.children.len());
    let mut patterns_seen = HashSet::default();
    let mut pending = vec![(None, top, 1)];
    while let Some((origin, mut rule, level)) = pending.pop() {
        let index = nodes.len();
        let (position, group) = (first_position + index, rule.group.take());
        nodes.push(Node { position, origin, group, ..Node::default() });
        attach(&mut nodes, &mut patterns_seen)
            .and_then(|()| take_actions(&mut rule, MAX_DEPTH - level))
            .map(|written| nodes[index].written = written)
            .map_err(|mistake| refuse(&nodes, index, mistake))?;
        nodes[index].mirror = rule.mirror;
        pending.extend(rule.children.into_iter().rev().map(|(selector, child)| {
            let level = level + selector.levels();
            (Some((selector, index)), child, level)
        }));
    }
    Ok(nodes)
}

/// Makes the last node known to its parent.
fn attach(nodes: &mut [Node], seen: &mut HashSet<(Selector, usize)>) -> Result<(), Mistake> {
    let Some((Node { origin: Some(origin), .. }, before)) = nodes.split_last_mut() else {
        return Ok(());
    };
    let distance = before.len() - origin.1;
    let parent = &mut before[origin.1];
    parent.children.push(distance);
    let pattern = match &origin.0 {
        Selector::Name(name) => {
            let earlier = parent.names.claim(name.as_str().into(), distance);
            return earlier.map_or(Ok(()), |_| Err(written_twice()));
        }
        selector if selector.is_any() => Pattern::Any,
        Selector::Glob(glob) => KeyGlob::new(glob)
            .map(Pattern::Glob)
            .map_err(|error| Mistake::from_path_error(&error, ErrorKind::InvalidPattern, None))?,
        Selector::Regex(regex) => compile_regex(regex)
            .map(Pattern::Regex)
            .map_err(|error| Mistake::new(ErrorKind::InvalidPattern, None, error.to_string()))?,
    };
    parent.patterns.push((pattern, distance));
    if seen.insert(origin.clone()) { Ok(()) } else { Err(written_twice()) }
}

fn written_twice() -> Mistake {
    Mistake::new(ErrorKind::InvalidRule, None, "this rule is written twice; join the two into one")
}

/// `room` is the nesting that is left for literal values.
fn take_actions(rule: &mut Spec, room: usize) -> Result<Actions, Mistake> {
    if let Some(mistake) = rule.mistake.take() {
        return Err(*mistake);
    }
    let literal = match &rule.source {
        Some(Source::Value(value)) => Some(value),
        _ => None,
    };
    let mut literals = literal.into_iter().chain(rule.default.as_deref());
    if literals.any(|literal| Size::of(&literal.value).depth > room) {
        return Err(Mistake::too_deep());
    }
    Ok(Actions {
        source: rule.source.take().map(Arc::new),
        rename: rule.rename.take().map(Arc::from),
        remove: rule.remove,
        ensure: rule.ensure,
        default: rule.default.take().map(Arc::from),
    })
}
