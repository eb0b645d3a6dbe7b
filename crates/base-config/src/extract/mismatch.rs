//! Serde's errors, with the value kept apart from the rest so that a message can do without it.

use std::fmt::{self, Display};

use serde::de::{self, Expected, Unexpected};

use super::item::Route;

/// What a probe gives a type that does not say what it wants. It is no text, so nearly every type
/// refuses it, and says then what it expected.
pub(super) const PROBE: &[u8] = b"\xff";

/// A key that no type knows by name.
pub(super) const NO_FIELD: &str = "\0";

#[derive(Debug, PartialEq)]
pub(super) struct Mismatch {
    pub(super) cause: Cause,
    /// The way to the last item that was handed over.
    pub(super) route: Route,
    /// Serde has buffered a part of that item, and the fault may lie anywhere in it.
    pub(super) is_buffered: bool,
}

#[derive(Debug, PartialEq)]
pub(super) enum Cause {
    Unexpected {
        expected: String,
        /// This and `found_kind` each end the message; only this one has the value in it.
        found: String,
        found_kind: &'static str,
        /// Where the text that was found lies in memory, which tells it from equal text.
        address: Option<usize>,
        wants_list: bool,
    },
    UnknownVariant(String, &'static [&'static str]),
    /// An object for an enum has more than one key, or none.
    SeveralVariants,
    UnknownField(String, &'static [&'static str]),
    MissingField(&'static str),
    DuplicateField(&'static str),
    /// The length of a list, and what was expected.
    Length(usize, String),
    /// The type's own message, which may quote the value.
    Custom(String),
    /// The answer to a probe.
    Wants(Wanted),
    /// The answer to a key probe: a number that is the same for a field's name and its aliases.
    Names(u64),
}

/// What a type wants at some place.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Wanted {
    Nothing,
    Scalar,
    Fields(&'static [&'static str]),
    Variants(&'static [&'static str]),
    List,
    Tuple,
    /// Such as a `serde_json::Value`.
    Anything,
    /// It tells no keys, only this description: a map, `flatten`, a tagged enum, and all inside those.
    Described(String),
    /// It tells nothing at all, as an untagged enum does.
    Untold,
}

impl Wanted {
    fn described(expected: String) -> Self {
        let starts = |words: &[&str]| words.iter().any(|word| expected.starts_with(word));
        match &*expected {
            "string or map" => Wanted::Variants(&[]),
            _ if starts(&["a sequence"]) => Wanted::List,
            _ if starts(&["a tuple", "tuple ", "an array"]) => Wanted::Tuple,
            _ if starts(&["any "]) => Wanted::Anything,
            _ => Wanted::Described(expected),
        }
    }
}

impl From<Cause> for Mismatch {
    fn from(cause: Cause) -> Self {
        Mismatch { cause, route: Route::new(), is_buffered: false }
    }
}

impl de::Error for Mismatch {
    fn custom<T: Display>(message: T) -> Self {
        let message = message.to_string();
        // Beside `flatten`, serde words this itself.
        match message.strip_prefix("unknown field `").and_then(|key| key.strip_suffix('`')) {
            Some(key) => Mismatch::unknown_field(key, &[]),
            None => Cause::Custom(message).into(),
        }
    }

    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        let expected = expected.to_string();
        let found_kind = match found {
            Unexpected::Bytes(PROBE) => return Cause::Wants(Wanted::described(expected)).into(),
            Unexpected::Map if expected == "map with a single key" => {
                return Cause::SeveralVariants.into();
            }
            Unexpected::Str("") => ", found empty text",
            Unexpected::Str(_) | Unexpected::Char(_) => ", found text that is not one",
            Unexpected::Signed(_) | Unexpected::Unsigned(_) | Unexpected::Float(_) => {
                ", found a number that does not fit"
            }
            _ => "",
        };
        let address =
            if let Unexpected::Str(text) = found { Some(text.as_ptr().addr()) } else { None };
        let found = match found {
            Unexpected::Unit => ", found null".into(),
            found => format!(", found {found}"),
        };
        let wants_list =
            matches!(Wanted::described(expected.clone()), Wanted::List | Wanted::Tuple);
        Cause::Unexpected { expected, found, found_kind, address, wants_list }.into()
    }

    fn invalid_value(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Mismatch::invalid_type(found, expected)
    }

    fn invalid_length(len: usize, expected: &dyn Expected) -> Self {
        Cause::Length(len, expected.to_string()).into()
    }

    fn unknown_variant(variant: &str, known: &'static [&'static str]) -> Self {
        if variant == String::from_utf8_lossy(PROBE) {
            return Cause::Wants(Wanted::Scalar).into();
        }
        Cause::UnknownVariant(variant.into(), known).into()
    }

    fn unknown_field(field: &str, known: &'static [&'static str]) -> Self {
        Cause::UnknownField(field.into(), known).into()
    }

    fn missing_field(field: &'static str) -> Self {
        Cause::MissingField(field).into()
    }

    fn duplicate_field(field: &'static str) -> Self {
        Cause::DuplicateField(field).into()
    }
}

impl Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the value does not fit its type")
    }
}

impl std::error::Error for Mismatch {}
