//! The JSON form of a spec: how it is read and printed.

mod deserialize;
mod read;
mod serialize;
mod written;

pub(crate) use written::Json;
