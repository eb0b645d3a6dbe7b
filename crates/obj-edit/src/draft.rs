//! A document with the changes of the steps so far. A step that fails changes nothing.

use obj_path::internal::check_creatable;
use obj_path::view::{Kind, NodeView};
use obj_path::{Path, Segment, Shape};
use obj_support::stack;

use crate::census::inherited_members;
use crate::reconcile::Reconciler;
use crate::sorted::put_last_in_order;
use crate::{Container, Entry, Origin};

#[derive(Clone, Debug)]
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
    /// The entry replaces the one at its path, or else comes last.
    Replace,
    /// The entry goes before the array's element at its path.
    Insert,
    /// A new entry goes in order among its neighbours.
    Sorted,
}

/// A value to write.
#[derive(Clone, Copy, Debug)]
pub struct Incoming<T, N> {
    pub node: T,
    /// Makes an entry of a part of `node`, with its origin or without.
    pub to_entry: fn(T) -> Entry<N>,
    /// Whether all old text is replaced. If not, the parts that the old container has too keep theirs.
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
        let has_parts_to_keep = |old: &N| {
            old.notation().spelling_matters
                && old.kind().is_container()
                && !old.is_alias()
                && self.view().continues(*old)
        };
        self.assign(match self.origin.filter(|old| !new.is_verbatim && has_parts_to_keep(old)) {
            Some(old) => Reconciler::new(new.to_entry).value(old, new.node),
            None => (new.to_entry)(new.node).value,
        });
        (self.is_pinned, self.is_copy) = (true, new.is_verbatim);
    }

    /// Whether this entry, or one inside it, [is pinned](Self::is_pinned).
    pub fn has_pin(&self) -> bool {
        self.is_pinned || self.any_inside(&|entry| entry.is_pinned)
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
                Some(location) => entry = entry.open().expect("it is a container").at(location),
                None => return (entry, position),
            }
        }
        (entry, most)
    }

    /// Whether an entry along `path` [is a copy](Self::is_copy).
    fn has_copy_on(&mut self, path: &Path) -> bool {
        let mut entry = self;
        for segment in path.segments() {
            match entry.open().and_then(|container| container.child(segment)) {
                Some(child) if child.is_copy => return true,
                Some(child) => entry = child,
                None => break,
            }
        }
        false
    }

    fn unreachable(&self, path: &Path, position: usize) -> Unreachable<N> {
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
        let path = &*self.old.notation().resolve(path);
        match self.root.descend(path, path.len()) {
            (entry, reached) if reached == path.len() => Ok(entry),
            (last, reached) => Err(last.unreachable(path, reached)),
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
        let path = &*self.old.notation().resolve(path);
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

    /// Puts a removed `entry` at `path`: before an element, or in the place of a member's value.
    fn put(&mut self, path: &Path, entry: Entry<N>) -> Result<(), Unreachable<N>> {
        let base = path.parent().and_then(|parent| self.find(&parent).ok()?.view().origin());
        let inherited =
            base.filter(|it| it.kind() == Kind::Object).map(inherited_members).unwrap_or_default();
        // Beside a `<<` that brings its origin, the entry would be taken for that inherited member.
        let is_inherited = entry.origin.is_some_and(|it| inherited.contains(&it.address()));
        let target = self.make_room(path, Placing::Insert)?;
        if target.origin.is_none() && !is_inherited {
            *target = entry.named(&target.view().key());
            return Ok(());
        }
        target.assign(entry.value);
        target.is_copy = entry.is_copy;
        // The root has no line for comments.
        if !path.is_empty() {
            target.moved_from = entry.moved_from.or(entry.origin.map(Box::new));
            target.comment = entry.comment.or(target.comment.take());
        }
        Ok(())
    }

    /// Puts a copy of `entry` at `path`. A member that is there already keeps its own comments.
    pub fn copy_to(&mut self, path: &Path, entry: Entry<N>) -> Result<(), Unreachable<N>> {
        let path = &*self.old.notation().resolve(path);
        let target = self.make_room(path, Placing::Insert)?;
        if target.origin.is_none() {
            *target = entry.named(&target.view().key());
        } else {
            target.assign(entry.value);
        }
        (target.is_assigned, target.is_copy) = (true, true);
        Ok(())
    }

    /// Whether a write at `path` can be made.
    fn check_room(&mut self, path: &Path) -> Result<(), Unreachable<N>> {
        let (parent_entry, reached) = self.root.descend(path, path.len());
        let Some(segment) = path.get(reached) else { return Ok(()) };
        if reached + 1 < path.len() && !self.creates_parents {
            return Err(parent_entry.unreachable(path, reached));
        }
        let is_vacant = parent_entry.is_vacant() && (self.creates_parents || reached == 0);
        let shape = if is_vacant { empty_for::<N>(segment).shape() } else { parent_entry.shape() };
        check_creatable(path, reached, shape)
            .map_err(|error| Unreachable(error, parent_entry.view().origin()))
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
        let path = &*self.old.notation().resolve(path);
        let (parent_entry, reached) = self.root.descend(path, path.len().saturating_sub(1));
        let last = path.last().filter(|_| reached + 1 == path.len());
        let removed = last.and_then(|last| parent_entry.open()?.remove(last));
        removed.ok_or_else(|| parent_entry.unreachable(path, reached))
    }

    /// Moves an entry. As in a patch, the path `to` is followed once the entry is gone.
    pub fn move_entry(&mut self, from: &Path, to: &Path) -> Result<(), Unreachable<N>> {
        let (Some(parent), Some(last)) = (from.parent(), from.last()) else { return Ok(()) };
        self.find(from)?;
        if self.rename_in_place(&parent, last, to)? {
            return Ok(());
        }
        // A member could not be put back in its place. Its removal changes no other path, so the
        // target can be checked first.
        let shape = self.find(&parent)?.shape();
        if shape == Shape::Object {
            self.check_room(to)?;
        }
        let is_part_of_copy = self.root.has_copy_on(&parent);
        let mut entry = self.remove(from)?;
        if let Err(unreachable) = self.check_room(to) {
            let position = match shape {
                Shape::Array(len) => last.index_in(len).map_or(last, Segment::Index),
                _ => last,
            };
            if let Some(container) = self.find(&parent)?.open() {
                container.insert(position, entry);
            }
            return Err(unreachable);
        }
        entry.is_copy |= is_part_of_copy;
        self.put(to, entry)
    }

    /// Gives the member `key` of `parent` a new key, if `to` names a free one in the same object.
    /// Says whether it did. In plain data the key goes last instead, as a patch does to a `Value`.
    fn rename_in_place(
        &mut self,
        parent: &Path,
        key: Segment<'_>,
        to: &Path,
    ) -> Result<bool, Unreachable<N>> {
        let stays_in_parent = to.parent().is_some_and(|other| other.same_place(parent));
        if !stays_in_parent || !self.old.notation().spelling_matters {
            return Ok(false);
        }
        let object = self.find(parent)?.open().filter(|it| it.kind == Kind::Object);
        let (Some(object), Some(Segment::Key(new_key))) = (object, to.last()) else {
            return Ok(false);
        };
        let is_free = object.child(Segment::Key(new_key)).is_none();
        if is_free {
            key.with_str(|old_key| object.rename(old_key, new_key));
        }
        Ok(is_free)
    }
}

/// The container that a write makes for `segment`.
fn empty_for<'a, N: Origin<'a>>(segment: Segment<'_>) -> Container<N> {
    let kind = if matches!(segment, Segment::Key(_)) { Kind::Object } else { Kind::Array };
    Container::listing(kind, None, Vec::new())
}
