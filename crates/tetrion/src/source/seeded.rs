//! The seeded generators. Saved games depend on every detail here.
//!
//! PCG's output is stable across versions, but rand's ranges and shuffles are not, so numbers
//! become pieces here. One number makes one piece or one bag: a seed and a count are then the
//! whole state, and loading jumps straight to it.

use rand_pcg::Pcg64Mcg;
use rand_pcg::rand_core::{Rng, SeedableRng};

use crate::Tetromino;

const TYPES: u64 = Tetromino::ALL.len() as u64;

fn generator(seed: u64, skip: u64) -> Pcg64Mcg {
    let mut generator = Pcg64Mcg::seed_from_u64(seed);
    generator.advance(skip.into());
    generator
}

/// Takes the leading digit, in base `choices`, off a binary fraction.
fn choose(fraction: &mut u64, choices: usize) -> usize {
    let scaled = u128::from(*fraction) * choices as u128;
    *fraction = scaled as u64;
    (scaled >> 64) as usize
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Uniform {
    pub(super) seed: u64,
    pub(super) drawn: u64,
    generator: Pcg64Mcg,
}

impl Uniform {
    pub(super) fn new(seed: u64, drawn: u64) -> Self {
        Self { seed, drawn, generator: generator(seed, drawn) }
    }

    pub(super) fn draw(&mut self) -> Tetromino {
        self.drawn = self.drawn.wrapping_add(1);
        Tetromino::ALL[choose(&mut self.generator.next_u64(), Tetromino::ALL.len())]
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Bag {
    pub(super) seed: u64,
    pub(super) drawn: u64,
    generator: Pcg64Mcg,
    /// The shuffle that the next piece comes from.
    order: [Tetromino; 7],
}

impl Bag {
    pub(super) fn new(seed: u64, drawn: u64) -> Self {
        let mut generator = generator(seed, drawn / TYPES);
        let order = shuffle(generator.next_u64());
        Self { seed, drawn, generator, order }
    }

    pub(super) fn draw(&mut self) -> Tetromino {
        let kind = self.order[(self.drawn % TYPES) as usize];
        self.drawn = self.drawn.wrapping_add(1);
        if self.drawn.is_multiple_of(TYPES) {
            self.order = shuffle(self.generator.next_u64());
        }
        kind
    }
}

/// A Fisher-Yates shuffle. 64 bits are ample for 5,040 orders.
fn shuffle(mut fraction: u64) -> [Tetromino; 7] {
    let mut order = Tetromino::ALL;
    for last in (1..order.len()).rev() {
        order.swap(last, choose(&mut fraction, last + 1));
    }
    order
}
