//! YAML. granit-parser gives the events; the schema, merge keys and aliases are done here.

mod cursor;
mod events;
mod schema;

use crate::{Fault, Tree};

pub(crate) fn read(tree: &mut Tree, is_strict: bool) -> Result<(), Fault> {
    events::read(tree, tree.data.clone(), is_strict)
}
