//! From a plan to the merged text, in three steps. The format's editor adds, removes and moves
//! entries. Then the entries that come from their side get the very text that they have there, and
//! last the comments are merged.

use obj_edit::{Container, Entry, Origin, Splices, Value};
use obj_path::view::{NodeView, Str};
use obj_support::stack;
use obj_text::Item;
use obj_tree::{Notation, lines};

use super::comments::merge_comments;
use super::plan::{Outcome, Plan, Planned};
use super::syntax;
use super::versions::Side;
use crate::{Error, File};

/// The merged file. `None` if the editor refuses the edit, or a step leaves text that cannot be read.
pub(super) fn render<'a>(plan: &Plan<'a>, ours: &'a File, winner: Side) -> Option<File> {
    let mut plans = vec![None; ours.roots().len()];
    let addresses: foldhash::HashMap<_, _> = ours.roots().map(Item::address).zip(0..).collect();
    let index_of = |document: &Planned<'_>| Some(addresses[&document.items.ours?.address()]);
    for document in plan.staying().filter(|document| !matches!(document.outcome, Outcome::Whole(_)))
    {
        plans[index_of(document)?] = Some(document);
    }
    let edited = ours.edited(|index, editor| {
        if let Some(root) =
            plans.get(index).and_then(|&document| drafted(document?, document?.is_merged()))
        {
            editor.draft_mut().root.value = root.value;
        }
        Ok::<_, Error>(())
    });
    let edited = edited.ok()?;
    let roots: Vec<_> = edited.roots().collect();
    let mut texts = Vec::new();
    for document in plan.staying() {
        texts.push(match document.outcome {
            Outcome::Merged(_) => finish(document, *roots.get(index_of(document)?)?, ours, winner)?,
            Outcome::Text(_) => syntax::document_text(*roots.get(index_of(document)?)?).to_owned(),
            _ => syntax::document_text(document.source()?).to_owned(),
        });
    }
    let keeps_sequence = plan.staying().map(index_of).eq((0..roots.len()).map(Some));
    let text = join(&texts, ours.format().notation(), keeps_sequence);
    if text == edited.text() { Some(edited) } else { File::parse(text, ours.format()).ok() }
}

/// The entry for the editor's draft. What will be pasted stays as we have it here. That needs
/// `has_same_forms`: each container around the entry is written in the same style on both sides.
fn drafted<'a>(planned: &Planned<'a>, has_same_forms: bool) -> Option<Entry<Item<'a>>> {
    let source = planned.source()?;
    let Some(ours) = planned.items.ours else { return Some(Entry::kept(source)) };
    let value = match &planned.outcome {
        Outcome::Removed => return None,
        Outcome::Whole(Side::Ours) => Value::Kept(ours),
        // Pasting does this one, and keeps more of its text than the editor would.
        Outcome::Whole(_) if has_same_forms && can_paste(source, ours) => Value::Kept(ours),
        Outcome::Whole(_) if is_table(source) || is_table(ours) => {
            return Some(Entry::kept(source));
        }
        Outcome::Whole(_) => Value::Kept(source),
        Outcome::Text(text) if has_same_forms && text.written.is_some() => Value::Kept(ours),
        Outcome::Text(text) => {
            let mut json = String::new();
            Str::from(text.value.as_str()).push_json(&mut json);
            Value::New(json.into())
        }
        Outcome::Merged(_) => stack::level(|| drafted_container(planned, ours, has_same_forms)),
    };
    let mut entry = Entry::kept(ours);
    entry.value = value;
    Some(entry)
}

fn drafted_container<'a>(
    planned: &Planned<'a>,
    ours: Item<'a>,
    has_same_forms: bool,
) -> Value<Item<'a>> {
    let has_same_forms = has_same_forms && has_form_of_theirs(planned, ours);
    let entries: Vec<_> =
        planned.entries.iter().filter_map(|entry| drafted(entry, has_same_forms)).collect();
    let unchanged = entries.iter().map(|entry| entry.view().kept().map(Item::address));
    match unchanged.eq(ours.children().map(|child| Some(child.address()))) {
        true => Value::Kept(ours),
        false => Container::listing(ours.kind(), Some(ours), entries).into(),
    }
}

fn has_form_of_theirs(planned: &Planned<'_>, container: Item<'_>) -> bool {
    planned.items.theirs.is_some_and(|theirs| syntax::style(theirs) == syntax::style(container))
}

