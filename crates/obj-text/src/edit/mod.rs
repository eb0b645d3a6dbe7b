//! Edits. The steps of an [`Editor`] change a draft of `obj-edit`, in any format. For JSON, `render`
//! turns the draft's plan into splices over the old text: `entries` knows commas, and
//! `layout` and `restyle` how new text is spaced.

mod blank_lines;
mod edited;
mod editor;
mod entries;
mod entry_comments;
mod layout;
mod merge;
mod patch;
mod placing;
mod render;
mod restyle;
mod rewrite;
mod set;
mod splicer;
#[cfg(feature = "transform")]
mod transform;

pub use edited::Edited;
pub use editor::Editor;
pub use merge::Merger;

use obj_path::limits::MAX_DEPTH;

use crate::{Error, ErrorKind};

fn too_deep() -> Error {
    let cause = format!("the edit would nest the document past the limit of {MAX_DEPTH} levels");
    Error::new(ErrorKind::Limit, cause)
}
