#![doc = include_str!("../README.md")]
#![doc(hidden)]
#![allow(missing_docs, clippy::missing_errors_doc)]
// The formats share their helpers, and none of them needs all.
#![cfg_attr(
    not(all(
        feature = "edit",
        feature = "ini",
        feature = "properties",
        feature = "toml",
        feature = "yaml"
    )),
    allow(dead_code, unused_imports)
)]

#[macro_use]
mod list;

mod causes;
pub mod detect;
mod format;
mod number;
#[cfg(feature = "edit")]
pub mod splicing;
#[cfg(feature = "edit")]
mod writing;

// Cargo's tools find a module only if it is declared outside a macro.
pub mod env;
pub mod ini;
pub mod json;
pub mod properties;
pub mod toml;
pub mod yaml;

#[cfg(feature = "edit")]
pub use format::Edit;
pub use format::{Format, Unicode, read};
pub use list::FORMATS;
#[cfg(feature = "edit")]
pub use list::write;
