//! Finding the field of a type that a variable's name stands for.

use std::collections::HashSet;

use obj_path::{Path, Segment};

use super::item::Data;
use super::mismatch::{NO_FIELD, Wanted};
use super::place::Place;
use crate::names::{self, after_key};
use crate::{Error, ErrorKind, Result};

/// The most places that one name is tried against. Maps of maps can make their number exponential.
const MOST_TRIED: usize = 10_000;
/// No field has a longer name.
const MOST_WORDS: usize = 64;

/// A place that the name spells.
#[derive(Clone, Default)]
pub(super) struct Fit {
    pub(super) path: Path,
    /// The type knows one of the keys by name, and so they are not all keys of maps.
    has_field: bool,
    pub(super) ends_in_field: bool,
}

/// The place below `root`, which stands at `start`, that `name` spells. `made` is the new key that
/// the variable has made without the type's help, which wins over others that fit as well.
pub(super) fn field_for(
    root: &Place,
    start: &Path,
    name: &str,
    made: &[String],
) -> Result<Option<Fit>> {
    if name.split('_').filter(|word| !word.is_empty()).count() > MOST_WORDS {
        return Ok(None);
    }
    for separator in names::separators(name) {
        let pass = |rest, key: Segment<'_>| key.with_str(|key| after_key(rest, key, separator));
        let Some(rest) = start.segments().try_fold(name.trim_start_matches('_'), pass) else {
            continue;
        };
        // To ask for a part is to name it, unless any value would do.
        let has_field = !start.is_empty() && root.wanted != Wanted::Anything;
        let mut search = Search { separator, tried: 0, fits: Vec::new() };
        search.below(
            root,
            Fit { path: start.clone(), has_field, ends_in_field: has_field },
            rest,
        )?;
        let mut fits = search.fits;
        if fits.iter().any(|fit| fit.ends_in_field) {
            fits.retain(|fit| fit.ends_in_field);
        }
        let made: Path = made.iter().collect();
        match (fits.iter().find(|fit| fit.path.same_place(&made)), &fits[..]) {
            (Some(fit), _) | (None, [fit]) => return Ok(Some(fit.clone())),
            (None, [one, other, ..]) => return Err(names::fits_both(&one.path, &other.path)),
            (None, []) => {}
        }
    }
    Ok(None)
}

struct Search {
    separator: &'static str,
    tried: usize,
    fits: Vec<Fit>,
}

impl Search {
    fn below(&mut self, place: &Place, way: Fit, rest: &str) -> Result<()> {
        self.tried += 1;
        if self.tried > MOST_TRIED {
            let cause = format!("it starts to fit more than {MOST_TRIED} fields");
            return Err(Error::new(ErrorKind::Limit, cause));
        }
        match place.wanted {
            Wanted::Nothing => Ok(()),
            _ if rest.is_empty() => {
                self.fits.extend(way.has_field.then_some(way));
                Ok(())
            }
            _ if place.is_list() => {
                let digits = rest.split('_').next().unwrap_or_default();
                let Ok(index) = digits.parse() else { return Ok(()) };
                self.step(&place.enter(digits), &way, Segment::Index(index), false, rest, digits)
            }
            Wanted::Scalar => Ok(()),
            Wanted::Anything if !way.has_field => Ok(()),
            Wanted::Fields(names) => self.among_fields(place, &way, rest, names),
            _ => self.among_untold(place, &way, rest),
        }
    }

    /// Goes on in `child`, whose key the start of `rest` spells as `spelled`.
    fn step(
        &mut self,
        child: &Place,
        way: &Fit,
        key: Segment<'_>,
        is_field: bool,
        rest: &str,
        spelled: &str,
    ) -> Result<()> {
        let Some(rest) = after_key(rest, spelled, self.separator) else { return Ok(()) };
        let mut path = way.path.clone();
        path.push(key);
        let way = Fit { path, has_field: way.has_field || is_field, ends_in_field: is_field };
        self.below(child, way, rest)
    }

