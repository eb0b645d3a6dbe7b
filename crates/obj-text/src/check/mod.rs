//! The one pass that checks syntax. All later reading trusts it, and leans on its [`Outline`].

mod diagnose;
mod fault;
mod outline;
mod tokens;

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::RandomState;
use obj_path::limits::MAX_DEPTH;

use diagnose::Wanted;
pub(crate) use fault::{Fault, out_of_memory};
pub(crate) use outline::Outline;
pub(crate) use tokens::Tokens;

use crate::lex;

/// Checks one document, which may arrive in parts: a call that runs out of text can be repeated
/// with more, and goes on from the last whole entry.
#[derive(Debug, Default)]
pub(crate) struct Checker {
    pub(crate) strict: bool,
    pub(crate) outline: Outline,
    /// Whether the last check asked for more text.
    is_unfinished: bool,
    resume_at: usize,
    open: Vec<Open>,
    /// The hashes of the keys of every open object.
    keys: Vec<u64>,
    hasher: RandomState,
}

#[derive(Clone, Copy, Debug)]
struct Open {
    start: usize,
    first_key: usize,
    /// One bit for each key so far. Most objects never set a bit twice, and need no closer look.
    key_bits: u128,
    bits_collide: bool,
    closer: u8,
}

impl Checker {
    pub(crate) fn new(strict: bool) -> Self {
        Checker { strict, ..Checker::default() }
    }

    pub(crate) fn reset(&mut self) {
        (self.is_unfinished, self.resume_at) = (false, 0);
        self.open.clear();
        self.keys.clear();
        self.outline.clear();
    }

    /// How much of the text is known to be good, if the check asked for more.
    pub(crate) fn checked_len(&self) -> usize {
        if self.is_unfinished { self.resume_at } else { 0 }
    }

    /// Where the document starts, if the check stopped inside it.
    pub(crate) fn unfinished_root(&self) -> Option<usize> {
        self.open.first().map(|open| open.start)
    }

    /// Checks the first document of `bytes`. Unless they are the last, [`Fault::wants_more`] asks for more.
    pub(crate) fn check(&mut self, bytes: &[u8], is_last: bool) -> Result<(), Fault> {
        if !self.is_unfinished {
            self.reset();
        }
        let outcome = self.go_on(bytes, is_last);
        self.is_unfinished = !is_last && outcome.as_ref().is_err_and(Fault::wants_more);
        outcome
    }

    fn go_on(&mut self, bytes: &[u8], is_last: bool) -> Result<(), Fault> {
        let mut tokens = Tokens::new(bytes, self.resume_at, is_last, self.strict);
        if self.open.is_empty() {
            let first = tokens.first_of_document()?;
            tokens.saw_layout = false;
            self.outline.root.start = tokens.at;
            self.value(first, &mut tokens)?;
        }
        let outcome = self.entries(&mut tokens);
        self.outline.has_layout |= tokens.saw_layout;
        self.outline.has_escaped_keys |= tokens.saw_escaped_key;
        self.outline.root.end = tokens.at;
        outcome.map_err(|fault| fault.inside(self.open.last().map(|open| open.start)))
    }

    /// Checks that only spacing and comments follow the document just checked.
    pub(crate) fn check_nothing_follows(&self, bytes: &[u8], is_last: bool) -> Result<(), Fault> {
        let mut tokens = Tokens::new(bytes, self.outline.root.end, is_last, self.strict);
        match tokens.first_of_document() {
            Ok(_) => Err(Fault::unexpected(bytes, tokens.at, Wanted::End)),
            Err(fault) if fault.is_empty_input() => Ok(()),
            Err(fault) => Err(fault),
        }
    }

    #[inline(always)]
    fn entries(&mut self, tokens: &mut Tokens<'_>) -> Result<(), Fault> {
        while let Some(open) = self.open.last_mut() {
            self.resume_at = tokens.at;
            if !tokens.has_entry(tokens.at == open.start + 1, open.closer)? {
                self.close(tokens)?;
            } else if open.closer == b']' {
                self.value(tokens.peek()?, tokens)?;
            } else {
                let hash = tokens.key(|key| {
                    let mut hasher = self.hasher.build_hasher();
                    hasher.write(key);
                    hasher.finish()
                })?;
                let first = tokens.peek_for(b'"')?;
                // Nothing is noted before the entry is whole, since a cut-off one is read again.
                let is_container = tokens.scalar(first)?.is_none();
                let bit = 1 << (hash >> 57);
                open.bits_collide |= open.key_bits & bit != 0;
                open.key_bits |= bit;
                self.keys.try_reserve(1).map_err(|_| Fault::out_of_memory(tokens.at))?;
                self.keys.push(hash);
                if is_container {
                    self.enter(first, tokens)?;
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn value(&mut self, first: u8, tokens: &mut Tokens<'_>) -> Result<(), Fault> {
        match tokens.scalar(first)? {
            Some(()) => Ok(()),
            None => self.enter(first, tokens),
        }
    }

    #[inline(always)]
    fn enter(&mut self, opener: u8, tokens: &mut Tokens<'_>) -> Result<(), Fault> {
        if self.open.len() == MAX_DEPTH {
            return Err(Fault::too_deep(tokens.at));
        }
        self.outline.open(tokens.at);
        let (start, first_key) = (tokens.at, self.keys.len());
        self.open.push(Open {
            start,
            first_key,
            key_bits: 0,
            bits_collide: false,
            closer: lex::closer(opener),
        });
        tokens.at += 1;
        Ok(())
    }

    #[inline(always)]
    fn close(&mut self, tokens: &Tokens<'_>) -> Result<(), Fault> {
        let Some(open) = self.open.pop() else { return Ok(()) };
        self.outline.close(open.start, tokens.at);
        if open.bits_collide && has_twins(&mut self.keys[open.first_key..]) {
            if self.strict {
                diagnose::refuse_duplicates(&tokens.bytes[..tokens.at], open.start)?;
            }
            self.outline.note_duplicates(open.start);
        }
        self.keys.truncate(open.first_key);
        Ok(())
    }
}

fn has_twins(hashes: &mut [u64]) -> bool {
    if hashes.len() <= 32 {
        return (1..hashes.len()).any(|nth| hashes[..nth].contains(&hashes[nth]));
    }
    hashes.sort_unstable();
    hashes.windows(2).any(|pair| pair[0] == pair[1])
}
