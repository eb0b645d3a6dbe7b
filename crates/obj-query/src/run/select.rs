//! Segments and selectors.

use obj_path::internal::stack;
use obj_path::view::{Content, Kind, NodeView, Str};
use obj_path::{Key, Segment as PathSegment};

use super::{Flow, Run, Sink};
use crate::found::Trail;
use crate::syntax::{Segment, Selector, Step, Test};

impl<'a, N: NodeView<'a>> Run<'a, N> {
    /// Hands `sink` all that `segments` select from `node`.
    #[inline]
    pub(super) fn follow(
        &self,
        segments: &[Segment],
        node: N,
        trail: &Trail<'_>,
        sink: &mut Sink<'_, N>,
    ) -> Flow {
        self.visit(node)?;
        match segments {
            [] => sink(node, trail),
            _ if !node.kind().is_container() => Ok(()),
            [first, rest @ ..] => self.segment(first, rest, node, trail, sink),
        }
    }

    fn segment(
        &self,
        segment: &Segment,
        rest: &[Segment],
        node: N,
        trail: &Trail<'_>,
        sink: &mut Sink<'_, N>,
    ) -> Flow {
        with_room(trail, || match segment {
            Segment::Step(step) => self.step(step, rest, node, trail, sink),
            Segment::Children(selectors) => self.selectors(selectors, rest, node, trail, sink),
            Segment::Descendants(selectors, finder) => match (&**selectors, finder) {
                ([Selector::Step(name)], Some(finder)) if N::SCANS && node.has_plain_keys() => {
                    self.search(name, finder, rest, node, trail, sink)
                }
                _ => self.descend(selectors, rest, node, trail, sink),
            },
        })
    }

    fn descend(
        &self,
        selectors: &[Selector],
        rest: &[Segment],
        node: N,
        trail: &Trail<'_>,
        sink: &mut Sink<'_, N>,
    ) -> Flow {
        self.selectors(selectors, rest, node, trail, sink)?;
        children_where(
            node,
            trail,
            |child| self.visit(child).map(|()| child.kind().is_container()),
            |child, trail| with_room(trail, || self.descend(selectors, rest, child, trail, sink)),
        )
    }

    #[inline]
    fn selectors(
        &self,
        selectors: &[Selector],
        rest: &[Segment],
        node: N,
        trail: &Trail<'_>,
        sink: &mut Sink<'_, N>,
    ) -> Flow {
        selectors.iter().try_for_each(|selector| match selector {
            Selector::Step(step) => self.step(step, rest, node, trail, sink),
            Selector::Wildcard => self.children(None, rest, node, trail, sink),
            Selector::Filter(test) => self.children(Some(test), rest, node, trail, sink),
            Selector::Slice(slice) => slice.for_each(node, |index, element| {
                self.follow(rest, element, &trail.to(Key::Index(index), element), sink)
            }),
        })
    }

    /// Goes on from each child of `node` that passes `test`.
    fn children(
        &self,
        test: Option<&Test>,
        rest: &[Segment],
        node: N,
        trail: &Trail<'_>,
        sink: &mut Sink<'_, N>,
    ) -> Flow {
        children_where(
            node,
            trail,
            |child| match test {
                Some(test) => self.visit(child).and_then(|()| self.passes(test, child)),
                None => Ok(true),
            },
            |child, trail| self.follow(rest, child, trail, sink),
        )
    }

    #[inline]
    pub(super) fn step(
        &self,
        step: &Step,
        rest: &[Segment],
        node: N,
        trail: &Trail<'_>,
        sink: &mut Sink<'_, N>,
    ) -> Flow {
        let found = match step {
            Step::Name(name) => member(node, name).map(|child| (Key::Name(name), child)),
            Step::Index(index) => element(node, *index).map(|(at, child)| (Key::Index(at), child)),
        };
        found.map_or(Ok(()), |(key, child)| self.follow(rest, child, &trail.to(key, child), sink))
    }
}

/// Where `steps` lead from `node`.
#[inline]
pub(super) fn reach<'a, N: NodeView<'a>>(node: N, steps: &[Step]) -> Option<N> {
    steps.iter().try_fold(node, |node, step| match step {
        Step::Name(name) => member(node, name),
        Step::Index(index) => element(node, *index).map(|(_, child)| child),
    })
}

// Unlike a segment of a path, a name never selects from an array, nor an index from an object.
#[inline]
fn member<'a, N: NodeView<'a>>(node: N, name: &str) -> Option<N> {
    if node.kind() == Kind::Object { node.child(PathSegment::Key(name)) } else { None }
}

#[inline]
fn element<'a, N: NodeView<'a>>(node: N, index: i64) -> Option<(usize, N)> {
    if node.kind() != Kind::Array {
        return None;
    }
    let distance = usize::try_from(index.unsigned_abs()).ok()?;
    let position = if index < 0 { node.len().checked_sub(distance)? } else { distance };
    Some((position, node.child(PathSegment::Index(position))?))
}

/// Enters each child that is `wanted`. The trail is only built for those.
#[inline]
pub(super) fn children_where<'a, N: NodeView<'a>>(
    node: N,
    trail: &Trail<'_>,
    mut wanted: impl FnMut(N) -> Flow<bool>,
    mut enter: impl FnMut(N, &Trail<'_>) -> Flow,
) -> Flow {
    match node.content() {
        Content::Array(elements) => {
            for (index, element) in elements.enumerate() {
                if wanted(element)? {
                    enter(element, &trail.to(Key::Index(index), element))?;
                }
            }
        }
        Content::Object(members) => {
            for (name, value) in members {
                if wanted(value)? {
                    with_member_trail(trail, &name, value, |trail| enter(value, trail))?;
                }
            }
        }
        _ => {}
    }
    Ok(())
}

#[inline]
pub(super) fn with_member_trail<'a>(
    parent: &Trail<'_>,
    name: &Str<'_>,
    value: impl NodeView<'a>,
    enter: impl FnOnce(&Trail<'_>) -> Flow,
) -> Flow {
    let (text, is_lossy) = (name.to_string_lossy(), name.as_str().is_none());
    enter(&Trail { is_lossy, ..parent.to(Key::Name(&text), value) })
}

/// Runs one level of recursion. Asking for room every few levels is enough.
#[inline]
pub(super) fn with_room(trail: &Trail<'_>, run: impl FnOnce() -> Flow) -> Flow {
    #[inline(never)]
    fn asking(run: impl FnOnce() -> Flow) -> Flow {
        stack::level(run)
    }
    if trail.depth % 8 == 7 { asking(run) } else { run() }
}
