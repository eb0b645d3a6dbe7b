#[cfg(feature = "serde")]
mod saved;
mod seeded;

use std::iter::FusedIterator;
use std::str::FromStr;
use std::sync::Arc;

#[cfg(feature = "serde")]
pub(crate) use saved::SavedSource;
use seeded::{Bag, Uniform};

use crate::{Error, Tetromino};

/// Where a game's pieces come from: a seeded generator or a given sequence.
///
/// A seed gives the same pieces on every platform and in every release. A clone allocates nothing
/// and deals what the original will, so it serves as a preview.
///
/// ```
/// use tetrion::{Source, Tetromino};
///
/// let mut first_bag: Vec<_> = Source::bag(7).take(7).collect();
/// first_bag.sort();
/// assert_eq!(first_bag, Tetromino::ALL);
///
/// let given: Source = "TI".parse()?;
/// assert!(given.eq([Tetromino::T, Tetromino::I]));
/// # Ok::<(), tetrion::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(into = "SavedSource", try_from = "SavedSource"))]
pub struct Source(Dealer);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Dealer {
    Uniform(Uniform),
    Bag(Bag),
    Sequence(Sequence),
}

#[derive(Clone, Debug, Eq)]
struct Sequence {
    pieces: Arc<[Tetromino]>,
    drawn: usize,
}

impl Sequence {
    fn rest(&self) -> &[Tetromino] {
        &self.pieces[self.drawn..]
    }
}

impl PartialEq for Sequence {
    fn eq(&self, other: &Self) -> bool {
        self.rest() == other.rest()
    }
}

impl Source {
    /// Endless pieces, each of any type with equal chance, as under classic rules.
    pub fn uniform(seed: u64) -> Self {
        Self(Dealer::Uniform(Uniform::new(seed, 0)))
    }

    /// Endless shuffles of all seven types, as under guideline rules.
    #[doc(alias = "7-bag")]
    pub fn bag(seed: u64) -> Self {
        Self(Dealer::Bag(Bag::new(seed, 0)))
    }

    /// These pieces and no more. They are collected at once, so the iterator must end.
    pub fn sequence(pieces: impl IntoIterator<Item = Tetromino>) -> Self {
        Self(Dealer::Sequence(Sequence { pieces: pieces.into_iter().collect(), drawn: 0 }))
    }

    /// The seed, with which to deal the same pieces again. A sequence has none.
    pub fn seed(&self) -> Option<u64> {
        match &self.0 {
            Dealer::Uniform(Uniform { seed, .. }) | Dealer::Bag(Bag { seed, .. }) => Some(*seed),
            Dealer::Sequence(_) => None,
        }
    }
}

#[cfg(feature = "rand")]
impl Source {
    /// [`bag`](Self::bag) with a seed drawn from `rng`. It has 32 bits, so that a player can type it
    /// again.
    ///
    /// ```
    /// use tetrion::Source;
    ///
    /// let source = Source::bag_from_rng(&mut rand::rng());
    /// assert_eq!(source, Source::bag(source.seed().unwrap()));
    /// ```
    pub fn bag_from_rng(rng: &mut (impl rand::Rng + ?Sized)) -> Self {
        Self::bag(rng.next_u32().into())
    }

    /// [`uniform`](Self::uniform) with a seed drawn as by [`bag_from_rng`](Self::bag_from_rng).
    ///
    /// ```
    /// let mut source = tetrion::Source::uniform_from_rng(&mut rand::rng());
    /// assert!(source.next().is_some());
    /// ```
    pub fn uniform_from_rng(rng: &mut (impl rand::Rng + ?Sized)) -> Self {
        Self::uniform(rng.next_u32().into())
    }
}

/// `Source::uniform(0)`, which a classic game gets if its save names no source.
impl Default for Source {
    fn default() -> Self {
        Self::uniform(0)
    }
}

/// Reads a [sequence](Source::sequence) of letters, such as `"TSZ"`.
impl FromStr for Source {
    type Err = Error;

    fn from_str(letters: &str) -> Result<Self, Error> {
        let parse = |(index, letter): (usize, char)| {
            Tetromino::try_from(letter).map_err(|error| error.within(&format!("sequence[{index}]")))
        };
        letters.chars().enumerate().map(parse).collect::<Result<Vec<_>, _>>().map(Self::sequence)
    }
}

impl Iterator for Source {
    type Item = Tetromino;

    #[inline]
    fn next(&mut self) -> Option<Tetromino> {
        match &mut self.0 {
            Dealer::Uniform(uniform) => Some(uniform.draw()),
            Dealer::Bag(bag) => Some(bag.draw()),
            Dealer::Sequence(sequence) => {
                let kind = *sequence.rest().first()?;
                sequence.drawn += 1;
                Some(kind)
            }
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        match &self.0 {
            Dealer::Sequence(sequence) => sequence.rest().iter().size_hint(),
            Dealer::Uniform(_) | Dealer::Bag(_) => (usize::MAX, None),
        }
    }
}

impl FusedIterator for Source {}
