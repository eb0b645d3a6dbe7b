//! JSON's tokens, and what to say of a wrong one. `obj-text` shares them, so both readers say the same.

use crate::{Fault, FaultKind};

pub const RECORD_SEPARATOR: u8 = 0x1E;

/// What the grammar allows next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Wanted {
    Value,
    Key,
    Colon,
    CommaOr(u8),
    End,
}

#[inline]
pub fn ends_bare_word(byte: u8) -> bool {
    const ENDS: [bool; 256] = {
        let (mut ends, mut rest) = ([false; 256], b" \t\n\r,:[]{}\"/".as_slice());
        while let [byte, tail @ ..] = rest {
            ends[*byte as usize] = true;
            rest = tail;
        }
        ends
    };
    ENDS[usize::from(byte)]
}

/// The end of the number at `at`, by RFC 8259.
#[inline]
pub fn number_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    let digits = |from: usize| {
        let count = bytes[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        (count > 0).then_some(from + count)
    };
    at += usize::from(bytes[at] == b'-');
    at = if bytes.get(at) == Some(&b'0') { at + 1 } else { digits(at)? };
    if bytes.get(at) == Some(&b'.') {
        at = digits(at + 1)?;
    }
    if matches!(bytes.get(at), Some(b'e' | b'E')) {
        at = digits(at + 1 + usize::from(matches!(bytes.get(at + 1), Some(b'+' | b'-'))))?;
    }
    Some(at)
}

/// For the document at `at`. Among record separators, only a space shows that a number has ended (RFC 7464).
pub fn is_number_cut_off(bytes: &[u8], at: usize, is_last: bool) -> bool {
    let (before, rest) = bytes.split_at(at);
    matches!(rest[0], b'-' | b'0'..=b'9')
        && match rest.iter().find(|byte| !b"0123456789+-.eE".contains(byte)) {
            Some(&next) => next == RECORD_SEPARATOR,
            None => is_last && before.last() == Some(&RECORD_SEPARATOR),
        }
}

/// Takes the escape that `rest` of a string starts with, and refuses all else.
#[inline]
pub fn escape(rest: &[u8]) -> Result<(), &'static str> {
    Err(match rest {
        [b'\\', b'u', hex @ ..] if !hex.iter().take(4).all(u8::is_ascii_hexdigit) => {
            r"`\u` needs four hex digits; write `\\` for a backslash"
        }
        [b'\\', b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' | b'u', ..] => return Ok(()),
        [b'\\', ..] => r"this is not a JSON escape; write `\\` for a backslash",
        [b'\n' | b'\r', ..] => {
            r"the string is not closed, or is cut off, at the end of its line; write `\n` for a line break"
        }
        _ => r"a string holds a raw control character; escape it, as in `\t`",
    })
}

/// The faults of JSON text.
impl Fault {
    /// The fault for whatever stands at `at` in the place of what is `wanted`.
    #[cold]
    pub fn unexpected(bytes: &[u8], at: usize, wanted: Wanted) -> Self {
        let (cause, lookalike) = describe_unexpected(&bytes[at..], wanted);
        let mut fault = Fault::syntax(at, cause);
        fault.lookalike = lookalike;
        fault
    }

    #[cold]
    pub fn cut_off(at: usize, inside: &str) -> Self {
        let cause = format!("the text is cut off: it ends inside {inside} that starts here");
        Fault::new(FaultKind::CutOff, cause).at(at)
    }

    #[cold]
    pub fn no_more_tokens(at: usize) -> Self {
        Fault::new(FaultKind::Empty, "the input is empty: it holds no JSON value").at(at)
    }

    #[cold]
    pub fn not_strict(at: usize, what: &str) -> Self {
        let cause = format!("{what} is not allowed in strict JSON (RFC 8259)");
        Fault::new(FaultKind::NotStrict, cause).at(at)
    }

    /// Running out of tokens inside the container at `open` is no empty input, but a cut-off one.
    pub fn inside(mut self, open: Option<usize>) -> Self {
        if self.is_empty_input() {
            self.kind = FaultKind::CutOff;
            self.cause = "the text is cut off: it ends without closing the bracket".into();
            self.see = open;
        }
        self
    }
}

