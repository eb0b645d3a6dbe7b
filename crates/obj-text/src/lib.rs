#![doc = include_str!("../README.md")]

#[cfg(any(test, fuzzing))]
#[cfg_attr(not(fuzzing), allow(unreachable_pub))]
mod agreement;
mod check;
mod children;
mod comments;
mod decode;
mod document;
mod duplicates;
mod edit;
mod error;
mod flatten;
mod format;
mod item;
mod item_syntax;
mod lex;
mod node;
mod position;
mod printing;
mod scan;
#[doc(hidden)]
pub mod serialized;
mod stream;
mod view;
mod walk;

#[cfg(fuzzing)]
#[doc(hidden)]
pub use agreement::assert_scanner_agrees;
pub use document::Document;
pub use edit::{Edited, Editor, Merger};
pub use error::{Error, ErrorKind};
pub use format::Format;
pub use item::Item;
pub use node::Node;
pub use obj_path::{AsPath, Path, Shape, path};
#[cfg(feature = "transform")]
pub use obj_transform::Transform;
pub use position::{Locate, Position};
pub use printing::Printing;
#[doc(hidden)]
pub use stream::Event;
pub use stream::{Encoder, Encoding, Output, Reader};
pub use walk::{Entry, Walk, Walker};

/// [`Node`], by a name that no other crate of objkit has.
pub type JsonNode<'d> = Node<'d>;
/// [`Format`], by a name that says what it chooses.
pub type Spacing = Format;
/// [`Position`], by a name that says what it is in.
pub type TextPosition = Position;
