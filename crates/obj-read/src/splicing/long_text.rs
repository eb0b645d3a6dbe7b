//! Changing a few words of a string that is written on several lines, and keeping the other bytes.
//!
//! A folded or continued string has line breaks that its value does not show. So the old and the new
//! value are compared word by word, and only the words that differ are replaced in the old text.

use std::ops::Range;

use obj_util::internal::line_up_texts;

/// How a string is written between its quotes.
pub(crate) struct StringSyntax<'s> {
    /// Whether a backslash starts an escape, or continues a line.
    pub(crate) has_backslash_escapes: bool,
    /// Whether `''` stands for one quote.
    pub(crate) doubles_quotes: bool,
    /// Spells a part of the new value.
    pub(crate) spell: &'s dyn Fn(&str) -> String,
}

/// `written`, which has LF for line breaks and spells `old`, changed so that it spells `new`. `None`
/// if most of the value changes. This follows no format's rules exactly, so the caller must read the
/// result back.
pub(crate) fn replace_words(
    written: &str,
    old: &str,
    new: &str,
    syntax: &StringSyntax<'_>,
) -> Option<String> {
    let changes = changed_ranges(old, new);
    if changes.iter().map(|(old, _)| old.len()).sum::<usize>() * 2 > old.len() {
        return None;
    }
    let boundaries = character_boundaries(written, old, syntax)?;
    let (mut text, mut copied) = (String::new(), 0);
    for (old_range, new_range) in changes {
        // A line break and its indentation are replaced only as a whole.
        let (start, end) = enclosing_boundaries(&boundaries, &old_range);
        let replacement =
            [&old[start.value..old_range.start], &new[new_range], &old[old_range.end..end.value]];
        text.extend([written.get(copied..start.written)?, &(syntax.spell)(&replacement.concat())]);
        copied = end.written;
    }
    Some(text + &written[copied..])
}

/// The ranges of `old` that differ, each with the range of `new` that replaces it.
fn changed_ranges(old: &str, new: &str) -> Vec<(Range<usize>, Range<usize>)> {
    let (old_words, new_words) = (words_and_spaces(old), words_and_spaces(new));
    let offset = |text: &str, word: &str| word.as_ptr().addr() - text.as_ptr().addr();
    let pairs = line_up_texts(&old_words, &new_words).into_iter().zip(&new_words);
    let equal = pairs.filter_map(|(origin, word)| {
        Some((offset(old, old_words[origin?]), offset(new, word), word.len()))
    });
    let (mut changes, mut old_end, mut new_end) = (Vec::new(), 0, 0);
    for (old_start, new_start, len) in equal.chain([(old.len(), new.len(), 0)]) {
        if old_start > old_end || new_start > new_end {
            let (head, tail) = equal_ends(&old[old_end..old_start], &new[new_end..new_start]);
            changes.push((old_end + head..old_start - tail, new_end + head..new_start - tail));
        }
        (old_end, new_end) = (old_start + len, new_start + len);
    }
    changes
}

/// Cuts `text` into runs of whitespace and runs of other characters.
fn words_and_spaces(mut text: &str) -> Vec<&str> {
    let mut runs = Vec::new();
    while !text.is_empty() {
        let starts_with_space = text.starts_with(is_space);
        let len = text.find(|c| is_space(c) != starts_with_space).unwrap_or(text.len());
        runs.push(&text[..len]);
        text = &text[len..];
    }
    runs
}

/// How many bytes two texts share at their start, and how many of the rest at their end.
fn equal_ends(old: &str, new: &str) -> (usize, usize) {
    fn shared(pairs: impl Iterator<Item = (char, char)>) -> usize {
        pairs.take_while(|(old, new)| old == new).map(|(c, _)| c.len_utf8()).sum()
    }
    let head = shared(old.chars().zip(new.chars()));
    (head, shared(old[head..].chars().rev().zip(new[head..].chars().rev())))
}

fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n')
}

/// A place between two characters, as an offset in the value and one in the written text.
#[derive(Clone, Copy)]
struct Boundary {
    value: usize,
    written: usize,
}

/// Goes through `written` and its `value` side by side. `None` if they get out of step.
fn character_boundaries(
    written: &str,
    value: &str,
    syntax: &StringSyntax<'_>,
) -> Option<Vec<Boundary>> {
    let mut at = Boundary { value: 0, written: 0 };
    let mut boundaries = vec![at];
    while at.written < written.len() {
        let (written_len, value_len) =
            next_unit(&written[at.written..], &value[at.value..], syntax)?;
        at = Boundary { value: at.value + value_len, written: at.written + written_len };
        written.is_char_boundary(at.written).then_some(())?;
        boundaries.push(at);
    }
    (at.value == value.len()).then_some(boundaries)
}

/// The lengths of what comes first in `written`, and of the part of `value` that it stands for.
fn next_unit(written: &str, value: &str, syntax: &StringSyntax<'_>) -> Option<(usize, usize)> {
    let spaces = |text: &str| text.len() - text.trim_start_matches(is_space).len();
    let line_break = |text: &str| Some(spaces(text)).filter(|&len| text[..len].contains('\n'));
    let escaped = written.strip_prefix('\\').filter(|_| syntax.has_backslash_escapes);
    if let Some(len) = line_break(written) {
        return Some((len, spaces(value)));
    } else if let Some(len) = escaped.and_then(line_break) {
        return Some((1 + len, 0));
    }
    let value_len = value.chars().next()?.len_utf8();
    let written_len = match escaped.and_then(|rest| rest.bytes().next()) {
        Some(b'x') => 4,
        Some(b'u') => 6,
        Some(b'U') => 10,
        Some(_) => 2,
        None if syntax.doubles_quotes && written.starts_with("''") => 2,
        // A run of spaces is one unit, so that it is searched for a line break only once.
        None if written.starts_with(is_space) => {
            let len = spaces(written);
            return (spaces(value) >= len).then_some((len, len));
        }
        None => value_len,
    };
    Some((written_len, value_len))
}

/// The nearest boundaries around `range` of the value. A continued line beside it stays outside.
fn enclosing_boundaries(boundaries: &[Boundary], range: &Range<usize>) -> (Boundary, Boundary) {
    let start = boundaries[boundaries.partition_point(|it| it.value <= range.start) - 1];
    let end = boundaries[boundaries.partition_point(|it| it.value < range.end)];
    match start.written <= end.written {
        true => (start, end),
        // An insertion joins the word before it, unless there is none.
        false if range.start == 0 => (start, start),
        false => (end, end),
    }
}