/// What a text that is not JSON seems to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lookalike {
    Yaml,
    YamlOrToml,
}

/// What every format says of a conflict marker.
pub const MERGE_CONFLICT: &str = "this is an unresolved merge conflict";
const YAML: &str = "this looks like YAML, not JSON";
const HASH_COMMENT: &str = "`#` starts a comment in YAML or TOML, not in JSON; use `//`";

/// The message for what `rest` starts with, in place of what is `wanted`.
fn describe_unexpected(rest: &[u8], wanted: Wanted) -> (String, Option<Lookalike>) {
    let rest = String::from_utf8_lossy(&rest[..rest.len().min(120)]);
    let word_len =
        rest.find(|c: char| c.is_ascii() && ends_bare_word(c as u8)).unwrap_or(rest.len());
    let first = rest.chars().next().unwrap_or(' ');
    let (word, after) = rest.split_at(word_len.max(first.len_utf8()).min(rest.len()));
    let shown: String = word.chars().take(30).map(visible).collect();
    let expected = match wanted {
        Wanted::Value => "a value".into(),
        Wanted::Key => "a key in double quotes".into(),
        Wanted::Colon => "`:` after the key".into(),
        Wanted::CommaOr(closer) => format!("`,` or `{}`", char::from(closer)),
        Wanted::End => "the end after one document".into(),
    };
    let found = format!("expected {expected}, found `{shown}`");
    let Some(hint) = likely_cause(first, word, after, wanted) else { return (found, None) };
    let lookalike = match hint {
        YAML => Some(Lookalike::Yaml),
        HASH_COMMENT => Some(Lookalike::YamlOrToml),
        _ => None,
    };
    (format!("{found}: {hint}"), lookalike)
}

fn visible(c: char) -> String {
    if is_invisible(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() }
}

fn is_invisible(c: char) -> bool {
    c.is_control()
        || c.is_whitespace()
        || matches!(c, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

fn likely_cause(first: char, word: &str, after: &str, wanted: Wanted) -> Option<&'static str> {
    let is_value = wanted == Wanted::Value;
    Some(match (first, word) {
        ('\'', _) => "JSON has no single quotes; use double quotes",
        ('“' | '”' | '„' | '‘' | '’' | '«' | '»', _) => {
            "these are curly quotes; use straight double quotes"
        }
        ('\0', _) => "a NUL byte suggests binary data or a mix of encodings",
        (char::REPLACEMENT_CHARACTER, _) => "these bytes are not UTF-8 text",
        _ if is_invisible(first) => {
            "this is an invisible character; delete it or use a plain space"
        }
        ('#', _) => HASH_COMMENT,
        ('`', _) if word.starts_with("```") => {
            "this is a Markdown code fence; delete it and the closing one"
        }
        ('<', _) if word.starts_with("<<<<<<<") => MERGE_CONFLICT,
        ('<', _) => "this looks like HTML or XML, not JSON",
        (_, "-" | "---") if is_value && after.starts_with([' ', '\n', '\r']) => YAML,
        (_, "NaN" | "nan" | "Infinity" | "-Infinity" | "inf" | "-inf") if is_value => {
            "JSON has no NaN or Infinity; use null or a string"
        }
        (_, "True" | "False" | "None") if is_value => {
            "this is Python's spelling; JSON has true, false and null"
        }
        (_, "TRUE" | "FALSE" | "NULL" | "Null" | "undefined" | "nil") if is_value => {
            "JSON has true, false and null, in lower case"
        }
        ('"' | '{' | '[', _) if matches!(wanted, Wanted::CommaOr(_)) => {
            "a comma is missing before it"
        }
        ('0'..='9' | '-' | '+' | '.', _) if is_value => {
            "a JSON number looks like 12, -0.5 or 1e9, with no leading zero; anything else needs double quotes"
        }
        _ if !first.is_alphanumeric() && !matches!(first, '_' | '$') => return None,
        _ if wanted == Wanted::Key => "the key is unquoted",
        _ if is_value && after.starts_with(':') && !after.starts_with(":/") => YAML,
        _ if is_value => "text needs double quotes",
        _ => return None,
    })
}
