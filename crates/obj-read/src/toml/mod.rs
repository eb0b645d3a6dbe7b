//! TOML. toml_parser checks the syntax and decodes scalars. The tables are built here, since the
//! editor needs the place of every header and dotted key, and nesting may go 1,000 deep.

mod events;
mod tables;

pub use events::{is_date, is_not_finite};
pub(crate) use tables::read;
