//! Finding the key that a variable's name, or an assignment's path, stands for.

use base_core::Node;
use base_core::internal::kind;
use obj_path::internal::place;
use obj_path::limits::MAX_DEPTH;
use obj_path::view::Kind;
use obj_path::{Path, Segment};

use crate::{Error, ErrorKind, Result};

/// A place to write to.
pub(crate) struct Target<'s> {
    pub(crate) keys: Vec<String>,
    /// What is there now.
    pub(crate) node: Option<Node<'s>>,
}

/// The most places that one name is tried against. References can make their number exponential.
const MOST_TRIED: usize = 100_000;

impl<'s> Target<'s> {
    pub(crate) fn path(&self) -> Path {
        self.keys.iter().collect()
    }

    /// The place at `path`, which need not exist.
    pub(crate) fn of_path(top: Option<Node<'s>>, path: &Path) -> Result<Self> {
        path.segments().try_fold(Target { keys: Vec::new(), node: top }, Target::enter)
    }

    /// The place for a variable's name without its prefix. `None` if it would be a new key, and
    /// those are not wanted.
    pub(crate) fn of_name(
        top: Option<Node<'s>>,
        name: &str,
        may_be_new: bool,
    ) -> Result<Option<Self>> {
        let start = || Target { keys: Vec::new(), node: top.clone() };
        // A name with `__` has said where its keys end; only if nothing fits is it read loosely.
        let is_divided = name.starts_with('_') || name.contains("__");
        let name = name.trim_start_matches('_');
        for separator in ["__", "_"].into_iter().skip(usize::from(!is_divided)) {
            if let Some(found) = start().only_fit(name, separator)? {
                return Ok(Some(found));
            }
        }
        if !may_be_new || name.is_empty() {
            return Ok(None);
        }
        let enter = |at: Self, part: &str| match at.only_fit(part, "__")? {
            Some(found) => Ok(found),
            None => at.enter(Segment::Key(&part.to_lowercase())),
        };
        name.split("__").filter(|part| !part.is_empty()).try_fold(start(), enter).map(Some)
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
        let mut pending = vec![(Target { keys: self.keys.clone(), node: self.node.clone() }, name)];
        let mut found: Option<Self> = None;
        for _ in 0..MOST_TRIED {
            let Some((at, rest)) = pending.pop() else { return Ok(found) };
            let Some(container) = at.node.as_ref().and_then(|node| node.origin().ok()) else {
                continue;
            };
            for key in container.keys() {
                let Some(after) = strip_key(rest, &key) else { continue };
                let keys = at.keys.iter().cloned().chain([key.to_string()]).collect();
                let below = Target { keys, node: container.field(&key) };
                if !after.trim_start_matches('_').is_empty() {
                    pending.extend(after.strip_prefix(separator).map(|rest| (below, rest)));
                } else if let Some(other) = &found {
                    let (one, other) = (place(&other.path()), place(&below.path()));
                    return Err(Error::new(
                        ErrorKind::Ambiguous,
                        format!("it fits both {one} and {other}"),
                    ));
                } else {
                    found = Some(below);
                }
            }
        }
        Err(Error::new(ErrorKind::Limit, format!("it starts to fit more than {MOST_TRIED} keys")))
    }

    /// One step down, to a place that exists or can be made.
    fn enter(mut self, segment: Segment<'_>) -> Result<Self> {
        let refuse = |kind, cause: String| Err(Error::new(kind, cause).at(self.path()));
        let container = self.node.as_ref().and_then(|node| node.origin().ok());
        let key = match (container.as_ref().map_or(Kind::Null, kind), segment) {
            _ if self.keys.len() >= MAX_DEPTH => {
                return refuse(
                    ErrorKind::Limit,
                    format!("nesting is past the limit of {MAX_DEPTH} levels"),
                );
            }
            (Kind::Array, _) => {
                let len = container.iter().flat_map(Node::keys).count();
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
        self.node = container.and_then(|container| container.field(&key));
        self.keys.push(key);
        Ok(self)
    }
}

/// What follows `key` at the start of `name`, ignoring case, `-` and `_`. Digits must stand
/// together, so that `1_0` is not taken for the index 10, and `__` ends a key that has none.
fn strip_key<'n>(name: &'n str, key: &str) -> Option<&'n str> {
    let is_gap = |letter: char| matches!(letter, '-' | '_');
    if key.bytes().all(|byte| byte.is_ascii_digit()) {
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
