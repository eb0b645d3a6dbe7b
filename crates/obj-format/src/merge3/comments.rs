//! Merging comments and blank lines, into a document that has the merged data already.

use foldhash::{HashMap, HashSet};
use indexmap::IndexMap;
use obj_edit::{Origin, Splices};
use obj_text::Item;

use super::lines::{Region, Regions};
use super::outline::{Outline, Owner, Slot};
use super::plan::{Items, Planned};
use super::traces::{Line, traced_lines};
use super::versions::{Side, Versions};
use super::{ConflictKind, syntax};

/// The replacements that give the document `merged` the comments of both sides. Where those are in
/// conflict it gets the comments of `winner`, and the conflict is noted in the plan.
pub(super) fn merge_comments(document: &Planned<'_>, merged: Item<'_>, winner: Side) -> Splices {
    let pickers: Versions<fn(Items<'_>) -> Option<Item<'_>>> =
        Versions { ours: |it| it.ours, base: |it| it.base, theirs: |it| it.theirs };
    let outlines = pickers.map(|pick| outline_of_version(document, pick, merged));
    let result =
        Outline::of(document, merged, &|planned, it| planned.entries_in(it).unwrap_or_default());
    let mut splices = Splices::default();
    merge_line_ends(outlines.as_ref(), &result, winner, &mut splices);
    merge_gaps(outlines.as_ref(), &result, winner, &mut splices);
    splices
}

fn outline_of_version<'p, 'a>(
    document: &'p Planned<'a>,
    pick: fn(Items<'_>) -> Option<Item<'_>>,
    merged: Item<'_>,
) -> Outline<'p, 'a, 'a> {
    let Some(root) = pick(document.items) else { return Outline::empty(merged.notation()) };
    Outline::of(document, root, &|planned, _| {
        planned.entries.iter().filter_map(|entry| Some((entry, pick(entry.items)?))).collect()
    })
}

/// An entry that only one side of a conflict has comes and goes with its comments.
fn is_all_or_nothing(owner: Owner<'_, '_>) -> bool {
    let items = owner.entry.items;
    owner.entry.conflict.get().is_some() && (items.ours.is_none() || items.theirs.is_none())
}

/// Merges the comments that follow an entry on its line.
fn merge_line_ends<'p, 'a>(
    outlines: Versions<&Outline<'p, 'a, 'a>>,
    result: &Outline<'p, 'a, '_>,
    winner: Side,
    splices: &mut Splices,
) {
    let line_ends = outlines.map(|outline| -> HashMap<_, _> {
        outline.line_ends().map(|(owner, span)| (owner, &outline.text[span])).collect()
    });
    for (owner, span) in result.line_ends() {
        // A version that lacks the entry, or has no room for its comment, says nothing about it.
        let base = line_ends.base.get(&owner).copied().unwrap_or_default();
        let texts = line_ends.as_ref().map(|all| all.get(&owner).copied().unwrap_or(base));
        let side = texts.changed_side().or_else(|| texts.map(str::trim).changed_side());
        if side.is_none() {
            owner.entry.note_conflict(ConflictKind::Comment);
        }
        let wanted = *texts.side(side.unwrap_or(winner));
        if result.text[span.clone()] != *wanted {
            splices.replace(span, wanted);
        }
    }
}

/// Merges the lines between the entries.
fn merge_gaps<'p, 'a>(
    outlines: Versions<&Outline<'p, 'a, 'a>>,
    result: &Outline<'p, 'a, '_>,
    winner: Side,
    splices: &mut Splices,
) {
    let gaps: Vec<_> = result.gaps().collect();
    let parts = gaps.iter().flat_map(|gap| &gap.parts).enumerate();
    let places: HashMap<Slot<'p, 'a>, (usize, &str)> =
        parts.filter_map(|(rank, part)| Some((part.slot?, (rank, part.margin)))).collect();
    let rank = |slot| places.get(&slot).map(|place| place.0);
    let is_fixed = |slot: Slot<'p, 'a>| is_all_or_nothing(slot.owner()) && rank(slot).is_some();
    let lines = traced_lines(outlines, rank, is_fixed);

    let indented = |line: &Line<'p, 'a>| match places.get(&line.slot) {
        Some((_, margin)) => syntax::reindented(line.text, line.margin, margin),
        None => line.text.to_owned(),
    };
    let mut slots = IndexMap::<_, Versions<String>, foldhash::fast::RandomState>::default();
    for side in Side::BOTH {
        for line in lines.side(side) {
            slots.entry(line.home).or_default().side_mut(side).push_str(&indented(line));
        }
    }
    for line in &lines.base {
        slots.entry(line.home).or_default().base.push_str(&indented(line));
    }
    let mut merged: HashMap<_, _> =
        slots.iter().map(|(&slot, texts)| (slot, merge_slot(slot, texts, winner))).collect();
    for side in Side::BOTH {
        rehome(lines.side(side), outlines.side(side), result, &places, &mut merged);
    }
    for gap in &gaps {
        let texts = gap.parts.each_ref().map(|part| match part.slot {
            Some(slot) => merged.get(&slot).map_or("", String::as_str),
            None => part.lines,
        });
        if texts != gap.parts.each_ref().map(|part| part.lines) {
            splices.replace(gap.span.clone(), &texts.concat());
        }
    }
}

/// Merges the lines of one slot. Blank lines and indentation give way to any other change.
fn merge_slot(slot: Slot<'_, '_>, texts: &Versions<String>, winner: Side) -> String {
    let side = if is_all_or_nothing(slot.owner()) { Some(winner) } else { texts.changed_side() };
    if let Some(side) = side {
        return texts.side(side).clone();
    }
    let settle = |region: Region| match region {
        Region::Clean(text) => text,
        Region::Conflict(texts) => {
            let side = texts.as_ref().map(|text| filled_lines(text)).changed_side();
            if side.is_none() {
                slot.owner().entry.note_conflict(ConflictKind::Comment);
            }
            texts.side(side.unwrap_or(winner)).clone()
        }
    };
    Regions::merge(texts.as_ref().map(String::as_str)).0.into_iter().map(settle).collect()
}

fn filled_lines(text: &str) -> Vec<&str> {
    text.lines().map(str::trim).filter(|line| !line.is_empty()).collect()
}

/// Finds a slot for comments whose own slot the result lacks. Those of a removed entry go to the next
/// entry. Those of an entry that now stands in the middle of a line go above that line.
fn rehome<'p, 'a>(
    lines: &[Line<'p, 'a>],
    outline: &Outline<'p, 'a, 'a>,
    result: &Outline<'p, 'a, '_>,
    places: &HashMap<Slot<'p, 'a>, (usize, &str)>,
    merged: &mut HashMap<Slot<'p, 'a>, String>,
) {
    let mut owners = None::<HashSet<_>>;
    for line in lines.iter().rev().filter(|line| !places.contains_key(&line.home)) {
        let Some(text) = merged.remove(&line.home).filter(|text| !text.trim().is_empty()) else {
            continue;
        };
        // Elsewhere, a bare line could belong to another section. Leaving it out fails the count of comments.
        if text.lines().any(|line| syntax::is_bare_line(line, result.notation)) {
            continue;
        }
        let owners =
            owners.get_or_insert_with(|| result.pieces.iter().filter_map(|it| it.before).collect());
        let above = |nth: usize| {
            outline.pieces[nth].before.map(Slot::Above).filter(|slot| places.contains_key(slot))
        };
        let earlier =
            owners.contains(&line.home.owner()).then(|| (0..line.next).rev().find_map(above));
        if let Some(slot) = earlier.flatten() {
            let margin = places[&slot].1;
            let comments = filled_lines(&text).into_iter().flat_map(|line| [margin, line, "\n"]);
            merged.entry(slot).or_default().extend(comments);
        } else if let Some(slot) = (line.next..outline.pieces.len()).find_map(above) {
            merged.entry(slot).or_default().insert_str(0, &text);
        }
    }
}
