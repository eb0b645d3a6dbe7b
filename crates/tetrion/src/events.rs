use crate::Piece;
use crate::guideline::Award;
use crate::matrix::FullRows;

/// What one call to a game did, so that a front end can react.
///
/// Several things can happen in one call, in the order of the methods below.
///
/// ```
/// use tetrion::{Game, Matrix, Source};
///
/// // On a board four wide, a flat I is a whole line.
/// let mut game = Game::new(Matrix::new(4, 6)?, "I".parse::<Source>()?);
/// game.set_gravity(20.0)?;
/// assert!(game.update().spawned().is_some());
///
/// let events = game.update();
/// assert_eq!(events.rows_fallen(), 4);
/// assert!(events.locked().is_some());
/// assert_eq!(events.cleared_rows(), [5]);
/// assert!(game.update().out_of_pieces());
/// # Ok::<(), tetrion::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Events {
    pub(crate) ran: bool,
    pub(crate) rows_fallen: u32,
    pub(crate) locked: Option<Piece>,
    pub(crate) cleared: FullRows,
    pub(crate) award: Option<Award>,
    pub(crate) spawned: Option<Piece>,
    pub(crate) topped_out: Option<TopOut>,
    pub(crate) out_of_pieces: bool,
}

/// Why a game ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum TopOut {
    /// A new piece did not fit where it spawns.
    BlockOut,
    /// A piece locked wholly above the visible rows. Only under guideline rules.
    LockOut,
}

impl Events {
    pub(crate) const REFUSED: Self = Self {
        ran: false,
        rows_fallen: 0,
        locked: None,
        cleared: FullRows::NONE,
        award: None,
        spawned: None,
        topped_out: None,
        out_of_pieces: false,
    };
    pub(crate) const QUIET: Self = Self { ran: true, ..Self::REFUSED };

    /// False if the call was refused and changed nothing: an update of a game that is over, or a
    /// hard drop or hold that is not allowed. This is what the original's `update` returns.
    pub fn ran(&self) -> bool {
        self.ran
    }

    /// How many rows the piece fell.
    pub fn rows_fallen(&self) -> u32 {
        self.rows_fallen
    }

    /// The piece that locked, where it was before any row was cleared.
    pub fn locked(&self) -> Option<Piece> {
        self.locked
    }

    /// The y of each cleared row before the stack fell, from the top down. There are at most four.
    #[doc(alias = "lines_cleared")]
    pub fn cleared_rows(&self) -> &[i32] {
        self.cleared.as_slice()
    }

    /// What the lock scored, if it cleared a row or was a T-spin. Only under guideline rules.
    pub fn award(&self) -> Option<Award> {
        self.award
    }

    /// The piece that came into play.
    pub fn spawned(&self) -> Option<Piece> {
        self.spawned
    }

    /// Why the game ended, if this call ended it.
    pub fn topped_out(&self) -> Option<TopOut> {
        self.topped_out
    }

    /// Whether a piece was needed and the [sequence](crate::Source::sequence) had none left.
    /// The game is not over: it goes on once it is given another source.
    pub fn out_of_pieces(&self) -> bool {
        self.out_of_pieces
    }
}