    fn among_fields(&mut self, place: &Place, way: &Fit, rest: &str, names: &[&str]) -> Result<()> {
        let mut seen = HashSet::new();
        for &name in names {
            let Some(after) = after_key(rest, name, self.separator) else { continue };
            let field_of = place.fields();
            let field = field_of(name);
            if field.is_some() && !seen.insert((field, after)) {
                continue;
            }
            // If a layer uses an alias, the variable must reach into what that gave.
            let mut keys = place.item().members().iter().map(|it| it.key());
            let alias = keys.find(|&key| key != name && field.is_some() && field_of(key) == field);
            let key = alias.unwrap_or(name);
            self.step(&place.enter(key), way, Segment::Key(key), true, rest, name)?;
        }
        Ok(())
    }

    /// Where the type lists no fields, a key is one if the type treats it unlike a key of no meaning.
    fn among_untold(&mut self, place: &Place, way: &Fit, rest: &str) -> Result<()> {
        let any = place.enter(NO_FIELD);
        let part = rest.split("__").next().unwrap_or_default().trim_end_matches('_');
        let starts: Vec<_> =
            part.match_indices('_').map(|(at, _)| &part[..at]).chain([part]).collect();
        let existing = place.item().members().iter().map(|it| (it.key().to_owned(), true));
        let mentioned = any.mentioned.iter().map(|&name| name.to_owned());
        let guesses = mentioned.chain(starts.iter().flat_map(|words| spellings(words)));
        let mut keys: Vec<_> = existing.chain(guesses.map(|key| (key, false))).collect();
        keys.retain(|(key, _)| after_key(rest, key, self.separator).is_some());
        let (before, mut spelled) = (self.fits.len(), HashSet::new());
        for (key, exists) in keys {
            // Two spellings of the same words that the type both knows are one field.
            let after = after_key(rest, &key, self.separator);
            if spelled.contains(&after) {
                continue;
            }
            self.tried += 1;
            let child = place.enter(&key);
            let is_field = child.wanted != Wanted::Nothing && child.wanted != any.wanted;
            spelled.extend(is_field.then_some(after));
            if is_field || exists {
                self.step(&child, way, Segment::Key(&key), is_field, rest, &key)?;
            }
        }
        if self.fits.len() > before {
            return Ok(());
        }
        // What is left is a new key of a map.
        match (&place.wanted, &any.wanted, &place.item().data) {
            (Wanted::Untold, ..) | (Wanted::Anything, _, Data::Null | Data::Object(_)) => {
                let mut path = way.path.clone();
                path.extend(rest.split("__").filter(|key| !key.is_empty()));
                let fit = Fit { path, has_field: true, ends_in_field: false };
                self.fits.extend(way.has_field.then_some(fit));
            }
            (Wanted::Anything, ..) | (_, Wanted::Nothing, _) => {}
            (_, value, _) => {
                let has_keys = !matches!(value, Wanted::Scalar | Wanted::Anything | Wanted::Untold);
                for key in starts.into_iter().filter(|&key| has_keys || key == part) {
                    if self.fits.len() == before {
                        self.step(&place.enter(key), way, Segment::Key(key), false, rest, key)?;
                    }
                }
            }
        }
        Ok(())
    }
}

/// What serde's `rename_all` can make of these words.
fn spellings(words: &str) -> Vec<String> {
    let snake = words.to_lowercase();
    let capital = |word: &str| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    };
    let pascal: String = snake.split('_').map(capital).collect();
    let (first, others) = snake.split_once('_').unwrap_or((&snake, ""));
    let camel = first.to_owned() + &others.split('_').map(capital).collect::<String>();
    let (kebab, joined) = (snake.replace('_', "-"), snake.replace('_', ""));
    let capitals = [&snake, &kebab, &joined].map(|it| it.to_uppercase());
    let mut all: Vec<_> =
        [snake, camel, kebab, pascal, joined].into_iter().chain(capitals).collect();
    let mut seen = HashSet::new();
    all.retain(|spelling| seen.insert(spelling.clone()));
    all
}
