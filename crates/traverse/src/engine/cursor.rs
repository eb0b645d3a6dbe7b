//! The position of a walk in one tree, and the loop that moves it on.

use super::{Child, Descent, GlobState, Tree};

/// `E` is a tree's [`Child`](Tree::Child) and `C` its [`Children`](Tree::Children). Naming them
/// through the tree would make the public iterators invariant in their lifetimes.
#[derive(Clone, Debug)]
pub struct Cursor<E, C> {
    /// The open containers, from the root down.
    pub(crate) frames: Vec<Frame<E, C>>,
    /// The latest entry, and the number of segments in its path.
    pub(crate) latest: E,
    pub(crate) depth: usize,
    /// How many waiting entries `step` has yet to discard.
    pub(crate) discards: usize,
    path_text: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Frame<E, C> {
    pub(crate) container: E,
    pub(crate) children: C,
    pub(crate) state: GlobState,
    /// False for the root, and for a container that the walk only passes through.
    is_entry: bool,
    /// The length of the container's own path as text, once the buffer holds that.
    text_len: usize,
}

const NOT_WRITTEN: usize = usize::MAX;

impl<'v, E: Child<'v>, C: Iterator<Item = E>> Cursor<E, C> {
    /// A cursor before the children of `root`, whose key is never read.
    pub fn new(tree: &impl Tree<'v, Child = E, Children = C>, root: E) -> Self {
        Cursor::along(tree, root, tree.children(root, 0).map(|children| (root, children)))
    }

    /// A cursor in these open containers, from the root down.
    pub(crate) fn along<T: Tree<'v, Child = E, Children = C>>(
        tree: &T,
        latest: E,
        containers: impl IntoIterator<Item = (E, C)>,
    ) -> Self {
        let (frames, path_text) = (Vec::new(), String::new());
        let mut cursor = Cursor { frames, latest, depth: 0, discards: 0, path_text };
        for (container, children) in containers {
            let state = match cursor.frames.last() {
                Some(top) => container.with_key(|key| tree.options().glob_step(&top.state, key)),
                None => tree.options().glob_start(),
            };
            cursor.open(tree, container, children, state, false);
            cursor.frames[0].text_len = 0;
        }
        cursor
    }

    /// The next entry that passes the filters that need no pointer.
    #[inline]
    pub fn next(&mut self, tree: &mut impl Tree<'v, Child = E, Children = C>) -> Option<E> {
        loop {
            let depth = self.frames.len();
            let top = self.frames.last_mut()?;
            let Some(child) = top.children.next() else {
                match self.close(tree) {
                    Some(container) => return self.arrive(container, depth - 1),
                    None => continue,
                }
            };
            if self.discards > 0 {
                self.discards -= 1;
                continue;
            }
            let state = child.with_key(|key| tree.options().glob_step(&top.state, key));
            let descent = tree.descent(child, depth);
            let is_leaf = descent.is_none();
            let is_entered = !is_leaf
                && !tree.options().can_prune(&state)
                && !tree.jumps_over(child, &mut top.children);
            let options = tree.options();
            let is_due =
                is_leaf || (options.yields_containers() && !(is_entered && options.contents_first));
            let is_wanted = is_due && tree.accepts(child, depth, &state);
            match descent {
                Some(descent) if is_entered => self.descend(tree, child, descent, state),
                _ => self.discards = options.discards(),
            }
            if is_wanted {
                return self.arrive(child, depth);
            }
        }
    }

    #[inline]
    fn arrive(&mut self, entry: E, depth: usize) -> Option<E> {
        (self.latest, self.depth) = (entry, depth);
        Some(entry)
    }

