use serde::{Deserialize, Serialize};

use super::Piece;
use crate::{Cell, Error};

/// A piece as stored. The fields are loose, so that a bad value gets an error with its path.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Piece", expecting = "a piece", deny_unknown_fields)]
pub(crate) struct SavedPiece {
    #[serde(rename = "type")]
    kind: String,
    position: Cell,
    rotation: i64,
}

impl From<Piece> for SavedPiece {
    fn from(Piece { kind, position, rotation }: Piece) -> Self {
        Self { kind: kind.to_string(), position, rotation: rotation.into() }
    }
}

impl TryFrom<SavedPiece> for Piece {
    type Error = Error;

    fn try_from(saved: SavedPiece) -> Result<Self, Error> {
        let kind = saved.kind.parse().map_err(|error: Error| error.within("type"))?;
        let piece = Self::new(kind, saved.position);
        let rotation = saved.rotation.try_into();
        piece.with_rotation(rotation.map_err(|_| piece.no_such_rotation(saved.rotation))?)
    }
}
