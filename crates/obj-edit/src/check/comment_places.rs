//! Checking that an entry's comments stand beside it in the new text. This looks at the lines
//! themselves, and so does not depend on the rules by which the editors gave comments to entries.

use crate::{Comments, Origin};

/// Whether any of `comments` runs to the end of its line. The place of the others is not checked.
pub(super) fn has_line_comment(comments: &Comments<'_>) -> bool {
    line_comments(&comments.above).chain(line_comments(&comments.after)).next().is_some()
}

/// Whether `comments` are on the first or the last line of `found`, or right above it.
pub(super) fn are_beside<'f>(comments: &Comments<'_>, found: impl Origin<'f>) -> bool {
    is_in_middle_of_line(found)
        || are_on_nearby_lines(comments, found)
        || are_read_as_own(comments, found)
}

fn line_comments<'c>(all: &[&'c str]) -> impl DoubleEndedIterator<Item = &'c str> {
    all.iter().copied().filter(|comment| !comment.starts_with("/*"))
}

fn are_on_nearby_lines<'f>(comments: &Comments<'_>, found: impl Origin<'f>) -> bool {
    let (text, extent, notation) = (found.text(), found.extent(), found.notation());
    let height = comments.above.iter().map(|it| it.lines().count()).sum::<usize>();
    let is_near = |&(distance, line): &(usize, &str)| {
        distance <= height || notation.starts_comment(line.trim_start_matches([' ', '\t', '-']))
    };
    let head = || lines_up_from(text, extent.start).enumerate().take_while(is_near).map(|it| it.1);
    let last_line = || lines_up_from(text, extent.end).take(1);
    // The comments above must keep their order, so one iterator serves them all.
    let mut unmatched = head();
    line_comments(&comments.above).rev().all(|it| unmatched.any(|line| line.contains(it)))
        && line_comments(&comments.after)
            .all(|it| last_line().chain(head()).any(|line| line.contains(it)))
}

/// The line that holds `offset`, and then those above it, without the empty ones.
fn lines_up_from(text: &str, offset: usize) -> impl Iterator<Item = &str> {
    let end = text[offset..].find(['\n', '\r']).map_or(text.len(), |len| offset + len);
    text[..end].rsplit(['\n', '\r']).filter(|line| !line.is_empty())
}

/// An entry in the middle of a line leaves its comments above the entry that starts the line.
/// That none is lost there is checked by counting.
fn is_in_middle_of_line<'f>(found: impl Origin<'f>) -> bool {
    found.text()[..found.extent().start].trim_end_matches(' ').ends_with([',', '[', '{'])
}

/// A block comment of several lines may stand between an entry and its other comments.
fn are_read_as_own<'f>(comments: &Comments<'_>, found: impl Origin<'f>) -> bool {
    let own = found.comments();
    own.above.ends_with(&comments.above) && own.after.ends_with(&comments.after)
}