    #[inline]
    fn descend<T: Tree<'v, Child = E, Children = C>>(
        &mut self,
        tree: &T,
        entry: E,
        Descent { detour, children }: Descent<E, C>,
        state: GlobState,
    ) {
        let Some((inner, rest)) = detour else {
            return self.open(tree, entry, children, state, true);
        };
        let below = inner.with_key(|key| tree.options().glob_step(&state, key));
        self.open(tree, entry, rest, state, true);
        self.open(tree, inner, children, below, false);
    }

    #[inline(always)]
    fn open<T: Tree<'v, Child = E, Children = C>>(
        &mut self,
        tree: &T,
        container: E,
        mut children: C,
        state: GlobState,
        is_entry: bool,
    ) {
        if let Some(key) = tree.options().pruning_glob().and_then(|glob| glob.only_key(&state)) {
            T::narrow(&mut children, container, key);
        }
        self.push(container, children, state, is_entry);
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, container: E, children: C, state: GlobState, is_entry: bool) {
        // Where `Vec::push` might grow, the frame is built on the stack and copied, which stalls.
        if self.frames.len() == self.frames.capacity() {
            return self.push_growing(Frame {
                container,
                children,
                state,
                is_entry,
                text_len: NOT_WRITTEN,
            });
        }
        self.frames.push(Frame { container, children, state, is_entry, text_len: NOT_WRITTEN });
    }

    #[cold]
    #[inline(never)]
    fn push_growing(&mut self, frame: Frame<E, C>) {
        self.frames.push(frame);
    }

    /// Leaves the innermost container, and gives it if it is to be yielded now.
    #[inline]
    fn close<T: Tree<'v, Child = E, Children = C>>(&mut self, tree: &T) -> Option<E> {
        let Frame { container, children, state, is_entry, .. } = self.frames.pop()?;
        T::read_through(container, children, &mut self.frames.last_mut()?.children);
        let options = is_entry.then(|| tree.options())?;
        // An entry discards what waited before its children did, so that is due only now.
        self.discards = self.discards.saturating_add(options.discards());
        let is_due = options.contents_first && options.yields_containers();
        (is_due && tree.accepts(container, self.frames.len(), &state)).then_some(container)
    }

    /// Leaves whatever was opened below the latest entry, which discards as it would have.
    pub(crate) fn skip_subtree(&mut self, discards: usize) {
        if self.depth > 0 && self.frames.len() > self.depth {
            self.frames.truncate(self.depth);
            self.discards = self.discards.saturating_add(discards);
        }
    }

    /// The number of segments in the path of the latest entry.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The container that holds the latest entry.
    pub(crate) fn parent(&self) -> Option<E> {
        Some(self.frames.get(self.depth.checked_sub(1)?)?.container)
    }

    /// The entries on the way to the latest, and that one.
    pub(crate) fn path(&self) -> impl Iterator<Item = E> {
        let above = self.frames.iter().take(self.depth).skip(1).map(|frame| frame.container);
        above.chain(self.parent().map(|_| self.latest))
    }

    /// What [`write_path`](Self::write_path) gave last.
    pub fn written_path(&self) -> &str {
        &self.path_text
    }

    /// The path of the latest entry, with each key as `append` writes it. Only what changed since
    /// the last call is written.
    ///
    /// # Errors
    /// If `append` fails.
    #[inline(always)]
    pub fn write_path<X>(
        &mut self,
        append: impl Fn(&E, &mut String) -> Result<(), X>,
    ) -> Result<&str, X> {
        let Some(parent) = self.frames.get(self.depth.wrapping_sub(1)) else { return Ok("") };
        match parent.text_len {
            NOT_WRITTEN => self.write_parent_path(&append)?,
            len => self.path_text.truncate(len),
        }
        append(&self.latest, &mut self.path_text)?;
        Ok(&self.path_text)
    }

    #[inline(always)]
    fn write_parent_path<X>(
        &mut self,
        append: &impl Fn(&E, &mut String) -> Result<(), X>,
    ) -> Result<(), X> {
        let frames = &mut self.frames[..self.depth];
        let kept = frames.iter().rposition(|frame| frame.text_len != NOT_WRITTEN).unwrap_or(0);
        self.path_text.truncate(frames[kept].text_len);
        for frame in &mut frames[kept + 1..] {
            append(&frame.container, &mut self.path_text)?;
            frame.text_len = self.path_text.len();
        }
        Ok(())
    }
}
