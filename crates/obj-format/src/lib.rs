#![doc = include_str!("../README.md")]
// The formats share their helpers, and none of them needs all.
#![cfg_attr(
    not(all(feature = "env", feature = "toml", feature = "yaml")),
    allow(dead_code, unused_imports, unused_mut, unused_variables)
)]

mod content;
mod edit;
#[cfg(feature = "env")]
mod env;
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
mod splicing;
#[cfg(feature = "toml")]
mod toml;
mod writing;
#[cfg(feature = "yaml")]
mod yaml;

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
    pub use obj_read::json::diagnose::Lookalike;
    pub use obj_read::lines::line_break;

    pub use crate::edit::Verbatim;
    #[cfg(feature = "save")]
    pub use crate::save::{Batch, Lock, Replacement, Staged, abandon_writes, changed_meanwhile};
}
