//! Giving the elements of the array at a path as documents. The containers around that array are
//! read an entry at a time, so none of them is ever held whole. An entry changes the state only
//! once it is read, since one that is cut off is read again.

use std::collections::HashSet;

use obj_path::limits::MAX_DEPTH;
use obj_path::{Path, Segment, Shape};

use obj_tree::FaultKind;

use super::part::{Part, refuse_same_line};
use crate::check::{Checker, Fault, Tokens, duplicate_key};
use crate::lex;

/// A container beside the path is checked whole, unless it turns out longer than this.
const LONGEST_HELD: usize = 1 << 18;

/// Below this many levels that were too long, none is tried whole, or each would be read again.
const DEEPEST_TRIED: usize = 32;

#[derive(Debug)]
pub(super) struct Elements {
    path: Path,
    levels: Vec<Level>,
    has_root: bool,
}

/// An open container.
#[derive(Debug)]
struct Level {
    role: Role,
    closer: u8,
    entries: usize,
    has_next_segment: bool,
    /// Kept for strict reading only.
    keys: HashSet<Vec<u8>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Role {
    AboveArray,
    Array,
    Element,
    BesidePath,
}

impl Level {
    fn new(role: Role, opener: u8) -> Self {
        let closer = lex::closer(opener);
        Level { role, closer, entries: 0, has_next_segment: false, keys: HashSet::new() }
    }
}

impl Elements {
    pub(super) fn new(path: Path) -> Self {
        Elements { path, levels: Vec::new(), has_root: false }
    }

    /// The state after some element of the array, for reading on from there.
    #[cfg(feature = "parallel")]
    pub(super) fn after_an_element() -> Self {
        let array = Level { entries: 1, ..Level::new(Role::Array, b'[') };
        Elements { levels: vec![array], ..Elements::new(Path::new()) }
    }

    #[cfg(feature = "parallel")]
    pub(super) fn is_after_an_element(&self) -> bool {
        self.levels.last().is_some_and(|level| level.role == Role::Array && level.entries > 0)
    }

    pub(super) fn split(
        &mut self,
        checker: &mut Checker,
        bytes: &[u8],
        is_last: bool,
    ) -> Result<Part, Fault> {
        let mut tokens = Tokens::new(bytes, 0, is_last, checker.strict);
        self.entry(checker, &mut tokens)
            .map_err(|fault| if self.levels.is_empty() { fault } else { fault.inside(None) })
    }

    fn entry(&mut self, checker: &mut Checker, tokens: &mut Tokens<'_>) -> Result<Part, Fault> {
        let mut key = None;
        if let Some(level) = self.levels.last() {
            if !tokens.has_entry(level.entries == 0, level.closer)? {
                return self.leave(tokens.at);
            }
            if level.closer == b'}' {
                key = Some((tokens.at, tokens.key(<[u8]>::to_vec)?));
            }
        } else {
            tokens.first_of_document()?;
            if checker.strict && self.has_root {
                refuse_same_line(&tokens.bytes[..tokens.at])?;
            }
        }
        let role = self.role_of(key.as_ref(), tokens.at)?;
        let part = self.value(role, checker, tokens)?;
        if let Some(level) = self.levels.last_mut() {
            level.entries += 1;
            level.has_next_segment |= role != Role::BesidePath;
            if let Some((at, key)) = key.filter(|_| checker.strict) {
                level.keys.try_reserve(1).map_err(|_| Fault::out_of_memory(at))?;
                if !level.keys.insert(key) {
                    return Err(duplicate_key(tokens.bytes, at));
                }
            }
        }
        self.has_root = true;
        Ok(part.unwrap_or_else(|| {
            self.levels.push(Level::new(role, tokens.bytes[tokens.at]));
            Part::Passed(tokens.at + 1)
        }))
    }

