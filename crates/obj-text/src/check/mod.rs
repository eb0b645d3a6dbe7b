//! The one pass that checks syntax. All later reading trusts it, and leans on its [`Outline`].
//!
//! An object or array goes to the vector [`Scanner`] first. What that refuses is read again from its
//! start by [`Scalar`], which takes comments and trailing commas, and can say what is wrong.

mod diagnose;
mod scalar;
mod tokens;

use diagnose::Wanted;
pub(crate) use diagnose::duplicate_key;
pub(crate) use obj_tree::Fault;
pub(crate) use scalar::Scalar;
pub(crate) use tokens::Tokens;

use crate::scan::{Level, Outline, Scanner, Verdict};

/// Less text than this is checked a byte at a time before the scanner would have set itself up.
const SHORT: usize = 96;

/// Checks one document after another. A document may arrive in parts: a call that runs out of text
/// can be repeated with more, and goes on from where it stopped.
#[derive(Debug, Default)]
pub(crate) struct Checker {
    pub(crate) strict: bool,
    pub(crate) outline: Outline,
    /// Who asked for more text in the last call.
    unfinished: Option<Engine>,
    scanner: Scanner,
    scalar: Scalar,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Engine {
    Scanner,
    Scalar,
}

impl Checker {
    pub(crate) fn new(strict: bool) -> Self {
        Checker { strict, ..Checker::default() }
    }

    /// Gives up on a document that is unfinished.
    pub(crate) fn reset(&mut self) {
        self.unfinished = None;
    }

    /// How much of the text is known to be good, if the check asked for more.
    pub(crate) fn checked_len(&self) -> usize {
        match self.unfinished {
            Some(Engine::Scanner) => self.scanner.checked_len(),
            Some(Engine::Scalar) => self.scalar.checked_len(),
            None => 0,
        }
    }

    /// Where the document starts, if the check found an error inside it.
    pub(crate) fn unfinished_root(&self) -> Option<usize> {
        self.scalar.unfinished_root()
    }

    /// Checks the first document of `bytes`. Unless they are the last, [`Fault::wants_more`] asks for more.
    #[inline]
    pub(crate) fn check(&mut self, bytes: &[u8], is_last: bool) -> Result<(), Fault> {
        let engine = match self.unfinished.take() {
            Some(engine) => engine,
            None if self.is_short_and_good(bytes) => return Ok(()),
            None => self.start(bytes, is_last)?,
        };
        if engine == Engine::Scanner {
            let rest = &bytes[self.scanner.checked_len()..];
            match self.scanner.scan(Level::new(), rest, &mut self.outline) {
                Verdict::Good if !(self.strict && self.outline.has_any_duplicates(bytes)) => {
                    self.outline.finish();
                    return Ok(());
                }
                Verdict::Unfinished if !is_last => {
                    self.unfinished = Some(Engine::Scanner);
                    return Err(Fault::cut_off(self.outline.root.start, "a value"));
                }
                _ => self.outline.clear(),
            }
        }
        let outcome = self.scalar.check(bytes, is_last, self.strict, &mut self.outline);
        match &outcome {
            Ok(()) => self.outline.finish(),
            Err(fault) if fault.wants_more() && !is_last => self.unfinished = Some(Engine::Scalar),
            Err(_) => {}
        }
        outcome
    }

    /// Tries a byte at a time, if this document is likely to be short: the last one was, or the text is.
    #[inline]
    fn is_short_and_good(&mut self, bytes: &[u8]) -> bool {
        if bytes.len() > SHORT && !(1..SHORT).contains(&self.outline.root.len()) {
            return false;
        }
        self.outline.clear();
        self.scalar.reset();
        let head = &bytes[..bytes.len().min(2 * SHORT)];
        self.scalar.check(head, false, self.strict, &mut self.outline).is_ok()
    }

    #[inline]
    fn start(&mut self, bytes: &[u8], is_last: bool) -> Result<Engine, Fault> {
        self.outline.clear();
        self.scalar.reset();
        let mut tokens = Tokens::new(bytes, 0, is_last, self.strict);
        let first = tokens.first_of_document()?;
        if !matches!(first, b'{' | b'[') {
            return Ok(Engine::Scalar);
        }
        self.scanner.start(tokens.at, first, &mut self.outline);
        Ok(Engine::Scanner)
    }

    /// If the scanner asked for more, a way to give it the text after `checked_len`, in parts of whole
    /// groups that need not lie together. That says whether it wants more; `check` has the outcome.
    #[cfg(feature = "parallel")]
    pub(crate) fn feeder(&mut self) -> Option<impl FnMut(&[u8]) -> bool + Send> {
        (self.unfinished == Some(Engine::Scanner)).then_some(|part: &[u8]| {
            self.scanner.scan(Level::new(), part, &mut self.outline) == Verdict::Unfinished
        })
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
}
