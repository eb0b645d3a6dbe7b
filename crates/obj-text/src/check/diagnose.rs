//! The slow path: says what is wrong with the text, and what the writer probably meant.

use std::collections::HashSet;

use obj_tree::json_tokens as diagnose;
pub(super) use obj_tree::json_tokens::{Wanted, number_end};

use super::Fault;
use crate::{ErrorKind, lex, scan};

impl Fault {
    /// The fault for whatever stands at `at` in place of what is `wanted`.
    #[cold]
    pub(super) fn unexpected(bytes: &[u8], at: usize, wanted: Wanted) -> Self {
        let (cause, lookalike) = diagnose::unexpected(&bytes[at..], wanted);
        let mut fault = Fault::new(ErrorKind::Syntax, at, cause);
        fault.0.lookalike = lookalike;
        fault
    }
}

/// The fault in the number or word at `at`.
#[cold]
pub(super) fn bare_word(bytes: &[u8], at: usize, is_last: bool) -> Fault {
    let word = &bytes[at..lex::bare_word_end(bytes, at)];
    let is_unfinished = || {
        [&b"true"[..], b"false", b"null"].iter().any(|whole| whole.starts_with(word))
            || number_end(&[word, b"0"].concat(), 0) == Some(word.len() + 1)
    };
    // A short word may go on in text still to come; waiting for it makes a better message.
    if at + word.len() == bytes.len() && ((!is_last && word.len() < 64) || is_unfinished()) {
        return Fault::cut_off(at, "a value");
    }
    Fault::unexpected(bytes, at, Wanted::Value)
}

/// The end of the string that opens at `open`, by RFC 8259.
#[inline]
pub(super) fn string_end(bytes: &[u8], open: usize) -> Result<usize, Fault> {
    let mut at = open + 1;
    loop {
        at = lex::plain_run_end(bytes, at);
        match &bytes[at..] {
            [b'"', ..] => return Ok(at + 1),
            [] | [b'\\'] => return Err(Fault::cut_off(open, "the string")),
            rest => {
                diagnose::escape(rest).map_err(|cause| Fault::new(ErrorKind::Syntax, at, cause))?;
                at += 2;
            }
        }
    }
}

/// Names the first repeated key of the object at `start`, whose syntax is good and has no comments.
#[cold]
pub(super) fn refuse_duplicates(bytes: &[u8], start: usize) -> Result<(), Fault> {
    let mut seen = HashSet::new();
    let mut before_key = start;
    while bytes[before_key] != b'}' {
        let key = lex::past_spaces(bytes, before_key + 1);
        let quoted = &bytes[key..lex::string_end(bytes, key).0];
        seen.try_reserve(1).map_err(|_| Fault::out_of_memory(key))?;
        if !seen.insert(lex::unescape_bytes(quoted)) {
            return Err(Fault::duplicate_key(bytes, key));
        }
        let colon = lex::past_spaces(bytes, key + quoted.len());
        before_key =
            lex::past_spaces(bytes, scan::value_end(bytes, lex::past_spaces(bytes, colon + 1)));
    }
    Ok(())
}
