//! Checking a merged text, read back, for each side's changes and nothing else.

use foldhash::{HashMap, HashSet};
use obj_edit::Origin;
use obj_path::view::NodeView;
use obj_support::stack;
use obj_text::Item;
use obj_util::internal::same_meaning;

use super::links::Mask;
use super::plan::{Outcome, Plan, Planned, id};
use super::strings::string_of;
use super::versions::Versions;
use super::{ConflictKind, syntax};
use crate::File;

/// The entries that came out wrong, by their [`id`], each with the conflict that it should be instead.
/// It is empty if the fault has no place.
pub(super) type Faults = Vec<(usize, ConflictKind)>;

/// Checks that `merged` has the data and the links of `plan`, and repeats no key that the sides do not.
pub(super) fn check_data(plan: &Plan<'_>, merged: &File, mask: Mask) -> Result<(), Faults> {
    if plan.staying().count() != merged.roots().len() {
        return Err(Faults::new());
    }
    let mut faults = Faults::new();
    for (document, root) in plan.staying().zip(merged.roots()) {
        check_entry(document, root, &mut faults);
        check_links(document, root, mask, &mut faults)?;
    }
    if faults.is_empty() { Ok(()) } else { Err(faults) }
}

/// The likely causes if no text could be made at all: the merged objects that repeat a key.
pub(super) fn suspects(plan: &Plan<'_>) -> Faults {
    let repeats_keys = |entry: &&Planned<'_>| {
        entry.is_merged() && entry.items.iter().flatten().any(|item| item.hides_entries())
    };
    let suspects = plan.entries().filter(repeats_keys);
    suspects.map(|entry| (id(entry.items), ConflictKind::Unverified)).collect()
}

fn check_entry(planned: &Planned<'_>, found: Item<'_>, faults: &mut Faults) {
    let is_right = match &planned.outcome {
        Outcome::Removed => false,
        Outcome::Whole(_) => planned.source().is_some_and(|source| is_copy(source, found)),
        Outcome::Text(text) => string_of(found).is_some_and(|found| found == text.value),
        Outcome::Merged(head) => {
            let entries = planned.entries_in(found);
            for &(entry, found) in entries.iter().flatten() {
                stack::level(|| check_entry(entry, found, faults));
            }
            let sides = [planned.items.ours, planned.items.theirs].into_iter().flatten();
            entries.is_some()
                && planned.items.side(*head).map(syntax::properties)
                    == Some(syntax::properties(found))
                && Some(repeated_keys(found)) <= sides.map(repeated_keys).max()
        }
    };
    if !is_right {
        faults.push((id(planned.items), ConflictKind::Unverified));
    }
}

fn is_copy(source: Item<'_>, found: Item<'_>) -> bool {
    if syntax::text(source).is_none_or(|text| Some(text) != syntax::text(found)) {
        return same_meaning(source, found)
            && syntax::properties(source) == syntax::properties(found)
            && all_repeated_keys(found) <= all_repeated_keys(source);
    }
    if !source.notation().nests_by_indentation || syntax::has_brackets(source) {
        return true;
    }
    // What a block of text holds may depend on its indentation, and on the lines after the entry.
    match !source.is_empty() && syntax::margin(source) == syntax::margin(found) {
        true => same_meaning(last_leaf(source), last_leaf(found)),
        false => same_meaning(source, found),
    }
}

