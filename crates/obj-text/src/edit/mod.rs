//! Edits, as a list of splices over the old text.

mod edited;
mod editor;
mod entries;
mod layout;
#[cfg(feature = "transform")]
mod lookups;
mod rewrite;
mod set;
#[cfg(feature = "transform")]
mod transform;

pub use edited::Edited;
