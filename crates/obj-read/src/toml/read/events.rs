//! What toml_parser does for us, with its errors as ours.

use std::borrow::Cow;
use std::ops::Range;

use obj_path::internal::printable;
use obj_path::limits::MAX_DEPTH;
use obj_path::view::Kind;
use obj_support::stack;
use toml_datetime::Datetime;
use toml_parser::decoder::{IntegerRadix, ScalarKind};
use toml_parser::lexer::{Token, TokenKind};
use toml_parser::parser::{self, Event, EventKind, RecursionGuard, ValidateWhitespace};
use toml_parser::{Expected, ParseError, Raw};

use crate::number::{decimal, in_radix};
use obj_tree::{Fault, Loss, Style};

const RUN_TOKENS: usize = 4_096;

/// A text in which the TOML starts at `base`.
#[derive(Clone, Copy)]
pub(super) struct Source<'t> {
    pub(super) text: &'t str,
    pub(super) base: usize,
}

pub(super) struct Scalar<'t> {
    pub(super) kind: Kind,
    pub(super) style: Style,
    /// A string's text, or else JSON.
    pub(super) value: Cow<'t, str>,
    pub(super) loss: Option<Loss>,
}

impl<'t> Source<'t> {
    /// Gives `take` the events of one run of whole lines after another, so that a large file's are
    /// never all in memory.
    pub(super) fn parse(
        self,
        mut take: impl FnMut(Vec<Event>) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        // The decoder has taken the first, and the lexer would pass over this one.
        if self.text[self.base..].starts_with('\u{feff}') {
            return Err(Fault::syntax(self.base, "invalid TOML: a second byte-order mark"));
        }
        let source = toml_parser::Source::new(&self.text[self.base..]);
        let (mut tokens, mut open, mut opened) = (Vec::new(), 0, 0);
        for token in source.lex() {
            tokens.push(token);
            match token.kind() {
                TokenKind::LeftSquareBracket | TokenKind::LeftCurlyBracket => {
                    (open, opened) = (open + 1, opened + 1);
                }
                TokenKind::RightSquareBracket | TokenKind::RightCurlyBracket => open -= 1,
                TokenKind::Newline if open == 0_isize && tokens.len() >= RUN_TOKENS => {
                    take(self.events(&tokens, std::mem::take(&mut opened))?)?;
                    tokens.clear();
                }
                _ => {}
            }
        }
        take(self.events(&tokens, opened)?)
    }

    /// The events of lines whose syntax is right, without spacing, comments and commas.
    fn events(self, tokens: &[Token], opened_brackets: usize) -> Result<Vec<Event>, Fault> {
        let source = toml_parser::Source::new(&self.text[self.base..]);
        let most_levels = opened_brackets.min(MAX_DEPTH);
        let (mut events, mut error) = (Vec::new(), None);
        let mut keep = |event: Event| {
            use EventKind::{Comment, Newline, ValueSep, Whitespace};
            if !matches!(event.kind(), Whitespace | Comment | Newline | ValueSep) {
                events.push(event);
            }
        };
        let mut validated = ValidateWhitespace::new(&mut keep, source);
        let mut guarded = RecursionGuard::new(&mut validated, MAX_DEPTH as u32);
        stack::levels(most_levels, || parser::parse_document(tokens, &mut guarded, &mut error));
        self.check(error).map(|()| events)
    }

    fn check(self, error: Option<ParseError>) -> Result<(), Fault> {
        let Some(error) = error else { return Ok(()) };
        let at = self.base + error.unexpected().or(error.context()).map_or(0, |span| span.start());
        if error.description().contains("recursion") {
            return Err(Fault::too_deep(at));
        }
        let name = |expected: &Expected| match expected {
            Expected::Literal("\n") => "a line break".into(),
            Expected::Literal(text) => format!("`{}`", printable(text)),
            Expected::Description(text) => (*text).into(),
            _ => "something else".into(),
        };
        let expected: Vec<String> = error.expected().unwrap_or_default().iter().map(name).collect();
        let mut cause = format!("invalid TOML: {}", printable(error.description()));
        if !expected.is_empty() {
            cause = format!("{cause}; expected {}", expected.join(" or "));
        }
        Err(Fault::syntax(at, cause))
    }

    pub(super) fn span(self, event: &Event) -> Range<usize> {
        self.base + event.span().start()..self.base + event.span().end()
    }

    fn raw(self, event: &Event) -> Raw<'t> {
        Raw::new_unchecked(&self.text[self.span(event)], event.encoding(), event.span())
    }

    pub(super) fn key(self, event: &Event) -> Result<Cow<'t, str>, Fault> {
        let (mut key, mut error) = (Cow::Borrowed(""), None);
        self.raw(event).decode_key(&mut key, &mut error);
        self.check(error).map(|()| key)
    }

    pub(super) fn scalar(self, event: &Event) -> Result<Scalar<'t>, Fault> {
        let (raw, at) = (self.raw(event), self.span(event).start);
        let (written, mut decoded, mut error) = (raw.as_str(), Cow::Borrowed(""), None);
        let kind = raw.decode_scalar(&mut decoded, &mut error);
        self.check(error)?;
        let invalid = || Fault::syntax(at, format!("invalid TOML: {}", kind.invalid_description()));
        let (kind, value, loss) = match kind {
            // A string means the same whichever line ends the file was saved with.
            ScalarKind::String if written.contains('\r') => {
                let (with_feeds, mut text) = (written.replace("\r\n", "\n"), String::new());
                let raw = Raw::new_unchecked(&with_feeds, event.encoding(), event.span());
                let _ = raw.decode_scalar(&mut text, &mut ());
                (Kind::String, text.into(), None)
            }
            ScalarKind::String => (Kind::String, decoded, None),
            ScalarKind::DateTime => {
                let misfit = |error| Fault::syntax(at, format!("invalid TOML: {error}"));
                let date = decoded.parse::<Datetime>().map_err(misfit)?.date;
                (Kind::String, decoded, Some(date.map_or(Loss::Time, |_| Loss::Date)))
            }
            ScalarKind::Float if is_not_finite(written) => {
                (Kind::String, written.into(), Some(Loss::NotFinite))
            }
            ScalarKind::Boolean(_) => (Kind::Bool, written.into(), None),
            ScalarKind::Float | ScalarKind::Integer(IntegerRadix::Dec) => {
                let json = match decoded {
                    Cow::Borrowed(digits) => decimal(digits),
                    Cow::Owned(digits) => decimal(&digits).map(|json| json.into_owned().into()),
                };
                (Kind::Number, json.ok_or_else(invalid)?, None)
            }
            ScalarKind::Integer(radix) => {
                if decoded.is_empty() || !decoded.chars().all(|c| c.is_digit(radix.value())) {
                    return Err(invalid());
                }
                (Kind::Number, in_radix(&decoded, radix.value(), at)?.into(), None)
            }
        };
        let style = match written.as_bytes().first() {
            Some(b'"') => Style::DoubleQuoted,
            Some(b'\'') => Style::SingleQuoted,
            _ => Style::Plain,
        };
        Ok(Scalar { kind, style, value, loss })
    }
}

pub fn is_not_finite(text: &str) -> bool {
    matches!(text.strip_prefix(['-', '+']).unwrap_or(text), "inf" | "nan")
}

/// Whether TOML 1.1 takes `text` for a date, a time or both.
pub fn is_date(text: &str) -> bool {
    text.parse::<Datetime>().is_ok()
}
