//! Serde's errors, with the value kept apart from the rest so that a message can do without it.

use std::cell::RefCell;
use std::fmt::{self, Display};

use serde::de::{self, Expected, Unexpected};

use super::item::Route;

/// What a probe gives a type that does not say what it wants. It is no text, so nearly every type
/// refuses it, and says then what it expected.
pub(super) const PROBE: &[u8] = b"\xff";

/// A key that no type knows by name.
pub(super) const NO_FIELD: &str = "\0";

thread_local! {
    /// The cause of each error so far, while [`raised_during`] runs. Serde makes an error by a
    /// function that takes no context, so there is no other place to note it.
    static RAISED: RefCell<Option<Vec<Cause>>> = const { RefCell::new(None) };
}

/// Runs `read`, and also gives the cause of each error that was made, even if serde has dropped it.
pub(super) fn raised_during<R>(read: impl FnOnce() -> R) -> (R, Vec<Cause>) {
    let outer = RAISED.replace(Some(Vec::new()));
    let outcome = read();
    (outcome, RAISED.replace(outer).unwrap_or_default())
}

/// Why and where the type has refused the config.
#[derive(Debug, PartialEq)]
pub(super) struct Mismatch {
    pub(super) cause: Cause,
    /// The way to the last item that was handed over.
    pub(super) route: Route,
    /// Whether serde has buffered a part of that item, so that the fault may lie anywhere in it.
    pub(super) is_buffered: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Cause {
    /// A value of the wrong type, or out of range.
    Unexpected {
        expected: String,
        /// The end of a message that quotes the value.
        found: String,
        /// The end of a message that must not.
        found_kind: &'static str,
        /// Where the text that was found lies in memory, which tells it from equal text.
        address: Option<usize>,
        /// Whether the type has asked for a list, so that text may be split at commas.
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
    NamesField(u64),
}

impl Cause {
    pub(super) fn into_wanted(self) -> Option<Wanted> {
        if let Cause::Wants(wanted) = self { Some(wanted) } else { None }
    }
}

/// What a type wants at some place.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Wanted {
    /// The type does not read this place.
    Nothing,
    Scalar,
    Fields(&'static [&'static str]),
    Variants(&'static [&'static str]),
    List,
    Tuple,
    /// Such as a `serde_json::Value`.
    Anything,
    /// The type lists no keys, and only describes itself so. That is how a map, a struct with
    /// `flatten` and a tagged enum answer, and all inside the last two.
    Described(String),
    /// The type reads this place and says nothing about it, as an untagged enum does.
    Undisclosed,
}

impl Wanted {
    /// Reads the words with which serde's own visitors say what they expect.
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
        RAISED.with_borrow_mut(|raised| raised.iter_mut().for_each(|all| all.push(cause.clone())));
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
