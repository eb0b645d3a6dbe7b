//! Giving a draft the comments that a filter has set.

use obj_edit::Entry;
use obj_text::{Editor, Item};

use crate::value::Val;
use crate::{Error, ErrorKind};

/// One line of `text` as a comment of the document `root`. No text gives no comment. Outside any
/// document the mark is `#`, since a format whose comments start otherwise is printed without them.
fn spelled(text: &str, root: Option<Item<'_>>) -> Result<Box<str>, Error> {
    match root.map(|root| Editor::of(root).spell_comment(text)) {
        Some(comment) => comment.map_err(|it| Error::new(ErrorKind::Refused, it.without_place())),
        None if text.is_empty() => Ok("".into()),
        None => Ok(format!("# {text}").trim_end().into()),
    }
}

/// Gives `entry` the comments that are noted on `value`, for the document `root`.
pub(super) fn give(
    entry: &mut Entry<Item<'_>>,
    value: &Val<'_>,
    root: Option<Item<'_>>,
) -> Result<(), Error> {
    let Some(notes) = value.notes() else { return Ok(()) };
    if let Some(text) = &notes.comments.line {
        entry.comment = Some(spelled(text, root)?);
    }
    if let Some(text) = &notes.comments.head {
        // An empty line among others still gets its mark.
        let lines =
            text.lines().map(|line| spelled(if line.is_empty() { " " } else { line }, root));
        entry.head_comment = Some(lines.collect::<Result<Vec<_>, _>>()?.join("\n").into());
    }
    Ok(())
}
