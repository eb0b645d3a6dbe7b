//! Editing. The steps of an `Editor` make a draft, in which each value knows its origin. A format
//! turns the draft's plan into splices, and the new text is read back and compared with the draft.

mod documents;
mod file;
mod print;
mod render;
mod reorder;
mod verbatim;

use self::render::{Rendered, render};
pub use self::verbatim::Verbatim;
