use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::Matrix;
use crate::optional_field::OptionalField;
use crate::{Cell, Error, ErrorKind, Tetromino};

/// Stands in `types` for a piece of no known type.
const UNTYPED: char = '#';

/// A matrix as stored, not yet checked.
#[derive(Deserialize)]
#[serde(rename = "Matrix", expecting = "a matrix", deny_unknown_fields)]
pub(crate) struct SavedMatrix {
    size: [i64; 2],
    pieces: Vec<Vec<Cell>>,
    types: Option<String>,
}

/// The two fields that the original has.
#[derive(Serialize)]
#[serde(rename = "Matrix")]
pub(crate) struct PlainMatrix {
    size: [i64; 2],
    pieces: Vec<Vec<Cell>>,
}

impl From<&Matrix> for PlainMatrix {
    fn from(matrix: &Matrix) -> Self {
        Self {
            size: [matrix.width() as i64, matrix.height() as i64],
            pieces: matrix.pieces().map(|piece| piece.cells().collect()).collect(),
        }
    }
}

impl TryFrom<SavedMatrix> for Matrix {
    type Error = Error;

    fn try_from(SavedMatrix { size, pieces, types }: SavedMatrix) -> Result<Self, Error> {
        let mut matrix = Self::checked(size[0], size[1])?;
        let kinds = match types {
            Some(letters) => parse_types(&letters, pieces.len())?,
            None => vec![None; pieces.len()],
        };
        for (cells, kind) in pieces.into_iter().zip(kinds) {
            matrix.push_checked(cells, kind)?;
        }
        Ok(matrix)
    }
}

fn parse_types(letters: &str, pieces: usize) -> Result<Vec<Option<Tetromino>>, Error> {
    let found = letters.chars().count();
    if found != pieces {
        let wanted = format!("a length of {pieces}, one letter for each piece");
        return Err(Error::new(ErrorKind::Size, "types", format!("a length of {found}"), wanted));
    }
    let parse = |(index, letter): (usize, char)| {
        let kind = (letter != UNTYPED).then(|| Tetromino::try_from(letter)).transpose();
        kind.map_err(|error| error.within(&format!("types[{index}]")))
    };
    letters.chars().enumerate().map(parse).collect()
}

impl Serialize for Matrix {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let PlainMatrix { size, pieces } = self.into();
        let letters = self.pieces().map(|piece| piece.kind().map_or(UNTYPED, Tetromino::letter));
        let types = Some(letters.collect::<String>())
            .filter(|letters| letters.contains(|letter| letter != UNTYPED));

        let optional = OptionalField { human_readable: serializer.is_human_readable() };
        let mut fields = serializer.serialize_struct("Matrix", 2 + optional.count(&types))?;
        fields.serialize_field("size", &size)?;
        fields.serialize_field("pieces", &pieces)?;
        optional.write(&mut fields, "types", &types)?;
        fields.end()
    }
}

impl<'de> Deserialize<'de> for Matrix {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        SavedMatrix::deserialize(deserializer)?.try_into().map_err(de::Error::custom)
    }
}
