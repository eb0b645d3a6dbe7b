//! The playfield and the blocks that have locked in it.

mod collision;
mod lines;
mod locked;
#[cfg(feature = "serde")]
mod saved;

use std::fmt::{self, Write};

pub(crate) use lines::FullRows;
use locked::Block;
pub use locked::LockedPiece;
#[cfg(feature = "serde")]
pub(crate) use saved::{PlainMatrix, SavedMatrix};

use crate::{Cell, Error, ErrorKind, Tetromino};

/// The playfield. Its blocks are inside it, and no two share a cell.
///
/// It prints as one line for each row: a letter for a block, `#` if its type is not known, and
/// `.` for a free cell.
///
/// ```
/// use tetrion::Matrix;
///
/// let mut matrix = Matrix::new(4, 3)?;
/// matrix.push([[0, 1], [0, 2], [1, 2]])?;
/// assert!(matrix.occupied([1, 2]));
/// assert!(!matrix.contains([4, 0]));
///
/// matrix.clear_line(2);
/// matrix.collapse();
/// assert_eq!(matrix.to_string(), "....\n....\n#...\n");
/// # Ok::<(), tetrion::Error>(())
/// ```
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Matrix {
    width: usize,
    rows: Vec<u64>,
    /// The same blocks as in `rows`, piece after piece. One flat list is quick to clone.
    blocks: Vec<Block>,
}

impl Matrix {
    /// The most columns that a matrix can have: a row is one `u64`.
    pub const MAX_WIDTH: usize = 64;
    /// The most rows that a matrix can have.
    pub const MAX_HEIGHT: usize = 1024;

    /// An empty matrix.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Size`] if a side is 0, or above [`Self::MAX_WIDTH`] or [`Self::MAX_HEIGHT`].
    pub fn new(width: usize, height: usize) -> Result<Self, Error> {
        Self::checked(width, height)
    }

    fn checked<N: Copy + fmt::Display + TryInto<usize>>(
        width: N,
        height: N,
    ) -> Result<Self, Error> {
        let side = |length: N, path, name, limit| match length.try_into() {
            Ok(length) if (1..=limit).contains(&length) => Ok(length),
            _ => {
                let wanted = format!("a {name} from 1 to the limit of {limit}");
                Err(Error::new(ErrorKind::Size, path, length, wanted))
            }
        };
        Ok(Self::empty(
            side(width, "size[0]", "width", Self::MAX_WIDTH)?,
            side(height, "size[1]", "height", Self::MAX_HEIGHT)?,
        ))
    }

    pub(crate) fn empty(width: usize, height: usize) -> Self {
        Self { width, rows: vec![0; height], blocks: Vec::new() }
    }

    /// The number of columns.
    #[doc(alias = "size")]
    #[inline]
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    #[doc(alias = "size")]
    #[inline]
    pub fn height(&self) -> usize {
        self.rows.len()
    }

    /// A bitmask for each row, from the top down. Bit x of row y is set if `[x, y]` is occupied.
    #[inline]
    pub fn rows(&self) -> &[u64] {
        &self.rows
    }

    /// Whether the matrix holds no blocks.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }

    /// What is left of each locked piece, oldest first.
    pub fn pieces(&self) -> impl Iterator<Item = LockedPiece<'_>> + Clone {
        self.blocks.chunk_by(|_, next| !next.starts_piece).map(LockedPiece)
    }

    /// Adds one piece of any shape and no type, such as a row of garbage. It clears no line.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Outside`] or [`ErrorKind::Overlap`] for a cell that is not free, and
    /// [`ErrorKind::Size`] if there are no cells.
    pub fn push(&mut self, cells: impl IntoIterator<Item = Cell>) -> Result<(), Error> {
        self.push_checked(cells, None)
    }

    fn push_checked(
        &mut self,
        cells: impl IntoIterator<Item = Cell>,
        kind: Option<Tetromino>,
    ) -> Result<(), Error> {
        let before = self.blocks.len();
        for (index, cell) in cells.into_iter().enumerate() {
            if !self.is_free(cell) {
                for block in self.blocks.drain(before..) {
                    self.rows[usize::from(block.y)] &= !(1 << block.x);
                }
                let path = format!("pieces[{}][{index}]", self.pieces().count());
                return Err(self.not_free(cell, &path));
            }
            self.add_block(cell, kind, index == 0);
        }
        if self.blocks.len() == before {
            let path = format!("pieces[{}]", self.pieces().count());
            return Err(Error::new(ErrorKind::Size, path, "no blocks", "at least one"));
        }
        Ok(())
    }

    /// The cell must be free.
    #[inline]
    fn add_block(&mut self, [x, y]: Cell, kind: Option<Tetromino>, starts_piece: bool) {
        self.rows[y as usize] |= 1 << x;
        self.blocks.push(Block { x: x as u8, y: y as u16, kind, starts_piece });
    }
}

/// An empty matrix of 10 by 22.
impl Default for Matrix {
    fn default() -> Self {
        Self::empty(10, 22)
    }
}

/// `clone_from` reuses the target's memory.
impl Clone for Matrix {
    fn clone(&self) -> Self {
        // A search clones in order to lock a piece, which should not allocate a second time.
        let mut blocks = Vec::with_capacity(self.blocks.len() + 4);
        blocks.extend_from_slice(&self.blocks);
        Self { width: self.width, rows: self.rows.clone(), blocks }
    }

    fn clone_from(&mut self, source: &Self) {
        self.width = source.width;
        self.rows.clone_from(&source.rows);
        self.blocks.clone_from(&source.blocks);
    }
}

impl fmt::Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut letters = vec!['.'; self.width * self.height()];
        for block in &self.blocks {
            let index = usize::from(block.y) * self.width + usize::from(block.x);
            letters[index] = block.kind.map_or('#', Tetromino::letter);
        }
        let mut lines = letters.chunks(self.width).flat_map(|row| row.iter().chain(&['\n']));
        lines.try_for_each(|&letter| f.write_char(letter))
    }
}
