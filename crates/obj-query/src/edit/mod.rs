//! Edits of all that a query matches. The places are found first, so no edit changes what matches.

mod places;
mod value;
