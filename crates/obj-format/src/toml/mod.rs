//! Writing and editing TOML.

mod edit;
mod quote;
mod write;

pub(crate) use edit::edit;
pub(crate) use write::write;