/// Whether headers or dotted keys make this container, so that its place depends on its form.
fn is_table(item: Item<'_>) -> bool {
    syntax::style(item).is_made_by_keys()
}

fn can_paste(source: Item<'_>, target: Item<'_>) -> bool {
    source.is_in_one_piece() && target.is_in_one_piece() && is_table(source) == is_table(target)
}

/// The text of the edited document `root`, with their entries pasted and the comments merged.
fn finish(document: &Planned<'_>, root: Item<'_>, ours: &File, winner: Side) -> Option<String> {
    let mut pastes = Splices::default();
    paste_entries(document, root, &mut pastes);
    let has_pastes = pastes.iter().len() > 0;
    let pasted = has_pastes.then(|| File::parse(apply(pastes, root), ours.format()));
    let pasted = pasted.transpose().ok()?;
    let root = pasted.as_ref().map_or(Ok(root), File::root).ok()?;
    Some(apply(merge_comments(document, root, winner), root))
}

fn apply(splices: Splices, root: Item<'_>) -> String {
    splices.apply(root.text(), syntax::document_span(root))
}

fn paste_entries(planned: &Planned<'_>, container: Item<'_>, pastes: &mut Splices) {
    if !has_form_of_theirs(planned, container) {
        return;
    }
    for (entry, found) in planned.entries_in(container).unwrap_or_default() {
        let Some(theirs) = entry.items.theirs else { continue };
        match &entry.outcome {
            Outcome::Text(text) => {
                if let (Some(written), Some(ours), Some(span)) =
                    (&text.written, entry.items.ours, found.span())
                {
                    pastes.replace(span, &indented_for(found, written, ours));
                }
            }
            Outcome::Whole(Side::Theirs)
                if entry.items.ours.is_none() && is_laid_out_better(found, theirs) => {}
            Outcome::Whole(Side::Theirs) if can_paste(theirs, found) => {
                paste(theirs, found, syntax::span_with_line_end, pastes);
            }
            Outcome::Merged(Side::Theirs) if !is_table(theirs) && !is_table(found) => {
                paste(theirs, found, syntax::head, pastes);
            }
            _ => {}
        }
        if !entry.entries.is_empty() {
            stack::level(|| paste_entries(entry, found, pastes));
        }
    }
}

/// Whether the editor has given a new entry the layout of our text, where theirs has another.
fn is_laid_out_better(found: Item<'_>, theirs: Item<'_>) -> bool {
    let margins = [found, theirs].map(|it| lines::margin(it.text(), it.extent().start));
    // The editor for text without a tree is the one that lays out new values, and it may drop comments.
    found.as_tree_node().is_none()
        && margins[0] != margins[1]
        && syntax::inner_comments(theirs).is_empty()
}

/// Replaces a `part` of `target` with the same part of `source`, indented for its new place.
fn paste(
    source: Item<'_>,
    target: Item<'_>,
    part: fn(Item<'_>) -> std::ops::Range<usize>,
    pastes: &mut Splices,
) {
    let text = indented_for(target, &source.text()[part(source)], source);
    if target.text()[part(target)] != text {
        pastes.replace(part(target), &text);
    }
}

/// `text`, which has the indentation of `source`, with that of `target`.
fn indented_for(target: Item<'_>, text: &str, source: Item<'_>) -> String {
    match text.contains('\n') {
        true => syntax::moved(text, &syntax::margin(source), &syntax::margin(target)),
        false => text.to_owned(),
    }
}

/// Puts documents one after the other. Unless the file `keeps_sequence`, a document may have other
/// neighbours than it had, and lack what parts it from them.
fn join(documents: &[String], notation: Notation, keeps_sequence: bool) -> String {
    let separator = notation.document_separator.unwrap_or_default().trim_end();
    let mut text = String::new();
    for document in documents {
        let mut document = document.as_str();
        if separator.is_empty() && documents.len() > 1 {
            // With no separator, a document starts with the line break that ends the one before.
            if text.is_empty() || text.ends_with('\n') {
                document = document.strip_prefix('\n').unwrap_or(document);
            } else if !keeps_sequence && !document.starts_with('\n') {
                text.push('\n');
            }
        } else if !keeps_sequence
            && !text.is_empty()
            && !document.lines().any(|line| line.starts_with(separator))
        {
            text.extend([separator, "\n"]);
        }
        text.push_str(document);
    }
    if !text.is_empty() && !text.ends_with('\n') {
        text.push('\n');
    }
    text
}
