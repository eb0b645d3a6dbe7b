//! Going through the children of a container.

use obj_path::Key;
use obj_path::view::{Content, NodeView, Str};
use obj_support::stack;

use super::Flow;
use crate::found::Trail;

/// Enters each child that is `wanted`; the trail is only built for those.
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
