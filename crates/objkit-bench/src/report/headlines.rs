//! The lines of the summary.

use crate::harness::Outcome;

/// What the work is, its rows with `*` for any one part of a name, and the peer.
pub(super) const HEADLINES: &[(&str, &str, &str)] = &[
    ("`get` of a late key", "command/get/*", "qj"),
    ("`get` of a late key", "command/get/*", "jaq"),
    ("`get` of a late key", "command/get/*", "rsonpath"),
    ("`select '$..key'`", "command/select-key/*", "rsonpath"),
    ("`walk --glob '**/key'`", "command/glob/*", "rsonpath"),
    ("minify", "command/minify/*", "qj"),
    ("indent", "command/indent/*", "qj"),
    ("`merge`", "command/merge/*", "qj"),
    ("`resolve`", "command/resolve/*", "qj"),
    ("`diff`", "command/diff/*", "jaq"),
    ("`unflatten`", "command/unflatten/*", "release 1"),
    ("`get` on JSON Lines", "command/get-lines/*", "qj"),
    ("`get --each` on one array", "command/get-each/*", "objkit on JSON Lines"),
    ("`select` with a filter", "command/filter-*/*", "qj"),
    ("`select` with a filter", "command/filter-*/*", "DuckDB"),
    ("`transform` on JSON Lines", "command/transform-lines/*", "jaq"),
    ("`jq`: group and sum", "command/jq-group", "jaq"),
    ("`jq`: group and sum", "command/jq-group", "jq"),
    ("`jq`: filter and reshape JSON Lines", "command/jq-lines", "jaq"),
    ("`jq`: filter and reshape JSON Lines", "command/jq-lines", "jq"),
    ("`jq`: a loop that only computes", "command/jq-loop", "jaq"),
    ("`jq --keep-layout` on YAML", "settings/jq-yaml/*", "yq"),
    ("`get` on YAML", "settings/get-yaml/*", "rapidyaml"),
    ("`get` on YAML", "settings/get-yaml/*", "succinctly"),
    ("`get` on YAML", "settings/get-yaml/*", "jaq"),
    ("`get` on YAML", "settings/get-yaml/*", "yq"),
    ("`set` on YAML", "settings/set-yaml/*", "yq"),
    ("`set --check` on 1,000 YAML files", "settings/check-files", "yq"),
    ("`get` on TOML", "settings/get-toml/*", "jaq"),
    ("`set` on TOML", "settings/set-toml/*", "jaq"),
    ("library: a query", "everyday/*/query*", "serde_json_path"),
    ("library: all leaves", "everyday/*/leaves", "recursion"),
    ("library: remove a key at any depth", "everyday/*/transform", "by hand"),
    ("library: build a Base", "everyday/*/build", "`Value::clone`"),
    ("library: Base instances", "base/instance*", "brisky-base"),
    ("library: 10,000 edits of a text", "editor/chain", "jsonc-parser"),
    ("library: edit `Cargo.toml`", "manifest/set", "toml_edit"),
    ("library: load config", "config/load", "Figment"),
    ("library: load config", "config/load", "config"),
    ("real YAML files that the line reader takes", "settings/line-reader", ""),
    ("cost of 10,000 layers over that of 1,000", "scale/base/other-keys/layers", ""),
    ("memory of `get` and `set` on 5 MB of YAML or TOML", "rss/settings/*/*", ""),
    ("memory of `merge` on compat", "rss/compat/merge", ""),
    ("memory of `resolve` on compat", "rss/compat/resolve", ""),
    ("memory of `diff` on compat", "rss/compat/diff", ""),
    ("memory of `unflatten` on compat", "rss/compat/unflatten", ""),
    ("memory of `get --each`", "rss/*/get-each", ""),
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
