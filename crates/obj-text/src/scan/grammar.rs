//! The grammar of RFC 8259 as rules on masks. Each rule sets a bit at the first byte that breaks it,
//! and looks only backwards, so what follows a document in its last block does no harm.

use fearless_simd::{Level, Simd, dispatch};

use super::bare::Bare;
use super::block::{Block, Carry, LEN, Quoting, Strings, last, offsets};
use super::brackets::{Brackets, Found, Open};
use crate::check::Outline;
use crate::lex;

/// Checks one object or array, which may arrive in parts.
#[derive(Debug, Default)]
pub(crate) struct Scanner {
    state: State,
    stack: Vec<Open>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Verdict {
    /// It is standard JSON, and the outline is filled in.
    Good,
    /// It is good so far.
    Unfinished,
    /// It has an error, a comment or a trailing comma.
    Refused,
}

/// What one block leaves for the next.
#[derive(Clone, Copy, Debug, Default)]
struct State {
    at: usize,
    quoting: Quoting,
    brackets: Brackets,
    bare: Bare,
    wants_entry: Carry,
    wants_value: Carry,
    in_key: Carry,
    wants_colon: Carry,
    /// The first bytes of the next block that belong to a `\u` escape.
    wants_hex: u64,
}

impl Scanner {
    /// Starts on the container that `opener` opens at `start`.
    #[inline]
    pub(crate) fn start(&mut self, start: usize, opener: u8, outline: &mut Outline) {
        let brackets = Brackets::new(start, opener == b'{', &mut self.stack, outline);
        self.state = State { at: start + 1, brackets, wants_entry: Carry::SET, ..State::default() };
        outline.root.start = start;
    }

    /// How much of the text is known to be good.
    pub(crate) fn checked_len(&self) -> usize {
        self.state.at
    }

    /// Goes on through `bytes`, which start as they did the last time.
    pub(crate) fn scan(&mut self, level: Level, bytes: &[u8], outline: &mut Outline) -> Verdict {
        dispatch!(level, simd => self.blocks(simd, bytes, outline))
    }

    #[inline(always)]
    fn blocks<S: Simd>(&mut self, simd: S, mut bytes: &[u8], outline: &mut Outline) -> Verdict {
        let mut state = self.state;
        let (mut layout, mut key_escapes) = (0, 0);
        let verdict = loop {
            let at = state.at;
            if bytes.len() - at < LEN {
                // A short block is filled up with spaces, which change nothing after a delimiter.
                let delimiter = bytes[at..].iter().rposition(|&byte| lex::ends_bare_word(byte));
                let Some(delimiter) = delimiter else { break Verdict::Unfinished };
                bytes = &bytes[..at + delimiter + 1];
            }
            let block = Block::load(simd, bytes, at);
            let seen = state.next(block, bytes, &mut self.stack, outline);
            let len = if seen.end == 0 { LEN.min(bytes.len() - at) } else { last(seen.end) + 1 };
            let own = u64::MAX >> (LEN - len);
            // The spaces that fill a block can show that the text before them is wrong.
            if seen.bad & (seen.end ^ seen.end.wrapping_sub(1)) != 0 {
                break Verdict::Refused;
            }
            layout |= seen.spaces & own;
            key_escapes |= seen.key_escapes & own;
            if seen.end != 0 {
                outline.root.end = at + len;
                break Verdict::Good;
            }
            state.at = at + len;
        };
        outline.has_layout |= layout != 0;
        outline.has_escaped_keys |= key_escapes != 0;
        if verdict == Verdict::Unfinished {
            self.state = state;
        }
        verdict
    }
}

struct Seen {
    bad: u64,
    end: u64,
    spaces: u64,
    key_escapes: u64,
}

impl State {
    #[inline(always)]
    fn next<S: Simd>(
        &mut self,
        block: Block<S>,
        bytes: &[u8],
        stack: &mut Vec<Open>,
        outline: &mut Outline,
    ) -> Seen {
        let strings = self.quoting.next(block);
        let (inside, outside) = (strings.inside, !strings.inside);
        let mut bad = self.bad_escapes(block, strings);
        let controls = block.below(b' ');
        if controls != 0 {
            bad |= controls & (inside | !(block.is(b'\n') | block.is(b'\r') | block.is(b'\t')));
        }

        let spaces = block.below(b' ' + 1) & outside;
        let (commas, colons) = (block.is(b',') & outside, block.is(b':') & outside);
        let (opens, closes) = block.brackets(outside);
        let bare = outside & !(strings.quotes | spaces | commas | colons | opens | closes);
        let (bare_starts, bad_bare) = self.bare.check(block, bare, bytes, self.at);
        let found = Found { opens, closes, braces: block.has_bit(0x20) };
        let nesting = self.brackets.next(found, self.at, stack, outline);

        // A value or a key stands after `[`, `{`, `,` and `:`, and nowhere else. A container may
        // also close at once. It follows that only `,`, `:` or a closing bracket comes after one.
        let string_starts = strings.quotes & inside;
        let starts = string_starts | opens | bare_starts;
        let entries = self.wants_entry.spread(opens | commas, spaces) & !(spaces | closes);
        let values = self.wants_value.spread(commas | colons, spaces) & !spaces;
        bad |= starts ^ (entries | values);

        // An entry of an object starts with a string, and the colons stand just after those.
        let keys = entries & nesting.in_object;
        let in_keys = self.in_key.spread(keys, inside & !keys);
        bad |= keys & !string_starts;
        bad |= colons ^ self.wants_colon.spread(in_keys & outside, spaces) & !spaces;

        Seen {
            bad: bad | bad_bare | nesting.bad,
            end: nesting.end,
            spaces,
            key_escapes: in_keys & strings.escaped,
        }
    }

    #[inline(always)]
    fn bad_escapes<S: Simd>(&mut self, block: Block<S>, Strings { escaped, .. }: Strings) -> u64 {
        if escaped | self.wants_hex == 0 {
            return 0;
        }
        let us = escaped & block.is(b'u');
        let wants_hex = self.wants_hex | us << 1 | us << 2 | us << 3 | us << 4;
        self.wants_hex = us >> 63 | us >> 62 | us >> 61 | us >> 60;
        let mut bad = wants_hex & !(block.within(b'0', b'9') | block.folded().within(b'a', b'f'));
        for offset in offsets(escaped & !(us | block.is(b'"'))) {
            let is_known =
                matches!(block.0[offset], b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't');
            bad |= u64::from(!is_known) << offset;
        }
        bad
    }
}
