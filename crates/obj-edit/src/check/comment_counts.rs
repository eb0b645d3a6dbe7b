//! Counting the comments of the old and the new text. A comment may become rarer only if its value
//! is gone, and more frequent only if its value is copied.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::Mismatch;
use crate::census::Census;
use crate::{Draft, Origin};

pub(super) fn compare<'a, 'f, N: Origin<'a>, F: Origin<'f>>(
    draft: &Draft<N>,
    found: F,
) -> Result<(), Mismatch> {
    let (marks, texts) = (found.notation().comment_marks, [draft.old.document(), found.document()]);
    let [before, after] = without_equal_ends(texts).map(|text| possible_comments(text, marks));
    if before.eq(after) {
        return Ok(());
    }
    let old = draft.old.comments_in_document();
    let (old_counts, new_counts) = (count(&old), count(&found.comments_in_document()));
    let new_count = |comment: &str| new_counts.get(wording(comment)).copied().unwrap_or(0);
    let old_count = |comment: &str| old_counts[wording(comment)];
    let (mut rarer, mut more_frequent) = (old.clone(), old.clone());
    rarer.retain(|comment| new_count(comment) < old_count(comment));
    more_frequent.retain(|comment| new_count(comment) > old_count(comment));
    if rarer.is_empty() && more_frequent.is_empty() {
        return Ok(());
    }

    let (census, text) = (Census::of(draft), draft.old.text());
    if !rarer.is_empty() {
        let needed = NeededComments::of(draft, &census);
        rarer.retain(|comment| needed.owner_of(offset_in(text, comment)).is_some());
        let needed_counts = count(&rarer);
        if let Some(lost) = rarer.iter().find(|it| new_count(it) < needed_counts[wording(it)]) {
            let offset = offset_in(text, lost);
            return Err(Mismatch::lost_comment(needed.owner_of(offset).unwrap_or(offset)));
        }
    }
    match first_doubled(&more_frequent, draft.old, &census) {
        Some(comment) => Err(Mismatch {
            cause: "the edit would write this comment twice".into(),
            offset: offset_in(text, comment),
            address: None,
        }),
        None => Ok(()),
    }
}

/// The two texts, less most of the whole lines that both start with or end with.
fn without_equal_ends(texts: [&str; 2]) -> [&[u8]; 2] {
    const STEP: usize = 256;
    let [old, new] = texts.map(str::as_bytes);
    let equal = STEP
        * old.chunks_exact(STEP).zip(new.chunks_exact(STEP)).take_while(|(a, b)| a == b).count();
    let start = memchr::memrchr(b'\n', &old[..equal]).unwrap_or(0);
    let [old, new] = [&old[start..], &new[start..]];
    let equal = STEP
        * old.rchunks_exact(STEP).zip(new.rchunks_exact(STEP)).take_while(|(a, b)| a == b).count();
    let cut = memchr::memchr(b'\n', &old[old.len() - equal..]).map_or(0, |at| equal - at);
    [old, new].map(|text| &text[..text.len() - cut])
}

/// The rest of each line from its first comment mark on, even if that is inside a string. Most edits
/// change none of these, which is much quicker to see than what is a comment.
fn possible_comments<'t>(
    text: &'t [u8],
    marks: &[&str],
) -> impl Iterator<Item = &'t [u8]> + use<'t> {
    let first_bytes = [0, marks.len() - 1].map(|nth| marks[nth].as_bytes()[0]);
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + memchr::memchr2(first_bytes[0], first_bytes[1], &text[end..])?;
        end = memchr::memchr(b'\n', &text[start..]).map_or(text.len(), |it| start + it);
        Some(&text[start..end])
    })
}

/// What identifies a comment wherever it stands: its first line, without its mark and spaces.
fn wording(comment: &str) -> &str {
    let line = comment.split(['\n', '\r']).next().unwrap_or_default();
    line.trim_matches(|c: char| c.is_whitespace() || matches!(c, '#' | '/' | '*'))
}

fn count<'t>(comments: &[&'t str]) -> HashMap<&'t str, usize> {
    let mut counts = HashMap::default();
    comments.iter().for_each(|comment| *counts.entry(wording(comment)).or_default() += 1);
    counts
}

