#![doc = include_str!("../README.md")]
#![doc(hidden)]
#![allow(missing_docs, clippy::missing_errors_doc)]

mod census;
mod check;
mod container;
mod draft;
mod entry;
mod head_comments;
mod merge;
mod moves;
mod order;
mod origin;
mod plan;
mod reconcile;
mod sorted;
mod splices;
mod view;

pub use check::{Mismatch, check, satisfies};
pub use container::Container;
pub use draft::{Draft, Incoming, Placing, Unreachable};
pub use entry::{Entry, Value};
pub use head_comments::{NoPlace, check_same_data, document_comment};
pub use moves::Moves;
pub use origin::{Comments, Origin};
pub use plan::{KeptEntry, PlanStep};
pub use reconcile::{Ambiguous, reconcile};
pub use splices::Splices;
pub use view::View;
