//! Which cells are free, and where a piece fits.

use super::Matrix;
use crate::{Cell, Error, ErrorKind, Piece};

impl Matrix {
    /// Whether the cell lies inside the matrix.
    #[inline]
    pub fn contains(&self, [x, y]: Cell) -> bool {
        // A negative number becomes too large.
        (x as usize) < self.width && (y as usize) < self.height()
    }

    /// Whether a locked block is in the cell. Cells outside the matrix are not occupied.
    #[inline]
    pub fn occupied(&self, cell @ [x, y]: Cell) -> bool {
        self.contains(cell) && self.rows[y as usize] & (1 << x) != 0
    }

    #[inline]
    pub(crate) fn is_free(&self, cell: Cell) -> bool {
        self.contains(cell) && !self.occupied(cell)
    }

    /// Whether each cell of the piece is inside the matrix and not occupied.
    #[inline]
    pub fn fits(&self, piece: Piece) -> bool {
        self.footprint(piece)
            .is_some_and(|(below, masks)| misses(&below[..piece.shape().height.into()], masks))
    }

    /// How many rows the piece can fall: 0 if it does not fit.
    #[inline]
    pub(crate) fn room_below(&self, piece: Piece) -> usize {
        let Some((below, masks)) = self.footprint(piece) else { return 0 };
        let height = usize::from(piece.shape().height);
        // No row stops the piece unless it has a block in one of the piece's columns.
        let columns = masks.iter().fold(0, |columns, mask| columns | mask);
        let open_rows = below.iter().take_while(|&row| row & columns == 0).count();
        let surely_fit = (open_rows + 1).saturating_sub(height);
        let places = below[surely_fit..].windows(height);
        (surely_fit + places.take_while(|rows| misses(rows, masks)).count()).saturating_sub(1)
    }

    /// The rows from the piece's top to the floor, and the piece's own masks for the first four.
    /// `None` if it is not wholly inside.
    #[inline]
    fn footprint(&self, piece: Piece) -> Option<(&[u64], [u64; 4])> {
        let shape = piece.shape();
        let corner @ [left, top] = piece.moved(shape.offset).position();
        let inside = self.contains(corner)
            && left as usize + usize::from(shape.width) <= self.width
            && top as usize + usize::from(shape.height) <= self.height();
        inside.then(|| (&self.rows[top as usize..], shape.rows.map(|row| u64::from(row) << left)))
    }

    /// [`Self::fits`], with the cause of a no.
    pub(crate) fn check_fits(&self, piece: Piece) -> Result<(), Error> {
        match piece.cells().into_iter().find(|&cell| !self.is_free(cell)) {
            Some(cell) => Err(self.not_free(cell, "piece")),
            None => Ok(()),
        }
    }

    pub(super) fn not_free(&self, cell: Cell, path: &str) -> Error {
        if self.contains(cell) {
            let found = format!("a second block at {cell:?}");
            Error::new(ErrorKind::Overlap, path, found, "a free cell")
        } else {
            let wanted = format!("a cell inside the {} by {} matrix", self.width, self.height());
            Error::new(ErrorKind::Outside, path, format!("a block at {cell:?}"), wanted)
        }
    }
}

#[inline]
fn misses(rows: &[u64], masks: [u64; 4]) -> bool {
    rows.iter().zip(masks).all(|(row, mask)| row & mask == 0)
}
