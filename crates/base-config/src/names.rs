//! Finding the key that a variable's name, or an assignment's path, stands for.

use base_core::Node;
use base_core::internal::kind;
use obj_path::internal::place;
use obj_path::limits::MAX_DEPTH;
use obj_path::view::Kind;
use obj_path::{Path, Segment};

use crate::{Error, ErrorKind, Result};

/// A place to write to.
#[derive(Clone)]
pub(crate) struct Target<'s> {
    pub(crate) keys: Vec<String>,
    /// What is there now.
    pub(crate) node: Option<Node<'s>>,
    /// Inside an element of a list: what stands at this place in the element before.
    pub(crate) model: Option<Node<'s>>,
    /// How many of the keys lead to each list that must be made first.
    pub(crate) new_lists: Vec<usize>,
}

/// The most places that one name is tried against. References can make their number exponential.
const MOST_TRIED: usize = 100_000;

impl<'s> Target<'s> {
    pub(crate) fn top(node: Option<Node<'s>>) -> Self {
        Target { keys: Vec::new(), node, model: None, new_lists: Vec::new() }
    }

    pub(crate) fn path(&self) -> Path {
        self.keys.iter().collect()
    }

    /// The place at `path`, which need not exist. If it `is_forced`, a scalar on the way gives way.
    pub(crate) fn at_path(self, path: &Path, is_forced: bool) -> Result<Self> {
        path.segments().try_fold(self, |at, segment| at.enter(segment, is_forced))
    }

    /// The place that exists for a variable's name without its prefix.
    pub(crate) fn existing(&self, name: &str) -> Result<Option<Self>> {
        let mut fits = separators(name).map(|it| self.only_fit(name.trim_start_matches('_'), it));
        fits.find_map(Result::transpose).transpose()
    }

    /// The place for a name that has none yet: in a list that it names, or else split at `__`.
    pub(crate) fn made(self, name: &str) -> Result<Option<Self>> {
        let (mut at, rest) = match self.element(name)? {
            Some(found) => found,
            None if name.trim_start_matches('_').is_empty() => return Ok(None),
            None => (self, name.trim_start_matches('_')),
        };
        if let Some(like) = Target::top(at.model.clone()).existing(rest)? {
            return at.at_path(&like.path(), false).map(Some);
        }
        for part in rest.split("__").filter(|part| !part.is_empty()) {
            at = match at.only_fit(part, "__")? {
                Some(found) => found,
                None => at.enter(Segment::Key(part), false)?,
            };
        }
        Ok(Some(at))
    }

