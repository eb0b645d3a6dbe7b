use crate::{Cell, Tetromino};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Block {
    pub(super) x: u8,
    pub(super) y: u16,
    pub(super) kind: Option<Tetromino>,
    pub(super) starts_piece: bool,
}

/// The blocks that are left of one locked piece. Cleared lines may have split them apart.
///
/// ```
/// use tetrion::{Source, Tetromino, guideline::Game};
///
/// let mut game = Game::new(Source::sequence([Tetromino::I]));
/// game.hard_drop();
///
/// let piece = game.matrix().pieces().next().unwrap();
/// assert_eq!(piece.kind(), Some(Tetromino::I));
/// assert!(piece.cells().eq([[3, 39], [4, 39], [5, 39], [6, 39]]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LockedPiece<'a>(pub(super) &'a [Block]);

impl<'a> LockedPiece<'a> {
    /// The type that it fell as. `None` if it was [pushed](super::Matrix::push), or loaded from a
    /// save without types.
    pub fn kind(self) -> Option<Tetromino> {
        self.0.first().and_then(|block| block.kind)
    }

    /// Where its blocks are now. There is at least one.
    pub fn cells(self) -> impl ExactSizeIterator<Item = Cell> + Clone + use<'a> {
        self.0.iter().map(|block| [block.x.into(), block.y.into()])
    }
}
