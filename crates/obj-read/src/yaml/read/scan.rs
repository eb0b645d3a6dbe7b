//! The lines and scalars of ordinary YAML. `None` always means that the full parser must decide.

use std::ops::Range;

use super::decode;
use obj_tree::Style;

/// The column at a `---`, at a `...` and at the end of the text, and the indentation of a root.
pub(super) const OUTSIDE: isize = -1;

/// YAML allows 1,024 characters from the start of a key to its colon.
const MAX_KEY_BYTES: usize = 1_000;

const ONES: u64 = u64::from_le_bytes([1; 8]);

/// Whether `text` is free of what the scanner does not look out for: a lone CR, a byte-order mark,
/// and the characters that YAML forbids.
pub(super) fn has_ordinary_characters(text: &str) -> bool {
    const CHUNK: usize = 128;
    let is_odd = |byte: u8, next: u8| {
        (byte < b' ') & (byte != b'\n') & (byte != b'\t') & ((byte != b'\r') | (next != b'\n'))
            | (byte == 0x7F)
            | (byte == 0xC2) & (next < 0xA0)
            | (byte == 0xEF) & (next | 4 == 0xBF)
    };
    let bytes = text.as_bytes();
    // Folds have no branches, so they take many bytes a step.
    let is_ascii = |chunk: &[u8]| {
        chunk.iter().fold(true, |all, &byte| all & (matches!(byte, b' '..=b'~') | (byte == b'\n')))
    };
    let has_odd = |nth: usize, chunk: &[u8]| {
        let pairs = chunk.iter().zip(&bytes[nth * CHUNK + 1..]);
        pairs.fold(false, |any, (&byte, &next)| any | is_odd(byte, next))
    };
    bytes.chunks(CHUNK).enumerate().all(|(nth, chunk)| is_ascii(chunk) || !has_odd(nth, chunk))
        && bytes.last().is_none_or(|&last| !is_odd(last, 0))
}

#[derive(Clone, Copy)]
pub(super) struct Scalar {
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) style: Style,
    /// It has escapes or several lines.
    pub(super) is_encoded: bool,
}

pub(super) struct Scanner<'t> {
    pub(super) text: &'t str,
    pub(super) at: usize,
    /// The end of the last token.
    pub(super) end: usize,
    /// The start of the current line, and the column of its first token.
    pub(super) line: usize,
    pub(super) column: isize,
}

impl<'t> Scanner<'t> {
    /// Stands at the first token from the start of a line on.
    pub(super) fn new(text: &'t str, line: usize) -> Self {
        let mut scanner = Scanner { text, at: line, end: line, line, column: OUTSIDE };
        scanner.enter_line(line);
        scanner
    }

    /// Line feeds follow the end of the text.
    #[inline]
    pub(super) fn byte(&self, at: usize) -> u8 {
        *self.text.as_bytes().get(at).unwrap_or(&b'\n')
    }

    /// The first place from `at` on whose byte `marks` leaves a bit in. It must mark line feeds.
    #[inline]
    fn find(&self, mut at: usize, marks: impl Fn(u64) -> u64) -> usize {
        loop {
            let found = marks(match self.text.as_bytes().get(at..at + 8) {
                Some(word) => u64::from_le_bytes(word.try_into().unwrap_or_default()),
                None => self.last_word(at),
            });
            if found != 0 {
                return at + found.trailing_zeros() as usize / 8;
            }
            at += 8;
        }
    }

    #[cold]
    fn last_word(&self, at: usize) -> u64 {
        u64::from_le_bytes(std::array::from_fn(|nth| self.byte(at + nth)))
    }

    /// The next tab, line break, `one` or `other`.
    #[inline]
    fn find_stop(&self, at: usize, one: u8, other: u8) -> usize {
        let below = |word: u64, limit: u64| word.wrapping_sub(ONES * limit);
        let equal = |word: u64, byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
        self.find(at, |word| {
            (below(word, 0x20) | equal(word, one) | equal(word, other)) & !word & (ONES << 7)
        })
    }

    #[inline]
    fn after_spaces(&self, at: usize) -> usize {
        self.find(at, |word| word ^ (ONES * u64::from(b' ')))
    }

    #[inline]
    fn line_feed(&self, at: usize) -> usize {
        memchr::memchr(b'\n', &self.text.as_bytes()[at..]).map_or(self.text.len(), |len| at + len)
    }

    /// Moves to the next byte that is no space, and gives it.
    #[inline]
    pub(super) fn skip_spaces(&mut self) -> u8 {
        while self.byte(self.at) == b' ' {
            self.at += 1;
        }
        self.byte(self.at)
    }

