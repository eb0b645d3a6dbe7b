//! The ways in which two values can be alike.

mod contains;
mod digest;
mod equals;
mod loose;
mod members;
mod options;

pub use contains::contains;
pub use digest::Digests;
pub use equals::{equals, same_meaning, same_value};
pub(crate) use equals::{is_same_text, same_nuance, same_to_readers};
pub use members::pair_members;
pub use options::{CompareOptions, compare, compare_keys};
