use std::fmt;
use std::str::FromStr;

use super::states::STATES;
use crate::{Cell, Error, ErrorKind};

/// One of the seven types of piece. It parses from, prints as and is saved as its letter.
///
/// ```
/// use tetrion::Tetromino;
///
/// let kind: Tetromino = "J".parse()?;
/// assert_eq!(kind.states()[0], [[0, 0], [0, 1], [1, 1], [2, 1]]);
/// assert_eq!(Tetromino::ALL.map(Tetromino::letter), ['I', 'J', 'L', 'O', 'S', 'T', 'Z']);
/// # Ok::<(), tetrion::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Tetromino {
    /// Four in a line.
    I,
    /// Three in a line, with one above the left end.
    J,
    /// Three in a line, with one above the right end.
    L,
    /// The square.
    O,
    /// Two pairs, the upper one further right.
    S,
    /// Three in a line, with one above the middle.
    T,
    /// Two pairs, the upper one further left.
    Z,
}

impl Tetromino {
    /// The seven types, in alphabetical order.
    #[doc(alias = "types")]
    pub const ALL: [Self; 7] = [Self::I, Self::J, Self::L, Self::O, Self::S, Self::T, Self::Z];

    /// The cells of each rotation state of the Super Rotation System, as offsets from a piece's
    /// position: spawn, right, reversed, left. O has only the first.
    #[inline]
    pub const fn states(self) -> &'static [[Cell; 4]] {
        STATES[self as usize]
    }

    /// The capital letter that names the type.
    pub const fn letter(self) -> char {
        b"IJLOSTZ"[self as usize] as char
    }
}

fn unknown_type(found: impl fmt::Debug) -> Error {
    Error::new(ErrorKind::UnknownType, "", format_args!("{found:?}"), "one of I, J, L, O, S, T, Z")
}

impl TryFrom<char> for Tetromino {
    type Error = Error;

    fn try_from(letter: char) -> Result<Self, Error> {
        let found = Self::ALL.into_iter().find(|kind| kind.letter() == letter);
        found.ok_or_else(|| unknown_type(letter))
    }
}

impl FromStr for Tetromino {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = name.parse::<char>().ok().and_then(|letter| letter.try_into().ok());
        found.ok_or_else(|| unknown_type(name))
    }
}

impl fmt::Display for Tetromino {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.letter().fmt(f)
    }
}
