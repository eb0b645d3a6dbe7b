#![doc = include_str!("../README.md")]

mod context;
mod cursor;
mod edit;
mod error;
mod fields;
mod free_list;
mod holds;
mod inherit;
mod journal;
mod key;
mod loop_guard;
mod node;
mod rearrange;
mod shortcuts;
mod siblings;
mod slot;
mod tree;

pub use context::{Applied, Context};
pub use cursor::Cursor;
pub use error::{Error, ErrorKind};
pub use fields::Fields;
pub use journal::Savepoint;
pub use node::{Chain, Node};
pub use slot::NodeId;
pub use tree::Tree;

/// [`Node`], by a name that no other crate of objkit has.
pub type TreeNode<'t, T> = Node<'t, T>;
