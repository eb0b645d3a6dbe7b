//! The places that an edit changes, as a tree of keys: each once, and none inside another.

use std::sync::atomic::Ordering::Relaxed;

use foldhash::{HashMap, HashSet};
use obj_path::internal::{Growth, Size};
use obj_path::limits::MAX_DEPTH;
use obj_path::view::{Kind, NodeView};
use obj_path::{Key, Segment as PathSegment};
use obj_support::stack;

use crate::found::Trail;
use crate::run::Run;
use crate::syntax::{Segment, Step};
use crate::{Error, ErrorKind, Query};

/// A match, or a container on the way to one.
pub(super) struct Place {
    key: OwnedKey,
    /// Whether the key stands for one with half a surrogate pair.
    #[cfg_attr(not(feature = "text"), expect(dead_code))]
    pub(super) is_lossy: bool,
    pub(super) is_match: bool,
    /// In the order in which the query came to them. Of no meaning below a match.
    children: Vec<usize>,
}

enum OwnedKey {
    Name(Box<str>),
    Index(usize),
}

impl Place {
    fn new(key: Key<'_>, is_lossy: bool) -> Self {
        let key = match key {
            Key::Name(name) => OwnedKey::Name(name.into()),
            Key::Index(index) => OwnedKey::Index(index),
        };
        Place { key, is_lossy, is_match: false, children: Vec::new() }
    }

    pub(super) fn key(&self) -> Key<'_> {
        match &self.key {
            OwnedKey::Name(name) => Key::Name(name),
            OwnedKey::Index(index) => Key::Index(*index),
        }
    }

    pub(super) fn segment(&self) -> PathSegment<'_> {
        self.key().into()
    }
}

pub(super) struct Places {
    /// The root is the first.
    all: Vec<Place>,
    /// The number of matches, without those inside another.
    pub(super) count: usize,
    /// The depth of the deepest of those.
    depth: usize,
}

impl Places {
    pub(super) fn matched<'a>(query: &Query, root: impl NodeView<'a>) -> Result<Self, Error> {
        let mut builder = Builder::new();
        query.for_each(root, |found| builder.mark(found.trail))?;
        Ok(builder.finish())
    }

    /// What a removal takes out.
    pub(super) fn to_remove<'a>(query: &Query, root: impl NodeView<'a>) -> Result<Self, Error> {
        if query.0.body.is_empty() {
            let message = "the root cannot be removed; select something inside it";
            return Err(Error::new(ErrorKind::RootRemoval, message));
        }
        Places::matched(query, root)
    }

    /// Where a value of size `new` is set. With `creates`, also at a last plain name that an object lacks.
    pub(super) fn to_set<'a>(
        query: &Query,
        root: impl NodeView<'a>,
        new: Size,
        creates: bool,
    ) -> Result<Self, Error> {
        let places = match &query.0.body[..] {
            [parents @ .., Segment::Step(Step::Name(name))] if creates => {
                let mut builder = Builder::new();
                Run::new(root, query.0.needs).query(parents, &mut |parent, trail| {
                    if parent.kind() == Kind::Object {
                        match parent.child(PathSegment::Key(name)) {
                            Some(child) => builder.mark(&trail.to(Key::Name(name), child)),
                            None => builder.mark_new(trail, name),
                        }
                    }
                    Ok(())
                })?;
                builder.finish()
            }
            _ => Places::matched(query, root)?,
        };
        if places.count > 0 {
            check_depth(places.depth, new)?;
        }
        Growth::default()
            .charge(places.count.saturating_mul(new.nodes), || Size::of(root).nodes + new.nodes)
            .map_err(|limit| past(format!("grow the document past the limit of {limit} nodes")))?;
        Ok(places)
    }

    pub(super) fn root(&self) -> &Place {
        &self.all[0]
    }

    pub(super) fn below<'p>(&'p self, place: &'p Place) -> impl Iterator<Item = &'p Place> {
        place.children.iter().map(|&child| &self.all[child])
    }
}

pub(super) fn check_depth(depth: usize, new: Size) -> Result<(), Error> {
    match depth + new.depth > MAX_DEPTH {
        true => Err(past(format!("nest the document past the limit of {MAX_DEPTH} levels"))),
        false => Ok(()),
    }
}

fn past(limit: String) -> Error {
    Error::new(ErrorKind::Limit, format!("the edit would {limit}"))
}

struct Builder {
    all: Vec<Place>,
    /// By the place of the container, and the address in it.
    known: HashMap<(usize, usize), usize>,
    /// The objects that get a new member.
    extended: HashSet<usize>,
}

impl Builder {
    fn new() -> Self {
        let (known, extended) = Default::default();
        Builder { all: vec![Place::new(Key::Index(0), false)], known, extended }
    }

    fn mark(&mut self, trail: &Trail<'_>) {
        let place = self.place(trail);
        self.all[place].is_match = true;
    }

    fn mark_new(&mut self, object: &Trail<'_>, name: &str) {
        let parent = self.place(object);
        if self.extended.insert(parent) {
            self.add(parent, Place { is_match: true, ..Place::new(Key::Name(name), false) });
        }
    }

    /// The place at the end of `trail`, made along with any that are missing above it.
    fn place(&mut self, trail: &Trail<'_>) -> usize {
        let place = trail.place.load(Relaxed);
        let Some(up) = trail.parent.filter(|_| place == 0) else { return place };
        let parent = stack::level(|| self.place(up));
        let known = self.known.get(&(parent, trail.address)).copied();
        let place =
            known.unwrap_or_else(|| self.add(parent, Place::new(trail.key, trail.is_lossy)));
        self.known.insert((parent, trail.address), place);
        trail.place.store(place, Relaxed);
        place
    }

    fn add(&mut self, parent: usize, place: Place) -> usize {
        let id = self.all.len();
        self.all[parent].children.push(id);
        self.all.push(place);
        id
    }

    fn finish(self) -> Places {
        let (mut count, mut deepest, mut pending) = (0, 0, vec![(0, 0)]);
        while let Some((id, depth)) = pending.pop() {
            match &self.all[id] {
                Place { is_match: true, .. } => (count, deepest) = (count + 1, deepest.max(depth)),
                place => pending.extend(place.children.iter().map(|&child| (child, depth + 1))),
            }
        }
        Places { all: self.all, count, depth: deepest }
    }
}
