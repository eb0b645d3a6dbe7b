#![doc = include_str!("../README.md")]

mod builder;
mod builtins;
mod compile;
mod data;
mod edit;
mod embedded;
mod error;
mod filter;
mod program;
mod run;
mod value;

pub use builder::Builder;
pub use data::Data;
pub use error::{Error, ErrorKind};
pub use filter::Filter;
#[doc(hidden)]
pub use program::Host;
pub use run::Run;
