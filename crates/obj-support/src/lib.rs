#![doc = include_str!("../README.md")]
#![doc(hidden)]

#[cfg(feature = "stack")]
pub mod stack;
#[cfg(feature = "suggest")]
mod suggest;
mod unicode;

#[cfg(feature = "suggest")]
pub use suggest::{did_you_mean, nearest};
pub use unicode::Utf;
