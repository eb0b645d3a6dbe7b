//! The errors that a filter can catch, in jq's words. Each remembers the value that it is about.

use jaq_core::Error;
use obj_text::Item;

use super::{Source, Sourced, Val};

/// An error about the first of `culprits` that is from a file.
#[cold]
pub(crate) fn about<'a>(culprits: &[&Val<'a>], message: impl Into<String>) -> Error<Val<'a>> {
    blame(culprits, Val::from(message.into()))
}

/// Like [`about`], for an error that is any value. Only a message that has no place yet gets one.
pub(crate) fn blame<'a>(culprits: &[&Val<'a>], error: Val<'a>) -> Error<Val<'a>> {
    Error::new(match (culprits.iter().find_map(|it| it.origin()), &error) {
        (Some(item), Val::String(_)) => {
            Val::Sourced(Sourced::new(Source::Blame(item), error.into()))
        }
        _ => error,
    })
}

/// As in `string ("a") cannot be negated`.
pub(crate) fn one<'a>(value: &Val<'a>, complaint: &str) -> Error<Val<'a>> {
    about(&[value], format!("{} {complaint}", value.described()))
}

/// As in `string ("a") and number (1) cannot be added`.
pub(crate) fn two<'a>(left: &Val<'a>, right: &Val<'a>, complaint: &str) -> Error<Val<'a>> {
    about(&[left, right], format!("{} and {} {complaint}", left.described(), right.described()))
}

pub(crate) fn key<'a>(key: &Val<'a>) -> Error<Val<'a>> {
    about(&[key], format!("Cannot use {} as object key", key.described()))
}

impl<'a> Val<'a> {
    /// The type, and the start of the JSON.
    pub(crate) fn described(&self) -> String {
        const LONGEST: usize = 29;
        let mut json = String::new();
        self.write_json(&mut json, LONGEST + 1, false);
        if json.len() > LONGEST {
            let closer = match json.as_bytes()[0] {
                b'"' => "\"",
                b'[' => "]",
                b'{' => "}",
                _ => "",
            };
            json.truncate(json.floor_char_boundary(LONGEST - "...".len() - closer.len()));
            json.extend(["...", closer]);
        }
        format!("{} ({json})", self.type_name())
    }

    /// The node that an error with this value is about.
    pub(crate) fn culprit(&self) -> Option<Item<'a>> {
        match self {
            Val::Sourced(sourced) if let Source::Blame(item) = sourced.source => Some(item),
            _ => self.origin(),
        }
    }
}
