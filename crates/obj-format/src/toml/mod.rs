//! Writing and editing TOML.

mod compose;
mod edit;
mod inline;
mod parts;
mod quote;
mod write;

pub(crate) use edit::edit;
pub(crate) use write::write;
