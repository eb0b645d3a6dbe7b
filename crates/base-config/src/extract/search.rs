//! Finding the field of a type that a variable's name stands for.
//!
//! `DB_POOL_SIZE` may be `db.poolSize` or `db_pool.size`. The search goes down the type, and at each
//! place tries the keys that the rest of the name starts with.

use std::collections::HashSet;

use obj_path::{Path, Segment};

use super::item::Data;
use super::mismatch::{NO_FIELD, Wanted};
use super::place::Place;
use crate::names::{self, after_key};
use crate::{Error, ErrorKind, Result};

/// The most places that one name is tried against. Maps of maps can make their number exponential.
const MAX_PLACES: usize = 10_000;
/// No field has a longer name.
const MAX_WORDS: usize = 64;

/// A place that the name spells, or the start of the name.
#[derive(Clone, Default)]
pub(super) struct Match {
    pub(super) path: Path,
    /// Whether the type knows one of the keys by name. A name that fits only maps fits by chance.
    has_field: bool,
    /// Whether it knows the last key by name.
    pub(super) ends_in_field: bool,
}

/// The place below `root`, which stands at `start`, that `name` spells. `current_keys` is where the
/// variable was put without the type's help, which wins over other places that fit as well.
pub(super) fn find_field(
    root: &Place,
    start: &Path,
    name: &str,
    current_keys: &[String],
) -> Result<Option<Match>> {
    if name.split('_').filter(|word| !word.is_empty()).count() > MAX_WORDS {
        return Ok(None);
    }
    for separator in names::separators(name) {
        let skip_key = |rest, key: Segment<'_>| key.with_str(|key| after_key(rest, key, separator));
        let Some(rest) = start.segments().try_fold(name.trim_start_matches('_'), skip_key) else {
            continue;
        };
        // A program that asks for a part of the config has named it, unless any value would do.
        let has_field = !start.is_empty() && root.wanted != Wanted::Anything;
        let so_far = Match { path: start.clone(), has_field, ends_in_field: has_field };
        let mut search = Search { separator, places_tried: 0, matches: Vec::new() };
        search.below(root, so_far, rest)?;
        if let Some(best) = best_match(search.matches, &current_keys.iter().collect())? {
            return Ok(Some(best));
        }
    }
    Ok(None)
}

/// A field wins over a key of a map, and then the `current` place over any other.
fn best_match(mut matches: Vec<Match>, current: &Path) -> Result<Option<Match>> {
    if matches.iter().any(|found| found.ends_in_field) {
        matches.retain(|found| found.ends_in_field);
    }
    match (matches.iter().find(|found| found.path.same_place(current)), &matches[..]) {
        (Some(found), _) | (None, [found]) => Ok(Some(found.clone())),
        (None, [one, other, ..]) => Err(names::fits_both(&one.path, &other.path)),
        (None, []) => Ok(None),
    }
}

struct Search {
    /// What stands between two keys in the name.
    separator: &'static str,
    places_tried: usize,
    matches: Vec<Match>,
}

impl Search {
    /// Looks for the `rest` of the name in `place`, which its start has matched `so_far`.
    fn below(&mut self, place: &Place, so_far: Match, rest: &str) -> Result<()> {
        self.places_tried += 1;
        if self.places_tried > MAX_PLACES {
            let cause = format!("it starts to fit more than {MAX_PLACES} fields");
            return Err(Error::new(ErrorKind::Limit, cause));
        }
        match place.wanted {
            Wanted::Nothing => Ok(()),
            _ if rest.is_empty() => {
                self.matches.extend(so_far.has_field.then_some(so_far));
                Ok(())
            }
            _ if place.is_list() => self.among_elements(place, &so_far, rest),
            Wanted::Scalar => Ok(()),
            Wanted::Anything if !so_far.has_field => Ok(()),
            Wanted::Fields(names) => self.among_fields(place, &so_far, rest, names),
            _ => self.among_unlisted_keys(place, &so_far, rest),
        }
    }

    /// Goes on in `child`, if the `rest` of the name starts with its `key`.
    fn enter_key(
        &mut self,
        child: &Place,
        so_far: &Match,
        key: &str,
        is_field: bool,
        rest: &str,
    ) -> Result<()> {
        let Some(rest) = after_key(rest, key, self.separator) else { return Ok(()) };
        self.below(child, so_far.extended(Segment::Key(key), is_field), rest)
    }

    fn among_elements(&mut self, list: &Place, so_far: &Match, rest: &str) -> Result<()> {
        let digits = rest.split('_').next().unwrap_or_default();
        let (Ok(index), Some(rest)) = (digits.parse(), after_key(rest, digits, self.separator))
        else {
            return Ok(());
        };
        self.below(&list.enter(digits), so_far.extended(Segment::Index(index), false), rest)
    }

