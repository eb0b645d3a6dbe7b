//! Serde's errors, with the value kept apart from the rest so that a message can do without it.

use std::fmt::Display;

use obj_path::internal::did_you_mean;
use serde::de::{self, Expected, Unexpected};

#[derive(Debug, thiserror::Error)]
#[error("the value does not fit its type")]
pub(super) struct Mismatch {
    pub(super) cause: Cause,
    /// The way to the value, gathered as the error returns.
    pub(super) keys_upwards: Vec<String>,
}

#[derive(Debug)]
pub(super) enum Cause {
    /// `found` and `found_kind` each end the message; only the first has the value in it.
    Unexpected { expected: String, found: String, found_kind: &'static str },
    /// With the end of the message.
    UnknownField(String),
    /// The field, and the end of the message.
    MissingField(&'static str, String),
    /// The type's own message, which may quote the value.
    Custom(String),
}

impl Mismatch {
    fn new(cause: Cause) -> Self {
        Mismatch { cause, keys_upwards: Vec::new() }
    }

    pub(super) fn under(mut self, key: impl ToString) -> Self {
        self.keys_upwards.push(key.to_string());
        self
    }

    /// For a field that this very struct misses, points to a key that may have been meant for it.
    pub(super) fn beside<'k>(mut self, mut unused_keys: impl Iterator<Item = &'k String>) -> Self {
        if let (Cause::MissingField(field, hint), []) = (&mut self.cause, &self.keys_upwards[..])
            && let Some(key) = unused_keys.find(|key| !did_you_mean(key, [*field]).is_empty())
        {
            *hint = format!("; is {key:?} meant for it?");
        }
        self
    }
}

impl de::Error for Mismatch {
    fn custom<T: Display>(message: T) -> Self {
        Mismatch::new(Cause::Custom(message.to_string()))
    }

    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        let found_kind = match found {
            Unexpected::Str("") => ", found empty text",
            Unexpected::Str(_) | Unexpected::Char(_) => ", found text that is not one",
            Unexpected::Signed(_) | Unexpected::Unsigned(_) | Unexpected::Float(_) => {
                ", found a number that is not one"
            }
            _ => "",
        };
        let found = match found {
            Unexpected::Unit => ", found null".into(),
            found => format!(", found {found}"),
        };
        Mismatch::new(Cause::Unexpected { expected: expected.to_string(), found, found_kind })
    }

    fn invalid_value(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Mismatch::invalid_type(found, expected)
    }

    fn unknown_variant(variant: &str, known: &'static [&'static str]) -> Self {
        Mismatch::new(Cause::Unexpected {
            expected: one_of(known),
            found: format!(", found {variant:?}{}", did_you_mean(variant, known)),
            found_kind: "",
        })
    }

    fn unknown_field(field: &str, known: &'static [&'static str]) -> Self {
        let hint = Some(did_you_mean(field, known)).filter(|hint| !hint.is_empty());
        Mismatch::new(Cause::UnknownField(
            hint.unwrap_or_else(|| format!("; expected {}", one_of(known))),
        ))
    }

    fn missing_field(field: &'static str) -> Self {
        Mismatch::new(Cause::MissingField(field, String::new()))
    }
}

fn one_of(names: &[&str]) -> String {
    if names.is_empty() { "nothing".into() } else { format!("one of `{}`", names.join("`, `")) }
}
