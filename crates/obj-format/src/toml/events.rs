//! What toml_parser does for us, with its errors as ours.

use std::borrow::Cow;

use obj_path::internal::{printable, stack};
use obj_path::limits::MAX_DEPTH;
use toml_parser::decoder::{IntegerRadix, ScalarKind};
use toml_parser::lexer::TokenKind;
use toml_parser::parser::{self, Event, EventKind, RecursionGuard, ValidateWhitespace};
use toml_parser::{Expected, ParseError, Raw, Source};

use crate::error::Fault;
use crate::scalar::{decimal, in_radix};
use crate::tree::Value;

/// The events of a text whose syntax is right, without spacing, comments and commas.
pub(super) fn parse(text: &str) -> Result<Vec<Event>, Fault> {
    // The decoder has taken the first, and the lexer would pass over this one.
    if text.starts_with('\u{feff}') {
        return Err(Fault::syntax(0, "invalid TOML: a second byte-order mark"));
    }
    let source = Source::new(text);
    let tokens = source.lex().into_vec();
    let openers = [TokenKind::LeftSquareBracket, TokenKind::LeftCurlyBracket];
    let most_levels =
        tokens.iter().filter(|token| openers.contains(&token.kind())).take(MAX_DEPTH).count();
    let (mut events, mut error) = (Vec::new(), None);
    let mut keep = |event: Event| {
        use EventKind::{Comment, Newline, ValueSep, Whitespace};
        if !matches!(event.kind(), Whitespace | Comment | Newline | ValueSep) {
            events.push(event);
        }
    };
    let mut validated = ValidateWhitespace::new(&mut keep, source);
    let mut guarded = RecursionGuard::new(&mut validated, MAX_DEPTH as u32);
    stack::levels(most_levels, || parser::parse_document(&tokens, &mut guarded, &mut error));
    check(error).map(|()| events)
}

fn check(error: Option<ParseError>) -> Result<(), Fault> {
    let Some(error) = error else { return Ok(()) };
    let at = error.unexpected().or(error.context()).map_or(0, |span| span.start());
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

fn raw<'t>(text: &'t str, event: &Event) -> Raw<'t> {
    let span = event.span();
    Raw::new_unchecked(&text[span.start()..span.end()], event.encoding(), span)
}

pub(super) fn key<'t>(text: &'t str, event: &Event) -> Result<Cow<'t, str>, Fault> {
    let (mut key, mut error) = (Cow::Borrowed(""), None);
    raw(text, event).decode_key(&mut key, &mut error);
    check(error).map(|()| key)
}

/// A scalar's value, and what it was if JSON has no such type.
pub(super) fn scalar<'t>(
    text: &'t str,
    event: &Event,
) -> Result<(Value<'t>, Option<&'static str>), Fault> {
    let (raw, at) = (raw(text, event), event.span().start());
    let (mut decoded, mut error) = (Cow::Borrowed(""), None);
    let kind = raw.decode_scalar(&mut decoded, &mut error);
    check(error)?;
    let invalid = || Fault::syntax(at, format!("invalid TOML: {}", kind.invalid_description()));
    let json = match kind {
        // A string means the same whichever line ends the file was saved with.
        ScalarKind::String if raw.as_str().contains('\r') => {
            let (with_feeds, mut text) = (raw.as_str().replace("\r\n", "\n"), String::new());
            let raw = Raw::new_unchecked(&with_feeds, event.encoding(), event.span());
            let _ = raw.decode_scalar(&mut text, &mut ());
            return Ok((Value::Text(text.into()), None));
        }
        ScalarKind::String => return Ok((Value::Text(decoded), None)),
        ScalarKind::DateTime => {
            let date = decoded.parse::<toml_datetime::Datetime>();
            let date = date.map_err(|error| Fault::syntax(at, format!("invalid TOML: {error}")))?;
            return Ok((Value::Text(decoded), Some(date.date.map_or("time", |_| "date"))));
        }
        ScalarKind::Float if is_not_finite(raw.as_str()) => {
            return Ok((Value::Text(raw.as_str().into()), Some("number")));
        }
        ScalarKind::Boolean(_) => raw.as_str().into(),
        ScalarKind::Float | ScalarKind::Integer(IntegerRadix::Dec) => match decoded {
            Cow::Borrowed(digits) => decimal(digits).ok_or_else(invalid)?,
            Cow::Owned(digits) => decimal(&digits).ok_or_else(invalid)?.into_owned().into(),
        },
        ScalarKind::Integer(radix) => {
            if decoded.is_empty() || !decoded.chars().all(|digit| digit.is_digit(radix.value())) {
                return Err(invalid());
            }
            in_radix(&decoded, radix.value(), at)?.into()
        }
    };
    Ok((Value::Literal(json), None))
}

pub(super) fn is_not_finite(text: &str) -> bool {
    matches!(text.strip_prefix(['-', '+']).unwrap_or(text), "inf" | "nan")
}