    /// `names` are those of a struct's fields and of their aliases.
    fn among_fields(
        &mut self,
        place: &Place,
        so_far: &Match,
        rest: &str,
        names: &[&str],
    ) -> Result<()> {
        let mut tried = HashSet::new();
        for &name in names {
            let Some(after) = after_key(rest, name, self.separator) else { continue };
            let field_of = place.field_numbers();
            let field = field_of(name);
            if field.is_some() && !tried.insert((field, after)) {
                continue;
            }
            // If a layer uses an alias, the variable must reach into what that gave.
            let mut keys = place.item().members().iter().map(|member| member.key());
            let alias = keys.find(|&key| key != name && field.is_some() && field_of(key) == field);
            let key = alias.unwrap_or(name);
            self.below(&place.enter(key), so_far.extended(Segment::Key(key), true), after)?;
        }
        Ok(())
    }

    /// The type lists no fields: it is a map or an enum, or has `flatten`. A key is then a field if the
    /// type treats it unlike a key of no meaning.
    fn among_unlisted_keys(&mut self, place: &Place, so_far: &Match, rest: &str) -> Result<()> {
        let meaningless = place.enter(NO_FIELD);
        let mut keys = candidate_keys(place, &meaningless, rest);
        keys.retain(|(key, _)| after_key(rest, key, self.separator).is_some());
        let matches_before = self.matches.len();
        // Two spellings of the same words that the type both knows are one field.
        let mut rests_after_fields = HashSet::new();
        for (key, exists) in keys {
            let after = after_key(rest, &key, self.separator);
            if rests_after_fields.contains(&after) {
                continue;
            }
            self.places_tried += 1;
            let child = place.enter(&key);
            let is_field = child.wanted != Wanted::Nothing && child.wanted != meaningless.wanted;
            rests_after_fields.extend(is_field.then_some(after));
            if is_field || exists {
                self.enter_key(&child, so_far, &key, is_field, rest)?;
            }
        }
        if self.matches.len() > matches_before {
            return Ok(());
        }
        self.as_new_key(place, &meaningless.wanted, so_far, rest)
    }

    /// Takes the `rest` of the name for a new key of a map, whose values are `wanted` as given.
    fn as_new_key(
        &mut self,
        place: &Place,
        wanted: &Wanted,
        so_far: &Match,
        rest: &str,
    ) -> Result<()> {
        match (&place.wanted, wanted, &place.item().data) {
            // Nothing tells where a key ends, so only `__` does.
            (Wanted::Undisclosed, ..) | (Wanted::Anything, _, Data::Null | Data::Object(_)) => {
                let mut path = so_far.path.clone();
                path.extend(rest.split("__").filter(|key| !key.is_empty()));
                let found = Match { path, has_field: true, ends_in_field: false };
                self.matches.extend(so_far.has_field.then_some(found));
            }
            (Wanted::Anything, ..) | (_, Wanted::Nothing, _) => {}
            _ => {
                // If the values have keys of their own, the new key may end at any word.
                let has_keys =
                    !matches!(wanted, Wanted::Scalar | Wanted::Anything | Wanted::Undisclosed);
                let starts = possible_keys(rest);
                let matches_before = self.matches.len();
                for key in &starts[if has_keys { 0 } else { starts.len() - 1 }..] {
                    if self.matches.len() == matches_before {
                        self.enter_key(&place.enter(key), so_far, key, false, rest)?;
                    }
                }
            }
        }
        Ok(())
    }
}

impl Match {
    fn extended(&self, key: Segment<'_>, is_field: bool) -> Match {
        let mut path = self.path.clone();
        path.push(key);
        Match { path, has_field: self.has_field || is_field, ends_in_field: is_field }
    }
}

/// The keys to try in `place`, each with whether the config has it: those that it has, those that the
/// type has named when it refused a `meaningless` key, and guesses from the `rest` of the name.
fn candidate_keys(place: &Place, meaningless: &Place, rest: &str) -> Vec<(String, bool)> {
    let existing = place.item().members().iter().map(|member| (member.key().to_owned(), true));
    let named = meaningless.names_in_error.iter().map(|&name| name.to_owned());
    let guessed = possible_keys(rest).into_iter().flat_map(spellings);
    existing.chain(named.chain(guessed).map(|key| (key, false))).collect()
}

/// The first word of `name`, the first two, and so on up to the first `__`.
fn possible_keys(name: &str) -> Vec<&str> {
    let longest = name.split("__").next().unwrap_or_default().trim_end_matches('_');
    longest.match_indices('_').map(|(end, _)| &longest[..end]).chain([longest]).collect()
}

/// What serde's `rename_all` can make of these words.
fn spellings(words: &str) -> Vec<String> {
    let snake = words.to_lowercase();
    let pascal: String = snake.split('_').map(capitalized).collect();
    let (first, others) = snake.split_once('_').unwrap_or((&snake, ""));
    let camel = first.to_owned() + &others.split('_').map(capitalized).collect::<String>();
    let (kebab, joined) = (snake.replace('_', "-"), snake.replace('_', ""));
    let upper_case = [&snake, &kebab, &joined].map(|spelling| spelling.to_uppercase());
    let mut all: Vec<_> =
        [snake, camel, kebab, pascal, joined].into_iter().chain(upper_case).collect();
    let mut seen = HashSet::new();
    all.retain(|spelling| seen.insert(spelling.clone()));
    all
}

fn capitalized(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
