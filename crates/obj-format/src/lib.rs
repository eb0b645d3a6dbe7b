#![doc = include_str!("../README.md")]
// The formats share their helpers, and none of them needs all.
#![cfg_attr(
    not(all(feature = "env", feature = "toml", feature = "yaml")),
    allow(dead_code, unused_variables)
)]

mod edit;
#[cfg(feature = "env")]
mod env;
mod error;
mod file;
mod format;
mod lines;
mod options;
mod scalar;
#[cfg(feature = "toml")]
mod toml;
mod tree;
mod view;
#[cfg(feature = "yaml")]
mod yaml;

pub use error::{Error, ErrorKind};
pub use file::{File, Loss};
pub use format::Format;
pub use options::Options;
