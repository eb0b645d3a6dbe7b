//! What a file says of a value beyond its data. It is not public API.

use super::Notation;

/// How a value is written.
#[derive(Clone, Copy, Debug)]
pub struct Spelling<'a> {
    /// The format of its file.
    pub notation: Notation,
    /// A scalar's text, with its quotes; empty for a container.
    pub text: &'a str,
    /// Its tag, in a form that needs no directive.
    pub tag: Option<&'a str>,
    /// What it means that its data does not show.
    pub nuance: Nuance<'a>,
}

/// Two values with equal data mean the same to every reader if this is equal too.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Nuance<'a> {
    /// A tag that names no type of JSON, such as `!Ref`.
    pub tag: Option<&'a str>,
    /// The text of a scalar that common readers take for another value or type: `0644`, `no`, a date.
    pub ambiguous: Option<&'a str>,
}

/// The [`Spelling`] of a value that stands in no file yet.
#[derive(Clone, Debug)]
pub struct OwnedSpelling {
    /// The format that it is to be written in.
    pub notation: Notation,
    /// The text of a date or an infinity; empty if the writer is to choose.
    pub text: Box<str>,
    /// Its tag, with the `!`.
    pub tag: Option<Box<str>>,
    /// Whether its key is written without quotes, and so reads as a number or a boolean.
    pub has_bare_key: bool,
}

impl OwnedSpelling {
    /// The spelling that the value has once it is written and read back.
    pub fn borrowed(&self) -> Spelling<'_> {
        let (text, tag) = (&*self.text, self.tag.as_deref());
        let nuance = Nuance { tag, ambiguous: Some(text).filter(|text| !text.is_empty()) };
        Spelling { notation: self.notation, text, tag, nuance }
    }

    /// Whether a writer of `notation` is to leave the key without quotes.
    pub fn has_bare_key_in(&self, notation: Notation) -> bool {
        self.has_bare_key && self.notation == notation
    }
}
