//! The falling piece: its type, its cells, and how it moves through a [`Matrix`].

mod kicks;
#[cfg(feature = "serde")]
mod saved;
mod states;
mod tetromino;

pub(crate) use kicks::KICKS;
#[cfg(feature = "serde")]
pub(crate) use saved::SavedPiece;
pub(crate) use states::Shape;
pub use tetromino::Tetromino;

use crate::{Cell, Error, ErrorKind, Matrix};

/// A way to move by one cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Direction {
    /// Toward smaller x.
    Left,
    /// Toward larger x.
    Right,
    /// Toward larger y.
    Down,
}

/// A quarter turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Turn {
    /// Anticlockwise.
    Left,
    /// Clockwise.
    Right,
}

/// A tetromino with a position and a rotation.
///
/// It belongs to no game, so a bot can copy one and try it against a matrix.
///
/// ```
/// use tetrion::{Direction, Matrix, Piece, Tetromino, Turn};
///
/// let matrix = Matrix::new(10, 22)?;
/// let mut piece = Piece::new(Tetromino::J, [7, 0]);
/// assert!(!piece.shift(Direction::Right, &matrix));
/// assert_eq!(piece.dropped(&matrix).cells(), [[7, 20], [7, 21], [8, 21], [9, 21]]);
/// assert!(piece.rotate(Turn::Left, &matrix));
/// assert_eq!(piece.rotation(), 3);
/// # Ok::<(), tetrion::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(into = "SavedPiece", try_from = "SavedPiece"))]
pub struct Piece {
    kind: Tetromino,
    position: Cell,
    rotation: u8,
}

impl Piece {
    /// A piece in its spawn state, with the top left of its box at `position`.
    #[inline]
    pub const fn new(kind: Tetromino, position: Cell) -> Self {
        Self { kind, position, rotation: 0 }
    }

    /// The same piece in another of its type's [states](Tetromino::states).
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Rotation`] above 3, or above 0 for O.
    pub fn with_rotation(self, rotation: usize) -> Result<Self, Error> {
        if rotation >= self.kind.states().len() {
            return Err(self.no_such_rotation(rotation));
        }
        Ok(Self { rotation: rotation as u8, ..self })
    }

    fn no_such_rotation(self, found: impl std::fmt::Display) -> Error {
        let range = if self.kind == Tetromino::O { "0" } else { "0 to 3" };
        let wanted = format!("{range} for type {}", self.kind);
        Error::new(ErrorKind::Rotation, "rotation", found, wanted)
    }

    /// The type of the piece.
    #[doc(alias = "type")]
    #[inline]
    pub const fn kind(self) -> Tetromino {
        self.kind
    }

    /// The top left of the piece's box, which may lie outside the matrix while its cells do not.
    #[inline]
    pub const fn position(self) -> Cell {
        self.position
    }

    /// The index into [`Tetromino::states`].
    #[inline]
    pub const fn rotation(self) -> usize {
        self.rotation as usize
    }

    /// The four cells that the piece covers, in the order of [`Tetromino::states`].
    #[doc(alias = "manifest")]
    #[inline]
    pub fn cells(self) -> [Cell; 4] {
        self.kind.states()[self.rotation()].map(|offset| self.moved(offset).position)
    }

    /// Moves by one cell if the piece fits there, and tells whether it did.
    #[doc(alias = "move")]
    #[inline]
    pub fn shift(&mut self, direction: Direction, matrix: &Matrix) -> bool {
        let offset = match direction {
            Direction::Left => [-1, 0],
            Direction::Right => [1, 0],
            Direction::Down => [0, 1],
        };
        self.become_if_fits(self.moved(offset), matrix)
    }

    /// Turns on the spot, as under classic rules, if the piece then fits, and tells whether it did.
    #[inline]
    pub fn rotate(&mut self, turn: Turn, matrix: &Matrix) -> bool {
        self.become_if_fits(self.turned(turn), matrix)
    }

    /// Turns with wall kicks, as under guideline rules. Returns which of the five places was the
    /// first to fit, 0 being on the spot, or `None` if none did and the piece is unchanged.
    ///
    /// ```
    /// use tetrion::{Matrix, Piece, Tetromino, Turn};
    ///
    /// let matrix = Matrix::new(10, 22)?;
    /// let mut against_the_wall = Piece::new(Tetromino::T, [-1, 5]).with_rotation(1)?;
    /// assert!(!against_the_wall.rotate(Turn::Right, &matrix));
    /// assert_eq!(against_the_wall.rotate_with_kicks(Turn::Right, &matrix), Some(1));
    /// assert_eq!(against_the_wall.position(), [0, 5]);
    /// # Ok::<(), tetrion::Error>(())
    /// ```
    #[inline]
    pub fn rotate_with_kicks(&mut self, turn: Turn, matrix: &Matrix) -> Option<usize> {
        let turned = self.turned(turn);
        kicks::offsets(*self, turn).position(|kick| self.become_if_fits(turned.moved(kick), matrix))
    }

    /// The piece where it would land if it fell straight down. One that does not fit stays put.
    #[doc(alias = "ghost")]
    #[must_use]
    #[inline]
    pub fn dropped(self, matrix: &Matrix) -> Self {
        self.moved([0, matrix.room_below(self) as i32])
    }

    #[inline]
    fn become_if_fits(&mut self, next: Self, matrix: &Matrix) -> bool {
        let fits = matrix.fits(next);
        if fits {
            *self = next;
        }
        fits
    }

    /// Wrapping is harmless: either end of `i32` is far outside every matrix.
    #[inline]
    pub(crate) fn moved(self, [dx, dy]: Cell) -> Self {
        let [x, y] = self.position;
        Self { position: [x.wrapping_add(dx), y.wrapping_add(dy)], ..self }
    }

    #[inline]
    fn turned(self, turn: Turn) -> Self {
        let quarters = match (self.kind, turn) {
            (Tetromino::O, _) => 0,
            (_, Turn::Right) => 1,
            (_, Turn::Left) => 3,
        };
        Self { rotation: (self.rotation + quarters) % 4, ..self }
    }

    #[inline]
    pub(crate) fn shape(self) -> &'static Shape {
        &states::SHAPES[self.kind as usize][self.rotation() % 4]
    }

    /// The y of the lowest cell.
    #[inline]
    pub(crate) fn bottom(self) -> i32 {
        let shape = self.shape();
        self.position[1] + shape.offset[1] + i32::from(shape.height) - 1
    }
}
