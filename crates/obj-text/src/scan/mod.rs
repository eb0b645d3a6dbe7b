//! Reading text many bytes at a time, with the best vector instructions that the machine has.
//!
//! A [`block`] of 64 bytes becomes bit masks, with a bit for each byte, and all further work is
//! arithmetic on those. Two tricks do most of it. The running parity of the quotes is the inside of
//! the strings. And an addition carries a bit along a run of ones, so it can move a mark across
//! spaces to the next token, or through a key to its end, for all marks at once.
//!
//! [`Scanner`] checks syntax this way. It has so many rules that it does their arithmetic in vectors
//! too, on a [`group`] of eight blocks; start reading at [`grammar`]. It only says yes or no:
//! comments, trailing commas and every error are left to the checker that reads a byte at a time.
//! The other passes here trust the text, and go block by block.
//!
//! All that touches a vector is `inline(always)`: only code that is inlined into `dispatch!` is
//! compiled with the instructions of the chosen level. Unoptimized builds leave that out, since
//! there one function's frame would take megabytes.

mod bare;
mod block;
mod brackets;
#[cfg(feature = "parallel")]
mod commas;
mod duplicates;
mod grammar;
mod group;
mod lines;
mod outline;
mod print;
mod search;
mod skip;
mod strings;

#[cfg(feature = "parallel")]
pub(crate) use commas::commas_between_elements;
pub(crate) use duplicates::objects_that_repeat_keys;
pub(crate) use fearless_simd::Level;
pub(crate) use grammar::{Scanner, Verdict};
#[cfg(feature = "parallel")]
pub(crate) use group::LEN as GROUP_LEN;
pub(crate) use lines::line_breaks;
pub(crate) use outline::{Duplicates, Noted, Outline};
pub(crate) use print::{Indent, print};
pub(crate) use search::may_hold_key;
#[cfg(any(test, fuzzing))]
pub(crate) use skip::container_end;
pub(crate) use skip::value_end;
