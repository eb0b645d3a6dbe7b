//! The classic save: the original's five fields, and two more that make it resume exactly.

use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::Game;
use crate::matrix::{PlainMatrix, SavedMatrix};
use crate::optional_field::OptionalField;
use crate::piece::SavedPiece;
use crate::source::SavedSource;
use crate::{Error, ErrorKind, Matrix, Piece, Source};

#[derive(Deserialize)]
#[serde(rename = "Game", expecting = "a classic game", deny_unknown_fields)]
struct SavedGame {
    over: bool,
    gravity: f64,
    steps: f64,
    piece: Option<SavedPiece>,
    matrix: SavedMatrix,
    source: Option<SavedSource>,
    exact: Option<Exact>,
}

/// Long numbers once more, as text.
///
/// By default serde_json reads them only nearly: 0.9999999999999999 comes back as 1, and the piece
/// would fall a tick early.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Exact {
    gravity: String,
    steps: String,
}

impl Exact {
    /// Up to here the digits and their power of ten are both exact, so any parser gets it right.
    const SAFE_LENGTH: usize = 15;
    /// In units of the last place: more than a parser errs by, less than anyone edits by.
    const ROUNDING: u64 = 8;

    fn if_needed(game: &Game) -> Option<Self> {
        let (gravity, steps) = (game.gravity.to_string(), game.steps.to_string());
        (gravity.len().max(steps.len()) > Self::SAFE_LENGTH).then_some(Self { gravity, steps })
    }

    /// Undoes rounding in `number`. A number that was edited stands.
    fn refine(number: f64, text: &str, path: &str) -> Result<f64, Error> {
        let exact: f64 = text.parse().map_err(|_| {
            Error::new(ErrorKind::OutOfRange, path, format!("{text:?}"), "a number")
        })?;
        Ok(if exact.to_bits().abs_diff(number.to_bits()) <= Self::ROUNDING {
            exact
        } else {
            number
        })
    }
}

/// Written as JavaScript writes it: 1, not 1.0.
struct Number(f64);

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let whole = self.0 as u32;
        if serializer.is_human_readable() && f64::from(whole) == self.0 {
            serializer.serialize_u32(whole)
        } else {
            serializer.serialize_f64(self.0)
        }
    }
}

#[derive(Serialize)]
#[serde(rename = "Game")]
struct PlainGame {
    over: bool,
    gravity: Number,
    steps: Number,
    piece: Option<Piece>,
    matrix: PlainMatrix,
}

impl Game {
    /// The game in exactly the original's JSON shape. Needs the feature `serde`.
    ///
    /// It loads as a `Game`, but has lost the pieces to come and the types of the locked ones. To
    /// save a game and go on with it, serialize the game itself.
    ///
    /// ```
    /// use serde_json::json;
    ///
    /// let game = tetrion::Game::new(tetrion::Matrix::new(6, 8)?, tetrion::Source::uniform(7));
    /// assert_eq!(
    ///     serde_json::to_value(game.state())?,
    ///     json!({"over": false, "gravity": 0.125, "steps": 0, "piece": null,
    ///            "matrix": {"size": [6, 8], "pieces": []}}),
    /// );
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn state(&self) -> impl Serialize + use<> {
        PlainGame {
            over: self.over,
            gravity: Number(self.gravity),
            steps: Number(self.steps),
            piece: self.piece,
            matrix: PlainMatrix::from(&self.matrix),
        }
    }
}

impl Serialize for Game {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let source = (self.source != Source::default()).then_some(&self.source);
        let exact = Exact::if_needed(self);

        let optional = OptionalField { human_readable: serializer.is_human_readable() };
        let count = 5 + optional.count(&source) + optional.count(&exact);
        let mut fields = serializer.serialize_struct("Game", count)?;
        fields.serialize_field("over", &self.over)?;
        fields.serialize_field("gravity", &Number(self.gravity))?;
        fields.serialize_field("steps", &Number(self.steps))?;
        fields.serialize_field("piece", &self.piece)?;
        fields.serialize_field("matrix", &self.matrix)?;
        optional.write(&mut fields, "source", &source)?;
        optional.write(&mut fields, "exact", &exact)?;
        fields.end()
    }
}

impl SavedGame {
    fn load(mut self) -> Result<Game, Error> {
        if let Some(exact) = &self.exact {
            self.gravity = Exact::refine(self.gravity, &exact.gravity, "exact.gravity")?;
            self.steps = Exact::refine(self.steps, &exact.steps, "exact.steps")?;
        }
        let matrix = Matrix::try_from(self.matrix).map_err(|error| error.within("matrix"))?;
        let source = self.source.map(Source::try_from).transpose();
        let source = source.map_err(|error| error.within("source"))?.unwrap_or_default();
        let piece = self.piece.map(Piece::try_from).transpose();

        let mut game = Game { over: self.over, ..Game::new(matrix, source) };
        game.set_gravity(self.gravity)?;
        game.set_steps(self.steps)?;
        game.set_piece(piece.map_err(|error| error.within("piece"))?)?;
        Ok(game)
    }
}

impl<'de> Deserialize<'de> for Game {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        SavedGame::deserialize(deserializer)?.load().map_err(de::Error::custom)
    }
}
