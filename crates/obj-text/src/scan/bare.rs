//! Checking what stands outside quotes: numbers, `true`, `false` and `null`.

use fearless_simd::prelude::*;

use super::group::{Behind, Carry, Group, Mask, Rare};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Bare {
    bare: Behind,
    words: Rare,
    trues: Behind,
    falses: Behind,
    nulls: Behind,
    numbers: Rare,
    signs: Behind,
    leading_zeros: Behind,
    before_digit: Behind,
    in_fraction: Carry,
    exponents: Rare,
    es: Behind,
    in_exponent: Carry,
}

impl Bare {
    /// Where the runs of `bare` start, and where they go wrong.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next<S: Simd>(&mut self, group: Group<S>, bare: Mask<S>) -> (Mask<S>, Mask<S>) {
        let starts = bare & !self.bare.next(bare).plus(1);
        let (mut bad, mut numbers) = (Mask::splat(bare.simd, 0), bare);
        if self.words.is_due(starts & group.bit_as_in(6, b'a')) {
            let firsts =
                [starts & group.is(b't'), starts & group.is(b'f'), starts & group.is(b'n')];
            let (t, f, n) = (
                self.trues.next(firsts[0]),
                self.falses.next(firsts[1]),
                self.nulls.next(firsts[2]),
            );
            let (r, a, s) = (t.plus(1), f.plus(1), f.plus(3));
            let (u, e) = (t.plus(2) | n.plus(1), t.plus(3) | f.plus(4));
            let l = f.plus(2) | n.plus(2) | n.plus(3);
            bad = r & !group.is(b'r') | a & !group.is(b'a') | s & !group.is(b's');
            bad |= u & !group.is(b'u') | e & !group.is(b'e') | l & !group.is(b'l');
            bad |= (t.plus(4) | f.plus(5) | n.plus(4)) & bare;
            numbers &= !(firsts[0] | firsts[1] | firsts[2] | r | a | s | u | e | l);
        }
        if self.numbers.is_due(numbers) {
            bad |= self.bad_numbers(group, numbers, starts & numbers);
        }
        (starts, bad)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bad_numbers<S: Simd>(
        &mut self,
        group: Group<S>,
        numbers: Mask<S>,
        starts: Mask<S>,
    ) -> Mask<S> {
        let (digits, dots) = (group.digits() & numbers, group.is(b'.') & numbers);
        let signs = group.is(b'-') & starts;
        let first_digits = starts | self.signs.next(signs).plus(1);
        let mut bad = starts & !(digits | signs);
        bad |= self.leading_zeros.next(first_digits & group.is(b'0')).plus(1) & digits;
        bad |= self.in_fraction.spread(dots, digits) & dots;
        let mut before_digit = dots | signs;
        let rest = numbers & !(digits | before_digit);
        // An exponent's digits can run through whole groups.
        if self.exponents.is_due(rest) | (self.in_exponent.0 == 1) {
            let es = group.is_folded(b'e') & rest;
            let after_e = self.es.next(es).plus(1);
            let signs = (group.is(b'-') | group.is(b'+')) & after_e;
            bad |= rest & !(es | signs) | after_e & !(digits | signs);
            bad |= self.in_exponent.spread(es, digits | signs) & (dots | es);
            before_digit |= signs;
        }
        bad | self.before_digit.next(before_digit).plus(1) & !digits
    }
}
