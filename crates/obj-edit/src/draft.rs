//! A document with the changes of the steps so far. A step that fails changes nothing.

use obj_path::internal::check_creatable;
use obj_path::view::{Kind, NodeView};
use obj_path::{Path, Segment, Shape};
use obj_support::stack;

use crate::reconcile::Reconciler;
use crate::sorted::put_last_in_order;
use crate::{Container, Entry, Origin};

#[derive(Debug)]
pub struct Draft<N> {
    pub root: Entry<N>,
    /// The root as it stands in the file.
    pub old: N,
    /// Whether a write creates the containers that are missing on its way.
    pub creates_parents: bool,
    /// Whether a removed entry takes along the comments above it, as one that moves always does.
    pub removes_comments: bool,
}

/// A path that cannot be followed, and the last node of a file on it.
#[derive(Debug)]
pub struct Unreachable<N>(pub obj_path::Error, pub Option<N>);

/// Where a write puts its entry.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Placing {
    Replace,
    /// Before an array's element that is there already.
    Insert,
    /// If it is new, in order among its neighbours.
    Sorted,
}

/// A value to write.
#[derive(Clone, Copy, Debug)]
pub struct Incoming<T, N> {
    pub node: T,
    /// How a part of it becomes an entry: with its origin or without.
    pub to_entry: fn(T) -> Entry<N>,
    /// Otherwise, outside JSON, the parts that a container has already keep their text.
    pub is_verbatim: bool,
}

impl<'a, 't, N: Origin<'a>, T: NodeView<'t>> Incoming<T, N> {
    /// Only the data of `node`.
    pub fn copy(node: T) -> Self {
        Incoming { node, to_entry: Entry::copy_of, is_verbatim: false }
    }
}

impl<'a, N: Origin<'a>> Incoming<N, N> {
    pub fn kept(node: N, is_verbatim: bool) -> Self {
        Incoming { node, to_entry: Entry::kept, is_verbatim }
    }
}

impl<'a, N: Origin<'a>> Entry<N> {
    pub fn set<'t, T: NodeView<'t>>(&mut self, new: Incoming<T, N>) {
        let reconciles = |old: &N| old.notation().spelling_matters && old.kind().is_container();
        self.value =
            match self.origin.filter(reconciles).filter(|it| !it.is_alias() && !new.is_verbatim) {
                Some(old) => Reconciler::new(new.to_entry).value(old, new.node),
                None => (new.to_entry)(new.node).value,
            };
        (self.is_assigned, self.is_pinned) = (true, true);
    }

    /// Whether it, or an entry in it, [is pinned](Self::is_pinned).
    pub fn has_pin(&self) -> bool {
        let inside = |open: &Container<N>| stack::level(|| open.touched().any(Entry::has_pin));
        self.is_pinned || self.view().container().is_some_and(inside)
    }

    /// How deep the containers that steps have gone into are nested.
    pub fn open_depth(&self) -> usize {
        let deepest = |open: &Container<N>| open.touched().map(Entry::open_depth).max();
        self.view().container().map_or(0, |open| 1 + stack::level(|| deepest(open)).unwrap_or(0))
    }

    fn shape(&self) -> Shape {
        self.view().container().map_or_else(|| self.view().shape(), Container::shape)
    }

    /// The deepest entry within `most` segments of `path`, and how many segments led to it.
    fn descend(&mut self, path: &Path, most: usize) -> (&mut Entry<N>, usize) {
        let mut entry = self;
        for (position, segment) in path.segments().take(most).enumerate() {
            match entry.open().and_then(|container| container.find(segment)) {
                Some(slot) => entry = entry.open().expect("it is a container").at(slot),
                None => return (entry, position),
            }
        }
        (entry, most)
    }

    fn blocked(&self, path: &Path, position: usize) -> Unreachable<N> {
        Unreachable(
            obj_path::Error::blocked(path.clone(), position, self.shape()),
            self.view().origin(),
        )
    }
}

impl<'a, N: Origin<'a>> Draft<N> {
    pub fn new(old: N) -> Self {
        Draft { root: Entry::kept(old), old, creates_parents: true, removes_comments: false }
    }

    pub fn find(&mut self, path: &Path) -> Result<&mut Entry<N>, Unreachable<N>> {
        match self.root.descend(path, path.len()) {
            (entry, reached) if reached == path.len() => Ok(entry),
            (last, reached) => Err(last.blocked(path, reached)),
        }
    }

