//! The order of the entries of a merged container.

use foldhash::HashMap;
use obj_edit::Origin;
use obj_path::view::{Content, NodeView};
use obj_text::Item;

use super::identity::Identity;
use super::lines::Regions;
use super::pairing::{Lists, Row, sequences};
use super::versions::{Side, Versions};

/// Entries count as sorted if at most one in so many is smaller than the one before it.
const ENTRIES_PER_STRAY: usize = 10;

/// Rows by the row of the base that they follow. `None` stands for the start.
type Runs = HashMap<Option<usize>, Vec<usize>>;

pub(super) struct Order {
    /// Every row, those of removed entries too.
    pub(super) rows: Vec<Row>,
    /// Whether the sides moved entries in ways that do not go together.
    pub(super) is_disputed: bool,
}

/// Puts `rows` in order. The entries that both sides kept have the moves of both, or else the order of
/// `winner`. Each other entry follows the neighbour that it had.
pub(super) fn arrange(rows: &[Row], winner: Side) -> Order {
    let sequences = sequences(rows);
    let is_kept = |row: &Row| row.at.transpose().is_some();
    let is_old = |row: &Row| row.at.base.is_some();
    let kept = sequences.as_ref().map(|all| -> Vec<usize> {
        all.iter().copied().filter(|&index| is_kept(&rows[index])).collect()
    });
    let merged = merge_moves(kept.as_ref().map(Vec::as_slice));
    let is_disputed = merged.is_none();
    let merged = merged.unwrap_or_else(|| kept.side(winner).clone());

    let removed = runs(&sequences.base, |index| is_kept(&rows[index]));
    let added = Side::BOTH.map(|side| runs(sequences.side(side), |index| is_old(&rows[index])));
    let mut order = Vec::with_capacity(rows.len());
    for kept in std::iter::once(None).chain(merged.into_iter().map(Some)) {
        let removed = removed.get(&kept).into_iter().flatten().copied().map(Some);
        for old in std::iter::once(kept).chain(removed) {
            order.extend(old);
            let [ours, theirs] = added.each_ref().map(|it| it.get(&old).map_or(&[][..], |it| it));
            order.extend(interleave(rows, ours, theirs));
        }
    }
    Order { rows: order.into_iter().map(|index| rows[index]).collect(), is_disputed }
}

/// The order that has the moves of both sides, if there is one.
fn merge_moves(orders: Versions<&[usize]>) -> Option<Vec<usize>> {
    if let Some(side) = orders.changed_side() {
        return Some(orders.side(side).to_vec());
    }
    let sorted = |order: &[usize]| {
        let mut order = order.to_vec();
        order.sort_unstable();
        order
    };
    Regions::merge_numbers(orders).filter(|merged| sorted(merged) == sorted(orders.base))
}

/// Cuts `sequence` at each row that `is_neighbour`, and gives the runs between those.
fn runs(sequence: &[usize], is_neighbour: impl Fn(usize) -> bool) -> Runs {
    let (mut runs, mut neighbour) = (Runs::default(), None);
    for &index in sequence {
        match is_neighbour(index) {
            true => neighbour = Some(index),
            false => runs.entry(neighbour).or_default().push(index),
        }
    }
    runs
}

/// The additions of both sides at one place. Ours come first, but one that both added comes after all
/// that either side has before it. Such a row stands where we put it.
fn interleave(rows: &[Row], ours: &[usize], mut theirs: &[usize]) -> Vec<usize> {
    let is_only_theirs = |index: &&usize| rows[**index].at.ours.is_none();
    let mut order = Vec::new();
    for &index in ours {
        let their_position = |&index: &usize| rows[index].at.theirs;
        if let Ok(nth) = theirs.binary_search_by_key(&their_position(&index), their_position) {
            order.extend(theirs[..nth].iter().filter(is_only_theirs));
            theirs = &theirs[nth + 1..];
        }
        order.push(index);
    }
    order.extend(theirs.iter().filter(is_only_theirs));
    order
}

/// If the entries are sorted on both sides, sorts the additions that both made at one place.
pub(super) fn keep_sorted(rows: &mut [Row], lists: Lists<'_, '_>, identities: &[Identity]) {
    let has_additions_of_both = |run: &[Row]| {
        let is_only = |row: &Row, side| row.is_lone_addition() && row.at.side(side).is_some();
        Side::BOTH.into_iter().all(|side| run.iter().any(|row| is_only(row, side)))
    };
    if lists.base.len() < 2 || !has_additions_of_both(rows) {
        return;
    }
    let rank = |item, folds_case| Rank::of(item, identities, folds_case);
    let is_sorted = |list: &[Item<'_>], folds_case| {
        let ranks: Option<Vec<_>> =
            list.iter().map(|&item| Rank::of(item, identities, folds_case)).collect();
        ranks.is_some_and(|ranks| {
            let strays = ranks.windows(2).filter(|pair| pair[0] > pair[1]).count();
            strays <= ranks.len() / ENTRIES_PER_STRAY
        })
    };
    let are_sorted = |&folds_case: &bool| lists.iter().all(|list| is_sorted(list, folds_case));
    let Some(folds_case) = [true, false].into_iter().find(are_sorted) else { return };
    let row_rank = |row: &Row| {
        let items = row.items(lists);
        rank(items.ours.or(items.theirs).or(items.base)?, folds_case)
    };
    let runs = rows.split_mut(|row| row.at.transpose().is_some());
    for run in runs.filter(|run| has_additions_of_both(run)) {
        run.sort_by_cached_key(row_rank);
    }
}

/// What an entry is sorted by: its key, its name or its value.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Integer(i64),
    Text(String),
}

impl Rank {
    fn of(item: Item<'_>, identities: &[Identity], folds_case: bool) -> Option<Rank> {
        let text = match (item.key(), item.content()) {
            (Some(text), _) | (_, Content::String(text)) => text.to_string_lossy().into_owned(),
            (_, Content::Number(_)) => item.to_json(),
            _ => identities.iter().find_map(|identity| identity.name(item))?,
        };
        Some(match text.trim_end_matches('\0').parse() {
            Ok(integer) => Rank::Integer(integer),
            Err(_) if folds_case => Rank::Text(text.to_lowercase()),
            Err(_) => Rank::Text(text),
        })
    }
}
