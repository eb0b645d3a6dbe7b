//! A game's state: creating, reading and setting it. What a player does is in `play`.

use super::falling::Falling;
use super::scoring::Tally;
use super::{HEIGHT, WIDTH};
use crate::{Error, ErrorKind, Matrix, Piece, Source, Tetromino, TopOut};

/// A game under guideline rules.
///
/// A clone is two small allocations, and `clone_from` reuses them, so a bot can try each placement
/// on a copy:
///
/// ```
/// use tetrion::{Direction, Source, guideline::Game};
///
/// let game = Game::new(Source::bag(7));
/// let mut trial = game.clone();
/// for direction in [Direction::Left, Direction::Right] {
///     trial.clone_from(&game);
///     while trial.shift(direction) {}
///     trial.hard_drop();
///     assert_eq!(trial.matrix().pieces().count(), 1);
/// }
/// assert!(game.matrix().is_empty());
/// ```
#[derive(Debug, PartialEq, Eq)]
pub struct Game {
    pub(super) matrix: Matrix,
    pub(super) source: Source,
    /// `None` once the game is over.
    pub(super) falling: Option<Falling>,
    pub(super) held: Option<Tetromino>,
    pub(super) hold_used: bool,
    pub(super) tally: Tally,
    pub(super) top_out: Option<TopOut>,
}

impl Game {
    /// A game at level 1 on an empty matrix, with the first piece already in play.
    /// The guideline's source is [`Source::bag`].
    pub fn new(source: Source) -> Self {
        let mut game = Self {
            matrix: Matrix::empty(WIDTH, HEIGHT),
            source,
            falling: None,
            held: None,
            hold_used: false,
            tally: Tally::START,
            top_out: None,
        };
        game.update();
        game
    }

    /// The playfield of [`WIDTH`] by [`HEIGHT`], without the falling piece.
    #[inline]
    pub fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    /// The falling piece. There is none if the game is over or its sequence has run out.
    #[inline]
    pub fn piece(&self) -> Option<Piece> {
        self.falling.map(|falling| falling.piece)
    }

    /// Where a hard drop would put the falling piece.
    pub fn ghost(&self) -> Option<Piece> {
        self.piece().map(|piece| piece.dropped(&self.matrix))
    }

    /// The next queue, as an iterator that is endless if the pieces come from a seed.
    /// Take as many as the player may see.
    #[doc(alias = "next", alias = "preview")]
    pub fn upcoming(&self) -> Source {
        self.source.clone()
    }

    /// The piece that [`Self::hold`] put aside.
    pub fn held(&self) -> Option<Tetromino> {
        self.held
    }

    /// The points so far.
    pub fn score(&self) -> u64 {
        self.tally.score
    }

    /// The lines cleared so far.
    pub fn lines(&self) -> u32 {
        self.tally.lines
    }

    /// The start level, plus one for every ten lines.
    pub fn level(&self) -> u32 {
        self.tally.level()
    }

    /// How many locks in a row, up to the last one, have cleared lines.
    pub fn combo(&self) -> u32 {
        self.tally.combo
    }

    /// Whether the last clear was a tetris or a T-spin, so that another would earn the bonus.
    pub fn is_back_to_back(&self) -> bool {
        self.tally.back_to_back
    }

    /// Why the game ended, if it has.
    pub fn top_out(&self) -> Option<TopOut> {
        self.top_out
    }

    /// Whether the player has topped out.
    #[inline]
    pub fn is_over(&self) -> bool {
        self.top_out.is_some()
    }

    /// Sets the level that the lines count up from.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::OutOfRange`] for 0.
    pub fn set_start_level(&mut self, level: u32) -> Result<(), Error> {
        if level == 0 {
            return Err(Error::new(ErrorKind::OutOfRange, "start_level", level, "1 or more"));
        }
        self.tally.start_level = level;
        if let Some(falling) = &mut self.falling {
            falling.progress = 0;
        }
        Ok(())
    }

    /// Replaces the falling piece, with a fresh lock delay and no spin. With `None`, the next
    /// update spawns one.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Outside`] or [`ErrorKind::Overlap`] if it does not fit, and
    /// [`ErrorKind::OutOfRange`] for a piece in a game that is over.
    pub fn set_piece(&mut self, piece: Option<Piece>) -> Result<(), Error> {
        if let Some(piece) = piece {
            if self.is_over() {
                let wanted = "none in a game that is over";
                return Err(Error::new(ErrorKind::OutOfRange, "piece", "a piece", wanted));
            }
            self.matrix.check_fits(piece)?;
        }
        self.falling = piece.map(Falling::new);
        Ok(())
    }

    /// Replaces the playfield, to set a puzzle or to add garbage. A row that is already full stays.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Size`] unless it is [`WIDTH`] by [`HEIGHT`], and [`ErrorKind::Overlap`] if the
    /// falling piece does not fit it.
    pub fn set_matrix(&mut self, matrix: Matrix) -> Result<(), Error> {
        let size = [matrix.width(), matrix.height()];
        if size != [WIDTH, HEIGHT] {
            let wanted = format!("[{WIDTH}, {HEIGHT}] under guideline rules");
            return Err(Error::new(ErrorKind::Size, "matrix.size", format!("{size:?}"), wanted));
        }
        self.piece().map_or(Ok(()), |piece| matrix.check_fits(piece))?;
        self.matrix = matrix;
        Ok(())
    }

    /// Replaces the pieces to come.
    pub fn set_source(&mut self, source: Source) {
        self.source = source;
    }
}

/// A game with `Source::bag(0)`.
impl Default for Game {
    fn default() -> Self {
        Self::new(Source::bag(0))
    }
}

impl Clone for Game {
    fn clone(&self) -> Self {
        Self { matrix: self.matrix.clone(), source: self.source.clone(), ..*self }
    }

    fn clone_from(&mut self, other: &Self) {
        let Self { matrix, source, falling, held, hold_used, tally, top_out } = self;
        matrix.clone_from(&other.matrix);
        source.clone_from(&other.source);
        (*falling, *held, *hold_used) = (other.falling, other.held, other.hold_used);
        (*tally, *top_out) = (other.tally, other.top_out);
    }
}
