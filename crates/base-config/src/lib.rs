#![doc = include_str!("../README.md")]

mod builder;
mod config;
mod environment;
mod error;
mod extends;
mod extract;
mod file;
mod hint;
mod json;
mod loader;
mod names;
mod overrides;
mod pattern;
mod read;
mod sources;
mod spelled;
mod stack;
mod text;
mod text_layer;

pub use base_core::{Explanation, Source};
pub use builder::Builder;
pub use config::Config;
pub use error::{Error, ErrorKind};
pub use hint::Hint;

type Result<T, E = Error> = std::result::Result<T, E>;
