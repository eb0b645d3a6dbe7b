//! Reading a tree into a Rust type. `File`, `Item`, jq's results and the config loader all read
//! through the one [`Deserializer`], so a value means the same to each of them.
//!
//! [`from_view`] reads any node view. The loader has a [`Source`] of its own, since it also asks
//! the type questions.

mod children;
mod deserializer;
mod fields;
mod misfit;
mod scalars;
mod source;
mod text;
mod view;

pub use deserializer::Deserializer;
pub use fields::wants_nested_keys;
pub use misfit::{Misfit, may_quote};
pub use scalars::{list_items, parse_bool, parse_float};
pub use source::{Data, Request, Source};
pub use view::{from_document, from_view};
