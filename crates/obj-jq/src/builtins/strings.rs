//! Builtins on strings.

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use obj_path::view::Kind;

use super::Builtin;
use crate::value::{Outcome, Val, fault};

/// jq writes the padding, and reads text that has none or has stray bits in its last letter.
const BASE_64: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::STANDARD,
    GeneralPurposeConfig::new()
        .with_decode_padding_mode(DecodePaddingMode::Indifferent)
        .with_decode_allow_trailing_bits(true),
);

pub(super) fn all() -> Vec<Builtin> {
    vec![
        plain!("ascii_downcase", |value| Ok(string(&value)?.to_ascii_lowercase().into())),
        plain!("ascii_upcase", |value| Ok(string(&value)?.to_ascii_uppercase().into())),
        plain!("utf8bytelength", |value| Ok(string(&value)?.len().into())),
        plain!("startswith", |value, start| Ok(string(&value)?
            .starts_with(string(&start)?)
            .into())),
        plain!("endswith", |value, end| Ok(string(&value)?.ends_with(string(&end)?).into())),
        plain!("trim", |value| Ok(shortened(&value, Some(string(&value)?.trim())))),
        plain!("ltrim", |value| Ok(shortened(&value, Some(string(&value)?.trim_start())))),
        plain!("rtrim", |value| Ok(shortened(&value, Some(string(&value)?.trim_end())))),
        plain!("ltrimstr", |value, start| {
            Ok(shortened(&value, string(&value)?.strip_prefix(string(&start)?)))
        }),
        plain!("rtrimstr", |value, end| {
            Ok(shortened(&value, string(&value)?.strip_suffix(string(&end)?)))
        }),
        plain!("split", |text, separator| match (text.kind(), separator.kind()) {
            (Kind::String, Kind::String) => text / separator,
            _ => Err(fault::about(&[&text], "split input and separator must be strings")),
        }),
        plain!("explode", |value| {
            Ok(string(&value)?.chars().map(|c| Val::Number(u32::from(c).into())).collect())
        }),
        plain!("implode", |codes| {
            let refusal = || fault::about(&[&codes], "implode input must be an array");
            let text = codes.as_array().ok_or_else(refusal)?.iter().map(|it| character(&it.value));
            text.collect::<Outcome<'_, String>>().map(Val::from)
        }),
        plain!("@uri", |value| Ok(urlencoding::encode(&value.to_text()).into_owned().into())),
        plain!("@urid", |value| {
            uri_decoded(&value.to_text())
                .ok_or_else(|| fault::one(&value, "is not a valid uri encoding"))
        }),
        plain!("@base64", |value| Ok(BASE_64.encode(&*value.to_text()).into())),
        plain!("@base64d", |value| {
            let text = value.to_text();
            let bytes = BASE_64.decode(text.split('=').next().unwrap_or_default());
            let bytes = bytes.map_err(|_| fault::one(&value, "is not valid base64 data"))?;
            Ok(String::from_utf8_lossy(&bytes).into_owned().into())
        }),
    ]
}

pub(super) fn string<'v, 'a>(value: &'v Val<'a>) -> Outcome<'a, &'v str> {
    value.as_text().map(|text| &**text).ok_or_else(|| fault::one(value, "is not a string"))
}

/// A `part` of the string `value`. If nothing was cut, it is `value` itself, which keeps its origin.
fn shortened<'a>(value: &Val<'a>, part: Option<&str>) -> Val<'a> {
    match part.filter(|part| value.as_text().is_some_and(|whole| part.len() < whole.len())) {
        Some(part) => part.to_owned().into(),
        None => value.clone(),
    }
}

fn character<'a>(code: &Val<'a>) -> Outcome<'a, char> {
    let refusal = || fault::one(code, "can't be imploded, unicode codepoint needs to be numeric");
    let code = code.as_number().filter(|it| !it.is_nan()).ok_or_else(refusal)?;
    let character = u32::try_from(code as i64).ok().and_then(char::from_u32);
    Ok(character.unwrap_or(char::REPLACEMENT_CHARACTER))
}

/// `None` if a `%` lacks its two digits, which the library lets pass, or the bytes are not UTF-8.
fn uri_decoded<'a>(text: &str) -> Option<Val<'a>> {
    let is_escape = |after: &str| after.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
    text.split('%').skip(1).all(is_escape).then_some(())?;
    Some(urlencoding::decode(text).ok()?.into_owned().into())
}
