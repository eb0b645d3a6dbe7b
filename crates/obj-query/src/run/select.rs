//! Segments and selectors.

use obj_path::view::{Kind, NodeView};
use obj_path::{Key, Segment as PathSegment};

use super::children::{children_where, with_room};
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
                ([Selector::Step(Step::Name(name))], Some(finder))
                    if N::SCANS && node.has_plain_keys() =>
                {
                    self.search(name, finder, rest, node, trail, sink)
                }
                ([Selector::Step(step)], _) => {
                    self.descend(node, trail, &mut |node, at| self.step(step, rest, node, at, sink))
                }
                ([Selector::Filter(test)], _) => self.descend(node, trail, &mut |node, trail| {
                    self.children(Some(test), rest, node, trail, sink)
                }),
                _ => self.descend(node, trail, &mut |node, trail| {
                    self.selectors(selectors, rest, node, trail, sink)
                }),
            },
        })
    }

    /// Calls `select` on `node` and on each container below it.
    fn descend(
        &self,
        node: N,
        trail: &Trail<'_>,
        select: &mut impl FnMut(N, &Trail<'_>) -> Flow,
    ) -> Flow {
        select(node, trail)?;
        children_where(
            node,
            trail,
            |child| self.visit(child).map(|()| child.kind().is_container()),
            |child, trail| with_room(trail, || self.descend(child, trail, select)),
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
    fn step(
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
pub(super) fn member<'a, N: NodeView<'a>>(node: N, name: &str) -> Option<N> {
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
