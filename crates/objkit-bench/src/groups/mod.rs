//! The rows.

mod base;
mod by_hand;
mod command;
mod documents;
mod heap;
mod operations;
mod outputs;
mod records;
mod rss;
mod scale;
mod tetrion;
#[cfg(feature = "tokenizers")]
mod tokenizer;

use crate::harness::Group;

pub(crate) const TIMED: &[Group] = &[
    ("command", command::rows),
    ("http", documents::http),
    ("records", records::rows),
    ("base", base::rows),
    ("tetrion", tetrion::rows),
    ("compat", documents::compat),
    ("atlas", documents::atlas),
    ("unsuited", documents::unsuited),
    #[cfg(feature = "tokenizers")]
    ("tokenizer", tokenizer::rows),
    ("rss", rss::rows),
];

/// These need the counting allocator.
pub(crate) const COUNTED: &[Group] = &[("heap", heap::rows), ("scale", scale::rows)];
