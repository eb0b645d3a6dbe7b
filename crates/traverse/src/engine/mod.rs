//! The walk, written once for any tree: a [`Cursor`] moves through a [`Tree`] as [`Options`] say.
//!
//! **This is not public API.** `obj-text` walks JSON text with it, and pins this crate's version.

// The steps of a walk are `inline(always)`: without that, listing leaves takes up to 1.8 times as long.

mod cursor;
mod options;
mod patterns;
mod tree;

pub use cursor::Cursor;
pub use options::Options;
pub use patterns::{Glob, GlobState, Regex};
pub use tree::{Child, Descent, Tree};

#[cfg(feature = "glob")]
pub use crate::error::compile_glob;
#[cfg(feature = "regex")]
pub use crate::error::compile_regex;
