//! What the editors share of formats in which each entry, and each comment, has its lines to itself.

use obj_edit::{KeptEntry, Origin};
use obj_text::Item;
use obj_tree::{Fault, FaultKind, Notation};

use super::{EditBuffer, EntryComments, View, tree_node};

/// All the comments of a new entry, to stand above it in a text of this `notation`.
pub(crate) fn comments_for_lines_above(
    entry: View<'_, '_>,
    notation: Notation,
) -> Result<Vec<String>, Fault> {
    if entry.new_comment().is_some_and(|comment| !comment.is_empty()) {
        return Err(no_trailing_comment(notation).about(entry));
    }
    Ok(EntryComments::of(entry, notation).into_lines())
}

/// Puts the comments that an entry gains with its new value above it.
pub(crate) fn gain_comments_above(
    buffer: &mut EditBuffer<'_>,
    kept: KeptEntry<'_, Item<'_>>,
) -> Result<(), Fault> {
    if kept.comment.is_some_and(|comment| !comment.is_empty()) {
        return Err(no_trailing_comment(kept.old.notation()).about(kept.old));
    }
    buffer.comment_above(
        tree_node(kept.old).entry_start(),
        &EntryComments::gained(kept).into_lines(),
    );
    Ok(())
}

fn no_trailing_comment(notation: Notation) -> Fault {
    let cause = format!("in {notation}, a comment at the end of a line would be part of the value");
    Fault::new(FaultKind::Unwritable, cause)
}

/// The separator for `key` beside a line that has `model_key` and `separator`. If spaces align that
/// line's separator to a column, the new one is in the same column.
pub(crate) fn separator_like(model_key: &str, separator: &str, key: &str) -> String {
    let unpadded = separator.trim_start_matches(' ');
    let padding = separator.len() - unpadded.len();
    if padding < 2 {
        return separator.into();
    }
    let column = model_key.chars().count() + padding;
    " ".repeat(column.saturating_sub(key.chars().count()).max(1)) + unpadded
}
