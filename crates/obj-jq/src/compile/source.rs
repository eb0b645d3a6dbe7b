//! The text of a filter or of a module, and its tokens.

use jaq_core::load::lex::{self, Expect, Token};
use jaq_core::load::{Arena, Lexer, span};
use obj_text::Position;

use crate::{Error, ErrorKind};

pub(super) type Tokens<'s> = Vec<Token<&'s str>>;

#[derive(Clone)]
pub(super) struct Source<'s> {
    /// The name of the module. The filter itself has none.
    pub(super) module: Option<&'s str>,
    written: &'s str,
    /// What the tokens are slices of: the written text, respelled where jaq's lexer refuses it.
    pub(super) text: &'s str,
    /// Each offset in `text` before which bytes of the written text are missing, and how many.
    cuts: Vec<(usize, usize)>,
}

impl<'s> Source<'s> {
    pub(super) fn lex(
        module: Option<&'s str>,
        written: &'s str,
        arena: &'s Arena,
    ) -> Result<(Self, Tokens<'s>), Error> {
        let mut source = Source { module, written, text: written, cuts: Vec::new() };
        let tokens = Lexer::new(written).lex().or_else(|errors| {
            source.respell(&errors, arena);
            Lexer::new(source.text).lex()
        });
        let tokens = tokens.map_err(|errors| {
            let (what, rest) = &errors[0];
            source.expected(&with_article(what.as_str()), rest)
        })?;
        Ok((source, tokens))
    }

    /// Writes a surrogate pair as its character, and a number such as `1.` without its dot.
    fn respell(&mut self, errors: &[lex::Error<&str>], arena: &'s Arena) {
        let (mut text, mut done) = (String::new(), 0);
        for (what, rest) in errors {
            let at = span(self.written, rest).start;
            let (old, new) = match what {
                Expect::Unicode if let Some(c) = surrogate_pair(rest) => (at - 2..at + 10, Some(c)),
                Expect::Digit if self.written[..at].ends_with('.') => (at - 1..at, None),
                _ => continue,
            };
            let Some(before) = self.written.get(done..old.start) else { continue };
            text.push_str(before);
            text.extend(new);
            self.cuts.push((text.len(), old.len() - new.map_or(0, char::len_utf8)));
            done = old.end;
        }
        self.text = arena.alloc(text + &self.written[done..]);
    }

    /// Where `part` starts in the text, if it is a slice of it.
    pub(super) fn offset_of(&self, part: &str) -> Option<usize> {
        let offset = part.as_ptr().addr().checked_sub(self.text.as_ptr().addr())?;
        (offset <= self.text.len()).then_some(offset)
    }

    /// An error at `part`, which is a slice of the text.
    pub(super) fn error(&self, part: &str, cause: impl std::fmt::Display) -> Error {
        let position = self.offset_of(part).map(|offset| {
            let cuts = self.cuts.iter().filter(|(at, _)| *at <= offset);
            let offset = offset + cuts.map(|(_, len)| len).sum::<usize>();
            Position::START.after(&self.written.as_bytes()[..offset])
        });
        Error::new(ErrorKind::Syntax, cause).in_source(self.module, position)
    }

    /// The error that `what` should have come where `rest` starts.
    pub(super) fn expected(&self, what: &str, rest: &str) -> Error {
        let word = rest.split_whitespace().next().map(|it| &it[..it.floor_char_boundary(20)]);
        let found = word.map_or("the end".into(), |word| format!("`{word}`"));
        let hint = word.and_then(super::hints::yq_spelling).map(|it| format!("; {it}"));
        self.error(rest, format_args!("expected {what}, found {found}{}", hint.unwrap_or_default()))
    }
}

/// The character that `text` starts with, as in `d83d\ude00`.
fn surrogate_pair(text: &str) -> Option<char> {
    let (high, low) = text.get(..10)?.split_once("\\u")?;
    let units = [u16::from_str_radix(high, 16).ok()?, u16::from_str_radix(low, 16).ok()?];
    char::decode_utf16(units).next()?.ok()
}

pub(super) fn with_article(noun: &str) -> String {
    format!("{} {noun}", if noun.starts_with(['a', 'i']) { "an" } else { "a" })
}
