//! Writing and editing `.env` files. They hold secrets, so no error quotes a value.

mod edit;
mod write;

pub(crate) use edit::edit;
pub(crate) use write::write;
