//! A document with the changes of the steps so far. It holds only what differs from the text.

use std::collections::BTreeMap;

use foldhash::HashMap;
use obj_path::limits::MAX_DEPTH;
use obj_path::{Path, Segment, Shape};

use super::comments::Comments;
use super::lookups::Lookups;
use super::order::Order;
use crate::children::{Child, InText};
use crate::{Document, Error, ErrorKind, format};

#[derive(Debug)]
pub(super) struct Draft<'d> {
    pub(super) doc: &'d Document<'d>,
    /// Where paths start.
    pub(super) origin: Slot<'d>,
    /// By the start of the entry's value in the text.
    pub(super) changes: BTreeMap<usize, Change<'d>>,
    pub(super) lists: Vec<List<'d>>,
    /// Whether a write creates the containers that are missing on its way.
    pub(super) creates_parents: bool,
    pub(super) lookups: Lookups<'d>,
}

#[derive(Clone, Debug)]
pub(super) enum Value<'d> {
    /// From the text, with any changes inside it.
    Old(Child<'d>),
    /// Compact JSON.
    New(String),
    /// A new container that a step has gone into: one of the `lists`.
    Listed(usize),
}

impl From<String> for Value<'_> {
    fn from(json: String) -> Self {
        Value::New(json)
    }
}

/// What has become of an entry of the text.
#[derive(Debug)]
pub(super) struct Change<'d> {
    pub(super) entry: Child<'d>,
    pub(super) fate: Fate<'d>,
    /// For a container that has gained or lost entries, wherever it is now.
    pub(super) list: Option<usize>,
}

#[derive(Debug)]
pub(super) enum Fate<'d> {
    Kept,
    Replaced(Value<'d>),
    Removed,
    Moved,
}

/// The entries that a container has gained.
#[derive(Debug)]
pub(super) struct List<'d> {
    pub(super) added: Vec<Added<'d>>,
    pub(super) index: Index,
}

#[derive(Debug)]
pub(super) enum Index {
    /// An object's members among `added`.
    Names(HashMap<String, usize>),
    /// An array's elements: those of the text by their index, then those of `added` from `old_len` on.
    Order { order: Order, old_len: usize },
}

#[derive(Debug)]
pub(super) struct Added<'d> {
    /// With its quotes.
    pub(super) key: Option<String>,
    /// `None` once it is removed again.
    pub(super) value: Option<Value<'d>>,
    pub(super) comments: Comments<'d>,
}

/// Where a value is kept.
#[derive(Clone, Copy, Debug)]
pub(super) enum Slot<'d> {
    Old(Child<'d>),
    Added { list: usize, nth: usize },
}

/// A value that a path goes into.
#[derive(Clone, Copy)]
pub(super) enum Holder<'d> {
    Old(Child<'d>),
    Listed(usize),
    NewScalar(Shape),
}

impl<'d> Draft<'d> {
    pub(super) fn new(doc: &'d Document<'d>) -> Self {
        Draft {
            doc,
            origin: Slot::Old(Child::alone(doc.root())),
            changes: BTreeMap::new(),
            lists: Vec::new(),
            creates_parents: true,
            lookups: Lookups::default(),
        }
    }