    /// The element that the start of `name` spells with a list and an index, and the rest of the name.
    fn element<'n>(&self, name: &'n str) -> Result<Option<(Self, &'n str)>> {
        for (end, _) in name.rmatch_indices('_').take(MAX_DEPTH) {
            let (index, rest) = name[end + 1..].split_once('_').unwrap_or((&name[end + 1..], ""));
            if index.is_empty() || !is_index(index) {
                continue;
            }
            let is_list = |it: &Self| it.node.as_ref().is_some_and(|it| kind(it) == Kind::Array);
            if let Some(list) = self.existing(&name[..end])?.filter(is_list) {
                let element = list.enter(Segment::Key(index), false)?;
                let like =
                    element.node.as_ref().or(element.model.as_ref()).map_or(Kind::Null, kind);
                let has_keys = like.is_container() || like == Kind::Null;
                return Ok(
                    (has_keys || rest.is_empty()).then(|| (element, rest.trim_start_matches('_')))
                );
            }
        }
        Ok(None)
    }

    /// Whether this is a new key that starts with the name of an object beside it, and `_`.
    pub(crate) fn is_beside_its_object(&self, top: Option<Node<'s>>) -> bool {
        let (None, Some((new, above))) = (&self.node, self.keys.split_last()) else { return false };
        let Some(parent) = top.and_then(|top| top.follow(above).ok()) else { return false };
        parent.keys().any(|key| {
            strip_key(new, &key).is_some_and(|rest| rest.starts_with('_'))
                && parent.field(&key).is_some_and(|field| kind(&field) == Kind::Object)
        })
    }

    /// The place below this one whose keys, with `separator` between them, spell `name`.
    fn only_fit(&self, name: &str, separator: &str) -> Result<Option<Self>> {
        let mut pending = vec![(self.clone(), name)];
        // `memory.limit` as one key counts only if no `limit` stands inside a `memory`.
        let (mut exact, mut loose) = (Vec::<Self>::new(), Vec::<Self>::new());
        for _ in 0..MOST_TRIED {
            let Some((at, rest)) = pending.pop() else {
                return match (exact.pop(), &loose[..]) {
                    (None, [one, other, ..]) => Err(fits_both(&one.path(), &other.path())),
                    (found, _) => Ok(found.or(loose.pop())),
                };
            };
            let Some(container) = at.node.as_ref().and_then(|node| node.origin().ok()) else {
                continue;
            };
            for key in container.keys() {
                let Some(after) = after_key(rest, &key, separator) else { continue };
                let keys = at.keys.iter().cloned().chain([key.to_string()]).collect();
                let below = Target { keys, ..Target::top(container.field(&key)) };
                if !after.is_empty() {
                    pending.push((below, after));
                    continue;
                }
                let rivals = if below.keys.iter().any(|key| has_punctuation(key)) {
                    &mut loose
                } else {
                    &mut exact
                };
                rivals.push(below);
                if let [one, other] = &exact[..] {
                    return Err(fits_both(&one.path(), &other.path()));
                }
            }
        }
        Err(Error::new(ErrorKind::Limit, format!("it starts to fit more than {MOST_TRIED} keys")))
    }

    /// One step down, to a place that exists or can be made.
    fn enter(mut self, segment: Segment<'_>, is_forced: bool) -> Result<Self> {
        let container = self.node.as_ref().and_then(|node| node.origin().ok());
        let mut found = container.as_ref().map_or(Kind::Null, kind);
        let mut model = self.model.as_ref().and_then(|node| node.origin().ok());
        if is_forced && !found.is_container() {
            found = if let Segment::Key(_) = segment { Kind::Null } else { Kind::Array };
            self.new_lists.extend((found == Kind::Array).then_some(self.keys.len()));
        }
        let refuse = |kind, cause: String| Err(Error::new(kind, cause).at(self.path()));
        let key = match (found, segment) {
            _ if self.keys.len() >= MAX_DEPTH => {
                return refuse(
                    ErrorKind::Limit,
                    format!("nesting is past the limit of {MAX_DEPTH} levels"),
                );
            }
            (Kind::Array, _) => {
                let len = container.iter().flat_map(Node::keys).count();
                let before = segment.index_in(len).and_then(|index| index.checked_sub(1));
                model = container
                    .as_ref()
                    .zip(before)
                    .and_then(|(list, it)| list.field(&it.to_string()));
                match segment.index_in(len).filter(|&index| index <= len) {
                    Some(index) => index.to_string(),
                    None => {
                        let cause = format!("the list takes an index from 0 to {len}");
                        return refuse(ErrorKind::NotFound, cause);
                    }
                }
            }
            (Kind::Object | Kind::Null, Segment::Key(key)) => key.into(),
            (Kind::Object | Kind::Null, _) => {
                return refuse(ErrorKind::WrongType, "there is no list to index".into());
            }
            _ => return refuse(ErrorKind::WrongType, "it is a value, and has no keys".into()),
        };
        self.model = if found == Kind::Array { model } else { model.and_then(|it| it.field(&key)) };
        self.node = container.and_then(|container| container.field(&key));
        self.keys.push(key);
        Ok(self)
    }
}

pub(crate) fn fits_both(one: &Path, other: &Path) -> Error {
    Error::new(ErrorKind::Ambiguous, format!("it fits both {} and {}", place(one), place(other)))
}

/// What may stand between the keys of `name`, in the order to try. A name with `__` has said where
/// its keys end; only if nothing fits is it read loosely.
pub(crate) fn separators(name: &str) -> impl Iterator<Item = &'static str> + use<> {
    let is_divided = name.starts_with('_') || name.contains("__");
    ["__", "_"].into_iter().skip(usize::from(!is_divided))
}

/// The rest of `name` after `key` and a separator, which is empty if the key ends it.
pub(crate) fn after_key<'n>(name: &'n str, key: &str, separator: &str) -> Option<&'n str> {
    let after = strip_key(name, key)?;
    if after.trim_start_matches('_').is_empty() { Some("") } else { after.strip_prefix(separator) }
}

pub(crate) fn is_index(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `key` has a character between its words that a variable's name cannot have, such as a dot.
/// One at the start, as in `.hidden` or `$schema`, is no gap between words.
fn has_punctuation(key: &str) -> bool {
    let is_in_names = |letter: char| letter.is_alphanumeric() || matches!(letter, '-' | '_');
    key.starts_with(is_in_names) && !key.chars().all(is_in_names)
}

/// What follows `key` at the start of `name`, ignoring case and the gaps between words. Digits must stand
/// together, so that `1_0` is not taken for the index 10, and `__` ends a key that has none.
fn strip_key<'n>(name: &'n str, key: &str) -> Option<&'n str> {
    let is_loose = has_punctuation(key);
    let is_gap =
        |letter: char| matches!(letter, '-' | '_') || (is_loose && !letter.is_alphanumeric());
    if is_index(key) {
        return name.strip_prefix(key).filter(|_| !key.is_empty());
    }
    let mut rest = name;
    for wanted in key.chars().filter(|&letter| !is_gap(letter)) {
        let mut letters = rest.trim_start_matches(is_gap).chars();
        if !letters.next()?.to_lowercase().eq(wanted.to_lowercase()) {
            return None;
        }
        rest = letters.as_str();
    }
    let used = &name[..name.len() - rest.len()];
    (!used.is_empty() && (key.contains("__") || !used.contains("__"))).then_some(rest)
}
