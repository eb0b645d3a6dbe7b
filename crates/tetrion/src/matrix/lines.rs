//! Locking a piece, clearing lines and closing the gaps.

use super::Matrix;
use crate::Piece;

/// The rows that one piece filled, from the top down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FullRows {
    rows: [i32; 4],
    len: u8,
}

impl FullRows {
    pub(crate) const NONE: Self = Self { rows: [0; 4], len: 0 };

    #[inline]
    pub(crate) fn as_slice(&self) -> &[i32] {
        &self.rows[..self.len.into()]
    }
}

impl Matrix {
    /// Removes every block.
    pub fn clear(&mut self) {
        self.rows.fill(0);
        self.blocks.clear();
    }

    /// Removes the blocks of row `y`, whether it is full or not. Nothing falls until
    /// [`Self::collapse`]. Returns false if there is no such row.
    #[doc(alias = "clear")]
    pub fn clear_line(&mut self, y: i32) -> bool {
        let exists = self.contains([0, y]);
        if exists {
            self.clear_lines(&[y]);
        }
        exists
    }

    /// Lowers each block by the number of wholly empty rows beneath it.
    pub fn collapse(&mut self) {
        self.close_gaps(|_| true);
    }

    /// Adds a piece that fits, and returns those of its rows that are now full.
    pub(crate) fn lock(&mut self, piece: Piece) -> FullRows {
        for (index, cell) in piece.cells().into_iter().enumerate() {
            self.add_block(cell, Some(piece.kind()), index == 0);
        }
        let full_mask = u64::MAX >> (Self::MAX_WIDTH - self.width);
        let end = piece.bottom() + 1;
        let mut full = FullRows::NONE;
        for y in end - i32::from(piece.shape().height)..end {
            if self.rows[y as usize] == full_mask {
                full.rows[usize::from(full.len)] = y;
                full.len += 1;
            }
        }
        full
    }

    /// Each of `lines` must exist.
    pub(crate) fn clear_lines(&mut self, lines: &[i32]) {
        for &y in lines {
            self.rows[y as usize] = 0;
        }
        // When a piece loses its first block, the next one left takes over the mark.
        let mut starts_piece = false;
        self.blocks.retain_mut(|block| {
            let stays = self.rows[usize::from(block.y)] != 0;
            block.starts_piece |= starts_piece;
            starts_piece = block.starts_piece && !stays;
            stays
        });
    }

    /// Takes out each empty row whose y `closes` accepts, and lowers what is above it.
    pub(crate) fn close_gaps(&mut self, closes: impl Fn(i32) -> bool) {
        let Some(top) = self.rows.iter().position(|&row| row != 0) else { return };
        let mut new_y = [0_u16; Self::MAX_HEIGHT];
        let mut fall = 0;
        for y in (top..self.height()).rev() {
            let row = std::mem::take(&mut self.rows[y]);
            if row == 0 && closes(y as i32) {
                fall += 1;
            } else {
                self.rows[y + fall] = row;
                new_y[y] = (y + fall) as u16;
            }
        }
        for block in &mut self.blocks {
            block.y = new_y[usize::from(block.y)];
        }
    }
}
