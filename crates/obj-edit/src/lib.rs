#![doc = include_str!("../README.md")]
#![doc(hidden)]
#![allow(missing_docs, clippy::missing_errors_doc)]

mod adopt;
mod check;
mod container;
mod draft;
mod entry;
mod merge;
mod order;
mod origin;
mod plan;
mod sorted;
mod splices;
mod view;

pub use adopt::{Ambiguous, update};
pub use check::{Mismatch, check, holds};
pub use container::Container;
pub use draft::{Blocked, Draft, Incoming, Placing};
pub use entry::{Entry, Value};
pub use origin::{Comments, Origin};
pub use plan::{Departures, Stay, Step};
pub use splices::Splices;
pub use view::View;
