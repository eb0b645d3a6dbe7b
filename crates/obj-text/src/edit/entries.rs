//! Removing and appending a container's entries, with the commas and spacing that go with them.
//! A comment goes only if it is inside a removed entry.

use super::editor::{Editor, is_filled_on_one_line, styled};
use super::layout::{blanks_end, blanks_start, is_line_break, margin_before};
use crate::children::Child;
use crate::{format, lex};

/// An entry to append: a member's key, and the value as JSON.
pub(super) type NewEntry<'k> = (Option<&'k str>, String);

/// Entries side by side in the text, and the comma after the last.
#[derive(Clone, Copy)]
struct Run {
    start: usize,
    end: usize,
    comma: Option<usize>,
}

impl Run {
    fn new(bytes: &[u8], start: usize, end: usize) -> Self {
        let (next, byte) = lex::next_token(bytes, end);
        Run { start, end, comma: (byte == b',').then_some(next) }
    }

    fn end_with_comma(self) -> usize {
        self.comma.map_or(self.end, |comma| comma + 1)
    }
}

/// Is told of each entry of one container in order, then finishes it.
pub(super) struct EntryEdits<'d> {
    container: Child<'d>,
    /// The last entry, and where its value ends.
    last: Option<(Child<'d>, usize)>,
    /// Where the value of the last entry that stays ends.
    kept_end: Option<usize>,
    /// The removed entries just passed, which go as one.
    removing: Option<Run>,
    /// Whether a comment stands before a removed entry or its comma.
    saw_comment: bool,
}

impl<'d> EntryEdits<'d> {
    #[inline]
    pub(super) fn new(container: Child<'d>) -> Self {
        EntryEdits { container, last: None, kept_end: None, removing: None, saw_comment: false }
    }

    #[inline]
    pub(super) fn keep(&mut self, editor: &mut Editor<'d>, entry: Child<'d>, end: usize) {
        if let Some(run) = self.removing.take() {
            cut(editor, run);
        }
        (self.last, self.kept_end) = (Some((entry, end)), Some(end));
    }

    pub(super) fn remove(&mut self, editor: &mut Editor<'d>, entry: Child<'d>, end: usize) {
        let bytes = editor.doc.bytes();
        let gap_start = self.last.map_or(self.container.value.start, |(_, end)| end);
        let follows_comment = bytes[gap_start..entry.start].contains(&b'/');
        self.saw_comment |= follows_comment;
        let mut run = Run::new(bytes, entry.start, end);
        match self.removing {
            Some(before) if follows_comment => cut(editor, before),
            Some(before) => run.start = before.start,
            None => {}
        }
        (self.last, self.removing) = (Some((entry, end)), Some(run));
    }

