//! The ways in which two values can be alike.

mod contains;
mod digest;
mod equals;
mod loose;
mod options;

pub use contains::contains;
pub(crate) use digest::Digests;
pub use equals::{equals, same_value};
pub(crate) use equals::{is_same_text, pair_members};
pub use options::{CompareOptions, compare, compare_keys};
