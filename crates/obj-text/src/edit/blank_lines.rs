//! The blank lines between the entries of a container, by the rules that all formats share.

use foldhash::HashMap;
use obj_edit::{Container, Moves, Origin, PlanStep};
use obj_path::internal::Notation;
use obj_path::view::NodeView;
use obj_tree::lines;
use obj_tree::spacing::{Row, RowChange, Spacing};

use super::entries::{extent_of, last_line_end};
use super::render::child;
use super::splicer::Splicer;
use crate::Item;
use crate::children::Child;
use crate::lex::{blanks_end, is_line_break};

/// The spacing of `old` once it has become `new`. Nothing changes unless the container has a blank
/// line, and each of its entries has lines of its own.
pub(super) fn plan<'v, 'd>(
    old: Child<'d>,
    new: &'v Container<Item<'d>>,
    moves: &Moves<'v, Item<'d>>,
) -> Spacing {
    let (doc, span) = (old.value.doc, old.value.span());
    if !doc.outline.has_layout
        || !lines::split(&doc.text[span.clone()]).any(|it| it.trim_ascii().is_empty())
    {
        return Spacing::default();
    }
    let starts: HashMap<_, _> =
        Item::from(old.value).children().map(|it| (it.address(), child(it).start)).collect();
    let start_in_old = |entry: Item<'d>| starts.get(&entry.address()).copied();
    // New entries go above the next one that is kept, or else below all.
    let (mut rows, mut waiting, mut are_on_own_lines) = (Vec::new(), Vec::new(), true);
    let inserted_at = |at: usize| move |source| Row::new(at..at, RowChange::Add(source));
    new.for_each_step(&mut |step| {
        let row = match step {
            PlanStep::Add(entry) => {
                return waiting.push(entry.origin.and_then(start_in_old));
            }
            PlanStep::Keep(kept) => row_of(kept.old, RowChange::Keep, || true),
            PlanStep::Remove(old) => row_of(old, RowChange::Remove, || moves.takes_comments(old)),
        };
        are_on_own_lines &= row.is_some();
        if let Some(kept) = row.as_ref().filter(|row| row.change == RowChange::Keep) {
            rows.extend(waiting.drain(..).map(inserted_at(kept.lines.start)));
        }
        rows.extend(row);
    });
    // A container in which nothing is kept is written afresh.
    if !are_on_own_lines || rows.iter().all(|row| row.change != RowChange::Keep) {
        return Spacing::default();
    }
    let end = lines::next(doc.text, last_line_end(doc.bytes(), span.end - 1));
    rows.extend(waiting.into_iter().map(inserted_at(end)));
    Spacing::of(doc.text, Notation::JSON, rows)
}

/// `None` if the entry shares a line with another.
fn row_of(entry: Item<'_>, change: RowChange, with_comments: impl FnOnce() -> bool) -> Option<Row> {
    let (text, extent) = (entry.text(), extent_of(child(entry)));
    let start =
        if extent.above < extent.start && with_comments() { extent.above } else { extent.start };
    let end = blanks_end(text.as_bytes(), extent.tail_end);
    let has_comma_below =
        extent.comma.is_some_and(|comma| text[extent.end..comma].contains(['\n', '\r']));
    let margin = lines::margin(text, start)
        .filter(|_| is_line_break(text.as_bytes()[end]) && !has_comma_below)?;
    Some(Row::new(start - margin.len()..lines::next(text, end), change))
}

/// A removed entry takes the line break before it along, so blank lines are counted that way too.
pub(super) fn apply(splicer: &mut Splicer<'_>, spacing: &Spacing) {
    let text = splicer.doc.text;
    for blank in &spacing.deletions {
        splicer.splice(
            lines::previous_end(text, blank.start)..lines::previous_end(text, blank.end),
            "",
        );
    }
    for &line in &spacing.insertions {
        splicer.splice(line..line, splicer.layout().line_end);
    }
}
