use super::falling::Falling;
use crate::piece::KICKS;
use crate::{Cell, Matrix, Tetromino};

/// A T that was rotated into place, with at least three corners of its box filled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Spin {
    /// A corner beside the T's point is open.
    Mini,
    /// Both corners beside the T's point are filled, or the rotation took the last kick.
    Full,
}

/// Clockwise, so that in rotation r the T points between corners r and r + 1.
const CORNERS: [Cell; 4] = [[0, 0], [2, 0], [2, 2], [0, 2]];

impl Spin {
    pub(super) fn of(falling: &Falling, matrix: &Matrix) -> Option<Self> {
        let piece = falling.piece;
        let kick = falling.kick.filter(|_| piece.kind() == Tetromino::T)?;
        let filled = CORNERS.map(|corner| !matrix.is_free(piece.moved(corner).position()));
        if filled.iter().filter(|&&filled| filled).count() < 3 {
            return None;
        }
        let faces_both = filled[piece.rotation()] && filled[(piece.rotation() + 1) % 4];
        Some(if faces_both || usize::from(kick) == KICKS - 1 { Self::Full } else { Self::Mini })
    }
}
