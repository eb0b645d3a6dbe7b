//! The grammar of RFC 8259 as rules on masks. Each rule sets a bit at the first byte that breaks it,
//! and looks only backwards, so what follows a document in its last group does no harm.

use fearless_simd::{Level, Simd, dispatch};

use super::bare::Bare;
use super::brackets::Brackets;
use super::group::{Carry, Group, LEN, first};
use super::outline::Outline;
use super::strings::Strings;
use crate::lex;

/// Checks one object or array, which may arrive in parts.
#[derive(Debug, Default)]
pub(crate) struct Scanner {
    at: usize,
    verdict: Verdict,
    strings: Strings,
    bare: Bare,
    brackets: Brackets,
    wants_entry: Carry,
    wants_value: Carry,
    in_key: Carry,
    wants_colon: Carry,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Verdict {
    /// It is standard JSON, and the outline is filled in.
    Good,
    /// It is good so far.
    #[default]
    Unfinished,
    /// It has an error, a comment or a trailing comma.
    Refused,
}

impl Scanner {
    /// Starts on the container that `opener` opens at `start`.
    #[inline]
    pub(crate) fn start(&mut self, start: usize, opener: u8, outline: &mut Outline) {
        self.brackets.start(start, opener == b'{', outline);
        (self.at, self.strings, self.bare) = (start + 1, Strings::default(), Bare::default());
        (self.wants_entry, self.wants_value) = (Carry(1), Carry(0));
        (self.in_key, self.wants_colon) = (Carry(0), Carry(0));
        (self.verdict, outline.root.start) = (Verdict::Unfinished, start);
    }

    /// How much of the text is known to be good.
    pub(crate) fn checked_len(&self) -> usize {
        self.at
    }

    /// Goes on through `bytes`, the text after [`checked_len`](Self::checked_len). It may leave
    /// a few bytes at the end for the next call.
    pub(crate) fn scan(&mut self, level: Level, bytes: &[u8], outline: &mut Outline) -> Verdict {
        if self.verdict == Verdict::Unfinished {
            let mut run = || dispatch!(level, simd => self.groups(simd, bytes, outline));
            // Unoptimized, its frames alone are more than a small thread has.
            self.verdict =
                if cfg!(debug_assertions) { obj_support::stack::level(run) } else { run() };
        }
        self.verdict
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn groups<S: Simd>(&mut self, simd: S, mut bytes: &[u8], outline: &mut Outline) -> Verdict {
        loop {
            let mut padded;
            let (group, len) = match bytes.first_chunk() {
                Some(whole) => (whole, LEN),
                None => {
                    // A short group is filled up with spaces, which change nothing after a delimiter.
                    let delimiter = bytes.iter().rposition(|&byte| lex::ends_bare_word(byte));
                    let Some(delimiter) = delimiter else { return Verdict::Unfinished };
                    padded = [b' '; LEN];
                    padded[..=delimiter].copy_from_slice(&bytes[..=delimiter]);
                    (&padded, delimiter + 1)
                }
            };
            match self.group(Group::load(simd, group), len, outline) {
                Verdict::Unfinished => (self.at, bytes) = (self.at + len, &bytes[len..]),
                verdict => return verdict,
            }
        }
    }

    /// Checks a group that has `len` bytes of the text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn group<S: Simd>(&mut self, group: Group<S>, len: usize, outline: &mut Outline) -> Verdict {
        let strings = self.strings.next(group);
        let (inside, outside) = (strings.inside, !strings.inside);
        let spaces =
            (group.is(b' ') | group.is(b'\n') | group.is(b'\r') | group.is(b'\t')) & outside;
        let (commas, colons) = (group.is(b',') & outside, group.is(b':') & outside);
        let (opens, closes) = (group.is_folded(b'{') & outside, group.is_folded(b'}') & outside);
        let bare = outside & !(strings.quotes | spaces | commas | colons | opens | closes);
        let (bare_starts, bad_bare) = self.bare.next(group, bare);

        // A value or a key stands after `[`, `{`, `,` and `:`, and nowhere else. A container may
        // also close at once. It follows that only `,`, `:` or a closing bracket comes after one.
        let string_starts = strings.quotes & inside;
        let entries = self.wants_entry.spread(opens | commas, spaces) & !(spaces | closes);
        let values = self.wants_value.spread(commas | colons, spaces) & !spaces;
        let mut bad =
            strings.bad | bad_bare | (string_starts | opens | bare_starts) ^ (entries | values);

        let brackets = (opens, closes, group.bit_as_in(5, b'{'));
        let Some(nesting) = self.brackets.next(brackets, self.at, outline) else {
            return Verdict::Refused;
        };

        // An entry of an object starts with a string, and the colons stand just after those.
        let keys = entries & nesting.in_object;
        let in_keys = self.in_key.spread(keys, inside & !keys);
        bad |= nesting.bad | keys & !string_starts;
        bad |= colons ^ self.wants_colon.spread(in_keys & outside, spaces) & !spaces;

        if first(bad) < nesting.end.map_or(LEN, |end| end + 1) {
            return Verdict::Refused;
        }
        let len = nesting.end.unwrap_or(len);
        outline.has_layout = outline.has_layout || first(spaces) < len;
        outline.has_escaped_keys |= first(in_keys & group.is(b'\\')) < len;
        let Some(end) = nesting.end else { return Verdict::Unfinished };
        outline.root.end = self.at + end + 1;
        Verdict::Good
    }
}
