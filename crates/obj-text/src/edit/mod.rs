//! Edits, as splices over the old text. The `steps` of an [`Editor`] change a `draft`, which `render`
//! turns into splices. `entries` knows commas, `comments` which comments go with an entry, and
//! `layout` and `restyle` how new text is spaced.

mod comments;
mod draft;
mod edited;
mod editor;
mod entries;
mod layout;
mod lookups;
mod merge;
mod order;
mod patch;
mod render;
mod restyle;
mod rewrite;
mod set;
mod splicer;
mod steps;
#[cfg(feature = "transform")]
mod transform;

pub use edited::Edited;
pub use editor::Editor;
pub use merge::Merger;
