//! Checking a byte at a time. This defines what is valid, and the scanner is tested against it.

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::RandomState;
use obj_path::internal::has_duplicate;
use obj_path::limits::MAX_DEPTH;

use super::{Fault, Tokens, diagnose};
use crate::lex;
use crate::scan::{Duplicates, Noted, Outline};

/// A call that runs out of text can be repeated with more, and goes on from the last whole entry.
#[derive(Debug, Default)]
pub(crate) struct Scalar {
    resume_at: usize,
    open: Vec<Open>,
    /// The hashes of the keys of every open object.
    keys: Vec<u64>,
    hasher: RandomState,
    /// The starts of the objects that may repeat a key.
    duplicates: Vec<usize>,
}

#[derive(Clone, Copy, Debug)]
struct Open {
    noted: Noted,
    first_key: usize,
    closer: u8,
}

impl Scalar {
    #[inline]
    pub(super) fn reset(&mut self) {
        self.resume_at = 0;
        self.open.clear();
        self.keys.clear();
        self.duplicates.clear();
    }

    pub(super) fn checked_len(&self) -> usize {
        self.resume_at
    }

    pub(super) fn unfinished_root(&self) -> Option<usize> {
        self.open.first().map(|open| open.noted.start)
    }

    pub(crate) fn check(
        &mut self,
        bytes: &[u8],
        is_last: bool,
        strict: bool,
        outline: &mut Outline,
    ) -> Result<(), Fault> {
        let mut tokens = Tokens::new(bytes, self.resume_at, is_last, strict);
        if self.open.is_empty() {
            let first = tokens.first_of_document()?;
            tokens.saw_layout = false;
            outline.root.start = tokens.at;
            tokens.check_number_is_whole()?;
            if tokens.scalar(first)?.is_none() {
                self.enter(first, &mut tokens, outline)?;
            }
        }
        let outcome = self.entries(&mut tokens, outline);
        outline.has_layout |= tokens.saw_layout;
        outline.is_loose = outline.has_layout;
        outline.has_escaped_keys |= tokens.saw_escaped_key;
        outline.root.end = tokens.at;
        outcome.map_err(|fault| fault.inside(self.open.last().map(|open| open.noted.start)))?;
        outline.duplicates = Duplicates::of(std::mem::take(&mut self.duplicates));
        Ok(())
    }

    #[inline]
    fn entries(&mut self, tokens: &mut Tokens<'_>, outline: &mut Outline) -> Result<(), Fault> {
        while let Some(&open) = self.open.last() {
            self.resume_at = tokens.at;
            if !tokens.has_entry(tokens.at == open.noted.start + 1, open.closer)? {
                self.close(open, tokens, outline)?;
                continue;
            }
            let hash = |key: &[u8]| {
                let mut hasher = self.hasher.build_hasher();
                hasher.write(key);
                hasher.finish()
            };
            let key = if open.closer == b'}' { Some(tokens.key(hash)?) } else { None };
            let first = tokens.peek()?;
            // Nothing is noted before the entry is whole, since a cut-off one is read again.
            let is_container = tokens.scalar(first)?.is_none();
            if let Some(key) = key {
                self.keys.try_reserve(1).map_err(|_| Fault::out_of_memory(tokens.at))?;
                self.keys.push(key);
            }
            if is_container {
                self.enter(first, tokens, outline)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn enter(
        &mut self,
        opener: u8,
        tokens: &mut Tokens<'_>,
        outline: &mut Outline,
    ) -> Result<(), Fault> {
        if self.open.len() == MAX_DEPTH {
            return Err(Fault::too_deep(tokens.at));
        }
        let noted = outline.open(tokens.at);
        self.open.push(Open { noted, first_key: self.keys.len(), closer: lex::closer(opener) });
        tokens.at += 1;
        Ok(())
    }

    #[inline]
    fn close(
        &mut self,
        open: Open,
        tokens: &Tokens<'_>,
        outline: &mut Outline,
    ) -> Result<(), Fault> {
        self.open.pop();
        outline.close(open.noted, tokens.at);
        if self.keys.len() - open.first_key > 1 && has_duplicate(&mut self.keys[open.first_key..]) {
            if tokens.strict {
                diagnose::refuse_duplicates(&tokens.bytes[..tokens.at], open.noted.start)?;
            }
            self.duplicates.try_reserve(1).map_err(|_| Fault::out_of_memory(tokens.at))?;
            self.duplicates.push(open.noted.start);
        }
        self.keys.truncate(open.first_key);
        Ok(())
    }
}
