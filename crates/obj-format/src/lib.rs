#![doc = include_str!("../README.md")]

mod content;
mod edit;
mod error;
mod file;
mod format;
mod json;
mod options;
#[cfg(feature = "query")]
mod query;
#[cfg(feature = "save")]
#[expect(clippy::missing_errors_doc, reason = "`File` is the documented way in")]
mod save;

pub use error::{Error, ErrorKind};
pub use file::{File, Loss};
pub use format::Format;
pub use options::Options;

/// [`Options`], by a name that says what they are for.
pub type ReadOptions = Options;

/// For the `objkit` command. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use obj_edit::{Incoming, Origin, Placing};
    pub use obj_read::detect::is_markdown;
    pub use obj_tree::json_tokens::Lookalike;
    pub use obj_tree::lines::line_break;

    pub use crate::edit::Verbatim;
    #[cfg(feature = "save")]
    pub use crate::save::{Batch, Lock, Replacement, Staged, abandon_writes, changed_meanwhile};
}
