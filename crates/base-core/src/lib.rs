#![doc = include_str!("../README.md")]

mod callback;
mod content;
mod error;
mod input;
#[doc(hidden)]
pub mod internal;
mod lines;
mod link;
mod macros;
mod node;
mod node_mut;
mod placeholder;
mod read;
mod route;
mod set;
mod setting_value;
mod settings;
mod store;
mod syntax;
mod transaction;
mod write;

pub use base_context::{Applied, Context, NodeId};
pub use callback::{Method, Module, Reply};
pub use error::{Error, ErrorKind};
pub use node::Node;
pub use node_mut::NodeMut;
pub use read::{Explanation, Iter, Overridden, Source, Step, Template, View};
pub use set::Set;
pub use store::Store;
pub use syntax::Syntax;

type Result<T, E = Error> = std::result::Result<T, E>;
/// A node as it is stored, whatever the way to it.
type Stored<'s> = base_context::Node<'s, content::Content>;
type Cursor<'s> = base_context::Cursor<'s, content::Content>;

/// [`Node`], by a name that no other crate of objkit has.
pub type BaseNode<'s> = Node<'s>;
