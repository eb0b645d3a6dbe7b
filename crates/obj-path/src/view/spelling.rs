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
