//! The piece in play, with its gravity and lock delay.

use super::gravity::TICK;
use super::{LOCK_DELAY, LOCK_RESETS};
use crate::{Direction, Matrix, Piece, Turn};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Falling {
    /// Always fits the matrix.
    pub(super) piece: Piece,
    /// Time spent toward the next row.
    pub(super) progress: u32,
    /// Ticks on the ground since the lock delay last restarted.
    pub(super) rested: u32,
    pub(super) resets_used: u32,
    /// The lowest row that a cell of the piece has been in.
    pub(super) lowest: i32,
    /// Which kick the piece took, if its last motion was a rotation.
    pub(super) kick: Option<u8>,
}

impl Falling {
    pub(super) fn new(piece: Piece) -> Self {
        Self { piece, progress: 0, rested: 0, resets_used: 0, lowest: piece.bottom(), kick: None }
    }

    #[inline]
    fn is_grounded(&self, matrix: &Matrix) -> bool {
        !matrix.fits(self.piece.moved([0, 1]))
    }

    /// Whether the piece is as good as locked. It takes no more input.
    #[inline]
    pub(super) fn must_lock(&self, matrix: &Matrix) -> bool {
        (self.resets_used >= LOCK_RESETS || self.rested >= LOCK_DELAY) && self.is_grounded(matrix)
    }

    #[inline]
    pub(super) fn shift(&mut self, direction: Direction, matrix: &Matrix) -> bool {
        if self.must_lock(matrix) || !self.piece.shift(direction, matrix) {
            return false;
        }
        self.kick = None;
        if direction == Direction::Down {
            self.progress = 0;
            self.note_depth();
        } else {
            self.restart_lock_delay();
        }
        true
    }

    #[inline]
    pub(super) fn rotate(&mut self, turn: Turn, matrix: &Matrix) -> bool {
        if self.must_lock(matrix) {
            return false;
        }
        let Some(kick) = self.piece.rotate_with_kicks(turn, matrix) else { return false };
        self.kick = Some(kick as u8);
        self.restart_lock_delay();
        self.note_depth();
        true
    }

    /// Spends one tick falling or resting, and returns the rows fallen.
    pub(super) fn tick(&mut self, row_time: u32, matrix: &Matrix) -> u32 {
        if self.is_grounded(matrix) {
            self.progress = 0;
            self.rested += 1;
            return 0;
        }
        self.progress += TICK;
        if self.progress < row_time {
            return 0;
        }
        let rows = self.progress / row_time;
        self.progress %= row_time;
        self.fall(rows, matrix)
    }

    /// Falls by up to `rows`, and returns by how many.
    pub(super) fn fall(&mut self, rows: u32, matrix: &Matrix) -> u32 {
        let rows = rows.min(matrix.room_below(self.piece) as u32);
        if rows > 0 {
            self.piece = self.piece.moved([0, rows as i32]);
            self.kick = None;
            self.note_depth();
        }
        rows
    }

    #[inline]
    fn restart_lock_delay(&mut self) {
        if self.resets_used < LOCK_RESETS {
            self.resets_used += 1;
            self.rested = 0;
        }
    }

    #[inline]
    fn note_depth(&mut self) {
        let bottom = self.piece.bottom();
        if bottom > self.lowest {
            self.lowest = bottom;
            self.resets_used = 0;
            self.rested = 0;
        }
    }
}
