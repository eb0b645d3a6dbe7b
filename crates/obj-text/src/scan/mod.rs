//! Reading text 64 bytes at a time.

#![cfg_attr(not(feature = "parallel"), allow(dead_code))]

mod block;
mod commas;

#[cfg(feature = "parallel")]
pub(crate) use commas::commas_between_elements;
