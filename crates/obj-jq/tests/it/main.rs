//! The library, through its public API.

mod edits;
mod embedding;
mod guards;
mod language;
mod modules;
mod properties;