fn offset_in(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

/// The comments of the old text whose value is still in the document.
struct NeededComments {
    /// For each comment of such an entry, by its offset: the offset of the entry.
    of_entries: HashMap<usize, usize>,
    /// The text of the values that no step has gone into.
    untouched: Ranges,
}

impl NeededComments {
    fn of<'a, N: Origin<'a>>(draft: &Draft<N>, census: &Census<N>) -> Self {
        let mut of_entries = HashMap::default();
        // A part that becomes the whole document has no line left for the comments of its entry.
        let is_root = |node: N| draft.root.view().continues(node);
        for uses in census.uses().filter(|uses| !is_root(uses.node)) {
            let (mut comments, text) = (uses.node.comments(), uses.node.text());
            comments.after.retain(|_| !uses.loses_trailing_comment);
            for comment in comments.above.into_iter().chain(comments.after) {
                of_entries.insert(offset_in(text, comment), uses.node.extent().start);
            }
        }
        let untouched = census.untouched.iter().filter(|it| it.shares_document_with(draft.old));
        let spans = untouched.filter(|it| it.is_in_one_piece()).filter_map(|it| inside(*it));
        NeededComments { of_entries, untouched: Ranges::new(spans.collect()) }
    }

    /// The place to report if the comment at `offset` is lost, or `None` if it may go.
    fn owner_of(&self, offset: usize) -> Option<usize> {
        self.of_entries.get(&offset).copied().or(self.untouched.contains(offset).then_some(offset))
    }
}

/// The text of a container from its first entry on. A comment before that may be the container's own.
fn inside<'a, N: Origin<'a>>(container: N) -> Option<Range<usize>> {
    Some(container.written().next()?.extent().start..container.span()?.end)
}

/// The first of the comments that have become more frequent, unless a step has asked for that.
fn first_doubled<'a, N: Origin<'a>>(
    more_frequent: &[&'a str],
    old_root: N,
    census: &Census<N>,
) -> Option<&'a str> {
    more_frequent.first()?;
    let used_twice = census.uses().filter(|uses| uses.as_entry > 1 || uses.as_value > 1);
    let copied = used_twice.map(|uses| uses.node).chain(census.aliased.iter().copied());
    let copied = copied.filter(|node| node.shares_document_with(old_root));
    let copied_text = Ranges::new(copied.map(with_comment_lines).collect());

    let is_copied = |comment: &&str| copied_text.contains(offset_in(old_root.text(), comment));
    let imported = census.other_documents.values().flat_map(|it| it.comments_in_document());
    let mut expected: HashSet<_> = imported.map(wording).collect();
    expected.extend(census.new_comments.iter().map(|comment| wording(comment)));
    expected.extend(more_frequent.iter().copied().filter(is_copied).map(wording));
    more_frequent.iter().copied().find(|comment| !expected.contains(wording(comment)))
}

/// The text of an entry, with the comments on its lines and all comment lines around it.
fn with_comment_lines<'a>(node: impl Origin<'a>) -> Range<usize> {
    let (text, extent, notation) = (node.text(), node.extent(), node.notation());
    let is_comment_line = |line: &&str| {
        let line = line.trim_start_matches([' ', '\t', '-']).trim_end();
        line.is_empty() || notation.starts_comment(line)
    };
    let above = text[..extent.start].rsplit('\n').take_while(is_comment_line).last();
    let first_own = node.comments().above.first().copied();
    let start = above.into_iter().chain(first_own).map(|it| offset_in(text, it)).min();
    let mut lines_below = text[extent.end..].split('\n');
    let rest_of_line = lines_below.next();
    let last = lines_below.take_while(is_comment_line).last().or(rest_of_line);
    start.unwrap_or(extent.start)..last.map_or(extent.end, |it| offset_in(text, it) + it.len())
}

/// A set of offsets.
struct Ranges(Vec<Range<usize>>);

impl Ranges {
    fn new(mut ranges: Vec<Range<usize>>) -> Self {
        ranges.sort_by_key(|range| range.start);
        ranges.dedup_by(|next, merged| {
            let overlaps = next.start <= merged.end;
            if overlaps {
                merged.end = merged.end.max(next.end);
            }
            overlaps
        });
        Ranges(ranges)
    }

    fn contains(&self, offset: usize) -> bool {
        let after = self.0.partition_point(|range| range.start <= offset);
        self.0[..after].last().is_some_and(|range| range.contains(&offset))
    }
}
