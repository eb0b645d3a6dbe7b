#![doc = include_str!("../README.md")]

mod as_path;
mod error;
#[cfg(feature = "glob")]
mod glob;
#[doc(hidden)]
pub mod internal;
#[cfg(feature = "json")]
pub mod json;
mod key;
pub mod limits;
mod parse;
mod path;
mod segment;
#[cfg(feature = "serde")]
mod serde_impls;
mod shape;
#[cfg(feature = "json")]
mod step;
#[cfg(feature = "json")]
pub mod view;
mod wording;

pub use as_path::{AsPath, AsSegment};
pub use error::{Error, ErrorKind};
#[cfg(feature = "glob")]
pub use glob::{Glob, GlobState, KeyGlob};
pub use key::Key;
pub use path::{Path, Segments};
pub use segment::Segment;
pub use shape::Shape;
