#![doc = include_str!("../README.md")]
#![doc(hidden)]
#![allow(missing_docs, clippy::missing_errors_doc)]
// The formats share their helpers, and none of them needs all.
#![cfg_attr(not(all(feature = "toml", feature = "yaml")), allow(dead_code))]

pub mod ambiguous;
mod causes;
mod comments;
pub mod detect;
pub mod env;
mod fault;
pub mod json;
mod line_index;
pub mod lines;
mod links;
mod loss;
mod node;
pub mod number;
mod read;
#[cfg(feature = "toml")]
pub mod toml;
mod tree;
mod view;
#[cfg(feature = "yaml")]
mod yaml;

pub use fault::{Fault, FaultKind};
pub use line_index::LineIndex;
pub use loss::{Loss, is_custom_tag};
pub use node::{Entries, Node};
pub use obj_path::internal::Notation;
pub use tree::{Reading, Style, Tree};
pub use view::Members;