    /// The slot at `path`.
    pub(super) fn find(&mut self, path: &Path) -> Result<Slot<'d>, Error> {
        let (slot, reached) = self.descend(path, path.len());
        if reached == path.len() {
            return Ok(slot);
        }
        let holder = self.open(slot);
        Err(self
            .locate(obj_path::Error::blocked(path.clone(), reached, self.shape(holder)), holder))
    }

    /// The deepest slot within `most` segments of `path`, and how many segments led to it.
    pub(super) fn descend(&mut self, path: &Path, most: usize) -> (Slot<'d>, usize) {
        let mut slot = self.origin;
        for (position, segment) in path.segments().take(most).enumerate() {
            let holder = self.open(slot);
            match self.child(holder, segment) {
                Some(child) => slot = child,
                None => return (slot, position),
            }
        }
        (slot, most)
    }

    /// The value in `slot`; or its entry, if that holds what the text does.
    pub(super) fn value(&self, slot: Slot<'d>) -> Result<&Value<'d>, Child<'d>> {
        match slot {
            Slot::Added { list, nth } => Ok(self.lists[list].added[nth]
                .value
                .as_ref()
                .expect("a removed entry is never found")),
            Slot::Old(entry) => match self.fate(entry) {
                Fate::Replaced(value) => Ok(value),
                _ => Err(entry),
            },
        }
    }

    pub(super) fn fate(&self, entry: Child<'d>) -> &Fate<'d> {
        self.changes.get(&entry.value.start).map_or(&Fate::Kept, |change| &change.fate)
    }

    pub(super) fn store(&mut self, slot: Slot<'d>, value: Value<'d>) {
        match slot {
            Slot::Old(entry) => self.change(entry).fate = Fate::Replaced(value),
            Slot::Added { list, nth } => self.lists[list].added[nth].value = Some(value),
        }
    }

    /// Makes the value in `slot` one that steps can go into.
    pub(super) fn open(&mut self, slot: Slot<'d>) -> Holder<'d> {
        let json = match self.value(slot) {
            Err(entry) | Ok(&Value::Old(entry)) => return Holder::Old(entry),
            Ok(&Value::Listed(list)) => return Holder::Listed(list),
            Ok(Value::New(json)) => json.clone(),
        };
        let doc = Document::parse(&json).expect("a step takes only JSON within the limits");
        if !doc.root().is_container() {
            return Holder::NewScalar(doc.root().shape());
        }
        let list = self.new_list(doc.root().is_object(), 0);
        for (nth, entry) in InText::new(doc.root()).enumerate() {
            entry.with_key(|key| {
                self.add(list, key.into(), entry.value.to_string().into(), Comments::default())
            });
            // As it is spelled, since half a surrogate pair has no other spelling.
            self.lists[list].added[nth].key =
                entry.is_member().then(|| json[entry.key_span()].into());
        }
        self.store(slot, Value::Listed(list));
        Holder::Listed(list)
    }

    pub(super) fn child(&mut self, holder: Holder<'d>, segment: Segment<'_>) -> Option<Slot<'d>> {
        let in_text = match self.existing_list(holder).map(|list| (list, &self.lists[list].index)) {
            None => segment,
            Some((list, Index::Names(names))) => match segment.with_str(|name| names.get(name)) {
                Some(&nth) => return Some(Slot::Added { list, nth }),
                None => segment,
            },
            Some((list, Index::Order { order, old_len })) => {
                match order.get(segment.index_in(order.len())?)? {
                    number if number < *old_len => Segment::Index(number),
                    number => return Some(Slot::Added { list, nth: number - old_len }),
                }
            }
        };
        let Holder::Old(container) = holder else { return None };
        let entry = self.lookups.entry(container.value, in_text)?;
        matches!(self.fate(entry), Fate::Kept | Fate::Replaced(_)).then_some(Slot::Old(entry))
    }

    pub(super) fn add(
        &mut self,
        list: usize,
        segment: Segment<'_>,
        value: Value<'d>,
        comments: Comments<'d>,
    ) {
        let List { added, index } = &mut self.lists[list];
        let key = matches!(index, Index::Names(_)).then(|| segment.with_str(format::quoted));
        match index {
            Index::Names(names) => _ = names.insert(segment.with_str(str::to_owned), added.len()),
            Index::Order { order, old_len } => {
                order.change(
                    segment.index_in(order.len()).unwrap_or_default(),
                    Some(*old_len + added.len()),
                );
            }
        }
        added.push(Added { key, value: Some(value), comments });
    }

    pub(super) fn change(&mut self, entry: Child<'d>) -> &mut Change<'d> {
        self.changes.entry(entry.value.start).or_insert(Change {
            entry,
            fate: Fate::Kept,
            list: None,
        })
    }

    fn existing_list(&self, holder: Holder<'d>) -> Option<usize> {
        match holder {
            Holder::Old(container) => self.changes.get(&container.value.start)?.list,
            Holder::Listed(list) => Some(list),
            Holder::NewScalar(_) => None,
        }
    }

    pub(super) fn list_of(&mut self, container: Holder<'d>) -> usize {
        self.existing_list(container).unwrap_or_else(|| {
            let Holder::Old(old) = container else { unreachable!("a scalar has no entries") };
            let old_len = if old.value.is_object() { 0 } else { InText::new(old.value).count() };
            let list = self.new_list(old.value.is_object(), old_len);
            *self.change(old).list.insert(list)
        })
    }

    pub(super) fn new_list(&mut self, is_object: bool, old_len: usize) -> usize {
        let index = match is_object {
            true => Index::Names(HashMap::default()),
            false => Index::Order { order: Order::new(old_len), old_len },
        };
        self.lists.push(List { added: Vec::new(), index });
        self.lists.len() - 1
    }

    pub(super) fn is_object(&self, holder: Holder<'d>) -> bool {
        match holder {
            Holder::Old(old) => old.value.is_object(),
            _ => self.shape(holder) == Shape::Object,
        }
    }

    pub(super) fn shape(&self, holder: Holder<'d>) -> Shape {
        match (self.existing_list(holder).map(|list| &self.lists[list].index), holder) {
            (Some(Index::Order { order, .. }), _) => Shape::Array(order.len()),
            (None, Holder::Old(old)) => old.value.shape(),
            (None, Holder::NewScalar(shape)) => shape,
            _ => Shape::Object,
        }
    }

    pub(super) fn locate(&self, error: obj_path::Error, holder: Holder<'d>) -> Error {
        match holder {
            Holder::Old(old) => Error::from(error).at(old.value.position()),
            _ => error.into(),
        }
    }
}

pub(super) fn too_deep() -> Error {
    let cause = format!("the edit would nest the document past the limit of {MAX_DEPTH} levels");
    Error::new(ErrorKind::Limit, cause)
}