    /// Writes a value at `path`, and creates what is missing on the way.
    pub fn set<'t, T: NodeView<'t>>(
        &mut self,
        path: &Path,
        new: Incoming<T, N>,
        placing: Placing,
        comment: Option<String>,
    ) -> Result<(), Unreachable<N>> {
        let known = (placing == Placing::Sorted).then(|| self.root.descend(path, path.len()).1);
        let entry = self.make_room(path, placing)?;
        entry.set(new);
        if let Some(comment) = comment {
            entry.comment = Some(comment.into());
        }
        if let Some(known) = known.filter(|&known| known < path.len()) {
            self.root.descend(path, known).0.open().into_iter().for_each(put_last_in_order);
        }
        Ok(())
    }

    /// Puts `entry` at `path` with its comments: before an element, or in the place of a member.
    pub fn put(&mut self, path: &Path, entry: Entry<N>) -> Result<(), Unreachable<N>> {
        self.make_room(path, Placing::Insert).map(|place| occupy(place, path, entry))
    }

    /// Like [`put`](Self::put), but a member that is there already keeps its own comments.
    pub fn copy_to(&mut self, path: &Path, entry: Entry<N>) -> Result<(), Unreachable<N>> {
        self.make_room(path, Placing::Insert).map(|place| match place.origin {
            Some(_) => (place.value, place.is_assigned) = (entry.value, true),
            None => occupy(place, path, entry),
        })
    }

    /// Whether a write at `path` can be made.
    fn check_room(&mut self, path: &Path) -> Result<(), Unreachable<N>> {
        let (holder, reached) = self.root.descend(path, path.len());
        let Some(segment) = path.get(reached) else { return Ok(()) };
        if reached + 1 < path.len() && !self.creates_parents {
            return Err(holder.blocked(path, reached));
        }
        let is_vacant = holder.is_vacant() && (self.creates_parents || reached == 0);
        let shape = if is_vacant { empty_for::<N>(segment).shape() } else { holder.shape() };
        check_creatable(path, reached, shape)
            .map_err(|error| Unreachable(error, holder.view().origin()))
    }

    /// The entry at `path`, which is null if it is new.
    fn make_room(
        &mut self,
        path: &Path,
        placing: Placing,
    ) -> Result<&mut Entry<N>, Unreachable<N>> {
        self.check_room(path)?;
        let mut entry = &mut self.root;
        for (segment, depth) in path.segments().zip(1..) {
            if entry.open().is_none() {
                entry.value = empty_for(segment).into();
            }
            let container = entry.open().expect("it is a container");
            entry = match placing == Placing::Insert && depth == path.len() {
                true if container.kind == Kind::Array => container.insert(segment, Entry::null()),
                _ => container.child_or_insert(segment),
            };
        }
        Ok(entry)
    }

    /// Removes the entry at `path`, which is not the root.
    pub fn remove(&mut self, path: &Path) -> Result<Entry<N>, Unreachable<N>> {
        let (holder, reached) = self.root.descend(path, path.len().saturating_sub(1));
        let last = path.last().filter(|_| reached + 1 == path.len());
        let removed = last.and_then(|last| holder.open()?.remove(last));
        removed.ok_or_else(|| holder.blocked(path, reached))
    }

    /// Moves an entry to a path that is followed once the entry is gone.
    pub fn move_entry(&mut self, from: &Path, to: &Path) -> Result<(), Unreachable<N>> {
        let (Some(parent), Some(last)) = (from.parent(), from.last()) else { return Ok(()) };
        self.find(from)?;
        // JSON has always put the new key last, as a patch does to a `Value`.
        let renames = self.old.notation().spelling_matters
            && to.parent().is_some_and(|other| other.same_place(&parent));
        let holder = self.find(&parent)?;
        let shape = holder.shape();
        if let (Shape::Object, Some(object), Some(Segment::Key(new))) =
            (shape, holder.open(), to.last())
            && renames
            && object.child(Segment::Key(new)).is_none()
        {
            last.with_str(|old| object.rename(old, new));
            return Ok(());
        }
        // Taking out a member changes no other path, and it could not be put back in its place.
        if shape == Shape::Object {
            self.check_room(to)?;
        }
        let entry = self.remove(from)?;
        if let Err(blocked) = self.check_room(to) {
            let place = match shape {
                Shape::Array(len) => last.index_in(len).map_or(last, Segment::Index),
                _ => last,
            };
            if let Some(container) = self.find(&parent)?.open() {
                container.insert(place, entry);
            }
            return Err(blocked);
        }
        self.put(to, entry)
    }
}

fn occupy<'a, N: Origin<'a>>(place: &mut Entry<N>, path: &Path, entry: Entry<N>) {
    match path.is_empty() {
        true => place.value = entry.value,
        false => *place = entry.named(&place.view().key()),
    }
}

/// The container that a write makes for `segment`.
fn empty_for<'a, N: Origin<'a>>(segment: Segment<'_>) -> Container<N> {
    let kind = if matches!(segment, Segment::Key(_)) { Kind::Object } else { Kind::Array };
    Container::listing(kind, None, Vec::new())
}
