#![doc = include_str!("../README.md")]
//!
//! [`Spec`] lists the actions and how rules combine, and [`Transform`] the JSON form.

mod engine;
mod error;
mod json;
#[doc(hidden)]
pub mod matcher;
mod program;
mod small_map;
mod spec;
mod transform;
mod words;

pub use error::{Error, ErrorKind};
pub use obj_path::{AsPath, Key, Path, Segment, limits, path};
pub use spec::{
    BoxError, Context, Spec, data, default_value, ensure, handler, map, mirror, mirror_at, noop,
    remove, rename, root, spare, value,
};
pub use transform::Transform;
