#![doc = include_str!("../README.md")]
//!
//! # Depth
//!
//! Walks and edits have no limit on nesting, and cannot overflow the stack. But a path of over 1,000
//! segments cannot be looked up, and serde_json clones, prints and drops a value by recursion.

mod edit;
#[doc(hidden)]
pub mod engine;
mod entry;
#[cfg(any(feature = "glob", feature = "regex"))]
mod error;
mod fast;
mod iter;
mod value;
mod visit;
mod walk;

pub use edit::{Edit, EntryMut};
pub use entry::Entry;
#[cfg(any(feature = "glob", feature = "regex"))]
pub use error::{Error, ErrorKind};
pub use iter::Iter;
pub use obj_path::{AsSegment, Key, Path, Segment, path};
pub use visit::Flow;
pub use walk::Walk;
