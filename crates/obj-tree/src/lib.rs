#![doc = include_str!("../README.md")]
#![doc(hidden)]
#![allow(missing_docs, clippy::missing_errors_doc)]

mod comments;
pub mod de;
mod fault;
mod grammar;
pub mod json_tokens;
mod line_index;
pub mod lines;
mod links;
mod loss;
mod nesting;
mod node;
mod private;
pub mod ser;
pub mod spacing;
mod tree;
mod view;

pub use fault::{Fault, FaultKind, path_to};
pub use grammar::{Grammar, Unread, UnreadLine};
pub use line_index::LineIndex;
pub use loss::{Loss, has_leading_zero, is_custom_tag};
pub use node::{Entries, Node, UNRESOLVED_TAG};
pub use obj_path::internal::{Description, Notation};
pub use tree::{Id, Mention, Open, Slot, Style, Tree};
pub use view::Members;
