//! The lines of the summary.

use crate::harness::Outcome;

/// The rows that a user would feel: what the work is, its rows with `*` for any one part of a name, and the peer.
pub(super) const HEADLINES: &[(&str, &str, &str)] = &[
    ("search 1,000 YAML files", "repository/search", "yq"),
    ("search 1,000 YAML files", "repository/search", "ripgrep"),
    ("`get` in 1,400 YAML documents", "repository/get", "yq"),
    ("`set` in each of them", "repository/set", "yq"),
    ("change every string in them", "repository/sweep", "yq"),
    ("`set` in 5 MB of YAML", "settings/set-yaml/*", "yq"),
    ("`merge3` of 5 MB of YAML", "repository/merge3", "git"),
    ("`jq` on 200 bytes", "command/jq-small", "jq"),
    ("`jq`: filter and reshape JSON Lines", "command/jq-lines", "jq"),
    ("`get` in 20 to 57 MB of JSON", "command/get/*", "qj"),
    ("library: YAML into a struct", "typed/yaml/*", "yaml_serde"),
    ("library: `Cargo.lock` into a struct", "typed/toml", "toml"),
    ("library: load config", "config/load", "Figment"),
];

pub(super) struct Headline<'o> {
    pub(super) work: &'static str,
    pub(super) peer: &'static str,
    /// Not empty.
    pub(super) outcomes: Vec<&'o Outcome>,
}

impl<'o> Headline<'o> {
    /// Those that were measured.
    pub(super) fn all(outcomes: &'o [Outcome]) -> Vec<Self> {
        let headline = |&(work, rows, peer)| {
            let is_in = |outcome: &&Outcome| outcome.peer == peer && matches(rows, &outcome.row);
            Headline { work, peer, outcomes: outcomes.iter().filter(is_in).collect() }
        };
        HEADLINES.iter().map(headline).filter(|headline| !headline.outcomes.is_empty()).collect()
    }
}

/// A part of a pattern that ends in `*` takes any ending.
fn matches(pattern: &str, row: &str) -> bool {
    let (patterns, parts) = (pattern.split('/'), row.split('/'));
    patterns.clone().count() == parts.clone().count()
        && patterns.zip(parts).all(|(pattern, part)| match pattern.strip_suffix('*') {
            Some(start) => part.starts_with(start),
            None => part == pattern,
        })
}

/// The least and the greatest.
pub(super) fn range(figures: impl Iterator<Item = f64>) -> Option<(f64, f64)> {
    figures.map(|figure| (figure, figure)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}
