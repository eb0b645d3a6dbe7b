//! Values as JSON, and numbers from it.

use std::fmt::{self, Write};

use obj_path::view::{Content, NodeView};
use obj_support::stack;

use super::{Source, Sourced, Text, Val};

/// A float gives back any number of so many digits.
pub(super) const SAFE_DIGITS: usize = 15;

pub(super) fn to_float(json: &str) -> f64 {
    json.parse().unwrap_or(f64::NAN)
}

impl<'a> Val<'a> {
    /// The number `json`, which keeps its digits until arithmetic touches it.
    pub(crate) fn literal(json: &str) -> Self {
        let number = Val::Number(to_float(json));
        let is_shortest = json.len() <= SAFE_DIGITS
            && !json.contains(['e', 'E'])
            && !(json.contains('.') && (json.ends_with('0') || json.contains("0.0000")));
        match is_shortest {
            true => number,
            false => Val::Sourced(Sourced::new(Source::Digits(json.into()), number.into())),
        }
    }

    /// A number in jq's wider syntax, which has `+1`, `.5`, `1.`, `007` and `nan`.
    pub(crate) fn parse_number(text: &str) -> Option<Self> {
        let float = text.parse::<f64>().ok()?;
        let unsigned = text.trim_start_matches(['+', '-']);
        if unsigned.starts_with(char::is_alphabetic) {
            return Some(Val::Number(float));
        }
        let (digits, exponent) =
            unsigned.split_at(unsigned.find(['e', 'E']).unwrap_or(unsigned.len()));
        let digits = digits.trim_start_matches('0').trim_end_matches('.');
        let sign = if text.starts_with('-') { "-" } else { "" };
        let zero = if digits.is_empty() || digits.starts_with('.') { "0" } else { "" };
        Some(Val::literal(&[sign, zero, digits, exponent].concat()))
    }

    /// The JSON of a number that no arithmetic has touched, unless a float holds all of it.
    pub(crate) fn digits(&self) -> Option<&str> {
        let Val::Sourced(sourced) = self.without_notes() else { return None };
        match &sourced.source {
            Source::Digits(json) => Some(json),
            Source::File(item) if let Content::Number(number) = item.content() => number.as_str(),
            _ => None,
        }
    }

    pub(crate) fn to_json(&self) -> String {
        let mut json = String::new();
        self.write_json(&mut json, usize::MAX, false);
        json
    }

    /// What is from JSON text keeps its escapes, and is copied unread.
    pub(crate) fn to_json_as_spelled(&self) -> String {
        let mut json = String::with_capacity(128);
        self.write_json(&mut json, usize::MAX, true);
        json
    }

    /// A string as it is, and any other value as JSON.
    pub(crate) fn to_text(&self) -> Text<'a> {
        self.as_text().cloned().unwrap_or_else(|| self.to_json().into())
    }

    /// It may stop once `out` has `enough` bytes.
    pub(super) fn write_json(&self, out: &mut String, enough: usize, as_spelled: bool) {
        if let Some(item) = self.item().filter(|_| as_spelled) {
            return match item.source().filter(|_| !item.kind().is_container()) {
                Some(json) => out.push_str(json),
                None => out.push_str(&item.to_json()),
            };
        }
        let mut write_all =
            |brackets: [char; 2], all: &mut dyn Iterator<Item = (Option<&str>, &Self)>| {
                out.push(brackets[0]);
                for (nth, (key, value)) in all.enumerate() {
                    if out.len() >= enough {
                        break;
                    }
                    out.extend((nth > 0).then_some(','));
                    if let Some(key) = key {
                        write_string(key, out);
                        out.push(':');
                    }
                    stack::level(|| value.write_json(out, enough, as_spelled));
                }
                out.push(brackets[1]);
            };
        match self.plain() {
            Val::Array(it) => {
                write_all(['[', ']'], &mut it.entries.iter().map(|it| (None, &it.value)))
            }
            Val::Object(it) => {
                write_all(
                    ['{', '}'],
                    &mut it.entries.iter().map(|(key, it)| (Some(&**key), &it.value)),
                );
            }
            Val::Bool(flag) => out.push_str(if *flag { "true" } else { "false" }),
            Val::Number(_) if let Some(json) = self.digits() => out.push_str(json),
            Val::Number(number) => write_number(*number, out),
            Val::String(text) => write_string(text, out),
            Val::Null | Val::Sourced(_) => out.push_str("null"),
        }
    }
}

impl fmt::Display for Val<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_json())
    }
}

fn write_string(mut text: &str, out: &mut String) {
    out.push('"');
    while let Some(at) = text.bytes().position(|it| matches!(it, ..0x20 | b'"' | b'\\' | 0x7F)) {
        out.push_str(&text[..at]);
        match text.as_bytes()[at] {
            8 => out.push_str("\\b"),
            12 => out.push_str("\\f"),
            b'\n' => out.push_str("\\n"),
            b'\r' => out.push_str("\\r"),
            b'\t' => out.push_str("\\t"),
            byte @ (b'"' | b'\\') => out.extend(['\\', byte.into()]),
            byte => _ = write!(out, "\\u{byte:04x}"),
        }
        text = &text[at + 1..];
    }
    out.push_str(text);
    out.push('"');
}

/// The shortest digits that read back, with an exponent where jq writes one.
fn write_number(number: f64, out: &mut String) {
    if number.is_nan() {
        return out.push_str("null");
    }
    if number.fract() == 0.0 && (1.0..1e15).contains(&number.abs()) {
        _ = write!(out, "{}", number as i64);
        return;
    }
    let number = number.clamp(f64::MIN, f64::MAX);
    let scientific = format!("{number:e}");
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or_default();
    let exponent: isize = exponent.parse().unwrap_or(0);
    let digits = mantissa.bytes().filter(u8::is_ascii_digit).count();
    _ = match exponent < -4 || exponent >= (digits + SAFE_DIGITS) as isize {
        true => write!(out, "{mantissa}e{exponent:+03}"),
        false => write!(out, "{number}"),
    };
}
