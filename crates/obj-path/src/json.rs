//! What a path means in a [`serde_json::Value`]: the steps that objkit's other crates build on.
//! For everyday reading and editing, use `obj-util`.
//!
//! ```
//! use serde_json::json;
//!
//! let doc = json!({"users": [{"name": "Ada"}]});
//! assert_eq!(obj_path::json::get(&doc, "users[-1].name"), Some(&json!("Ada")));
//!
//! let error = obj_path::json::try_get(&doc, "users[3].name").unwrap_err();
//! assert_eq!(error.segment(), Some(1));
//! ```

use serde_json::Value;

pub use crate::step::{child, child_mut, member, member_entry, member_mut, remove_member};
use crate::view::NodeView;
use crate::{AsPath, Error, Shape, internal};

/// The value at `path`; `None` if it is absent or the path is malformed.
#[inline]
pub fn get(root: &Value, path: impl AsPath) -> Option<&Value> {
    let mut found = Some(root);
    path.for_each_segment(|segment| found = found.and_then(|value| child(value, segment))).ok()?;
    found
}

/// The value at `path`, mutably; `None` if it is absent or the path is malformed.
#[inline]
pub fn get_mut(root: &mut Value, path: impl AsPath) -> Option<&mut Value> {
    let mut found = Some(root);
    path.for_each_segment(|segment| {
        found = found.take().and_then(|value| child_mut(value, segment))
    })
    .ok()?;
    found
}

/// The value at `path`.
///
/// # Errors
/// If the path is malformed or leads nowhere; the error names the segment and what it met.
pub fn try_get(root: &Value, path: impl AsPath) -> Result<&Value, Error> {
    if let Some(found) = get(root, &path) {
        return Ok(found);
    }
    internal::try_get(root, &*path.to_path()?).map_err(|(error, _)| error)
}

impl From<&Value> for Shape {
    fn from(value: &Value) -> Self {
        value.shape()
    }
}
