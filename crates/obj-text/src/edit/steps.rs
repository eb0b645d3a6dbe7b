//! Writing, removing and moving in a draft.

use std::mem;

use obj_path::internal::check_creatable;
use obj_path::{Path, Segment};

use super::comments::Comments;
use super::draft::{Draft, Fate, Holder, Index, Slot, Value};
use crate::children::Child;
use crate::{Error, ErrorKind, Node};

/// What a write does to an array's element that is there already.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Placing {
    Replace,
    Insert,
}

/// An entry that was removed, with all that it takes to put it back.
pub(super) struct Taken<'d> {
    value: Value<'d>,
    holder: Holder<'d>,
    slot: Slot<'d>,
    /// The index and the number of an element.
    element: Option<(usize, usize)>,
}

impl<'d> Draft<'d> {
    /// Writes `value` at `path`, and creates what is missing on the way.
    pub(super) fn put(
        &mut self,
        path: &Path,
        value: Value<'d>,
        placing: Placing,
    ) -> Result<(), Error> {
        self.put_with(path, value, placing, Comments::default()).map(drop)
    }

    /// Inserts at `path` an element that stands elsewhere in that array's text, with its comments.
    pub(super) fn insert_sibling(&mut self, path: &Path, element: Node<'d>) -> Result<(), Error> {
        let (array, element) = (self.descend(path, path.len() - 1).0, Child::alone(element));
        let holder = self.open(array);
        let comments = self.comments(holder, Slot::Old(element));
        self.put_with(path, Value::Old(element), Placing::Insert, comments).map(drop)
    }

    /// Removes the entry at `path`, if there is one.
    pub(super) fn remove(&mut self, path: &Path) -> Result<Option<Taken<'d>>, Error> {
        self.remove_as(path, Fate::Removed)
    }

    /// Removes an entry that is put elsewhere with its comments.
    pub(super) fn take(&mut self, path: &Path) -> Result<Option<Taken<'d>>, Error> {
        self.remove_as(path, Fate::Moved)
    }

    /// Moves an entry to a path that is followed once the entry is gone.
    pub(super) fn move_entry(&mut self, from: &Path, to: &Path) -> Result<(), Error> {
        let Some(taken) = self.take(from)? else { return self.find(from).map(drop) };
        let comments = self.comments(taken.holder, taken.slot);
        let outcome = self.put_with(to, taken.value.clone(), Placing::Insert, comments);
        match (&outcome, taken.slot) {
            (Ok(false), Slot::Old(entry)) => self.change(entry).fate = Fate::Removed,
            (Ok(_), _) => {}
            (Err(_), _) => self.put_back(from, taken),
        }
        outcome.map(drop)
    }

    fn put_back(&mut self, path: &Path, Taken { value, holder, slot, element }: Taken<'d>) {
        let list = self.list_of(holder);
        match (&mut self.lists[list].index, element, slot) {
            (Index::Order { order, .. }, Some((at, number)), _) => order.change(at, Some(number)),
            (Index::Names(names), _, Slot::Added { nth, .. }) => {
                names.extend(path.last().map(|key| (key.with_str(str::to_owned), nth)));
            }
            _ => {}
        }
        self.store(slot, value);
    }

    /// Says whether it made a new entry, which alone can take the comments.
    fn put_with(
        &mut self,
        path: &Path,
        mut value: Value<'d>,
        placing: Placing,
        mut comments: Comments<'d>,
    ) -> Result<bool, Error> {
        let Some(last) = path.len().checked_sub(1) else {
            self.store(self.origin, value);
            return Ok(false);
        };
        let (slot, reached) = self.descend(path, last);
        let (holder, segment) = (self.open(slot), path.get(reached).unwrap_or(Segment::END));
        match (reached == last).then(|| self.child(holder, segment)).flatten() {
            Some(_) if placing == Placing::Insert && !self.is_object(holder) => {}
            Some(slot) => {
                self.store(slot, value);
                return Ok(false);
            }
            None if reached < last && !self.creates_parents => {
                return self.find(path).map(|_| false);
            }
            None => check_creatable(path, reached, self.shape(holder))
                .map_err(|error| self.locate(error, holder))?,
        }
        for inner in path.segments().skip(reached + 1).rev() {
            let list = self.new_list(matches!(inner, Segment::Key(_)), 0);
            self.add(list, inner, value, mem::take(&mut comments));
            value = Value::Listed(list);
        }
        let list = self.list_of(holder);
        self.add(list, segment, value, comments);
        Ok(true)
    }

    fn remove_as(&mut self, path: &Path, fate: Fate<'d>) -> Result<Option<Taken<'d>>, Error> {
        let last = path.last().ok_or_else(|| {
            Error::new(ErrorKind::RootRemoval, "the root cannot be deleted; name a key or an index")
        })?;
        let (parent, reached) = self.descend(path, path.len() - 1);
        let holder = self.open(parent);
        let Some(slot) = self.child(holder, last).filter(|_| reached + 1 == path.len()) else {
            return Ok(None);
        };
        let list = self.list_of(holder);
        let element = match &mut self.lists[list].index {
            Index::Names(names) => last.with_str(|name| names.remove(name)).and(None),
            Index::Order { order, .. } => last.index_in(order.len()).and_then(|at| {
                let number = order.get(at)?;
                order.change(at, None);
                Some((at, number))
            }),
        };
        let value = match slot {
            Slot::Added { list, nth } => self.lists[list].added[nth].value.take(),
            Slot::Old(entry) => match mem::replace(&mut self.change(entry).fate, fate) {
                Fate::Replaced(value) => Some(value),
                _ => Some(Value::Old(entry)),
            },
        };
        Ok(value.map(|value| Taken { value, holder, slot, element }))
    }

    fn comments(&mut self, holder: Holder<'d>, slot: Slot<'d>) -> Comments<'d> {
        match (holder, slot) {
            (Holder::Old(container), Slot::Old(entry)) if self.doc.outline.has_layout => {
                let gap_start = self.lookups.gap_before(container.value, entry.start);
                Comments::of(self.doc.text, gap_start, entry.start..entry.value.end())
            }
            (_, Slot::Added { list, nth }) => self.lists[list].added[nth].comments.clone(),
            _ => Comments::default(),
        }
    }
}
