#![doc = include_str!("../README.md")]

mod content;
mod convert;
mod edit;
mod error;
mod file;
#[cfg(feature = "save")]
mod files;
mod format;
mod in_order;
mod json_copy;
mod line_diff;
#[cfg(feature = "merge3")]
mod merge3;
mod nested_keys;
mod options;
pub mod pipeline;
#[cfg(feature = "query")]
mod query;
#[cfg(feature = "save")]
mod save;
mod store;
mod unified;

pub use convert::*;
pub use error::{Error, ErrorKind};
pub use file::{File, Loss};
#[cfg(feature = "folders")]
pub use files::Folder;
#[cfg(feature = "save")]
pub use files::{FileError, FileErrors, Files, NewFiles, Rewrite, Saving};
pub use format::Format;
#[cfg(feature = "merge3")]
pub use merge3::{Conflict, ConflictKind, Merge3, Merged, Side};
pub use options::Options;
#[cfg(feature = "save")]
pub use save::{Interrupted, Transaction, abandon_writes};
pub use unified::Change;

/// [`Options`], by a name that says what they are for.
pub type ReadOptions = Options;

/// For the `objkit` command. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use obj_edit::{Entry, Incoming, Origin, Placing};
    pub use obj_read::detect::{foreign_format, is_markdown};
    pub use obj_tree::json_tokens::Lookalike;
    pub use obj_tree::lines::line_break;

    pub use crate::edit::Verbatim;
}
