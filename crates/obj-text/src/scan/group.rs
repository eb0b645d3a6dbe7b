//! Eight blocks at once: a vector of eight masks is one mask of 512 bits.
//!
//! The bytes are first turned into eight *planes*: plane `k` has bit `k` of every byte. Any class of
//! byte is then a formula on planes, and no later step looks at the bytes again.

use std::hint::black_box;

use fearless_simd::prelude::*;
use fearless_simd::{i8x64, mask64x8, u8x64, u64x8};

use super::block;

pub(crate) const LEN: usize = 8 * block::LEN;

/// One bit for each byte of a group.
pub(super) type Mask<S> = u64x8<S>;

#[derive(Clone, Copy)]
pub(super) struct Group<S: Simd>([Mask<S>; 8]);

impl<S: Simd> Group<S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn load(simd: S, bytes: &[u8; LEN]) -> Self {
        let mut planes = [[0; 8]; 8];
        for (lane, block) in bytes.as_chunks().0.iter().enumerate() {
            let mut block: i8x64<S> = u8x64::load_array_ref(simd, block).bitcast();
            for plane in planes.iter_mut().rev() {
                plane[lane] = block.simd_lt(0).to_bitmask();
                block += block;
            }
        }
        // Going through memory is much faster than the lane-by-lane inserts that the compiler prefers.
        let mut group = [Mask::splat(simd, 0); 8];
        for (mask, plane) in group.iter_mut().zip(black_box(&planes)) {
            *mask = Mask::load_array_ref(simd, plane);
        }
        Group(group)
    }

    /// The bytes whose bit `k` is as in `byte`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn bit_as_in(self, k: usize, byte: u8) -> Mask<S> {
        if byte >> k & 1 == 1 { self.0[k] } else { !self.0[k] }
    }

    /// The bytes whose bits `k` and `k + 1` are as in `byte`. The compiler shares these among classes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pair_as_in(self, k: usize, byte: u8) -> Mask<S> {
        self.bit_as_in(k, byte) & self.bit_as_in(k + 1, byte)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn low_half_as_in(self, byte: u8) -> Mask<S> {
        self.pair_as_in(0, byte) & self.pair_as_in(2, byte)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn high_half_as_in(self, byte: u8) -> Mask<S> {
        self.pair_as_in(4, byte) & self.pair_as_in(6, byte)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is(self, byte: u8) -> Mask<S> {
        self.high_half_as_in(byte) & self.low_half_as_in(byte)
    }

    /// `byte` with or without the bit 0x20: a letter in either case, or a bracket of either kind.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_folded(self, byte: u8) -> Mask<S> {
        self.pair_as_in(6, byte) & self.bit_as_in(4, byte) & self.low_half_as_in(byte)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn controls(self) -> Mask<S> {
        self.pair_as_in(6, 0) & !self.0[5]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn digits(self) -> Mask<S> {
        self.high_half_as_in(b'0') & !(self.0[3] & (self.0[2] | self.0[1]))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn hex_digits(self) -> Mask<S> {
        let [b0, b1, b2, b3, b4, ..] = self.0;
        let one_to_six = (b0 ^ b1) | (b1 ^ b2);
        self.digits() | self.pair_as_in(6, b'a') & !(b4 | b3) & one_to_six
    }
}

/// The lanes of `mask` that have a bit, as bits.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn lanes<S: Simd>(mask: Mask<S>) -> u64 {
    mask.simd_eq(0).to_bitmask() ^ 0xFF
}

/// The offset of the first bit of `mask`, or `LEN`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn first<S: Simd>(mask: Mask<S>) -> usize {
    match block::offsets(lanes(mask)).next() {
        Some(lane) => lane * block::LEN + mask.as_array()[lane % 8].trailing_zeros() as usize,
        None => LEN,
    }
}

/// The marks of the last group, some of which a shift moves into this one.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Behind([u64; 8]);

/// Marks, ready to be moved forward.
#[derive(Clone, Copy)]
pub(super) struct Marks<S: Simd> {
    marks: Mask<S>,
    lane_before: Mask<S>,
}

impl Behind {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next<S: Simd>(&mut self, marks: Mask<S>) -> Marks<S> {
        let lane_before = Mask::load_array_ref(marks.simd, &self.0).slide::<7>(marks);
        marks.store_array(&mut self.0);
        Marks { marks, lane_before }
    }
}

impl<S: Simd> Marks<S> {
    /// The bytes that are `distance` after a mark.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn plus(self, distance: u32) -> Mask<S> {
        self.marks << distance | self.lane_before >> (64 - distance)
    }
}

/// One bit that the last group hands to this one.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Carry(pub(super) u64);

impl Carry {
    /// After each of `marks`, the run of bytes that are `through`, and the byte that ends that run.
    /// No byte may be in both.
    ///
    /// ```text
    /// text     ,  1,2
    /// marks    1...1.
    /// through  .11...
    /// result   .111.1
    /// ```
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn spread<S: Simd>(&mut self, marks: Mask<S>, through: Mask<S>) -> Mask<S> {
        // A mark added to itself carries out, and a carry runs on until it meets a zero.
        let sum = (through | marks) + marks;
        // The same trick, with a bit for each lane, takes the carries from lane to lane.
        let (overflowed, full) =
            (sum.simd_lt(marks).to_bitmask(), sum.simd_eq(u64::MAX).to_bitmask());
        let carries = ((overflowed << 1 | self.0) + full) ^ full;
        self.0 = carries >> 8;
        mask64x8::from_bitmask(marks.simd, carries & 0xFF).select(sum + 1, sum) ^ through
    }

    /// For each byte, whether the `marks` up to and with it are odd in number.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn parity<S: Simd>(&mut self, mut marks: Mask<S>) -> Mask<S> {
        for distance in [1_u32, 2, 4, 8, 16, 32] {
            marks ^= marks << distance;
        }
        let mut odd = marks.simd_gt(u64::MAX >> 1).to_bitmask() << 1 | self.0;
        for distance in [1, 2, 4, 8] {
            odd ^= odd << distance;
        }
        self.0 = odd >> 8 & 1;
        mask64x8::from_bitmask(marks.simd, odd & 0xFF).select(!marks, marks)
    }
}

/// Lets a rare rule be left out. It runs where it has marks, and in the next group to finish them.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rare(bool);

impl Rare {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_due<S: Simd>(&mut self, marks: Mask<S>) -> bool {
        let has_marks = lanes(marks) != 0;
        std::mem::replace(&mut self.0, has_marks) | has_marks
    }
}
