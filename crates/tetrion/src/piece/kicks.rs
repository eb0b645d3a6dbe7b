//! The wall kicks of the Super Rotation System, with y growing down.

use super::{Piece, Tetromino, Turn};
use crate::Cell;

/// How many places a rotation tries.
pub(crate) const KICKS: usize = 5;

/// Turning right out of each state. Turning left undoes a right turn, so it negates these.
const JLSTZ: [[Cell; KICKS]; 4] = [
    [[0, 0], [-1, 0], [-1, -1], [0, 2], [-1, 2]],
    [[0, 0], [1, 0], [1, 1], [0, -2], [1, -2]],
    [[0, 0], [1, 0], [1, -1], [0, 2], [1, 2]],
    [[0, 0], [-1, 0], [-1, 1], [0, -2], [-1, -2]],
];
const I: [[Cell; KICKS]; 4] = [
    [[0, 0], [-2, 0], [1, 0], [-2, 1], [1, -2]],
    [[0, 0], [-1, 0], [2, 0], [-1, -2], [2, 1]],
    [[0, 0], [2, 0], [-1, 0], [2, -1], [-1, 2]],
    [[0, 0], [1, 0], [-2, 0], [1, 2], [-2, -1]],
];

/// The offsets to try, in order, when `piece` makes `turn`.
#[inline]
pub(super) fn offsets(piece: Piece, turn: Turn) -> impl Iterator<Item = Cell> {
    let (state, sign) = match turn {
        Turn::Right => (piece.rotation(), 1),
        Turn::Left => (piece.turned(turn).rotation(), -1),
    };
    let offsets: &[Cell] = match piece.kind() {
        Tetromino::O => &[[0, 0]],
        Tetromino::I => &I[state],
        _ => &JLSTZ[state],
    };
    offsets.iter().map(move |[x, y]| [x * sign, y * sign])
}
