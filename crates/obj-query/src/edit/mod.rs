//! Edits of all that a query matches. The places are found first, so no edit changes what matches.

mod places;
#[cfg(feature = "text")]
mod text;
mod value;
