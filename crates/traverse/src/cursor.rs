//! The position of a walk in one value, and the loops that move it on.

use std::mem;

use obj_path::{Key, Segment};
use serde_json::Value;

use crate::children::{Child, Children, find_child};
use crate::patterns::{Glob, GlobState};
use crate::rules::{Descent, is_container};
use crate::{Entry, Walk};

#[derive(Clone, Default)]
pub(crate) struct Cursor<'v> {
    /// The open containers, from the root down.
    frames: Vec<Frame<'v>>,
    /// One for each frame, except in [`Cursor::next_plain`], which needs none.
    marks: Vec<Mark>,
    /// How many frames make up the path of the latest entry.
    depth: usize,
    /// How many waiting entries `step` has yet to discard.
    pub(crate) discards: usize,
    pointer: String,
}

#[derive(Clone)]
struct Frame<'v> {
    container: &'v Value,
    children: Children<'v>,
    /// Of the child that was taken last.
    key: Key<'v>,
    /// The length of the container's own pointer, once the buffer holds that.
    pointer_len: usize,
}

const NOT_WRITTEN: usize = usize::MAX;

#[derive(Clone)]
struct Mark {
    state: GlobState,
    /// False for the root, and for a container that the walk only passes through.
    is_entry: bool,
}

impl<'v> Frame<'v> {
    #[inline]
    fn new(container: &'v Value, children: Children<'v>) -> Self {
        Frame { container, children, key: Key::Index(0), pointer_len: NOT_WRITTEN }
    }
}