    /// `closer` is the offset of the container's closing bracket.
    #[inline]
    pub(super) fn finish(&self, editor: &mut Editor<'d>, closer: usize, appended: &[NewEntry<'_>]) {
        if self.removing.is_some() || !appended.is_empty() {
            self.change_the_end(editor, closer, appended);
        }
    }

    fn change_the_end(&self, editor: &mut Editor<'d>, closer: usize, appended: &[NewEntry<'_>]) {
        let bytes = editor.doc.bytes();
        let inside = self.container.value.start + 1..closer;
        let tail_start = self.last.map_or(inside.start, |(_, end)| end);
        let has_comments = self.saw_comment || bytes[tail_start..closer].contains(&b'/');
        if self.kept_end.is_none() && !has_comments {
            return refill(editor, self.container, closer, appended);
        }
        let last_run = self
            .last
            .map(|(entry, end)| self.removing.unwrap_or_else(|| Run::new(bytes, entry.start, end)));
        let has_trailing_comma = last_run.is_some_and(|run| run.comma.is_some());
        if let Some(run) = self.removing {
            cut(editor, run);
        }
        if let Some(end) = self.kept_end {
            match (Run::new(bytes, end, end).comma, has_trailing_comma || !appended.is_empty()) {
                (Some(comma), false) => editor.splice(comma..comma + 1, ""),
                (None, true) => editor.splice(end..end, ","),
                _ => {}
            }
        }
        if !appended.is_empty() {
            self.append(editor, last_run, closer, appended);
        }
    }

    fn append(
        &self,
        editor: &mut Editor<'d>,
        last_run: Option<Run>,
        closer: usize,
        appended: &[NewEntry<'_>],
    ) {
        let (text, habits) = (editor.doc.text, editor.habits());
        let neighbour = self.last.map(|(entry, _)| entry);
        let margin = match last_run {
            Some(run) => margin_before(text, run.start).map(str::to_owned),
            // Only comments inside: they tell whether it has lines.
            None => margin_before(text, closer).map(|margin| [margin, habits.indent].concat()),
        };
        let keeps_to_one_line = || {
            neighbour.is_some_and(|entry| !entry.is_member() && is_filled_on_one_line(entry.value))
        };
        let style = match &margin {
            Some(margin) if !keeps_to_one_line() => habits.lines(margin),
            _ => habits.one_line(),
        };
        let colon = neighbour
            .filter(Child::is_member)
            .map(|entry| &text[entry.key_span().end..entry.value.start])
            .filter(|colon| colon.trim_matches(' ') == ":" && colon.len() <= 3)
            .unwrap_or(if habits.is_spaced { ": " } else { ":" });
        let is_spaced = if neighbour.is_some_and(|entry| entry.is_member()) {
            colon.ends_with(' ')
        } else {
            habits.is_spaced
        };
        let spacing = match &margin {
            Some(margin) => [habits.line_end, margin].concat(),
            None => " ".repeat(usize::from(is_spaced)),
        };
        let entries = appended.iter().map(|(key, json)| {
            let key = key.map(|key| format::quoted(key) + colon).unwrap_or_default();
            [&*spacing, &key, &styled(json, style)].concat()
        });
        let mut new = entries.collect::<Vec<_>>().join(",");
        if last_run.is_some_and(|run| run.comma.is_some()) {
            new.push(',');
        }
        // On a line of its own it goes after the comments, which belong to what they follow.
        let at = match (last_run, margin) {
            (Some(run), None) => run.end_with_comma(),
            (None, None) => blanks_start(text.as_bytes(), closer),
            (_, Some(_)) => last_line_end(text.as_bytes(), closer),
        };
        editor.splice(at..at, &new);
    }
}

/// The end of the last line with anything on it before `closer`, or of that text if `closer` shares its line.
fn last_line_end(bytes: &[u8], closer: usize) -> usize {
    let content_end = bytes[..closer].trim_ascii_end().len();
    Some(blanks_end(bytes, content_end)).filter(|&end| end < closer).unwrap_or(content_end)
}

/// Writes afresh a container in which nothing stays.
fn refill<'d>(
    editor: &mut Editor<'d>,
    container: Child<'d>,
    closer: usize,
    appended: &[NewEntry<'_>],
) {
    let (text, opener) = (editor.doc.text, container.value.start);
    let entries = appended.iter().map(|(key, json)| match key {
        Some(key) => format!("{}:{json},", format::quoted(key)),
        None => format!("{json},"),
    });
    let json =
        [&text[opener..=opener], &entries.collect::<String>(), &text[closer..=closer]].concat();
    let style = match margin_before(text, closer).or_else(|| editor.margin_of(container)) {
        Some(margin) if !is_filled_on_one_line(container.value) => editor.habits().lines(margin),
        _ => editor.habits().one_line(),
    };
    editor.splice(opener..closer + 1, &styled(&json, style));
}

/// Cuts out `run` with its comma, and the spacing that would be left dangling.
fn cut(editor: &mut Editor<'_>, run: Run) {
    let bytes = editor.doc.bytes();
    let mut end = run.end_with_comma();
    if let Some(comma) = run.comma.filter(|&comma| bytes[run.end..comma].contains(&b'/')) {
        editor.splice(comma..comma + 1, "");
        end = run.end;
    }
    let (before, after) = (blanks_start(bytes, run.start), blanks_end(bytes, end));
    let span = match (is_line_break(bytes[before - 1]), is_line_break(bytes[after])) {
        (true, true) => before - 1 - usize::from(bytes[..before].ends_with(b"\r\n"))..after,
        (false, true) => before..after,
        (false, false) if matches!(bytes[after], b'}' | b']') => before..end,
        (_, false) => run.start..after,
    };
    editor.splice(span, "");
}
