//! The readers' own tests. What each format means is tested in obj-format.
#![cfg(feature = "yaml")]

mod both_readers;
mod costs;
mod generate;
mod line_reader;
#[cfg(feature = "toml")]
mod toml;
