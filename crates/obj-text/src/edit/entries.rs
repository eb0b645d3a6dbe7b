//! Removing and adding a container's entries, with the commas, spacing and comments that go with them.

use std::borrow::Cow;
use std::ops::Range;

use obj_edit::Comments;
use obj_tree::lines;
use obj_tree::spacing::Padding;

use super::splicer::{NewValue, Splicer};
use crate::children::Child;
use crate::comments::{Extent, around, comments_of, end_the_line};
use crate::lex::{blanks_end, blanks_start, is_line_break};
use crate::{Error, Node, lex};

/// An entry to add.
pub(super) struct NewEntry<'e> {
    /// With its quotes.
    pub(super) key: Option<Cow<'e, str>>,
    pub(super) value: NewValue<'e>,
    pub(super) comments: Comments<'e>,
    pub(super) padding: Padding,
}

impl NewEntry<'_> {
    /// The entry with `value` as it is laid out, and its comments.
    fn text(&self, colon: &str, value: &str, comma: &str, new_line: &str) -> String {
        let (key, colon) = self.key.as_deref().map_or(("", ""), |key| (key, colon));
        let entry = [key, colon, value, comma].concat();
        if self.comments.is_empty() { entry } else { around(&self.comments, &entry, new_line) }
    }
}

/// A container of just these entries, yet to be spaced.
pub(super) fn container_of(opener: u8, entries: &[NewEntry<'_>]) -> NewValue<'static> {
    let mut json = String::from(char::from(opener));
    json.extend(
        entries
            .iter()
            .map(|entry| "\n".to_owned() + &entry.text(":", &entry.value.json, ",", "\n")),
    );
    json.extend(['\n', char::from(lex::closer(opener))]);
    NewValue::fresh(json)
}

/// Is told of the entries of one container in order, then finishes it. An entry that it is not told
/// of stays, which is allowed only if nothing is added.
pub(super) struct EntryEdits<'d> {
    container: Child<'d>,
    last: Option<Child<'d>>,
    /// The end of the last entry that stays before a removed one.
    kept_end: Option<usize>,
    /// The removed entries just passed, which go as one.
    removing: Option<Extent>,
    /// Whether a comment stays between removed entries.
    saw_comment: bool,
}

impl<'d> EntryEdits<'d> {
    #[inline]
    pub(super) fn new(container: Child<'d>) -> Self {
        EntryEdits { container, last: None, kept_end: None, removing: None, saw_comment: false }
    }

    fn gap_start(&self) -> usize {
        self.last.map_or(self.container.value.start + 1, |last| last.value.end())
    }

    #[inline]
    pub(super) fn keep(&mut self, splicer: &mut Splicer<'d>, entry: Child<'d>) {
        self.end_run(splicer);
        self.last = Some(entry);
    }

    #[inline]
    fn end_run(&mut self, splicer: &mut Splicer<'d>) {
        if let Some(run) = self.removing.take() {
            cut(splicer, run);
        }
    }

    /// Removes `entry` and the comments on its lines, and if `takes_above` says so, those directly above.
    pub(super) fn remove(
        &mut self,
        splicer: &mut Splicer<'d>,
        entry: Child<'d>,
        takes_above: impl FnOnce() -> bool,
    ) {
        let first_gap = self.container.value.start + 1;
        if entry.gap_start != self.removing.map_or(first_gap, |_| self.gap_start()) {
            self.end_run(splicer);
            self.kept_end = Some(entry.gap_start);
        }
        let mut extent = extent_of(entry);
        if extent.above < extent.start && takes_above() {
            extent.start = extent.above;
        }
        let follows_comment =
            self.has_comment_in(splicer.doc.bytes(), entry.gap_start..extent.start);
        self.saw_comment |= follows_comment;
        match self.removing {
            Some(before) if follows_comment => cut(splicer, before),
            // The blank lines between the two may have to stay.
            Some(before) if is_set_apart(splicer.doc.text, before, extent) => cut(splicer, before),
            Some(before) => extent.start = before.start,
            None => {}
        }
        (self.last, self.removing) = (Some(entry), Some(extent));
    }

    /// Whether a comment that stays stands in `gap`, which starts where the last entry ends.
    fn has_comment_in(&self, bytes: &[u8], gap: Range<usize>) -> bool {
        let start = self.removing.map_or(gap.start, |run| run.tail_end);
        self.removing.is_some_and(|run| run.detached_comma(bytes).is_some())
            || bytes[start..gap.end].contains(&b'/')
    }

    /// Whether another entry follows the last one that this was told of.
    fn has_more(&self, bytes: &[u8]) -> bool {
        let (next, byte) = lex::next_token(bytes, self.gap_start());
        let byte = if byte == b',' { lex::next_token(bytes, next + 1).1 } else { byte };
        !matches!(byte, b'}' | b']')
    }

    /// Puts `new` before `element`, which is the next and stays, and before the comments above it.
    pub(super) fn insert_before(
        &self,
        splicer: &mut Splicer<'d>,
        element: Child<'d>,
        new: &[NewEntry<'_>],
    ) {
        let at = extent_of(element).above;
        let own_line = lines::margin(splicer.doc.text, at);
        let neighbours = Neighbours::new(splicer, self.container, Some(element), own_line);
        let pieces = new.iter().map(|entry| {
            let gap =
                if end_the_line(&entry.comments) { &neighbours.new_line } else { &neighbours.gap };
            let blank = if entry.padding.below { splicer.layout().line_end } else { "" };
            [&neighbours.text(splicer, entry, ","), blank, gap].concat()
        });
        let mut text = String::new();
        for (entry, piece) in new.iter().zip(pieces) {
            // Behind another entry or a bracket, a comment would be taken for theirs.
            if own_line.is_none()
                && !entry.comments.above.is_empty()
                && !text.ends_with(&neighbours.new_line)
            {
                text += &neighbours.new_line;
            }
            if entry.padding.above {
                // The margin that the text ends with, or that stands before it, goes below the blank line.
                text = text.trim_end_matches([' ', '\t']).to_owned() + &neighbours.new_line;
            }
            text += &piece;
        }
        let starts_blank = new.first().is_some_and(|first| first.padding.above);
        let margin_len = own_line.filter(|_| starts_blank).map_or(0, str::len);
        splicer.splice(at - margin_len..at, &text);
    }

    /// What `comment` adds to the end of the last line comes after its comma, and before new entries.
    pub(super) fn finish(
        mut self,
        splicer: &mut Splicer<'d>,
        appended: &[NewEntry<'_>],
        comment: impl FnOnce(&mut Splicer<'d>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let bytes = splicer.doc.bytes();
        if self.removing.is_some() && self.has_more(bytes) {
            self.end_run(splicer);
        }
        if self.removing.is_none() && appended.is_empty() {
            return comment(splicer);
        }
        let closer = self.container.value.end() - 1;
        let kept_end = match self.removing {
            Some(_) => self.kept_end,
            None => self.last.map(|kept| kept.value.end()),
        };
        let has_comment = self.saw_comment || self.has_comment_in(bytes, self.gap_start()..closer);
        if kept_end.is_none() && !has_comment {
            refill(splicer, self.container, closer, appended);
            return Ok(());
        }
        let last = self.removing.or_else(|| self.last.map(extent_of));
        let has_trailing_comma = last.is_some_and(|last| last.comma.is_some());
        if let Some(run) = self.removing {
            cut(splicer, run);
        }
        if let Some(end) = kept_end {
            let (next, byte) = lex::next_token(bytes, end);
            let end = self.after_last_in_line(splicer).filter(|_| byte != b',').unwrap_or(end);
            match (byte == b',', has_trailing_comma || !appended.is_empty()) {
                (true, false) => splicer.splice(next..next + 1, ""),
                (false, true) => splicer.splice(end..end, ","),
                _ => {}
            }
        }
        comment(splicer)?;
        if !appended.is_empty() {
            self.append(splicer, last, closer, appended);
        }
        Ok(())
    }

    /// Past the comments between the last entry, if it stays, and a closing bracket on its line.
    fn after_last_in_line(&self, splicer: &Splicer<'d>) -> Option<usize> {
        let end = extent_of(self.last.filter(|_| self.removing.is_none())?).end;
        let bytes = splicer.doc.bytes();
        matches!(bytes[blanks_end(bytes, end)], b']' | b'}').then_some(end)
    }

    fn append(
        &self,
        splicer: &mut Splicer<'d>,
        last: Option<Extent>,
        closer: usize,
        appended: &[NewEntry<'_>],
    ) {
        let (text, indent) = (splicer.doc.text, splicer.layout().indent);
        // Comments inside the brackets tell whether there are lines, where the last entry does not.
        let has_comment = self.has_comment_in(text.as_bytes(), self.gap_start()..closer);
        let below_comments = lines::margin(text, closer)
            .filter(|_| has_comment)
            .map(|margin| [margin, indent].concat());
        let own_line =
            last.and_then(|last| lines::margin(text, last.start)).or(below_comments.as_deref());
        let neighbours = Neighbours::new(splicer, self.container, self.last, own_line);
        let kept = self.last.filter(|_| self.removing.is_none());
        let follows_comment = kept.is_some_and(|kept| end_the_line(&comments_of(kept)));
        let (mut new, mut needs_line) = (String::new(), follows_comment);
        for (nth, entry) in appended.iter().enumerate() {
            let has_comma =
                nth + 1 < appended.len() || last.is_some_and(|last| last.comma.is_some());
            needs_line |= !entry.comments.above.is_empty();
            new += if entry.padding.above { splicer.layout().line_end } else { "" };
            new += if needs_line { &neighbours.new_line } else { &neighbours.gap };
            new += &neighbours.text(splicer, entry, if has_comma { "," } else { "" });
            needs_line = end_the_line(&entry.comments);
        }
        // On a line of its own it goes after the comments, which belong to what they follow.
        let at = match (last, own_line) {
            _ if follows_comment => last_line_end(text.as_bytes(), closer),
            (_, Some(_)) => last_line_end(text.as_bytes(), closer),
            (Some(last), None) if self.removing.is_some() => last.tail_end,
            (Some(Extent { comma: Some(comma), .. }), None) => comma + 1,
            (Some(_), None) => self.after_last_in_line(splicer).unwrap_or(self.gap_start()),
            (None, None) => blanks_start(text.as_bytes(), closer),
        };
        if needs_line && !is_line_break(text.as_bytes()[at]) {
            new += &neighbours.new_line;
        }
        splicer.splice(at..at, &new);
    }
}

/// Whether a blank line stands between two entries, the first of which starts its line.
fn is_set_apart(text: &str, first: Extent, second: Extent) -> bool {
    lines::margin(text, first.start).is_some()
        && !lines::blanks_from(text, lines::next(text, first.tail_end)).is_empty()
        && lines::margin(text, second.start).is_some()
}

pub(super) fn extent_of(entry: Child<'_>) -> Extent {
    Extent::of(entry.value.doc.bytes(), entry.gap_start, entry.start..entry.value.end())
}

/// How new entries are spaced beside an old one.
struct Neighbours<'n> {
    /// Between two entries.
    gap: String,
    new_line: String,
    colon: &'n str,
    /// For a value that may take several lines.
    margin: Option<&'n str>,
    /// An element, which the new ones are like.
    row: Option<Node<'n>>,
    models: [usize; 2],
}

impl<'n> Neighbours<'n> {
    /// `own_line` is the margin of the entries, if each starts a line.
    fn new<'d: 'n>(
        splicer: &Splicer<'d>,
        container: Child<'d>,
        old: Option<Child<'d>>,
        own_line: Option<&'n str>,
    ) -> Self {
        let (layout, member) = (splicer.layout(), old.filter(Child::is_member));
        let colon = member
            .map(|member| &splicer.doc.text[member.key_span().end..member.value.start])
            .filter(|colon| colon.trim_matches(' ') == ":" && colon.len() <= 3)
            .unwrap_or(if layout.is_spaced { ": " } else { ":" });
        let margin = own_line.or_else(|| splicer.margin_of(old?));
        let new_line = match (margin, splicer.margin_of(container)) {
            (None, Some(outer)) => [layout.line_end, outer, layout.indent].concat(),
            _ => [layout.line_end, margin.unwrap_or_default()].concat(),
        };
        Neighbours {
            gap: own_line
                .map_or_else(|| " ".repeat(colon.ends_with(' ').into()), |_| new_line.clone()),
            new_line,
            colon,
            margin,
            row: old.filter(|old| !old.is_member()).map(|old| old.value),
            models: [old.unwrap_or(container).value.start, container.value.start],
        }
    }

    fn text(&self, splicer: &Splicer<'_>, entry: &NewEntry<'_>, comma: &str) -> String {
        let margin =
            self.margin.filter(|_| self.row.is_none_or(|it| entry.value.may_take_lines(it)));
        let value = splicer.lay_out(&entry.value, margin, &self.models);
        entry.text(self.colon, &value, comma, &self.new_line)
    }
}

/// The end of the last line with anything on it before `closer`, or of that text if `closer` shares its line.
pub(super) fn last_line_end(bytes: &[u8], closer: usize) -> usize {
    let content_end = bytes[..closer].trim_ascii_end().len();
    Some(blanks_end(bytes, content_end)).filter(|&end| end < closer).unwrap_or(content_end)
}

/// Writes afresh a container in which nothing stays.
fn refill<'d>(
    splicer: &mut Splicer<'d>,
    container: Child<'d>,
    closer: usize,
    appended: &[NewEntry<'_>],
) {
    let opener = container.value.start;
    let margin = lines::margin(splicer.doc.text, closer).or_else(|| splicer.margin_of(container));
    let new = container_of(container.value.first_byte(), appended);
    let margin = margin.filter(|_| new.may_take_lines(container.value));
    splicer.splice(opener..closer + 1, &splicer.lay_out(&new, margin, &[opener]));
}

/// Cuts out `run` with its comma, and the spacing that would be left dangling.
fn cut(splicer: &mut Splicer<'_>, run: Extent) {
    let bytes = splicer.doc.bytes();
    let mut end = run.tail_end;
    if let Some(comma) = run.detached_comma(bytes) {
        splicer.splice(comma..comma + 1, "");
        end = run.end;
    }
    let (before, after) = (blanks_start(bytes, run.start), blanks_end(bytes, end));
    let span = match (is_line_break(bytes[before - 1]), is_line_break(bytes[after])) {
        (true, true) => before - 1 - usize::from(bytes[..before].ends_with(b"\r\n"))..after,
        (false, true) => before..after,
        (false, false) if matches!(bytes[after], b'}' | b']') => before..end,
        (_, false) => run.start..after,
    };
    splicer.splice(span, "");
}
