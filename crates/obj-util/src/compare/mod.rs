//! The ways in which two values can be alike.

mod contains;
mod equals;
mod number;
mod options;

pub use contains::contains;
pub(crate) use equals::ByValue;
pub use equals::equals;
pub use options::{CompareOptions, compare, compare_keys};
