//! Moving about in a text whose comments start with `#`.

use std::ops::Range;

pub const SPACES: [char; 2] = [' ', '\t'];

/// Whether all lines end in a lone CR.
pub fn ends_lines_with_returns(text: &str) -> bool {
    !text.contains('\n') && text.contains('\r')
}

/// How many line breaks `text` has: LF, CRLF or CR.
pub fn count(text: &[u8]) -> u64 {
    let lone_returns =
        memchr::memchr_iter(b'\r', text).filter(|&at| text.get(at + 1) != Some(&b'\n'));
    (memchr::memchr_iter(b'\n', text).count() + lone_returns.count()) as u64
}

/// The start of the line that holds `at`.
pub fn start(text: &str, at: usize) -> usize {
    memchr::memrchr2(b'\n', b'\r', &text.as_bytes()[..at]).map_or(0, |found| found + 1)
}

/// How many bytes of its line are before `at`. A byte-order mark does not count.
pub fn column(text: &str, at: usize) -> usize {
    let before = &text.as_bytes()[start(text, at)..at];
    before.strip_prefix("\u{feff}".as_bytes()).unwrap_or(before).len()
}

/// The line break that new lines get.
pub fn line_break(text: &str) -> &'static str {
    match text.as_bytes()[end(text, 0)..] {
        [b'\r', b'\n', ..] => "\r\n",
        [b'\r', ..] if ends_lines_with_returns(text) => "\r",
        _ => "\n",
    }
}

/// The end of the line that holds `at`, before its line break.
pub fn end(text: &str, at: usize) -> usize {
    memchr::memchr2(b'\n', b'\r', &text.as_bytes()[at..]).map_or(text.len(), |found| at + found)
}

/// The start of the line after the one that holds `at`.
pub fn next(text: &str, at: usize) -> usize {
    let end = end(text, at);
    if text[end..].starts_with("\r\n") { end + 2 } else { text.len().min(end + 1) }
}

/// The end of the line before the one that starts at `start`.
pub fn previous_end(text: &str, start: usize) -> usize {
    start.saturating_sub(if text[..start].ends_with("\r\n") { 2 } else { 1 })
}

/// The spaces before `at`, if nothing else is before it on its line.
pub fn margin(text: &str, at: usize) -> Option<&str> {
    let before = text[..at].trim_end_matches(SPACES);
    (before.is_empty() || before.ends_with(['\n', '\r'])).then(|| &text[before.len()..at])
}

/// Whether only spaces and a comment follow `at` on its line.
pub fn is_last_on_line(text: &str, at: usize) -> bool {
    matches!(text.as_bytes().get(skip_spaces(text, at)), None | Some(b'\n' | b'\r' | b'#'))
}

pub fn skip_spaces(text: &str, at: usize) -> usize {
    text.len() - text[at..].trim_start_matches(SPACES).len()
}

/// The place after the comma that follows `at` on its line, or `at` if none does.
pub fn after_comma(text: &str, at: usize) -> usize {
    let next = skip_spaces(text, at);
    if text[next..].starts_with(',') { next + 1 } else { at }
}

/// Skips spaces, line breaks and comments.
pub fn skip_blank(text: &str, mut at: usize) -> usize {
    loop {
        match text.as_bytes().get(at) {
            Some(b' ' | b'\t' | b'\n' | b'\r') => at += 1,
            Some(b'#') => at = end(text, at),
            _ => return at,
        }
    }
}

/// The lines of `text` without their line breaks. Unlike `str::lines`, this knows a lone CR.
pub fn split(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split_terminator('\n').flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'))
}

/// The blank lines that end at `line`, which is the start of one.
pub fn blanks_above(text: &str, line: usize) -> Range<usize> {
    let content_end = text[..line].trim_ascii_end().len();
    if content_end == 0 { 0..line } else { next(text, content_end).min(line)..line }
}

/// The blank lines that start at `line`.
pub fn blanks_from(text: &str, line: usize) -> Range<usize> {
    line..start(text, text.len() - text[line..].trim_ascii_start().len()).max(line)
}

/// The end of the header, such as `|-`, of the block scalar at `start`.
pub fn header_end(text: &str, start: usize) -> usize {
    let is_header = |c: char| matches!(c, '|' | '>' | '+' | '-' | '1'..='9');
    text.len() - text[start..].trim_start_matches(is_header).len()
}
