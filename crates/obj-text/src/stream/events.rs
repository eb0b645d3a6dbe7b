//! Reading a stream as the events of jq's `--stream`, so that no container is ever held whole.
//! An entry changes the state only once it is read, since one that is cut off is read again.

use std::collections::HashSet;
use std::io::Read;

use obj_path::Segment;
use obj_path::limits::MAX_DEPTH;

use super::Reader;
use super::part::{Part, refuse_same_line};
use super::splitter::Framing;
use crate::check::{Checker, Fault, Tokens, duplicate_key};
use crate::{Document, Error, lex};

/// A scalar or an empty container, or else the end of a container that has entries.
#[doc(hidden)]
#[derive(Debug)]
pub struct Event<'r> {
    /// The path of the leaf, or of the last entry of the container that ends.
    pub path: Vec<Segment<'r>>,
    pub leaf: Option<Document<'r>>,
}

impl<R: Read> Reader<R> {
    /// The next event. A reader gives either events or documents, from its start.
    ///
    /// # Errors
    /// As [`next_document`](Self::next_document).
    #[doc(hidden)]
    pub fn next_event(&mut self) -> Result<Option<Event<'_>>, Error> {
        if !matches!(self.splitter.framing, Framing::Events(_)) {
            self.splitter.framing = Framing::Events(Box::default());
        }
        let Some(len) = self.find_next(&mut || Ok(()))? else { return Ok(None) };
        let (text, origin) = self.window.take_text(len)?;
        self.has_documents = true;
        let Framing::Events(events) = &self.splitter.framing else { return Ok(None) };
        let leaf = (!events.has_just_closed).then(|| self.splitter.document(text, origin));
        Ok(Some(Event { path: events.levels.iter().map(Level::segment).collect(), leaf }))
    }
}

#[derive(Debug, Default)]
pub(super) struct Events {
    levels: Vec<Level>,
    /// Whether the last level has ended. It stays until the next entry, to give its path.
    has_just_closed: bool,
    has_root: bool,
}

/// A container that is open.
#[derive(Debug, Default)]
struct Level {
    closer: u8,
    entries: usize,
    last_key: Option<String>,
    /// Only strict reading keeps these.
    keys: HashSet<Vec<u8>>,
}

impl Level {
    fn segment(&self) -> Segment<'_> {
        self.last_key.as_deref().map_or(Segment::Index(self.entries - 1), Segment::Key)
    }
}

impl Events {
    /// A leaf is given as a document, and the end of a container as a document of no length.
    pub(super) fn split(
        &mut self,
        checker: &mut Checker,
        bytes: &[u8],
        is_last: bool,
    ) -> Result<Part, Fault> {
        if std::mem::take(&mut self.has_just_closed) {
            self.levels.pop();
        }
        let mut tokens = Tokens::new(bytes, 0, is_last, checker.strict);
        self.entry(checker, &mut tokens)
            .map_err(|fault| if self.levels.is_empty() { fault } else { fault.inside(None) })
    }

    fn entry(&mut self, checker: &mut Checker, tokens: &mut Tokens<'_>) -> Result<Part, Fault> {
        let mut key = None;
        match self.levels.last() {
            Some(level) if !tokens.has_entry(level.entries == 0, level.closer)? => {
                self.has_just_closed = true;
                return Ok(Part::Document(tokens.at..tokens.at));
            }
            Some(Level { closer: b'}', .. }) => {
                key = Some((tokens.at, tokens.key(<[u8]>::to_vec)?))
            }
            Some(_) => {}
            None => {
                tokens.first_of_document()?;
                if checker.strict && self.has_root {
                    refuse_same_line(&tokens.bytes[..tokens.at])?;
                }
            }
        }
        let first = tokens.peek()?;
        let start = tokens.at;
        let leaf_end = self.leaf_end(checker, tokens, first)?;
        self.has_root = true;
        if let Some(level) = self.levels.last_mut() {
            level.entries += 1;
            level.last_key = key.as_ref().map(|(_, key)| String::from_utf8_lossy(key).into_owned());
            if let Some((at, key)) = key.filter(|_| checker.strict)
                && !level.keys.insert(key)
            {
                return Err(duplicate_key(tokens.bytes, at));
            }
        }
        Ok(leaf_end.map_or_else(
            || {
                self.levels.push(Level { closer: lex::closer(first), ..Level::default() });
                Part::Passed(start + 1)
            },
            |end| Part::Document(start..end),
        ))
    }

    /// Where the value that starts with `first` ends, unless it is a container with entries.
    fn leaf_end(
        &self,
        checker: &mut Checker,
        tokens: &mut Tokens<'_>,
        first: u8,
    ) -> Result<Option<usize>, Fault> {
        let start = tokens.at;
        if matches!(first, b'{' | b'[') {
            if self.levels.len() >= MAX_DEPTH {
                return Err(Fault::too_deep(start));
            }
            tokens.at += 1;
            if tokens.has_entry(true, lex::closer(first)).map_err(|it| it.inside(Some(start)))? {
                return Ok(None);
            }
        }
        let checked = checker.check(&tokens.bytes[start..], tokens.is_last);
        checked.map_err(|fault| fault.moved_by(start))?;
        Ok(Some(start + checker.outline.root.end))
    }
}
