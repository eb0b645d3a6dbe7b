//! `objkit jq` beside jaq and jq, on the same filters.

use anyhow::Result;

use super::On;
use super::outputs::values;
use crate::harness::{Bench, Table};
use crate::inputs::RECORDS;

const GROUP: &str =
    "group_by(.status.experimental) | map({n: length, tags: (map(.tags | length) | add)})";
const RESHAPE: &str = "select(.status.deprecated == false) | {feature, file: .source_file, firefox: .support.firefox}";
const LOOP: &str = "reduce range(2000000) as $n (0; (. + $n * 3) % 1000003)";

pub(super) fn rows(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    table.attempt("jq-group", |table| {
        let on = On { bench, input: RECORDS.array(&bench.data, 1)? };
        race(&on, table, "jq-group", GROUP)
    })?;
    table.attempt("jq-lines", |table| {
        let on = On { bench, input: RECORDS.file(&bench.data, 5)? };
        race(&on, table, "jq-lines", RESHAPE)
    })?;
    table.attempt("jq-loop", |table| {
        // With `-n`, no side reads the input.
        let on = On { bench, input: RECORDS.file(&bench.data, 1)? };
        let jaq = on.peer("jaq", &["-n", LOOP], values).beat_by(0.8);
        table.race(
            "jq-loop",
            "`jq -n`: a loop that only computes",
            on.ours(&["jq", "-n", LOOP], values)?,
            [jaq],
        )
    })
}

fn race(on: &On<'_>, table: &mut Table<'_>, row: &str, filter: &str) -> Result<()> {
    let peer = |name| on.peer(name, &["-c", filter], values);
    let peers = [peer("jaq").beat_by(3.0), peer("jq").beat_by(5.0)];
    table.race(row, &format!("`jq -c '{filter}'`"), on.ours(&["jq", "-c", filter], values)?, peers)
}
