//! The library, through its public API.

mod edit_aliases;
mod edit_comments;
mod edit_layout;
mod edits;
mod embedding;
mod files;
mod guards;
mod language;
mod modules;
mod properties;
mod same_change;
