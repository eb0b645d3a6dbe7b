#![doc = include_str!("../README.md")]

mod edit;
mod error;
mod filter;
mod found;
mod parse;
mod pattern;
mod query;
mod run;
mod syntax;

pub use error::{Error, ErrorKind};
pub use filter::Filter;
pub use found::Match;
pub use obj_path::view::NodeView;
pub use obj_path::{Key, Path};
pub use query::Query;
