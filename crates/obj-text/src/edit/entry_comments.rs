//! Changing the comments of an entry that keeps its place.

use obj_edit::Comments;
use obj_tree::lines;

use super::entries::extent_of;
use super::splicer::Splicer;
use crate::children::Child;
use crate::comments::comments_of;
use crate::lex::{blanks_end, blanks_start, is_line_break, offset_in};
use crate::{Error, ErrorKind};

/// Gives an `entry` that starts a line the `incoming` comments, where it has none of its own.
pub(super) fn add_missing_comments(
    splicer: &mut Splicer<'_>,
    entry: Child<'_>,
    incoming: &Comments<'_>,
) {
    let bytes = splicer.doc.bytes();
    if lines::margin(splicer.doc.text, entry.start).is_none() {
        return;
    }
    let own = comments_of(entry);
    if own.above.is_empty() {
        insert_above(splicer, entry, &incoming.above);
    }
    let end = blanks_end(bytes, extent_of(entry).tail_end);
    if own.after.is_empty() && is_line_break(bytes[end]) {
        splicer
            .splice(end..end, &incoming.after.iter().flat_map(|&it| [" ", it]).collect::<String>());
    }
}

/// Gives `entry` the comments of the entry whose value has moved into it.
pub(super) fn add_moved_comments(
    splicer: &mut Splicer<'_>,
    entry: Child<'_>,
    arriving: &Comments<'_>,
) {
    let mut above = arriving.above.clone();
    if !arriving.after.is_empty() && set_comment(splicer, entry, &arriving.after.join(" ")).is_err()
    {
        above.extend(&arriving.after);
    }
    insert_above(splicer, entry, &above);
    splicer.splice(entry.start..entry.start, arriving.before);
}

/// Puts `comments` on lines of their own above `entry`, which starts a line then.
fn insert_above(splicer: &mut Splicer<'_>, entry: Child<'_>, comments: &[&str]) {
    if comments.is_empty() {
        return;
    }
    let (text, start) = (splicer.doc.text, extent_of(entry).start);
    let line = lines::start(text, start);
    let new_line =
        [splicer.layout().line_end, &text[line..lines::skip_spaces(text, line)]].concat();
    let lead = if lines::margin(text, start).is_some() { "" } else { &new_line };
    let lines = comments.iter().flat_map(|&comment| [comment, &new_line]);
    splicer.splice(start..start, &[lead].into_iter().chain(lines).collect::<String>());
}

/// Ends the line of `entry` with `comment`, in the place of the one that it has there. An empty
/// `comment` removes all that follow the entry on its line.
pub(super) fn set_comment(
    splicer: &mut Splicer<'_>,
    entry: Child<'_>,
    comment: &str,
) -> Result<(), Error> {
    let (text, end, old) = (splicer.doc.text, extent_of(entry).tail_end, comments_of(entry).after);
    let span_of = |old: &str| offset_in(text, old)..offset_in(text, old) + old.len();
    if comment.is_empty() {
        for old in old.into_iter().map(span_of) {
            splicer.splice(blanks_start(text.as_bytes(), old.start)..old.end, "");
        }
        return Ok(());
    }
    if !is_line_break(text.as_bytes()[blanks_end(text.as_bytes(), end)]) {
        let cause = "this value does not end its line, so no comment can follow it";
        return Err(Error::new(ErrorKind::Refused, cause).at(entry.value.position()));
    }
    match old.last().map(|old| span_of(old)).filter(|old| old.end == end) {
        Some(old) => splicer.splice(old, comment),
        None => splicer.splice(end..end, &[" ", comment].concat()),
    }
    Ok(())
}
