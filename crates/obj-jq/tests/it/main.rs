//! The library, through its public API.

mod edits;
mod guards;
mod language;
mod properties;