    /// Passes a token that ends at `end`.
    #[inline]
    pub(super) fn pass(&mut self, end: usize) {
        (self.at, self.end) = (end, end);
    }

    #[inline]
    pub(super) fn is_blank(&self, at: usize) -> bool {
        self.byte(at) <= b' '
    }

    #[inline]
    pub(super) fn is_at_dash(&self) -> bool {
        self.byte(self.at) == b'-' && self.is_blank(self.at + 1)
    }

    pub(super) fn is_marker(&self, at: usize, marker: &[u8; 3]) -> bool {
        self.text.as_bytes()[at..].starts_with(marker) && self.is_blank(at + 3)
    }

    /// Moves to the first token from the start of a line on.
    #[inline]
    fn enter_line(&mut self, mut line: usize) {
        let at = loop {
            let at = self.after_spaces(line);
            line = match self.text.as_bytes().get(at) {
                Some(b'\n' | b'\r') => at + 1,
                Some(b'#') => self.line_feed(at) + 1,
                Some(_) => break at,
                None => return (self.at, self.column) = (self.text.len(), OUTSIDE),
            };
        };
        let is_outside = at == line && (self.is_marker(at, b"---") || self.is_marker(at, b"..."));
        (self.at, self.line) = (at, line);
        self.column = if is_outside { OUTSIDE } else { (at - line) as isize };
    }

    /// Passes the spaces and the comment that end a line, and gives the start of the next.
    #[inline]
    pub(super) fn end_line(&mut self) -> Option<usize> {
        match self.skip_spaces() {
            b'\n' => Some(self.at + 1),
            b'\r' => Some(self.at + 2),
            b'#' if self.is_blank(self.at - 1) => Some(self.line_feed(self.at) + 1),
            _ => None,
        }
    }

    /// Moves to the first token of a later line, if this one has no more.
    #[inline]
    pub(super) fn next_line(&mut self) -> Option<()> {
        self.end_line().map(|line| self.enter_line(line))
    }

    /// Moves to the next token between brackets, and gives its first byte.
    #[inline]
    pub(super) fn next_in_flow(&mut self, indent: isize) -> Option<u8> {
        if matches!(self.skip_spaces(), b'\n' | b'\r' | b'#') {
            self.next_line().filter(|()| self.column > indent)?;
        }
        Some(self.byte(self.at))
    }

    /// Passes an anchor, an alias or a tag, and gives it with its sign.
    pub(super) fn name(&mut self) -> Option<Range<usize>> {
        let is_in_name = |byte: u8| byte.is_ascii_alphanumeric() || b"-_./:".contains(&byte);
        let start = self.at;
        let first = start + if self.text[start..].starts_with("!!") { 2 } else { 1 };
        let end = (first..).find(|&at| !is_in_name(self.byte(at)))?;
        self.pass(end);
        (end > first && (self.is_blank(end) || b",]}".contains(&self.byte(end))))
            .then_some(start..end)
    }

    /// Passes the colon after `key`, if that is a key.
    #[inline]
    pub(super) fn colon(&mut self, key: Scalar, is_in_flow: bool) -> Option<()> {
        let is_key = self.skip_spaces() == b':'
            && (self.is_blank(self.at + 1) || (is_in_flow && key.style.is_quoted()))
            && self.at - key.start <= MAX_KEY_BYTES
            && key.start >= self.line;
        is_key.then(|| self.pass(self.at + 1))
    }

    /// Passes a quoted scalar, or the first line of a plain one.
    #[inline]
    pub(super) fn scalar(&mut self, indent: isize, is_in_flow: bool) -> Option<Scalar> {
        let start = self.at;
        match self.byte(start) {
            b'A'..=b'Z' | b'a'..=b'z' | b'0'..=b'9' => {}
            quote @ (b'"' | b'\'') => return self.quoted(quote, indent),
            b'-' if !self.is_blank(start + 1) && !is_bracket_or_comma(self.byte(start + 1)) => {}
            b'?' | b':' if !self.is_blank(start + 1) && !is_in_flow => {}
            b'$' | b'(' | b')' | b'+' | b'.' | b'/' | b';'..=b'=' | b'\\' | b'^' | b'_' => {}
            b'~'.. => {}
            _ => return None,
        }
        self.plain_line(is_in_flow);
        Some(Scalar { start, end: self.end, style: Style::Plain, is_encoded: false })
    }

