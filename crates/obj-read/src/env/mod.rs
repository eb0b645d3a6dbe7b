//! `.env` files. They hold secrets, so no error quotes a value.

#[cfg(feature = "edit")]
mod edit;
#[cfg(feature = "edit")]
mod quote;
mod read;
#[cfg(feature = "edit")]
mod write;

use obj_tree::{Description, Notation};

#[cfg(feature = "edit")]
pub(crate) use self::write::write;
#[cfg(feature = "edit")]
pub use self::write::write_with_prefix;
use crate::Format;

pub const NOTATION: Notation = Notation(&Description {
    has_only_text: true,
    holds_variables: true,
    ..Description::new(".env")
});

pub static FORMAT: Format = Format {
    extensions: &["env"],
    is_well_known: |name| name.starts_with(".env."),
    grammar: Some(&read::GRAMMAR),
    #[cfg(feature = "edit")]
    editors: &[edit::edit],
    ..Format::new(NOTATION, "env")
};
