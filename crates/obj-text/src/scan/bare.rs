//! Checking what stands outside quotes: numbers, `true`, `false` and `null`.

use fearless_simd::Simd;

use super::block::{Block, Carry, offsets};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Bare {
    after_bare: Carry,
    in_word: Carry,
    wants_digit: Carry,
    after_minus: Carry,
    after_leading_zero: Carry,
    in_fraction: Carry,
    after_e: Carry,
    in_exponent: Carry,
}

impl Bare {
    /// Where the runs of `bare` start, and where they go wrong. The block is at `at` in `bytes`.
    #[inline(always)]
    pub(super) fn check<S: Simd>(
        &mut self,
        block: Block<S>,
        bare: u64,
        bytes: &[u8],
        at: usize,
    ) -> (u64, u64) {
        if bare | self.after_bare.bit() == 0 {
            return (0, 0);
        }
        let starts = bare & !self.after_bare.shift(bare);
        let (digits, minus) = (block.within(b'0', b'9') & bare, block.is(b'-') & bare);

        // A word is checked at its end, which needs no byte that has not come yet.
        let word_starts = starts & !(digits | minus);
        let mut bad = 0;
        let mut numbers = bare;
        if word_starts | self.in_word.bit() != 0 {
            let in_word = self.in_word.spread(word_starts, bare & !word_starts);
            for end in offsets(in_word & !bare) {
                bad |= u64::from(!ends_with_literal(&bytes[..at + end])) << end;
            }
            // So that an endless word is refused too.
            bad |= u64::from(in_word == u64::MAX);
            numbers &= !(in_word | word_starts);
        }

        let (dots, sign) = (block.is(b'.') & numbers, minus & starts);
        let first_digits = starts | self.after_minus.shift(sign);
        bad |= self.after_leading_zero.shift(first_digits & block.is(b'0')) & digits;
        bad |= self.in_fraction.spread(dots, digits) & dots;
        let mut before_digit = dots | sign;
        let rest = numbers & !(digits | before_digit);
        if rest | self.in_exponent.bit() != 0 {
            let es = block.folded().is(b'e') & rest;
            let after_e = self.after_e.shift(es);
            let signs = (minus | block.is(b'+')) & after_e;
            bad |= rest & !(es | signs) | after_e & !(digits | signs);
            bad |= self.in_exponent.spread(es, digits | signs) & (dots | es);
            before_digit |= signs;
        }
        (starts, bad | self.wants_digit.shift(before_digit) & !digits)
    }
}

/// Whether the last word of `text`, which starts with a bracket, is `true`, `false` or `null`.
#[inline]
fn ends_with_literal(text: &[u8]) -> bool {
    let last = match text.last_chunk() {
        Some(last) => u64::from_be_bytes(*last),
        None => text.iter().fold(0, |last, &byte| last << 8 | u64::from(byte)),
    };
    let is = |word: &[u8; 4]| last as u32 == u32::from_be_bytes(*word);
    let is_false = is(b"alse") & ((last >> 32) as u8 == b'f');
    let before = (last >> if is_false { 40 } else { 32 }) as u8;
    (is(b"true") | is(b"null") | is_false)
        & ((before <= b' ') | (before == b':') | (before == b',') | (before == b'['))
}
