//! The plan of a merge: for each entry, what becomes of it. It is a tree that goes only as deep as
//! the changes do.

use std::cell::Cell;

use foldhash::HashMap;
use obj_edit::Origin;
use obj_path::view::{Kind, NodeView};
use obj_path::{Path, Segment};
use obj_support::stack;
use obj_text::Item;

use super::links::Mask;
use super::strings::MergedString;
use super::versions::{Side, Versions};
use super::{Conflict, ConflictKind};

/// An entry in each version that has it.
pub(super) type Items<'a> = Versions<Option<Item<'a>>>;

/// A document, a member or an item.
pub(super) struct Planned<'a> {
    pub(super) items: Items<'a>,
    pub(super) outcome: Outcome,
    /// The entries of a merged container in their new order, with the removed ones. Also those of a
    /// whole table whose lines stand apart.
    pub(super) entries: Vec<Planned<'a>>,
    /// Conflicts of comments are found later than the others, once the text is there.
    pub(super) conflict: Cell<Option<ConflictKind>>,
}

#[derive(PartialEq)]
pub(super) enum Outcome {
    Removed,
    /// The entry is as this side has it.
    Whole(Side),
    /// The value is a string with changed lines of both sides.
    Text(Box<MergedString>),
    /// The container has its entries merged, and the key, tag and anchor of this side.
    Merged(Side),
}

/// What tells an entry from the others in every plan of one merge.
pub(super) fn id(items: Items<'_>) -> usize {
    items.iter().flatten().next().map_or(0, |item| item.address())
}

impl<'a> Planned<'a> {
    pub(super) fn new(items: Items<'a>, outcome: Outcome) -> Self {
        Planned { items, outcome, entries: Vec::new(), conflict: Cell::new(None) }
    }

    /// The entry as `side` has it, or its removal if that side lacks it.
    pub(super) fn whole(items: Items<'a>, side: Side) -> Self {
        let Some(item) = *items.side(side) else { return Planned::new(items, Outcome::Removed) };
        let mut planned = Planned::new(items, Outcome::Whole(side));
        if !item.is_in_one_piece() {
            let part = |child| {
                let mut items = Items::default();
                *items.side_mut(side) = Some(child);
                Planned::whole(items, side)
            };
            planned.entries = stack::level(|| item.children().map(part).collect());
        }
        planned
    }

    pub(super) fn is_removed(&self) -> bool {
        self.outcome == Outcome::Removed
    }

    pub(super) fn is_merged(&self) -> bool {
        matches!(self.outcome, Outcome::Merged(_))
    }

    /// The version that the result's entry comes from, or is an edit of.
    pub(super) fn source(&self) -> Option<Item<'a>> {
        match self.outcome {
            Outcome::Removed => None,
            Outcome::Whole(side) => *self.items.side(side),
            Outcome::Text(_) | Outcome::Merged(_) => self.items.ours,
        }
    }

    pub(super) fn note_conflict(&self, kind: ConflictKind) {
        self.conflict.set(self.conflict.get().or(Some(kind)));
    }

    /// Pairs the entries that stay with those of `found`, which is this container in a merged text.
    /// `None` if it has other entries.
    pub(super) fn entries_in<'f>(&self, found: Item<'f>) -> Option<Vec<(&Planned<'a>, Item<'f>)>> {
        let staying: Vec<_> = self.entries.iter().filter(|entry| !entry.is_removed()).collect();
        let children: Vec<_> = found.children().collect();
        if self.source()?.kind() != found.kind() || staying.len() != children.len() {
            return None;
        }
        if found.kind() != Kind::Object {
            return Some(staying.into_iter().zip(children).collect());
        }
        let by_key: HashMap<_, _> = children
            .into_iter()
            .filter_map(|it| Some((it.key()?.as_bytes().to_vec(), it)))
            .collect();
        let find = |entry: &Planned<'a>| by_key.get(entry.source()?.key()?.as_bytes()).copied();
        staying.into_iter().map(|entry| Some((entry, find(entry)?))).collect()
    }

    /// This entry and all that are planned in it.
    pub(super) fn descendants(&self) -> impl Iterator<Item = &Planned<'a>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|it| pending.extend(&it.entries)))
    }

    fn collect_conflicts(
        &self,
        path: &mut Path,
        mask: Mask,
        take: &mut dyn FnMut(ConflictKind, &Path),
    ) {
        if let Some(kind) = self.conflict.get() {
            take(kind, path);
        }
        for (index, entry) in with_indexes(&self.entries) {
            if entry.conflict.get().is_none() && entry.entries.is_empty() {
                continue;
            }
            match entry.items.iter().flatten().next().and_then(|item| item.key()) {
                Some(key) => path.push(Segment::Key(&mask.reveal(&key.to_string_lossy()))),
                None => path.push(Segment::Index(index)),
            };
            stack::level(|| entry.collect_conflicts(path, mask, take));
            path.pop();
        }
    }
}

/// The plan of a whole file.
pub(super) struct Plan<'a> {
    pub(super) documents: Vec<Planned<'a>>,
    /// A conflict about the sequence of the documents.
    pub(super) conflict: Option<ConflictKind>,
}

impl<'a> Plan<'a> {
    /// The documents that the result has.
    pub(super) fn staying(&self) -> impl Iterator<Item = &Planned<'a>> {
        self.documents.iter().filter(|document| !document.is_removed())
    }

    /// Every planned entry, at any depth.
    pub(super) fn entries(&self) -> impl Iterator<Item = &Planned<'a>> {
        self.documents.iter().flat_map(Planned::descendants)
    }

    pub(super) fn conflicts(&self, mask: Mask) -> Vec<Conflict> {
        let mut conflicts = Vec::from_iter(self.conflict.map(Conflict::of_file));
        for (index, root) in with_indexes(&self.documents) {
            let document = (self.documents.len() > 1).then_some(index);
            root.collect_conflicts(&mut Path::default(), mask, &mut |kind, path| {
                conflicts.push(Conflict { kind, document, path: path.clone() });
            });
        }
        conflicts
    }
}

/// Each entry with the index that it has in the result, or would have if it were not removed.
fn with_indexes<'p, 'a>(
    entries: &'p [Planned<'a>],
) -> impl Iterator<Item = (usize, &'p Planned<'a>)> {
    entries.iter().scan(0, |next, entry| {
        let index = *next;
        *next += usize::from(!entry.is_removed());
        Some((index, entry))
    })
}
