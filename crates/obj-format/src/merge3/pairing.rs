//! Which entries of the three versions of a container are the same entry.

use foldhash::HashMap;
use indexmap::IndexMap;
use obj_edit::Origin;
use obj_path::view::NodeView;
use obj_text::Item;
use obj_util::internal::same_meaning;

use super::ConflictKind;
use super::identity::shared_leaves;
use super::versions::{Side, Versions};

/// So many of the new entries in the place of a removed one are compared with it.
const MOST_REPLACEMENTS: usize = 64;

/// The entries of each version of a container.
pub(super) type Lists<'l, 'a> = Versions<&'l [Item<'a>]>;

/// One entry, by its position in each version that has it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Row {
    pub(super) at: Versions<Option<usize>>,
    /// Why the sides cannot be merged here, whatever their values.
    pub(super) doubt: Option<ConflictKind>,
}

impl Row {
    pub(super) fn items<'a>(&self, lists: Lists<'_, 'a>) -> Versions<Option<Item<'a>>> {
        self.at.zip(lists).map(|(at, list)| Some(list[at?]))
    }

    /// Whether one side added this entry, and the other did not.
    pub(super) fn is_lone_addition(&self) -> bool {
        self.at.base.is_none() && (self.at.ours.is_none() || self.at.theirs.is_none())
    }
}

/// For each version, the index of the row of each of its entries.
pub(super) fn sequences(rows: &[Row]) -> Versions<Vec<usize>> {
    let sequence = |position: fn(&Row) -> Option<usize>| {
        let mut sequence = vec![0; rows.iter().filter_map(position).count()];
        for (index, row) in rows.iter().enumerate() {
            position(row).into_iter().for_each(|at| sequence[at] = index);
        }
        sequence
    };
    Versions {
        ours: sequence(|row| row.at.ours),
        base: sequence(|row| row.at.base),
        theirs: sequence(|row| row.at.theirs),
    }
}

/// Pairs the members of an object by their keys.
pub(super) fn pair_members(lists: Lists<'_, '_>) -> Vec<Row> {
    let mut by_key = IndexMap::<_, Row, foldhash::fast::RandomState>::default();
    for (at, member) in lists.base.iter().enumerate() {
        by_key.entry(member.key()).or_default().at.base = Some(at);
    }
    for side in Side::BOTH {
        for (at, member) in lists.side(side).iter().enumerate() {
            *by_key.entry(member.key()).or_default().at.side_mut(side) = Some(at);
        }
    }
    let mut rows: Vec<_> = by_key.into_values().collect();
    // A new key with the value of a removed one is that key under another name.
    doubt_renames(&mut rows, lists, same_meaning);
    rows
}

/// An entry that neither side has any more may have been renamed. That is a change, so it is in conflict
/// with a removal or with another new name. `may_replace` says whether a new entry that stands in the
/// place of an old one can be taken for it.
pub(super) fn doubt_renames<'a>(
    rows: &mut [Row],
    lists: Lists<'_, 'a>,
    may_replace: impl Fn(Item<'a>, Item<'a>) -> bool,
) {
    let is_gone = |row: &Row| row.at.ours.is_none() && row.at.theirs.is_none();
    if !rows.iter().any(is_gone) {
        return;
    }
    let sequences = sequences(rows);
    let additions = Side::BOTH.map(|side| lone_additions(rows, sequences.side(side)));
    let mut neighbours = [None, None];
    for (&index, &old) in sequences.base.iter().zip(lists.base) {
        for side in Side::BOTH.into_iter().filter(|&side| rows[index].at.side(side).is_some()) {
            neighbours[side as usize] = Some(index);
        }
        if !is_gone(&rows[index]) {
            continue;
        }
        let [ours, theirs] = Side::BOTH.map(|side| {
            let run = additions[side as usize].get(&neighbours[side as usize]);
            let run = run.into_iter().flatten().take(MOST_REPLACEMENTS);
            let items = run.filter_map(|&new| Some((new, (*rows[new].items(lists).side(side))?)));
            items.filter(|&(_, new)| may_replace(new, old)).collect::<Vec<_>>()
        });
        for &(index, new) in ours.iter().chain(&theirs) {
            if !ours.is_empty() && !theirs.is_empty() {
                rows[index].doubt = Some(ConflictKind::Pairing);
            } else if !old.is_empty() && shared_leaves(old, new) > 0 {
                rows[index].doubt = Some(ConflictKind::Removal);
            }
        }
    }
}

/// The rows that only this side added, by the row of the base that they follow.
fn lone_additions(rows: &[Row], sequence: &[usize]) -> HashMap<Option<usize>, Vec<usize>> {
    let (mut runs, mut neighbour) = (HashMap::<_, Vec<_>>::default(), None);
    for &index in sequence {
        if rows[index].at.base.is_some() {
            neighbour = Some(index);
        } else if rows[index].is_lone_addition() {
            runs.entry(neighbour).or_default().push(index);
        }
    }
    runs
}