impl<'v> Cursor<'v> {
    /// A cursor before the children of `value`, which stands at `path`; or before `value` itself,
    /// if it is a scalar.
    pub(crate) fn new(walk: &Walk<'_>, mut path: &[Key<'v>], value: &'v Value) -> Self {
        let mut start = (value, walk.children(value, path.len()));
        if !is_container(value)
            && path.len() <= walk.depth_limit()
            && let Some((&key, above)) = path.split_last()
        {
            (path, start) = (above, (&Value::Null, Some(Children::One(Some((key, value))))));
        }
        let mut cursor = Cursor::default();
        let (container, Some(children)) = start else { return cursor };
        let mut state = walk.glob_start();
        for &key in path {
            let below = walk.glob_step(&state, key);
            cursor.pass_through(&Value::Null, key, Mark { state, is_entry: false });
            state = below;
        }
        let children = walk.narrow(children, container, &state);
        cursor.open(Frame::new(container, children), Mark { state, is_entry: false });
        cursor.frames[0].pointer_len = 0;
        cursor
    }

    /// The next entry of a walk with no option but `nested`.
    #[inline(always)]
    pub(crate) fn next_plain(&mut self, nested: bool) -> Option<Entry<'v>> {
        loop {
            let top = self.frames.last_mut()?;
            let Some((mut key, mut value)) = top.children.next_own() else {
                self.frames.pop();
                continue;
            };
            top.key = key;
            let (mut parent, mut depth) = (top.container, self.frames.len());
            while let Some(mut children) = Children::of(value) {
                if nested {
                    self.frames.push(Frame::new(value, children));
                    break;
                }
                // Going straight on to the first child spares a round trip through the stack.
                parent = value;
                (key, value) = children.next_own()?;
                self.frames.push(Frame { key, ..Frame::new(parent, children) });
                depth += 1;
            }
            self.depth = depth;
            return Some(Entry { key, value, parent, depth });
        }
    }

    /// Lets [`Cursor::next_elaborate`] take over from [`Cursor::next_plain`].
    pub(crate) fn restore_marks(&mut self) {
        self.marks.resize(self.frames.len(), Mark { state: GlobState::default(), is_entry: false });
    }

    /// The next entry of a walk with no option but `nested` and `glob`.
    pub(crate) fn next_matching(&mut self, glob: &Glob, nested: bool) -> Option<Entry<'v>> {
        loop {
            let (top, mark) = (self.frames.last_mut()?, self.marks.last()?);
            let Some((mut key, mut value)) = seek(glob, &mut top.children, &mark.state) else {
                self.frames.pop();
                self.marks.pop();
                continue;
            };
            top.key = key;
            let (mut parent, mut state) = (top.container, glob.step(&mark.state, key));
            loop {
                let (depth, children) = (self.frames.len(), Children::of(value));
                let is_wanted = glob.is_match(&state) && (nested || children.is_none());
                let children = children.filter(|_| glob.can_match_below(&state));
                let children = children.map(|all| match glob.only_key(&state) {
                    Some(only) => Children::One(find_child(value, Segment::Key(only))),
                    None => all,
                });
                if is_wanted {
                    if let Some(children) = children {
                        self.open(Frame::new(value, children), Mark { state, is_entry: true });
                    }
                    self.depth = depth;
                    return Some(Entry { key, value, parent, depth });
                }
                // Most containers hold nothing of interest, and are never put on the stack.
                let Some(mut children) = children else { break };
                let Some(first) = seek(glob, &mut children, &state) else { break };
                (parent, (key, value)) = (value, first);
                let below = glob.step(&state, key);
                let mark = Mark { state: mem::replace(&mut state, below), is_entry: true };
                self.open(Frame { key, ..Frame::new(parent, children) }, mark);
            }
        }
    }

    /// The next entry of any walk.
    pub(crate) fn next_elaborate(&mut self, walk: &Walk<'_>) -> Option<Entry<'v>> {
        loop {
            let found = match self.frames.last_mut()?.children.next() {
                Some(_) if self.discards > 0 => {
                    self.discards -= 1;
                    None
                }
                Some(child) => self.take(walk, child),
                None => self.close(walk).and_then(|(container, state)| {
                    let is_due = walk.contents_first && walk.yields_containers();
                    if is_due { self.offer(walk, container, &state) } else { None }
                }),
            };
            if found.is_some() {
                return found;
            }
        }
    }

    #[inline(always)]
    fn take(&mut self, walk: &Walk<'_>, (key, value): Child<'v>) -> Option<Entry<'v>> {
        self.frames.last_mut()?.key = key;
        let state = walk.glob_step(&self.marks.last()?.state, key);
        let Some(descent) = walk.descent((key, value), self.frames.len()) else {
            self.discards = walk.discards();
            return self.offer(walk, value, &state);
        };
        let is_pruned = walk.can_prune(&state);
        let is_due = walk.yields_containers() && (is_pruned || !walk.contents_first);
        let found = if is_due { self.offer(walk, value, &state) } else { None };
        if !is_pruned {
            self.descend(walk, value, descent, state);
        }
        found
    }

    /// The entry for the innermost frame's latest child, if it passes the filters.
    #[inline(always)]
    fn offer(&mut self, walk: &Walk<'_>, value: &'v Value, state: &GlobState) -> Option<Entry<'v>> {
        let depth = self.frames.len();
        let &Frame { key, container: parent, .. } = self.frames.last()?;
        self.depth = depth;
        let is_wanted = walk.accepts((key, value), depth, state, || self.pointer());
        is_wanted.then_some(Entry { key, value, parent, depth })
    }

    #[inline]
    fn descend(&mut self, walk: &Walk<'_>, value: &'v Value, way: Descent<'v>, state: GlobState) {
        let (mut container, mut mark) = (value, Mark { state, is_entry: true });
        if let Some((key, inner)) = way.detour {
            let state = walk.glob_step(&mark.state, key);
            self.pass_through(container, key, mark);
            (container, mark) = (inner, Mark { state, is_entry: false });
        }
        let children = walk.narrow(way.children, container, &mark.state);
        self.open(Frame::new(container, children), mark);
    }

    /// Opens a container of which only `key` is taken.
    fn pass_through(&mut self, container: &'v Value, key: Key<'v>, mark: Mark) {
        self.open(Frame { key, ..Frame::new(container, Children::NONE) }, mark);
    }

    #[inline]
    fn open(&mut self, frame: Frame<'v>, mark: Mark) {
        self.frames.push(frame);
        self.marks.push(mark);
    }

    /// Leaves the innermost container, and gives it if it was an entry.
    #[inline]
    fn close(&mut self, walk: &Walk<'_>) -> Option<(&'v Value, GlobState)> {
        let frame = self.frames.pop()?;
        let mark = self.marks.pop().filter(|mark| mark.is_entry)?;
        // An entry discards what waited before its children did, so that is due only now.
        self.discards = self.discards.saturating_add(walk.discards());
        Some((frame.container, mark.state))
    }

    /// Leaves whatever was opened below the latest entry.
    pub(crate) fn skip_subtree(&mut self, walk: &Walk<'_>) {
        while self.depth > 0 && self.frames.len() > self.depth {
            self.close(walk);
        }
    }

    /// The path of the latest entry.
    pub(crate) fn keys(&self) -> impl Iterator<Item = Key<'v>> {
        self.frames.iter().take(self.depth).map(|frame| frame.key)
    }

    /// The pointer of the latest entry. Only what changed since the last call is written.
    #[inline(always)]
    pub(crate) fn pointer(&mut self) -> &str {
        let frames = self.frames.get_mut(..self.depth).unwrap_or_default();
        let Some(kept) = frames.iter().rposition(|frame| frame.pointer_len != NOT_WRITTEN) else {
            return "";
        };
        self.pointer.truncate(frames[kept].pointer_len);
        for frame in &mut frames[kept..] {
            frame.pointer_len = self.pointer.len();
            Segment::from(frame.key).append_to_pointer(&mut self.pointer);
        }
        &self.pointer
    }
}

/// The next child that may match, or hold a match.
#[inline(always)]
fn seek<'v>(glob: &Glob, children: &mut Children<'v>, state: &GlobState) -> Option<Child<'v>> {
    children.seek(|key, value| is_container(value) || glob.is_match(&glob.step(state, key)))
}