    /// What the next entry is to the path. A member has a `key`, with its offset.
    fn role_of(&self, key: Option<&(usize, Vec<u8>)>, at: usize) -> Result<Role, Fault> {
        let depth = self.levels.len();
        let on_path = if depth == self.path.len() { Role::Array } else { Role::AboveArray };
        let Some(level) = self.levels.last() else { return Ok(on_path) };
        let segment = match (level.role, self.path.get(depth - 1)) {
            (Role::Array, _) => return Ok(Role::Element),
            (Role::AboveArray, Some(segment)) => segment,
            _ => return Ok(Role::BesidePath),
        };
        let is_next = match (key, segment) {
            (Some((_, key)), _) => segment.with_str(|name| name.as_bytes() == key),
            (None, Segment::FromEnd(_)) => {
                let cause = "an array that is read in parts cannot be counted from its end";
                return Err(Fault::new(FaultKind::Path, cause).at(at));
            }
            (None, _) => segment.index_in(usize::MAX) == Some(level.entries),
        };
        match key {
            Some((at, _)) if is_next && level.has_next_segment => {
                let cause =
                    format!("this repeats a key of `{}`, whose elements were given", self.path);
                Err(Fault::new(FaultKind::DuplicateKey, cause).at(*at))
            }
            _ => Ok(if is_next { on_path } else { Role::BesidePath }),
        }
    }

    /// Checks the next value whole, or gives `None` at a container that is to be entered.
    fn value(
        &self,
        role: Role,
        checker: &mut Checker,
        tokens: &mut Tokens<'_>,
    ) -> Result<Option<Part>, Fault> {
        let first = tokens.peek()?;
        let (start, depth) = (tokens.at, self.levels.len());
        let rest = &tokens.bytes[start..];
        let is_container = matches!(first, b'{' | b'[');
        let is_entered = match role {
            Role::AboveArray => is_container,
            Role::Array => first == b'[',
            Role::Element => false,
            Role::BesidePath => is_container && depth > self.path.len() + DEEPEST_TRIED,
        };
        if is_entered {
            return if depth < MAX_DEPTH { Ok(None) } else { Err(Fault::too_deep(start)) };
        }
        if !is_container {
            tokens.scalar(first)?;
        }
        match role {
            Role::AboveArray => return Err(self.blocked(depth, shape(first), start)),
            Role::Array => {
                let place = if depth == 0 { "the top".into() } else { format!("`{}`", self.path) };
                let cause = format!("expected an array at {place}, found {}", shape(first));
                return Err(Fault::new(FaultKind::WrongType, cause).at(start));
            }
            Role::Element | Role::BesidePath => {}
        }
        match checker.check(rest, tokens.is_last) {
            Ok(()) => {
                let end = start + checker.outline.root.end;
                Ok(Some(match role {
                    Role::Element => Part::Document(start..end),
                    _ => Part::Passed(end),
                }))
            }
            Err(_) if role == Role::BesidePath && checker.checked_len() > LONGEST_HELD => {
                checker.reset();
                Ok(None)
            }
            Err(fault) => Err(fault.moved_by(start)),
        }
    }

    fn leave(&mut self, end: usize) -> Result<Part, Fault> {
        if let Some(level) = self.levels.last()
            && level.role == Role::AboveArray
            && !level.has_next_segment
        {
            let found =
                if level.closer == b'}' { Shape::Object } else { Shape::Array(level.entries) };
            return Err(self.blocked(self.levels.len() - 1, found, end - 1));
        }
        self.levels.pop();
        Ok(Part::Passed(end))
    }

    fn blocked(&self, segment: usize, found: Shape, at: usize) -> Fault {
        Fault::of_path(obj_path::Error::blocked(self.path.clone(), segment, found), at)
    }
}

/// The shape of a value that is not an array.
fn shape(first: u8) -> Shape {
    match first {
        b'{' => Shape::Object,
        b'"' => Shape::String,
        b't' | b'f' => Shape::Bool,
        b'n' => Shape::Null,
        _ => Shape::Number,
    }
}
