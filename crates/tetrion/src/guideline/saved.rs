//! The guideline save.

use std::fmt::Display;
use std::ops::RangeInclusive;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::falling::Falling;
use super::scoring::Tally;
use super::{Game, HEIGHT, LOCK_DELAY, LOCK_RESETS, gravity};
use crate::matrix::SavedMatrix;
use crate::piece::{KICKS, SavedPiece};
use crate::source::SavedSource;
use crate::{Error, ErrorKind, Matrix, Piece, Source, Tetromino, TopOut};

const VERSION: u32 = 1;

/// `M` is a borrowed matrix when writing, and an unchecked one when reading.
///
/// `Option::deserialize` makes a field required though it may be null, so that a misspelt key is
/// an error. Unknown keys are not, so that a later version is refused for its version.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Game", expecting = "a guideline game")]
struct SavedGame<M> {
    #[serde(deserialize_with = "known_version")]
    version: u32,
    #[serde(deserialize_with = "Option::deserialize")]
    top_out: Option<TopOut>,
    score: u64,
    lines: u32,
    start_level: u32,
    combo: u32,
    back_to_back: bool,
    #[serde(deserialize_with = "Option::deserialize")]
    held: Option<String>,
    hold_used: bool,
    #[serde(deserialize_with = "Option::deserialize")]
    falling: Option<SavedFalling>,
    source: SavedSource,
    matrix: M,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Falling", expecting = "a falling piece")]
struct SavedFalling {
    piece: SavedPiece,
    progress: u32,
    rested: u32,
    resets_used: u32,
    lowest: i32,
    #[serde(deserialize_with = "Option::deserialize")]
    kick: Option<u8>,
}

fn known_version<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    let version = u32::deserialize(deserializer)?;
    if version != VERSION {
        let wanted = format!("{VERSION}, the only version that this release reads");
        let error = Error::new(ErrorKind::OutOfRange, "version", version, wanted);
        return Err(de::Error::custom(error));
    }
    Ok(version)
}

fn in_range<N: PartialOrd + Display>(
    value: N,
    range: RangeInclusive<N>,
    path: &str,
) -> Result<N, Error> {
    if range.contains(&value) {
        return Ok(value);
    }
    let wanted = format!("{} to {}", range.start(), range.end());
    Err(Error::new(ErrorKind::OutOfRange, path, value, wanted))
}

impl From<Falling> for SavedFalling {
    fn from(Falling { piece, progress, rested, resets_used, lowest, kick }: Falling) -> Self {
        Self { piece: piece.into(), progress, rested, resets_used, lowest, kick }
    }
}

impl SavedFalling {
    fn load_into(self, game: &mut Game) -> Result<(), Error> {
        let piece = Piece::try_from(self.piece).map_err(|error| error.within("piece"))?;
        game.set_piece(Some(piece))?;
        let kick = self.kick.map(|kick| in_range(kick, 0..=KICKS as u8 - 1, "kick"));
        game.falling = Some(Falling {
            piece,
            progress: in_range(self.progress, 0..=gravity::row_time(game.level()) - 1, "progress")?,
            rested: in_range(self.rested, 0..=LOCK_DELAY - 1, "rested")?,
            resets_used: in_range(self.resets_used, 0..=LOCK_RESETS, "resets_used")?,
            lowest: in_range(self.lowest, piece.bottom()..=HEIGHT as i32 - 1, "lowest")?,
            kick: kick.transpose()?,
        });
        Ok(())
    }
}

impl SavedGame<SavedMatrix> {
    fn load(self) -> Result<Game, Error> {
        let Self { top_out, score, lines, combo, back_to_back, hold_used, .. } = self;
        let held = self.held.map(|name| name.parse::<Tetromino>()).transpose();
        let mut game = Game {
            matrix: Matrix::default(),
            source: Source::try_from(self.source).map_err(|error| error.within("source"))?,
            falling: None,
            held: held.map_err(|error| error.within("held"))?,
            hold_used,
            tally: Tally { score, lines, combo, back_to_back, ..Tally::START },
            top_out,
        };
        game.set_matrix(Matrix::try_from(self.matrix).map_err(|error| error.within("matrix"))?)?;
        game.set_start_level(self.start_level)?;
        if let Some(falling) = self.falling {
            falling.load_into(&mut game).map_err(|error| error.within("falling"))?;
        }
        Ok(game)
    }
}

impl Serialize for Game {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Tally { score, lines, start_level, combo, back_to_back } = self.tally;
        let saved = SavedGame {
            version: VERSION,
            top_out: self.top_out,
            score,
            lines,
            start_level,
            combo,
            back_to_back,
            held: self.held.map(|kind| kind.to_string()),
            hold_used: self.hold_used,
            falling: self.falling.map(SavedFalling::from),
            source: self.upcoming().into(),
            matrix: &self.matrix,
        };
        saved.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Game {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        SavedGame::<SavedMatrix>::deserialize(deserializer)?.load().map_err(de::Error::custom)
    }
}
