//! The names that most programs need: `use objkit::prelude::*`.
//!
//! The list is closed, since a name added later could clash with one of yours.

#[cfg(feature = "base")]
pub use base_core::{Set, Store};
#[cfg(feature = "path")]
pub use obj_path::{Key, path};
#[cfg(feature = "text")]
pub use obj_text::Document;
#[cfg(feature = "transform")]
pub use obj_transform::{Spec, Transform};
#[cfg(feature = "util")]
pub use obj_util::{del, diff, equals, flatten, get, get_as, get_mut, has, merge, set, unflatten};
pub use serde_json::{Value, json};
#[cfg(feature = "traverse")]
pub use traverse::{Edit, Walk};
