//! Going through the children of a container.

use obj_path::Key;
use obj_path::internal::stack;
use obj_path::view::{Content, Kind, NodeView, Str};

use super::Flow;
use crate::found::Trail;

/// How many children are [prefetched](prefetch) at a time.
const BATCH: usize = 16;

/// Enters each child that is `wanted`; the trail is only built for those. `is_read` says whether
/// the caller will look inside a child, and only speed depends on it.
#[inline]
pub(super) fn children_where<'a, N: NodeView<'a>>(
    node: N,
    trail: &Trail<'_>,
    is_read: impl Fn(Kind) -> bool,
    mut wanted: impl FnMut(N) -> Flow<bool>,
    mut enter: impl FnMut(N, &Trail<'_>) -> Flow,
) -> Flow {
    match node.content() {
        Content::Array(elements) => {
            let mut elements = elements.enumerate();
            while let Some((index, element)) = elements.next() {
                if !N::SCANS && index % BATCH == 0 && is_read(element.kind()) {
                    prefetch(elements.clone().map(|(_, next)| next));
                }
                if wanted(element)? {
                    enter(element, &trail.to(Key::Index(index), element))?;
                }
            }
        }
        Content::Object(members) => {
            if !N::SCANS && node.len() > 2 && is_read(Kind::Object) {
                prefetch(members.clone().map(|(_, value)| value));
            }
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

/// A query on a `Value` mostly waits for memory, one container after another. Reading the start of
/// the next few up front lets those waits overlap.
#[inline]
fn prefetch<'a>(nodes: impl Iterator<Item: NodeView<'a>>) {
    let touched = nodes.take(BATCH).map(|node| match node.content() {
        Content::Object(mut members) => members.next().map_or(0, |(name, _)| name.as_bytes().len()),
        Content::Array(elements) => elements.take(2).map(|element| element.kind() as usize).sum(),
        _ => 0,
    });
    std::hint::black_box(touched.fold(0, |all, one| all ^ one));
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
