#![doc = include_str!("../README.md")]

mod builtins;
mod compile;
mod data;
mod edit;
mod error;
mod filter;
mod run;
mod value;

pub use data::Data;
pub use error::{Error, ErrorKind};
pub use filter::Filter;
#[doc(hidden)]
pub use run::Host;
pub use run::Run;
