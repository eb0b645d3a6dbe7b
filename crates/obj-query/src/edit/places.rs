//! The places that an edit changes, as a tree of keys: each once, and none inside another.

use foldhash::{HashMap, HashSet};
use obj_path::internal::{Growth, Size, stack};
use obj_path::limits::MAX_DEPTH;
use obj_path::view::{Kind, NodeView};
use obj_path::{Key, Segment as PathSegment};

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
    /// What `query` matches. `note` gets each match with the id of its place.
    pub(super) fn matched<'a, N: NodeView<'a>>(
        query: &Query,
        root: N,
        mut note: impl FnMut(usize, N),
    ) -> Result<Self, Error> {
        let mut builder = Builder::new(root.address());
        query.for_each(root, |found| note(builder.mark(found.trail), found.node))?;
        Ok(builder.finish())
    }

    /// What a removal takes out.
    pub(super) fn to_remove<'a>(query: &Query, root: impl NodeView<'a>) -> Result<Self, Error> {
        if query.0.body.is_empty() {
            let message = "the root cannot be removed; select something inside it";
            return Err(Error::new(ErrorKind::RootRemoval, message));
        }
        Places::matched(query, root, |_, _| ())
    }

    /// Where a value of size `new` is set: also at a last plain name that an object lacks.
    pub(super) fn to_set<'a>(
        query: &Query,
        root: impl NodeView<'a>,
        new: Size,
    ) -> Result<Self, Error> {
        let places = match &query.0.body[..] {
            [parents @ .., Segment::Step(Step::Name(name))] => {
                let mut builder = Builder::new(root.address());
                Run::new(root, query.0.needs).query(parents, &mut |parent, trail| {
                    if parent.kind() == Kind::Object {
                        match parent.child(PathSegment::Key(name)) {
                            Some(child) => _ = builder.mark(&trail.to(Key::Name(name), child)),
                            None => builder.mark_new(trail, name),
                        }
                    }
                    Ok(())
                })?;
                builder.finish()
            }
            _ => Places::matched(query, root, |_, _| ())?,
        };
        let past = |limit| Error::new(ErrorKind::Limit, format!("the edit would {limit}"));
        if places.count > 0 && places.depth + new.depth > MAX_DEPTH {
            return Err(past(format!("nest the document past the limit of {MAX_DEPTH} levels")));
        }
        Growth::default()
            .charge(places.count.saturating_mul(new.nodes), || Size::of(root).nodes + new.nodes)
            .map_err(|limit| past(format!("grow the document past the limit of {limit} nodes")))?;
        Ok(places)
    }

    /// Each place with its id and its depth, a container before what is in it.
    pub(super) fn in_order(&self) -> impl Iterator<Item = (usize, &Place, usize)> {
        let mut pending = vec![(0, 0)];
        std::iter::from_fn(move || {
            let (id, depth) = pending.pop()?;
            let place = &self.all[id];
            if !place.is_match {
                pending.extend(place.children.iter().rev().map(|&child| (child, depth + 1)));
            }
            Some((id, place, depth))
        })
    }

    #[cfg(feature = "text")]
    pub(super) fn put_last_elements_first(&mut self) {
        for id in 0..self.all.len() {
            let mut children = std::mem::take(&mut self.all[id].children);
            children.sort_by_key(|&child| std::cmp::Reverse(self.all[child].key().as_index()));
            self.all[id].children = children;
        }
    }

    pub(super) fn root(&self) -> &Place {
        &self.all[0]
    }

    pub(super) fn below<'p>(&'p self, place: &'p Place) -> impl Iterator<Item = &'p Place> {
        place.children.iter().map(|&child| &self.all[child])
    }
}

struct Builder {
    all: Vec<Place>,
    by_address: HashMap<usize, usize>,
    /// The objects that get a new member.
    extended: HashSet<usize>,
}

impl Builder {
    fn new(root_address: usize) -> Self {
        Builder {
            all: vec![Place::new(Key::Index(0), false)],
            by_address: [(root_address, 0)].into_iter().collect(),
            extended: HashSet::default(),
        }
    }

    fn mark(&mut self, trail: &Trail<'_>) -> usize {
        let place = self.place(trail);
        self.all[place].is_match = true;
        place
    }

    fn mark_new(&mut self, object: &Trail<'_>, name: &str) {
        let parent = self.place(object);
        if self.extended.insert(parent) {
            self.add(parent, Place { is_match: true, ..Place::new(Key::Name(name), false) });
        }
    }

    /// The place at the end of `trail`, made along with any that are missing above it.
    fn place(&mut self, trail: &Trail<'_>) -> usize {
        if let Some(&known) = self.by_address.get(&trail.address) {
            return known;
        }
        let parent = trail.parent.map_or(0, |up| stack::level(|| self.place(up)));
        let place = self.add(parent, Place::new(trail.key, trail.is_lossy));
        self.by_address.insert(trail.address, place);
        place
    }

    fn add(&mut self, parent: usize, place: Place) -> usize {
        let id = self.all.len();
        self.all[parent].children.push(id);
        self.all.push(place);
        id
    }

    fn finish(self) -> Places {
        let places = Places { all: self.all, count: 0, depth: 0 };
        let matches = places.in_order().filter(|&(_, place, _)| place.is_match);
        let (count, depth) =
            matches.fold((0, 0), |(count, deepest), (_, _, depth)| (count + 1, depth.max(deepest)));
        Places { count, depth, ..places }
    }
}
