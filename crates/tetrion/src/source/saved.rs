use serde::{Deserialize, Serialize};

use super::{Bag, Dealer, Source, Uniform};
use crate::{Error, ErrorKind};

/// A source as stored.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Source", rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum SavedSource {
    // A seed is text because many JSON tools round whole numbers above 2^53.
    Uniform { seed: String, drawn: u64 },
    Bag { seed: String, drawn: u64 },
    Sequence(String),
}

impl From<Source> for SavedSource {
    fn from(source: Source) -> Self {
        match source.0 {
            Dealer::Uniform(Uniform { seed, drawn, .. }) => {
                Self::Uniform { seed: seed.to_string(), drawn }
            }
            Dealer::Bag(Bag { seed, drawn, .. }) => Self::Bag { seed: seed.to_string(), drawn },
            Dealer::Sequence(sequence) => {
                Self::Sequence(sequence.rest().iter().map(|kind| kind.letter()).collect())
            }
        }
    }
}

impl TryFrom<SavedSource> for Source {
    type Error = Error;

    fn try_from(saved: SavedSource) -> Result<Self, Error> {
        match saved {
            SavedSource::Uniform { seed, drawn } => {
                Ok(Self(Dealer::Uniform(Uniform::new(parse_seed(&seed, "uniform.seed")?, drawn))))
            }
            SavedSource::Bag { seed, drawn } => {
                Ok(Self(Dealer::Bag(Bag::new(parse_seed(&seed, "bag.seed")?, drawn))))
            }
            SavedSource::Sequence(letters) => letters.parse(),
        }
    }
}

fn parse_seed(seed: &str, path: &str) -> Result<u64, Error> {
    seed.parse().map_err(|_| {
        let wanted = format!("a whole number from 0 to {}", u64::MAX);
        Error::new(ErrorKind::OutOfRange, path, format!("{seed:?}"), wanted)
    })
}
