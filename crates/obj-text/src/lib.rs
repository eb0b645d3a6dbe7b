#![doc = include_str!("../README.md")]

mod check;
mod children;
mod decode;
mod document;
mod edit;
mod error;
mod flatten;
mod format;
mod item;
mod lex;
mod node;
mod position;
mod printing;
mod scan;
mod stream;
mod view;
mod walk;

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
#[cfg(fuzzing)]
#[doc(hidden)]
pub use scan::agreement::assert_scanner_agrees;
pub use stream::{Encoder, Encoding, Output, Reader};
pub use walk::{Entry, Walk, Walker};
