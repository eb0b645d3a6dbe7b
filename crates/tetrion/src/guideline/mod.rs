//! The guideline rules: wall kicks, hold, lock delay, levels and scoring.
//!
//! ```
//! use tetrion::{Source, Tetromino, guideline::Game};
//!
//! let mut game = Game::new("IOT".parse::<Source>()?);
//! game.hold();
//! assert_eq!(game.held(), Some(Tetromino::I));
//! assert_eq!(game.upcoming().next(), Some(Tetromino::T));
//!
//! // Left alone, the O falls a row a second, rests for half a second, and locks.
//! while game.update().locked().is_none() {}
//! assert!(game.matrix().occupied([4, 39]));
//! # Ok::<(), tetrion::Error>(())
//! ```

mod falling;
mod game;
mod gravity;
mod play;
#[cfg(feature = "serde")]
mod saved;
mod scoring;
mod spin;

pub use game::Game;
pub use scoring::Award;
pub use spin::Spin;

/// The columns of the matrix.
pub const WIDTH: usize = 10;
/// The rows of the matrix, hidden ones included.
pub const HEIGHT: usize = 40;
/// The rows at the top of the matrix that a player does not see.
pub const HIDDEN_ROWS: usize = 20;
/// How often to call [`Game::update`] for a game in real time.
pub const TICKS_PER_SECOND: u32 = 60;
/// The ticks that a piece rests on the ground before it locks.
pub const LOCK_DELAY: u32 = 30;
/// How many shifts and rotations restart the lock delay, until the piece reaches a new lowest row.
pub const LOCK_RESETS: u32 = 15;