fn last_leaf(item: Item<'_>) -> Item<'_> {
    std::iter::successors(Some(item), |item| item.written().last()).last().unwrap_or(item)
}

fn repeated_keys(container: Item<'_>) -> usize {
    match container.hides_entries() {
        true => container.written().count().saturating_sub(container.children().count()),
        false => 0,
    }
}

fn all_repeated_keys(item: Item<'_>) -> usize {
    if item.is_empty() {
        return 0;
    }
    repeated_keys(item) + stack::level(|| item.children().map(all_repeated_keys).sum::<usize>())
}

/// If an alias has lost its anchor, all entries in which the sides use that name differently are in
/// conflict. Either side of those has an anchor for each alias.
fn check_links(
    document: &Planned<'_>,
    root: Item<'_>,
    mask: Mask,
    faults: &mut Faults,
) -> Result<(), Faults> {
    if !["&", "*"].iter().any(|sign| syntax::document_text(root).contains(sign)) {
        return Ok(());
    }
    let broken = mask.broken_names(root, [document.items.ours, document.items.theirs]);
    if broken.is_empty() {
        return Ok(());
    }
    let known = faults.len();
    for entry in document.descendants() {
        let [ours, theirs] = [entry.items.ours, entry.items.theirs].map(|item| {
            let links = item.into_iter().flat_map(|item| mask.links(item));
            let own = links.filter(|(_, node)| {
                !entry.is_merged() || item.and_then(Item::as_tree_node) == Some(*node)
            });
            own.map(|(link, _)| link)
                .filter(|link| broken.contains(link.name()))
                .collect::<Vec<_>>()
        });
        if ours != theirs {
            faults.push((id(entry.items), ConflictKind::Alias));
        }
    }
    if faults.len() > known { Ok(()) } else { Err(Faults::new()) }
}

/// Checks that the `results` have each comment as often as the changes of the two sides allow. There is
/// one result for a clean merge, and else one for each side of the conflicts.
pub(super) fn check_comments(
    plan: &Plan<'_>,
    inputs: Versions<&File>,
    results: &[&File],
) -> Result<(), Faults> {
    let mut wrong = miscounted_comments(inputs, results);
    if wrong.is_empty() {
        return Ok(());
    }
    for entry in plan.entries().filter(|entry| entry.conflict.get().is_some()) {
        for comment in entry.items.iter().flatten().flat_map(|&item| syntax::all_comments(item)) {
            wrong.remove(comment);
        }
    }
    if wrong.is_empty() {
        return Ok(());
    }
    // An entry that one side moved brings along a comment that the other has changed or removed.
    let brings_wrong_comment = |entry: &&Planned<'_>| {
        let is_new = entry.items.iter().flatten().count() == 1 && entry.items.base.is_none();
        let comments = entry.source().filter(|_| is_new).map(syntax::all_comments);
        comments.is_some_and(|all| all.iter().any(|comment| wrong.contains(comment)))
    };
    let faults = plan.entries().filter(brings_wrong_comment);
    Err(faults.map(|entry| (id(entry.items), ConflictKind::Comment)).collect())
}

/// A comment that the results differ in is part of a conflict, and so has no right count.
fn miscounted_comments<'f>(inputs: Versions<&'f File>, results: &[&'f File]) -> HashSet<&'f str> {
    let inputs = inputs.map(count_comments);
    let results: Vec<_> = results.iter().map(|file| count_comments(file)).collect();
    let is_wrong = |comment: &&str| {
        let count = |counts: &HashMap<&str, isize>| counts.get(comment).copied().unwrap_or(0);
        let change = |counts| count(counts) - count(&inputs.base);
        let (ours, theirs, found) =
            (change(&inputs.ours), change(&inputs.theirs), change(&results[0]));
        // If both sides added or removed the comment, they may or may not have done so in one place.
        let allowed = match ours != 0 && theirs != 0 {
            true => ours.min(theirs).min(ours + theirs)..=ours.max(theirs).max(ours + theirs),
            false => ours + theirs..=ours + theirs,
        };
        !allowed.contains(&found) && results.iter().all(|result| change(result) == found)
    };
    inputs.iter().chain(&results).flat_map(HashMap::keys).copied().filter(is_wrong).collect()
}

fn count_comments(file: &File) -> HashMap<&str, isize> {
    let comments: Vec<_> = match file.roots().len() {
        0 => file.text().lines().map(str::trim).filter(|line| !line.is_empty()).collect(),
        _ => file.roots().flat_map(syntax::document_comments).collect(),
    };
    let mut counts = HashMap::default();
    comments.into_iter().for_each(|comment| *counts.entry(comment).or_default() += 1);
    counts
}
