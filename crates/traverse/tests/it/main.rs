//! The tests of traverse, in one binary.

#[cfg(all(feature = "glob", feature = "regex"))]
mod cases;
mod edit;
#[cfg(feature = "glob")]
mod laws;
mod limits;
mod options;
mod recurserator;
mod support;
mod traverse_json;
