#![doc = include_str!("../README.md")]
//!
//! # Coordinates
//!
//! A [`Cell`] is `[x, y]`. The top left cell is `[0, 0]`; x grows to the right and y grows down.

mod error;
mod events;
#[cfg(feature = "serde")]
mod optional_field;
mod source;

pub mod game;
pub mod guideline;
pub mod matrix;
pub mod piece;

pub use error::{Error, ErrorKind};
pub use events::{Events, TopOut};
pub use game::Game;
pub use matrix::Matrix;
pub use piece::{Direction, Piece, Tetromino, Turn};
pub use source::Source;

/// A place as `[x, y]`, where x grows to the right and y grows down.
pub type Cell = [i32; 2];
