//! Pairing the items of a list, or the documents of a file, which have no keys to go by.

use std::collections::VecDeque;

use foldhash::{HashMap, HashSet};
use obj_path::view::{Content, NodeView};
use obj_text::Item;
use obj_util::internal::{Digests, line_up, same_meaning};
use obj_util::pair_documents;

use super::ConflictKind;
use super::identity::{Identity, leaf_count, shared_leaves};
use super::lines::Regions;
use super::pairing::{Lists, Row, doubt_renames, sequences};
use super::syntax;
use super::versions::{Side, Versions};

/// A changed item is compared with so many changed ones on either side of it, to see if its pairing is clear.
const NEAREST_RIVALS: usize = 16;

/// For each item of a side, its position in the base.
type Origins = Vec<Option<usize>>;

struct Pairing<'l, 'a> {
    lists: Lists<'l, 'a>,
    candidates: &'l [Identity],
    /// The identity that all items have.
    identity: Option<&'l Identity>,
    /// For each item, a number that those with the same identity share, or else those with the same data.
    classes: Versions<Vec<usize>>,
    /// The classes of which one version has several items.
    repeated: HashSet<usize>,
}

/// Pairs items by an identity if all have one, and else by lining them up. `None` if the lists have
/// so many equal items that it is in doubt what the sides changed.
pub(super) fn pair_items(lists: Lists<'_, '_>, candidates: &[Identity]) -> Option<Vec<Row>> {
    let mut digests = Digests::default();
    let pairing = Pairing::new(lists, candidates, &mut digests);
    let mut origins = Side::BOTH.map(|side| pairing.origins(side, &mut digests));
    pairing.free_equal_additions(&mut origins);
    let mut rows = pairing.rows(&origins);
    if pairing.are_repeats_in_doubt(&rows) || pairing.shares_only_a_flag(&rows) {
        return None;
    }
    pairing.doubt_weak_pairs(&mut rows);
    doubt_renames(&mut rows, lists, |_, _| true);
    Some(rows)
}

