//! The rows.

mod base;
mod by_hand;
mod command;
#[cfg(feature = "all-peers")]
mod config;
mod documents;
#[cfg(feature = "all-peers")]
mod editor;
mod everyday;
mod heap;
#[cfg(feature = "all-peers")]
mod manifest;
mod operations;
mod records;
mod scale;
mod tetrion;
#[cfg(feature = "all-peers")]
mod tokenizer;
#[cfg(feature = "all-peers")]
mod typed;

use crate::harness::Group;

pub(crate) const TIMED: &[Group] = &[
    ("command", command::rows),
    ("settings", command::settings::rows),
    ("repository", command::repository::rows),
    ("everyday", everyday::rows),
    #[cfg(feature = "all-peers")]
    ("editor", editor::rows),
    #[cfg(feature = "all-peers")]
    ("config", config::rows),
    #[cfg(feature = "all-peers")]
    ("manifest", manifest::rows),
    #[cfg(feature = "all-peers")]
    ("typed", typed::rows),
    ("http", documents::http),
    ("records", records::rows),
    ("base", base::rows),
    ("tetrion", tetrion::rows),
    ("compat", documents::compat),
    ("atlas", documents::atlas),
    ("unsuited", documents::unsuited),
    #[cfg(feature = "all-peers")]
    ("tokenizer", tokenizer::rows),
    ("rss", command::rss::rows),
];

/// These need the counting allocator.
pub(crate) const COUNTED: &[Group] = &[("heap", heap::rows), ("scale", scale::rows)];

pub(crate) const VARIABLE_PREFIX: &str = "BENCH_APP";

/// The group `config` reads these, so its process starts with them, behind the prefix.
pub(crate) const VARIABLES: [(&str, &str); 5] = [
    ("SERVICES__S1__REPLICAS", "7"),
    ("SERVICES__S2__PORT", "9090"),
    ("SERVICES__S3__ENABLED", "false"),
    ("SERVICES__S4__IMAGE", "team/other:2"),
    ("SERVICES__S5__LIMITS__MEMORY", "1Gi"),
];
