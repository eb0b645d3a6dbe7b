//! Edits. The steps of an [`Editor`] change a draft of `obj-edit`, in any format. For JSON, `render`
//! turns the draft's plan into splices over the old text: `entries` knows commas, `comments` which
//! comments go with an entry, and `layout` and `restyle` how new text is spaced.

mod comments;
mod edited;
mod editor;
mod entries;
mod layout;
mod merge;
mod patch;
mod render;
mod restyle;
mod rewrite;
mod set;
mod splicer;
#[cfg(feature = "transform")]
mod transform;

pub(crate) use comments::comments_of;
pub use edited::Edited;
pub use editor::Editor;
pub use merge::Merger;
