//! The comment lines above an entry. A draft's new ones are written last, into the finished text, so
//! that one piece of code serves every format, wherever its editor has put the entry.

use std::collections::BTreeMap;
use std::ops::Range;

use obj_path::Segment;
use obj_path::view::Kind;
use obj_support::stack;
use obj_util::internal::same_meaning;

use crate::{Entry, Origin, Splices, Value, View};

/// Why a comment cannot be written, and the entry of the old text that it is for, if there is one.
#[derive(Debug)]
pub struct NoPlace<N>(pub &'static str, pub Option<N>);

/// The first run of comment lines in the document of `node`, if no data comes before it.
pub fn document_comment<'a>(node: impl Origin<'a>) -> &'a str {
    let (document, notation) = (node.document(), node.notation());
    let separator = notation.document_separator.unwrap_or_default().trim();
    let len_of = |text: &str, is_wanted: &dyn Fn(&str) -> bool| -> usize {
        text.split_inclusive('\n').take_while(|line| is_wanted(line.trim())).map(str::len).sum()
    };
    let rest = &document[len_of(document, &|line| line.is_empty() || line == separator)..];
    &rest[..len_of(rest, &|line| notation.starts_comment(line))]
}

impl<'a, N: Origin<'a>> Entry<N> {
    /// Whether this entry, or one below it, is to get new comment lines above it.
    pub fn has_head_comments(&self) -> bool {
        self.head_comment.is_some() || self.any_inside(&|entry| entry.head_comment.is_some())
    }

    /// The text of `found`, which is this root as it was written, with the new comment lines.
    /// The caller must read that text, and give it to [`check_same_data`].
    pub fn write_head_comments<'f>(&self, found: impl Origin<'f>) -> Result<String, NoPlace<N>> {
        let (text, mut changes) = (found.text(), Changes::new());
        if let Some(comment) = &self.head_comment {
            let old = document_comment(found);
            let start = offset_in(text, old);
            changes.insert(start, (start + old.len(), lines(comment, "", text)));
        }
        below(self.view(), found, &mut changes)?;
        let mut splices = Splices::default();
        changes.iter().for_each(|(&start, (end, new))| splices.replace(start..*end, new));
        Ok(splices.apply(text, 0..text.len()))
    }
}

/// Checks that writing comments into `before` has changed no data. `after` is `None` if the new text
/// is not one document.
pub fn check_same_data<'f, F: Origin<'f>, N>(
    before: F,
    after: Option<F>,
) -> Result<(), NoPlace<N>> {
    let is_same = after.is_some_and(|after| same_meaning(before, after));
    is_same.then_some(()).ok_or(NoPlace("the new comment lines would change the data", None))
}

/// The end and the new text of each change, by its start.
type Changes = BTreeMap<usize, (usize, String)>;

fn below<'v, 'a: 'v, 'f, N: Origin<'a>, F: Origin<'f>>(
    drafted: View<'v, 'a, N>,
    found: F,
    changes: &mut Changes,
) -> Result<(), NoPlace<N>> {
    if !drafted.entry().is_some_and(|entry| matches!(entry.value, Value::Open(_))) {
        return Ok(());
    }
    let mut elements = found.children();
    for child in drafted.children() {
        let element = elements.next();
        let Some(entry) = child.entry().filter(|entry| entry.has_head_comments()) else { continue };
        // A format may write members in another order than the draft has them.
        let member = || found.child(Segment::Key(&child.key().to_string_lossy()));
        let written = if found.kind() == Kind::Object { member() } else { element };
        let refusal = |cause| NoPlace(cause, entry.origin);
        let written = written.filter(|it| it.is_written_in(found)).ok_or(refusal(INHERITED))?;
        if let Some(comment) = &entry.head_comment {
            let (old, new) = above(written, found, comment).map_err(refusal)?;
            if changes.insert(old.start, (old.end, new)).is_some() {
                return Err(refusal("two comments would stand above one line"));
            }
        }
        stack::level(|| below(child, written, changes))?;
    }
    Ok(())
}

const INHERITED: &str = "an entry that an alias or a `<<` brings has no line for a comment";

/// The lines to replace, and their new text, to put `comment` above `entry`.
fn above<'f, F: Origin<'f>>(
    entry: F,
    parent: F,
    comment: &str,
) -> Result<(Range<usize>, String), &'static str> {
    let (text, start) = (entry.text(), entry.extent().start);
    let line = line_start(text, start);
    let after_margin = text[line..start].trim_start_matches([' ', '\t']);
    let margin = &text[line..start - after_margin.len()];
    // The first member of a list's item shares the item's line, and so its comments.
    let owner = match after_margin.trim_end() {
        "" => entry,
        "-" => parent,
        _ => return Err("an entry in the middle of a line can have no comment above it"),
    };
    let new = lines(comment, margin, text);
    if let Some(first) = owner.comments().above.first() {
        return Ok((line_start(text, offset_in(text, first))..line, new));
    }
    // Comments at the top are the document's. A blank line keeps the entry's apart from them.
    let top = document_comment(entry);
    let follows_top = !top.is_empty() && offset_in(text, top) + top.len() == line;
    Ok(match text[..line].strip_suffix(&new) {
        Some(before) if before.is_empty() || before.ends_with('\n') => (line..line, String::new()),
        _ if follows_top => (line..line, line_break(text).to_owned() + &new),
        _ => (line..line, new),
    })
}

/// Each line of `comment` after `margin`, with the line breaks of `text`.
fn lines(comment: &str, margin: &str, text: &str) -> String {
    comment.lines().flat_map(|line| [margin, line, line_break(text)]).collect()
}

fn line_break(text: &str) -> &'static str {
    if text.split_once('\n').is_some_and(|(first, _)| first.ends_with('\r')) {
        "\r\n"
    } else {
        "\n"
    }
}

fn line_start(text: &str, at: usize) -> usize {
    text[..at].rfind(['\n', '\r']).map_or(0, |end| end + 1)
}

fn offset_in(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}