impl<'l, 'a> Pairing<'l, 'a> {
    fn new(lists: Lists<'l, 'a>, candidates: &'l [Identity], digests: &mut Digests) -> Self {
        let identity = Identity::of_all(candidates, lists);
        let mut numbers = HashMap::default();
        let mut class = |&item: &Item<'a>| {
            let name = identity.and_then(|it| it.name(item)).ok_or_else(|| digests.of(item));
            let next = numbers.len();
            *numbers.entry(name).or_insert(next)
        };
        let classes = lists.map(|list| list.iter().map(&mut class).collect::<Vec<_>>());
        let mut repeated = HashSet::default();
        for list in classes.iter() {
            let mut seen = HashSet::default();
            repeated.extend(list.iter().copied().filter(|&class| !seen.insert(class)));
        }
        Pairing { lists, candidates, identity, classes, repeated }
    }

    fn origins(&self, side: Side, digests: &mut Digests) -> Origins {
        let (base, items) = (self.lists.base, *self.lists.side(side));
        let Some(identity) = self.identity else { return line_up(base, items, 0, digests) };
        if self.repeated.is_empty() {
            let positions: HashMap<_, _> = self.classes.base.iter().zip(0..).collect();
            return self.classes.side(side).iter().map(|it| positions.get(it).copied()).collect();
        }
        let pairs = pair_documents(base, items, &identity.0).into_iter();
        pairs.filter(|(_, at)| at.is_some()).map(|(origin, _)| origin).collect()
    }

    /// An item that the other side added too is an addition, even where it took the place of an old one.
    fn free_equal_additions(&self, origins: &mut [Origins; 2]) {
        let in_base: HashSet<_> = self.classes.base.iter().collect();
        let added = |side: Side| -> HashSet<usize> {
            let items = self.classes.side(side).iter().zip(&origins[side as usize]);
            items.filter(|(_, origin)| origin.is_none()).map(|(&class, _)| class).collect()
        };
        let added = Side::BOTH.map(added);
        for side in Side::BOTH {
            for (class, origin) in self.classes.side(side).iter().zip(&mut origins[side as usize]) {
                if !in_base.contains(class) && added[side.other() as usize].contains(class) {
                    *origin = None;
                }
            }
        }
    }

    fn rows(&self, origins: &[Origins; 2]) -> Vec<Row> {
        let mut rows = vec![Row::default(); self.lists.base.len()];
        rows.iter_mut().zip(0..).for_each(|(row, at)| row.at.base = Some(at));
        let mut additions = [Vec::new(), Vec::new()];
        for side in Side::BOTH {
            for (at, origin) in origins[side as usize].iter().enumerate() {
                match *origin {
                    Some(origin) => *rows[origin].at.side_mut(side) = Some(at),
                    None => additions[side as usize].push(at),
                }
            }
        }
        rows.extend(self.rows_of_additions(&additions, origins));
        rows
    }

    /// An item that both sides added gets one row, whether the two are equal or only share an identity.
    fn rows_of_additions(&self, additions: &[Vec<usize>; 2], origins: &[Origins; 2]) -> Vec<Row> {
        let [ours, theirs] = additions;
        let row = |ours, theirs| Row { at: Versions { ours, base: None, theirs }, doubt: None };
        let mut rows: Vec<_> = ours.iter().map(|&at| row(Some(at), None)).collect();
        let mut unpaired = theirs.clone();
        let neighbours = origins.each_ref().map(neighbours);
        let by_class = |side: Side, at: usize| {
            // One more of several equal items is the same addition only in the same place.
            let class = self.classes.side(side)[at];
            Some((class, self.repeated.contains(&class).then(|| neighbours[side as usize][at])))
        };
        pair_additions(&mut rows, &mut unpaired, by_class);
        for identity in self.candidates {
            let by_name = |side: Side, at: usize| identity.name(self.lists.side(side)[at]);
            pair_additions(&mut rows, &mut unpaired, by_name);
        }
        rows.extend(unpaired.into_iter().map(|at| row(None, Some(at))));
        rows
    }

    /// If a side added or removed one of several equal items, nothing tells which. That is harmless only
    /// if the other side's changes keep their distance, as a merge by lines asks.
    fn are_repeats_in_doubt(&self, rows: &[Row]) -> bool {
        let shifts_repeats = |side: Side| {
            let (old, new) = (&self.classes.base, self.classes.side(side));
            rows.iter().any(|row| {
                let classes = [row.at.base.map(|at| old[at]), row.at.side(side).map(|at| new[at])];
                let is_shift = classes.contains(&None) || old.len() != new.len();
                let is_repeated = |class| self.repeated.contains(class);
                classes[0] != classes[1] && is_shift && classes.iter().flatten().any(is_repeated)
            })
        };
        !self.repeated.is_empty()
            && Side::BOTH.into_iter().any(shifts_repeats)
            && Regions::merge_numbers(self.classes.as_ref().map(Vec::as_slice)).is_none()
    }

    /// Whether both sides added one flag, each with an argument of its own, as in `--set a` and
    /// `--set b`. Counting the flag once would make nonsense of the second argument.
    fn shares_only_a_flag(&self, rows: &[Row]) -> bool {
        let sequences = sequences(rows);
        let has_own_argument = |row: &Row, side: Side| {
            let next = row.at.side(side).and_then(|at| sequences.side(side).get(at + 1));
            let next = next.map(|&next| rows[next]).filter(Row::is_lone_addition);
            next.is_some_and(|next| !next.items(self.lists).side(side).is_some_and(is_flag))
        };
        rows.iter().filter(|row| row.at.base.is_none()).any(|row| {
            row.items(self.lists).ours.is_some_and(is_flag)
                && Side::BOTH.into_iter().all(|side| has_own_argument(row, side))
        })
    }

    /// Where both sides changed an item, their changes are put together. So there, each must surely
    /// have changed this very item, and not have put another in its place.
    fn doubt_weak_pairs(&self, rows: &mut [Row]) {
        if self.identity.is_some() && self.repeated.is_empty() {
            return;
        }
        let changed = Side::BOTH.map(|side| {
            let is_changed = |&index: &usize| {
                let items = rows[index].items(self.lists);
                !items.base.zip(*items.side(side)).is_some_and(|(old, new)| is_same(old, new))
            };
            (0..rows.len()).filter(is_changed).collect::<Vec<_>>()
        });
        let (sequences, all) = (sequences(rows), Vec::from_iter(0..rows.len()));
        for &index in changed[0].iter().filter(|index| changed[1].binary_search(index).is_ok()) {
            let Some(items) = rows[index].items(self.lists).transpose() else { continue };
            let is_clear = |side: Side| {
                // An item that has left its place must differ from the unchanged ones too.
                let has_moved = rows[index]
                    .at
                    .side(side)
                    .is_some_and(|at| has_moved(rows, sequences.side(side), at));
                self.is_clear(rows, index, side, &changed[side as usize])
                    && (!has_moved || self.is_clear(rows, index, side, &all))
            };
            let is_merged = items.iter().all(|item| item.kind().is_container())
                && !is_same(items.ours, items.theirs);
            if is_merged && !Side::BOTH.into_iter().all(is_clear) {
                rows[index].doubt = Some(ConflictKind::Pairing);
            }
        }
    }

    /// Whether the item of `side` in the row `index` has kept its name, or else half of its scalars,
    /// and more of them than it shares with any other of the rows at `others`.
    fn is_clear(&self, rows: &[Row], index: usize, side: Side, others: &[usize]) -> bool {
        let items = rows[index].items(self.lists);
        let (Some(old), Some(new)) = (items.base, *items.side(side)) else { return false };
        let nth = others.partition_point(|&other| other < index);
        let near = others[nth.saturating_sub(NEAREST_RIVALS)..].iter().take(2 * NEAREST_RIVALS);
        // Additions have the last rows.
        let others = near.chain(others.iter().rev().take(NEAREST_RIVALS));
        let others = others.filter(|&&other| other != index).map(|&it| rows[it].items(self.lists));
        let rivals: Vec<_> = others
            .flat_map(|other| [other.base.zip(Some(new)), Some(old).zip(*other.side(side))])
            .flatten()
            .collect();
        let has_one_name = |(old, new): (Item<'a>, Item<'a>)| {
            self.candidates.iter().any(|it| it.name(old).is_some_and(|n| Some(n) == it.name(new)))
        };
        let likeness = |pair| (has_one_name(pair), shared_leaves(pair.0, pair.1));
        let own = likeness((old, new));
        (own.0 || 2 * own.1 >= leaf_count(old)) && rivals.into_iter().all(|it| likeness(it) < own)
    }
}

