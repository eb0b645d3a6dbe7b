//! `.env` files. They hold secrets, so no error of the reader quotes any of the text.

mod edit;
mod read;
mod write;

pub(crate) use edit::{agrees_as_text, edit};
pub(crate) use read::read;
pub(crate) use write::write;