    /// The first byte is known to be part of the scalar.
    #[inline]
    fn plain_line(&mut self, is_in_flow: bool) {
        let mut at = self.at;
        loop {
            at = if is_in_flow { at + 1 } else { self.find_stop(at + 1, b':', b'#') };
            let ends = |byte: u8| is_in_flow && is_bracket_or_comma(byte);
            match self.byte(at) {
                b':' if self.is_blank(at + 1) || ends(self.byte(at + 1)) => break,
                b'\n' | b'\r' => break,
                b'#' if self.is_blank(at - 1) => break,
                byte if ends(byte) => break,
                _ => {}
            }
        }
        (self.at, self.end) = (at, at);
        while self.is_blank(self.end - 1) {
            self.end -= 1;
        }
    }

    /// Passes the further lines of a plain scalar, from the first token of the second.
    pub(super) fn more_lines(&mut self, first: Scalar, indent: isize) -> Option<Scalar> {
        while self.column > indent {
            let follows_comment = self.text[self.end..self.at].contains('#');
            if first.style != Style::Plain
                || follows_comment
                || b"\t:".contains(&self.byte(self.at))
            {
                return None;
            }
            self.plain_line(false);
            self.next_line()?;
        }
        Some(Scalar { end: self.end, is_encoded: true, ..first })
    }

    fn quoted(&mut self, quote: u8, indent: isize) -> Option<Scalar> {
        let (start, mut at, mut is_encoded) = (self.at, self.at + 1, false);
        let style = if quote == b'"' { Style::DoubleQuoted } else { Style::SingleQuoted };
        loop {
            at = self.find_stop(at, quote, if quote == b'"' { b'\\' } else { quote });
            at += match self.byte(at) {
                b'\'' if self.byte(at + 1) == b'\'' => 2,
                b'\'' | b'"' => break,
                b'\\' if !matches!(self.byte(at + 1), b'\n' | b'\r') => {
                    decode::escape(&self.text[at..])?.1
                }
                b'\n' => {
                    self.line = at + 1;
                    let spaces = self.after_spaces(self.line) - self.line;
                    let first = self.text.as_bytes().get(self.line + spaces)?;
                    let is_inside = spaces as isize > indent.max(0) || b"\n\r".contains(first);
                    is_inside.then_some(1 + spaces)?
                }
                _ => 1,
            };
            is_encoded = true;
        }
        self.pass(at + 1);
        Some(Scalar { start, end: self.end, style, is_encoded })
    }

    /// Passes a block scalar and moves to the next token. Gives it, and its lines' indentation.
    pub(super) fn block_scalar(&mut self, indent: isize) -> Option<(Scalar, usize)> {
        let (start, outer) = (self.at, usize::try_from(indent).ok()?);
        self.pass(obj_tree::lines::header_end(self.text, start));
        let header = &self.text.as_bytes()[start..self.end];
        let mut inner = match header[1..] {
            [] | [b'+' | b'-'] => None,
            [digit @ b'1'..=b'9']
            | [digit @ b'1'..=b'9', b'+' | b'-']
            | [b'+' | b'-', digit @ b'1'..=b'9'] => Some(outer + usize::from(digit - b'0')),
            _ => return None,
        };
        let keeps_blank_lines = header.contains(&b'+');
        let (mut line, mut widest, mut has_text) = (self.end_line()?, 0, false);
        while line < self.text.len() {
            let at = self.after_spaces(line);
            let (spaces, is_blank) = (at - line, matches!(self.byte(at), b'\n' | b'\r'));
            if !is_blank && spaces < *inner.get_or_insert(spaces.max(widest).max(outer + 1)) {
                break;
            }
            let (feed, is_text) =
                (self.line_feed(at), !is_blank || inner.is_some_and(|n| spaces > n));
            if !is_blank && feed >= self.text.len() {
                return None;
            }
            if is_text || (keeps_blank_lines && feed < self.text.len()) {
                self.end = feed - usize::from(self.byte(feed - 1) == b'\r');
            }
            (line, widest, has_text) = (feed + 1, widest.max(spaces), has_text || is_text);
        }
        if !has_text && (keeps_blank_lines || self.after_spaces(line) - line > outer) {
            return None;
        }
        self.enter_line(line);
        let style = if header[0] == b'|' { Style::Literal } else { Style::Folded };
        Some((Scalar { start, end: self.end, style, is_encoded: true }, inner.unwrap_or(0)))
    }
}

fn is_bracket_or_comma(byte: u8) -> bool {
    matches!(byte, b',' | b'[' | b']' | b'{' | b'}')
}
