//! A second loop, for the commonest walks over a `Value`: no option but `nested` and `glob`.
//! Through [`Cursor::next`], all the leaves of real documents took 2.5 to 7 times as long, and
//! `**/key` 1.6 to 3 times. Without the forced inlining in this crate, all the leaves of a `Value`
//! take 1.3 times as long, and those of a text 1.3 to 1.8 times.

use std::mem;

use obj_path::Segment;

use crate::Entry;
use crate::engine::{Child, Cursor, Glob, GlobState};
use crate::value::{Children, Keyed, find_child};

impl<'v> Cursor<Keyed<'v>, Children<'v>> {
    /// Always inlined, so that a caller with no glob gets a loop without the glob's work.
    #[inline(always)]
    pub(crate) fn next_fast(&mut self, glob: Option<&Glob>, nested: bool) -> Option<Entry<'v>> {
        loop {
            let top = self.frames.last_mut()?;
            let Some(mut child) = seek(glob, &mut top.children, &top.state) else {
                // With no glob a frame owns nothing, and dropping it would only cost checks.
                if glob.is_some() {
                    self.frames.truncate(self.frames.len() - 1)
                } else {
                    mem::forget(self.frames.pop())
                }
                continue;
            };
            let mut state = step(glob, &top.state, child);
            let (mut parent, mut depth) = (top.container.1, self.frames.len());
            loop {
                let mut children = Children::of(child.1);
                let mut is_wanted = nested || children.is_none();
                if let Some(glob) = glob {
                    is_wanted &= glob.is_match(&state);
                    children = children.filter(|_| glob.can_match_below(&state));
                    children = children.map(|all| match glob.only_key(&state) {
                        Some(only) => Children::One(find_child(child.1, Segment::Key(only))),
                        None => all,
                    });
                }
                if is_wanted {
                    if let Some(children) = children {
                        self.push(child, children, state, true);
                    }
                    (self.latest, self.depth) = (child, depth);
                    return Some(Entry { key: child.0, value: child.1, parent, depth });
                }
                // Going straight on to the first child spares a round trip through the stack, and
                // a container that holds nothing of interest is never put there.
                let Some(mut children) = children else { break };
                let Some(first) = seek(glob, &mut children, &state) else { break };
                let below = step(glob, &state, first);
                self.push(child, children, mem::replace(&mut state, below), true);
                (parent, child, depth) = (child.1, first, depth + 1);
            }
        }
    }
}

#[inline]
fn step(glob: Option<&Glob>, state: &GlobState, (key, _): Keyed<'_>) -> GlobState {
    glob.map(|glob| glob.step(state, key)).unwrap_or_default()
}

/// The next child that may match, or hold a match.
#[inline(always)]
fn seek<'v>(
    glob: Option<&Glob>,
    children: &mut Children<'v>,
    state: &GlobState,
) -> Option<Keyed<'v>> {
    let Some(glob) = glob else { return children.next_of_all() };
    children.seek(|key, value| (key, value).is_container() || glob.is_match(&glob.step(state, key)))
}
