//! The slow path: says what is wrong with the text, and what the writer probably meant.

use std::collections::HashSet;

pub(super) use obj_tree::json_tokens::{Wanted, number_end};
use obj_tree::{FaultKind, json_tokens};

use super::Fault;
use crate::{lex, scan};

/// The fault for the key at `at`, which its object has already.
#[cold]
pub(crate) fn duplicate_key(bytes: &[u8], at: usize) -> Fault {
    let key = String::from_utf8_lossy(&bytes[at..lex::string_end(bytes, at).0]);
    let cause = format!("duplicate key {key}, which strict reading refuses");
    Fault::new(FaultKind::DuplicateKey, cause).at(at)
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
                json_tokens::escape(rest).map_err(|cause| Fault::syntax(at, cause))?;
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
            return Err(duplicate_key(bytes, key));
        }
        let colon = lex::past_spaces(bytes, key + quoted.len());
        before_key =
            lex::past_spaces(bytes, scan::value_end(bytes, lex::past_spaces(bytes, colon + 1)));
    }
    Ok(())
}
