//! Finding the strings, and checking what is in them.

use fearless_simd::prelude::*;

use super::group::{Behind, Carry, Group, Mask, Rare};

const EVEN: u64 = 0x5555_5555_5555_5555;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Strings {
    inside: Carry,
    escapes: Rare,
    backslashes: Behind,
    run_from_even: Carry,
    unicode_escapes: Behind,
}

pub(super) struct Found<S: Simd> {
    /// The quotes that open or close a string.
    pub(super) quotes: Mask<S>,
    /// From each opening quote up to, and without, its closing quote.
    pub(super) inside: Mask<S>,
    pub(super) bad: Mask<S>,
}

impl Strings {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next<S: Simd>(&mut self, group: Group<S>) -> Found<S> {
        let (mut quotes, backslashes) = (group.is(b'"'), group.is(b'\\'));
        let mut bad = Mask::splat(quotes.simd, 0);
        if self.escapes.is_due(backslashes) {
            // Every second byte after the start of a run of backslashes is escaped.
            let after_backslash = self.backslashes.next(backslashes).plus(1);
            let even_starts = backslashes & !after_backslash & EVEN;
            let from_even = self.run_from_even.spread(even_starts, backslashes & !even_starts);
            let escaped = after_backslash & (from_even ^ EVEN);

            let letters =
                group.is(b'b') | group.is(b'f') | group.is(b'n') | group.is(b'r') | group.is(b't');
            let known = quotes | backslashes | group.is(b'/') | group.is(b'u') | letters;
            let us = self.unicode_escapes.next(escaped & group.is(b'u'));
            let wants_hex = us.plus(1) | us.plus(2) | us.plus(3) | us.plus(4);
            bad = escaped & !known | wants_hex & !group.hex_digits();
            quotes &= !escaped;
        }
        let inside = self.inside.parity(quotes);
        Found { quotes, inside, bad: bad | inside & group.controls() }
    }
}
