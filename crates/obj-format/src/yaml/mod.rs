//! YAML. granit-parser gives the events; the schema, merge keys and aliases are done here.

mod edit;
mod layout;
mod merge;
mod quote;
mod read;
mod schema;
mod write;

pub(crate) use edit::{agrees_outside_aliases, edit};
pub(crate) use read::read;
pub(crate) use write::write;

type Tree<'t> = crate::tree::Tree<'t, layout::Layout<'t>>;
