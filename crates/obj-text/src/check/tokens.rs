//! Tokens of unchecked text, a byte at a time.

use obj_tree::json_tokens::{RECORD_SEPARATOR, is_number_cut_off};

use super::Fault;
use super::diagnose::{self, Wanted};
use crate::lex;

pub(crate) struct Tokens<'b> {
    pub(crate) bytes: &'b [u8],
    pub(crate) at: usize,
    pub(super) saw_layout: bool,
    pub(super) saw_escaped_key: bool,
    pub(crate) is_last: bool,
    pub(super) strict: bool,
}

impl<'b> Tokens<'b> {
    pub(crate) fn new(bytes: &'b [u8], at: usize, is_last: bool, strict: bool) -> Self {
        Tokens { bytes, at, saw_layout: false, saw_escaped_key: false, is_last, strict }
    }

    /// Like `peek`, but also past what may stand between documents: the separators of RFC 7464,
    /// and the byte-order marks that `cat` leaves.
    pub(crate) fn first_of_document(&mut self) -> Result<u8, Fault> {
        loop {
            let first = self.peek()?;
            let rest = &self.bytes[self.at..];
            if first == RECORD_SEPARATOR && !self.strict {
                self.at += 1;
                continue;
            }
            if self.strict || !rest.starts_with(&lex::BOM[..rest.len().min(lex::BOM.len())]) {
                return Ok(first);
            }
            if rest.len() < lex::BOM.len() {
                return Err(Fault::cut_off(self.at, "a character"));
            }
            self.at += lex::BOM.len();
        }
    }

    pub(crate) fn check_number_is_whole(&self) -> Result<(), Fault> {
        match is_number_cut_off(self.bytes, self.at, self.is_last) {
            true => Err(Fault::cut_off(self.at, "a number")),
            false => Ok(()),
        }
    }

    /// Moves to the next token, and gives its first byte.
    #[inline]
    pub(crate) fn peek(&mut self) -> Result<u8, Fault> {
        match self.bytes.get(self.at) {
            Some(&byte) if byte > b' ' && byte != b'/' => Ok(byte),
            _ => {
                self.saw_layout = true;
                self.at = past_layout(self.bytes, self.at, self.is_last, self.strict)?;
                Ok(self.bytes[self.at])
            }
        }
    }

    /// `peek`, but quicker if the next byte is `likely`.
    #[inline]
    pub(crate) fn peek_for(&mut self, likely: u8) -> Result<u8, Fault> {
        if self.bytes.get(self.at) == Some(&likely) { Ok(likely) } else { self.peek() }
    }

    /// Takes the next token, which must be `byte`.
    #[inline]
    fn expect(&mut self, byte: u8, wanted: Wanted) -> Result<(), Fault> {
        if self.peek_for(byte)? != byte {
            return Err(Fault::unexpected(self.bytes, self.at, wanted));
        }
        self.at += 1;
        Ok(())
    }

    /// Moves to the next entry of a container, or else past its `closer`.
    #[inline]
    pub(crate) fn has_entry(&mut self, is_first: bool, closer: u8) -> Result<bool, Fault> {
        let next = self.peek_for(b',')?;
        if next == b',' && !is_first {
            let comma = self.at;
            self.at += 1;
            if self.peek_for(b'"')? != closer {
                return Ok(true);
            }
            if self.strict {
                return Err(Fault::not_strict(comma, "a trailing comma"));
            }
            self.saw_layout = true;
        } else if next != closer {
            return if is_first {
                Ok(true)
            } else {
                Err(Fault::unexpected(self.bytes, self.at, Wanted::CommaOr(closer)))
            };
        }
        self.at += 1;
        Ok(false)
    }

    /// Takes a key and its colon, and lends the key unescaped.
    #[inline]
    pub(crate) fn key<R>(&mut self, read: impl Fn(&[u8]) -> R) -> Result<R, Fault> {
        let start = self.at;
        if self.bytes[start] != b'"' {
            return Err(Fault::unexpected(self.bytes, start, Wanted::Key));
        }
        let stop = lex::plain_run_end(self.bytes, start + 1);
        let key = if self.bytes.get(stop) == Some(&b'"') {
            self.at = stop + 1;
            read(&self.bytes[start + 1..stop])
        } else {
            self.string()?;
            self.saw_escaped_key = true;
            read(&lex::unescape_bytes(&self.bytes[start..self.at]))
        };
        self.expect(b':', Wanted::Colon)?;
        Ok(key)
    }

    /// Takes the value that starts with `first`, unless it is a container.
    #[inline]
    pub(crate) fn scalar(&mut self, first: u8) -> Result<Option<()>, Fault> {
        let rest = &self.bytes[self.at..];
        match first {
            b'{' | b'[' => return Ok(None),
            b'"' => self.string()?,
            b't' => self.bare_word(rest.starts_with(b"true").then_some(self.at + 4))?,
            b'f' => self.bare_word(rest.starts_with(b"false").then_some(self.at + 5))?,
            b'n' => self.bare_word(rest.starts_with(b"null").then_some(self.at + 4))?,
            _ => self.bare_word(diagnose::number_end(self.bytes, self.at))?,
        }
        Ok(Some(()))
    }

    #[inline]
    fn string(&mut self) -> Result<(), Fault> {
        self.at = diagnose::string_end(self.bytes, self.at)?;
        Ok(())
    }

    /// Takes a number or a word if it stops at `end`, so that `1-2` and `truefalse` are not read as two.
    #[inline]
    fn bare_word(&mut self, end: Option<usize>) -> Result<(), Fault> {
        let stops = |&end: &usize| {
            self.bytes.get(end).map_or(self.is_last, |&byte| lex::ends_bare_word(byte))
        };
        let fault = || diagnose::bare_word(self.bytes, self.at, self.is_last);
        self.at = end.filter(stops).ok_or_else(fault)?;
        Ok(())
    }
}

/// The offset of the first byte from `at` on that is neither spacing nor in a comment.
fn past_layout(bytes: &[u8], mut at: usize, is_last: bool, strict: bool) -> Result<usize, Fault> {
    loop {
        at = lex::past_spaces(bytes, at);
        match bytes[at..] {
            [] => return Err(Fault::no_more_tokens(at)),
            [b'/'] if !is_last => return Err(Fault::cut_off(at, "a comment")),
            [b'/', b'/' | b'*', ..] if strict => return Err(Fault::not_strict(at, "a comment")),
            [b'/', b'/' | b'*', ..] => {
                at = lex::comment_end(bytes, at).ok_or_else(|| Fault::cut_off(at, "a comment"))?
            }
            _ => return Ok(at),
        }
    }
}
