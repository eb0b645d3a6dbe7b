//! All that a transform decides, written once for a `Value` and for text.
//!
//! **This is not public API.** It exists so that `obj-text`, which pins the exact version of this
//! crate, can run the same rules over JSON text. It may change in any release.
//!
//! An [`Engine`] goes through the entries of a container and shows each to a [`Pass`]. The pass
//! merges the rules for the key into an [`Action`], has the engine enter the value or make a new
//! one, and answers with a [`Change`] for the engine to record. At the end it finds the rename
//! collisions and the keys to append. With exact rules, none of this allocates.

mod action;
mod budget;
mod layers;
mod names;
mod pass;
mod scope;

pub use action::Action;
pub use budget::Budget;
pub(crate) use layers::Rule;
pub use pass::{Change, Engine, Outcome, Pass};
pub(crate) use scope::Scope;

pub use crate::error::Fault;
pub use crate::spec::{Closure, Literal, Source};
