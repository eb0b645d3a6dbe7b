//! Merging a string of several lines, such as a script, by its lines.

use obj_edit::Origin;
use obj_path::view::{Content, NodeView};
use obj_text::Item;

use super::lines::Regions;
use super::syntax;
use super::versions::{Side, Versions};
use crate::Format;
use crate::edit::Verbatim;

#[derive(PartialEq)]
pub(super) struct MergedString {
    pub(super) value: String,
    /// The value as the sides wrote it, with our indentation, if merging those lines gives the same
    /// value. It keeps their folding and their escapes, which writing the value afresh would not.
    pub(super) written: Option<String>,
    pub(super) has_conflict: bool,
}

/// `None` unless both sides have a string of several lines, with the tag and the anchor of the base.
/// Lines in conflict are those of `winner`.
pub(super) fn merge_strings(items: Versions<Item<'_>>, winner: Side) -> Option<MergedString> {
    let values = items.map(string_of).transpose()?;
    let has_lines = values.ours.contains('\n') && values.theirs.contains('\n');
    let properties = items.map(syntax::properties);
    if !has_lines || properties.iter().any(|it| *it != properties.base) {
        return None;
    }
    let regions = Regions::merge(values.as_ref().map(|value| &**value));
    let value = regions.settled(winner);
    let reads_as_value = |written: &String| {
        let parsed = Verbatim::parse(written, Format::of(items.ours.notation()));
        parsed.is_ok_and(|parsed| string_of(parsed.item()).is_some_and(|found| found == value))
    };
    let written = merge_as_written(items, winner).filter(reads_as_value);
    Some(MergedString { value, written, has_conflict: regions.conflict_count() > 0 })
}

fn merge_as_written(items: Versions<Item<'_>>, winner: Side) -> Option<String> {
    let margin = syntax::margin(items.ours);
    let texts = items.map(|item| {
        let written = &item.text()[item.span()?];
        Some(syntax::moved(written, &syntax::margin(item), &margin) + "\n")
    });
    let merged = Regions::merge(texts.transpose()?.as_ref().map(String::as_str)).settled(winner);
    merged.strip_suffix('\n').map(String::from)
}

pub(super) fn string_of(item: Item<'_>) -> Option<std::borrow::Cow<'_, str>> {
    match item.content() {
        Content::String(text) => text.into_str(),
        _ => None,
    }
}
