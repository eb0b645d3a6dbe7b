use obj_path::{GlobState, Path, Segment};

use super::Walk;
use super::search::Search;
use crate::children::{Child, Children};
use crate::{Error, Node};

/// A running [`Walk`]. It lends each entry's pointer from one buffer, so it is no `Iterator`.
#[derive(Debug)]
pub struct Walker<'w, 'd> {
    walk: &'w Walk,
    max_depth: usize,
    step: usize,
    /// The root, then each container on the way to the current entry.
    frames: Vec<Frame<'d>>,
    search: Option<Search<'w>>,
    notation: Notation,
    path: String,
    /// How many frames have their key in `path`. Keys are spelled only when an entry is given.
    spelled: usize,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Notation {
    Pointer,
    Dotted,
}

#[derive(Debug)]
struct Frame<'d> {
    entry: Child<'d>,
    pending: Children<'d>,
    glob_state: GlobState,
    path_len: usize,
    is_given_last: bool,
}

/// What a [`Walker`] has come to.
#[derive(Clone, Copy, Debug)]
pub struct Entry<'e, 'd> {
    pub(crate) path: &'e str,
    value: Node<'d>,
    depth: usize,
}

impl<'e, 'd> Entry<'e, 'd> {
    /// The RFC 6901 pointer, from the root of the walk.
    pub fn pointer(&self) -> &'e str {
        self.path
    }

    /// The value.
    pub fn value(&self) -> Node<'d> {
        self.value
    }

    /// The number of segments in the pointer.
    pub fn depth(&self) -> usize {
        self.depth
    }
}

impl<'w, 'd> Walker<'w, 'd> {
    pub(super) fn new(walk: &'w Walk, root: Node<'d>) -> Self {
        let mut walker = Walker {
            walk,
            max_depth: if walk.shallow { walk.max_depth.min(1) } else { walk.max_depth },
            step: if walk.follow.is_some() { 1 } else { walk.step },
            frames: Vec::new(),
            search: walk
                .last_key
                .as_ref()
                .filter(|_| walk.step == 1)
                .and_then(|key| Search::new(key, root)),
            notation: Notation::Pointer,
            path: String::new(),
            spelled: 1,
        };
        if root.is_container() && walker.max_depth > 0 {
            let glob_state = walk.glob.as_ref().map(|glob| glob.start()).unwrap_or_default();
            walker.enter(Child::alone(root), glob_state, false);
        }
        walker
    }

    pub(crate) fn with_notation(self, notation: Notation) -> Self {
        Walker { notation, ..self }
    }

    /// The next entry, or `None` after the last.
    ///
    /// # Errors
    /// If the entry's pointer has a key with half a surrogate pair. The walk can go on.
    pub fn next_entry(&mut self) -> Result<Option<Entry<'_, 'd>>, Error> {
        while let Some((entry, depth)) = self.next_candidate() {
            self.spell(&entry, depth)?;
            if self.walk.takes_pointer(&self.path) {
                return Ok(Some(Entry { path: &self.path, value: entry.value, depth }));
            }
        }
        Ok(None)
    }

    /// The next entry that passes every test that needs no pointer, and its depth.
    #[inline]
    fn next_candidate(&mut self) -> Option<(Child<'d>, usize)> {
        let walk = self.walk;
        loop {
            let depth = self.frames.len();
            let frame = self.frames.last_mut()?;
            let Some(entry) = frame.pending.next() else {
                match self.leave() {
                    Some(container) => return Some((container, depth - 1)),
                    None => continue,
                }
            };
            let (mut glob_state, mut matches, mut is_promising) =
                (GlobState::default(), true, true);
            if let Some(glob) = &walk.glob {
                glob_state = entry.with_key(|key| glob.step(&frame.glob_state, key));
                // A subtree that cannot match still uses up steps.
                (matches, is_promising) = (
                    glob.is_match(&glob_state),
                    self.step > 1 || glob.can_match_below(&glob_state),
                );
            }
            if self.step > 1 {
                self.drop_pending(self.step - 1);
            }
            let is_leaf = depth == self.max_depth || entry.value.is_empty();
            let is_given = matches
                && depth >= walk.min_depth
                && (is_leaf || walk.nested || walk.follow.is_some());
            let is_entered = !is_leaf && is_promising && !self.jumps_over(entry.value);
            let is_given_last = is_given && is_entered && walk.contents_first;
            if is_entered {
                self.enter(entry, glob_state, is_given_last);
            }
            if is_given && !is_given_last {
                return Some((entry, depth));
            }
        }
    }

    #[inline]
    fn jumps_over(&mut self, container: Node<'d>) -> bool {
        let end = self.search.as_mut().and_then(|search| search.skips(container));
        if let (Some(end), Some(frame)) = (end, self.frames.last_mut()) {
            frame.pending.in_text.passed(container.start..end);
        }
        end.is_some()
    }

    #[inline]
    fn enter(&mut self, entry: Child<'d>, glob_state: GlobState, is_given_last: bool) {
        let pending = match self.walk.follow.as_ref().and_then(Path::last) {
            Some(key) => Children::only(entry.value, key),
            None => entry.value.children(),
        };
        self.frames.push(Frame { entry, pending, glob_state, path_len: 0, is_given_last });
    }

    /// Gives the container that it leaves, if that is due now.
    #[inline]
    fn leave(&mut self) -> Option<Child<'d>> {
        let depth = self.frames.len() - 1;
        let frame = &mut self.frames[depth];
        let span = frame.entry.value.start..frame.pending.in_text.offset() + 1;
        let due = frame.is_given_last.then_some(frame.entry);
        self.frames.truncate(depth);
        self.spelled = self.spelled.min(depth);
        self.frames.last_mut()?.pending.in_text.passed(span);
        due
    }

    fn drop_pending(&mut self, mut count: usize) {
        for frame in self.frames.iter_mut().rev() {
            count -= frame.pending.by_ref().take(count).count();
            if count == 0 {
                break;
            }
        }
    }

    /// Puts the path of `entry` in the buffer.
    #[inline]
    fn spell(&mut self, entry: &Child<'d>, depth: usize) -> Result<(), Error> {
        self.spelled = self.spelled.min(depth);
        self.path.truncate(self.frames[self.spelled - 1].path_len);
        for frame in &mut self.frames[self.spelled..depth] {
            self.notation.append(&frame.entry, &mut self.path)?;
            frame.path_len = self.path.len();
            self.spelled += 1;
        }
        self.notation.append(entry, &mut self.path)
    }
}

impl Notation {
    #[inline]
    fn append(self, entry: &Child<'_>, path: &mut String) -> Result<(), Error> {
        let name = if entry.is_member() { Some(entry.name()?) } else { None };
        let segment = name.as_deref().map_or(Segment::Index(entry.index), Segment::Key);
        match self {
            Notation::Pointer => segment.append_to_pointer(path),
            Notation::Dotted => segment.append_to_dotted(path),
        }
        Ok(())
    }
}
