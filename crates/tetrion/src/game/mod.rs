//! The classic rules: those of the npm package `tetrion`.

#[cfg(feature = "serde")]
mod saved;

use crate::{Direction, Error, ErrorKind, Events, Matrix, Piece, Source, TopOut, Turn};

/// A game under classic rules: no kicks, no lock delay and no score.
///
/// ```
/// use tetrion::{Direction, Game, Matrix, Source, Turn};
///
/// let mut game = Game::new(Matrix::new(10, 22)?, Source::uniform(7));
/// assert!(game.update().spawned().is_some());
/// assert!(game.shift(Direction::Left));
/// assert!(game.rotate(Turn::Right));
///
/// while game.update().ran() {}
/// assert!(game.is_over());
/// # Ok::<(), tetrion::Error>(())
/// ```
#[derive(Debug, PartialEq)]
pub struct Game {
    over: bool,
    gravity: f64,
    steps: f64,
    /// Always fits the matrix.
    piece: Option<Piece>,
    matrix: Matrix,
    source: Source,
}

impl Game {
    /// A game with a gravity of 1/8. The first [update](Self::update) spawns a piece.
    pub fn new(matrix: Matrix, source: Source) -> Self {
        Self { over: false, gravity: 0.125, steps: 0.0, piece: None, matrix, source }
    }

    /// Moves the piece by one cell if it fits there, and tells whether it did.
    ///
    /// A move down sets [`Self::steps`] to 0. A blocked one does not lock the piece.
    #[doc(alias = "move")]
    #[inline]
    pub fn shift(&mut self, direction: Direction) -> bool {
        let moved = self.piece.as_mut().is_some_and(|piece| piece.shift(direction, &self.matrix));
        if moved && direction == Direction::Down {
            self.steps = 0.0;
        }
        moved
    }

    /// Turns the piece on the spot if it then fits, and tells whether it did.
    #[inline]
    pub fn rotate(&mut self, turn: Turn) -> bool {
        self.piece.as_mut().is_some_and(|piece| piece.rotate(turn, &self.matrix))
    }

    /// Advances by one tick.
    ///
    /// With no piece in play, it spawns one, and the game is over if that does not fit. Otherwise
    /// it adds the gravity to the steps, and the piece falls a row for each whole step. A piece
    /// that cannot take its step locks, and the rows that it fills are cleared.
    #[inline]
    pub fn update(&mut self) -> Events {
        if self.over {
            return Events::REFUSED;
        }
        let Some(piece) = &mut self.piece else { return self.spawn() };
        let mut rows_fallen = 0;
        self.steps += self.gravity;
        // However large the steps, the floor ends this loop.
        while self.steps >= 1.0 {
            self.steps -= 1.0;
            if !piece.shift(Direction::Down, &self.matrix) {
                let piece = *piece;
                return Events { rows_fallen, ..self.lock(piece) };
            }
            rows_fallen += 1;
        }
        Events { rows_fallen, ..Events::QUIET }
    }

    fn spawn(&mut self) -> Events {
        let Some(kind) = self.source.next() else {
            return Events { out_of_pieces: true, ..Events::QUIET };
        };
        let piece = Piece::new(kind, [self.matrix.width().div_ceil(2) as i32 - 2, 0]);
        if self.matrix.fits(piece) {
            self.piece = Some(piece);
            Events { spawned: Some(piece), ..Events::QUIET }
        } else {
            self.over = true;
            Events { topped_out: Some(TopOut::BlockOut), ..Events::QUIET }
        }
    }

    fn lock(&mut self, piece: Piece) -> Events {
        self.piece = None;
        // Finite steps and a finite gravity can still add up to infinity.
        self.steps = if self.steps.is_finite() { self.steps.fract() } else { 0.0 };
        let cleared = self.matrix.lock(piece);
        if !cleared.as_slice().is_empty() {
            self.matrix.clear_lines(cleared.as_slice());
            self.matrix.collapse();
        }
        Events { locked: Some(piece), cleared, ..Events::QUIET }
    }

    /// Whether the player has topped out.
    #[doc(alias = "over")]
    #[inline]
    pub fn is_over(&self) -> bool {
        self.over
    }

    /// The rows that a piece falls in each update.
    pub fn gravity(&self) -> f64 {
        self.gravity
    }

    /// The gravity that has built up and not yet moved a piece.
    pub fn steps(&self) -> f64 {
        self.steps
    }

    /// The falling piece. There is none between a lock and the next update.
    #[inline]
    pub fn piece(&self) -> Option<Piece> {
        self.piece
    }

    /// Where the falling piece would land.
    pub fn ghost(&self) -> Option<Piece> {
        self.piece.map(|piece| piece.dropped(&self.matrix))
    }

    /// The playfield, without the falling piece.
    #[inline]
    pub fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    /// The pieces to come, as an iterator that is endless if they come from a seed.
    #[doc(alias = "next", alias = "preview")]
    pub fn upcoming(&self) -> Source {
        self.source.clone()
    }

    /// Sets the rows that a piece falls in each update.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::OutOfRange`] if it is negative or not finite.
    pub fn set_gravity(&mut self, gravity: f64) -> Result<(), Error> {
        self.gravity = checked_rows(gravity, "gravity")?;
        Ok(())
    }

    /// Sets the gravity that has built up. At 1, the next update locks a resting piece.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::OutOfRange`] if it is negative or not finite.
    pub fn set_steps(&mut self, steps: f64) -> Result<(), Error> {
        self.steps = checked_rows(steps, "steps")?;
        Ok(())
    }

    /// Replaces the falling piece, or takes it away.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Outside`] or [`ErrorKind::Overlap`] if it does not fit.
    pub fn set_piece(&mut self, piece: Option<Piece>) -> Result<(), Error> {
        piece.map_or(Ok(()), |piece| self.matrix.check_fits(piece))?;
        self.piece = piece;
        Ok(())
    }

    /// Replaces the playfield.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Outside`] or [`ErrorKind::Overlap`] if the falling piece does not fit it.
    pub fn set_matrix(&mut self, matrix: Matrix) -> Result<(), Error> {
        self.piece.map_or(Ok(()), |piece| matrix.check_fits(piece))?;
        self.matrix = matrix;
        Ok(())
    }

    /// Replaces the pieces to come.
    pub fn set_source(&mut self, source: Source) {
        self.source = source;
    }
}

fn checked_rows(rows: f64, path: &str) -> Result<f64, Error> {
    if rows.is_finite() && rows >= 0.0 {
        return Ok(rows);
    }
    Err(Error::new(ErrorKind::OutOfRange, path, format!("{rows:?}"), "a finite number, 0 or more"))
}

/// A game on the default matrix, with the default source.
impl Default for Game {
    fn default() -> Self {
        Self::new(Matrix::default(), Source::default())
    }
}

/// `clone_from` reuses the target's memory.
impl Clone for Game {
    fn clone(&self) -> Self {
        Self { matrix: self.matrix.clone(), source: self.source.clone(), ..*self }
    }

    fn clone_from(&mut self, other: &Self) {
        let Self { over, gravity, steps, piece, matrix, source } = self;
        (*over, *gravity, *steps, *piece) = (other.over, other.gravity, other.steps, other.piece);
        matrix.clone_from(&other.matrix);
        source.clone_from(&other.source);
    }
}