/// Whether the item at `at` of a side, whose rows are `sequence`, has passed an old neighbour.
fn has_moved(rows: &[Row], sequence: &[usize], at: usize) -> bool {
    let origin = |&index: &usize| rows[index].at.base;
    let own = origin(&sequence[at]);
    sequence[..at].iter().rev().find_map(origin) > own
        || sequence[at + 1..].iter().find_map(origin).is_some_and(|next| Some(next) < own)
}

/// Puts each of `theirs` into the first free row in which our item has the same `key`.
fn pair_additions<K: Eq + std::hash::Hash>(
    rows: &mut [Row],
    theirs: &mut Vec<usize>,
    key: impl Fn(Side, usize) -> Option<K>,
) {
    let mut free = HashMap::<K, VecDeque<&mut Row>>::default();
    for row in rows.iter_mut().filter(|row| row.at.theirs.is_none()) {
        if let Some(key) = row.at.ours.and_then(|at| key(Side::Ours, at)) {
            free.entry(key).or_default().push_back(row);
        }
    }
    theirs.retain(|&at| {
        let row = key(Side::Theirs, at).and_then(|key| free.get_mut(&key)?.pop_front());
        row.map(|row| row.at.theirs = Some(at)).is_none()
    });
}

/// For each item of a side, the position in the base of the last one up to it that has any.
fn neighbours(origins: &Origins) -> Origins {
    let mut last = None;
    let neighbour = |origin: &Option<usize>| {
        last = origin.or(last);
        last
    };
    origins.iter().map(neighbour).collect()
}

fn is_same(old: Item<'_>, new: Item<'_>) -> bool {
    syntax::text(old).is_some_and(|text| Some(text) == syntax::text(new)) || same_meaning(old, new)
}

fn is_flag(item: Item<'_>) -> bool {
    matches!(item.content(), Content::String(text) if text.as_bytes().starts_with(b"-"))
}
