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
const PATHS: &str =
    "[range(20000) | {id: ., tags: [1, 2], owner: {name: \"a\"}}] | [paths] | length";
const REDUCE: &str = "reduce range(200000) as $n ({}; .[\"k\\($n % 5000)\"] += $n) | length";

pub(super) fn rows(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    table.attempt("jq-group", |table| {
        let on = On { bench, input: RECORDS.array(&bench.data, 1)? };
        race(&on, table, "jq-group", GROUP)
    })?;
    table.attempt("jq-lines", |table| {
        let on = On { bench, input: RECORDS.file(&bench.data, 5)? };
        race(&on, table, "jq-lines", RESHAPE)
    })?;
    table.attempt("jq-small", |table| {
        let text = || {
            Ok(format!(r#"{{"name": "shop", "version": "1.2.0", "about": "{}"}}"#, "x".repeat(150)))
        };
        let on = On { bench, input: bench.data.derived("small.json", text)? };
        let jq = on.peer("jq", &[".version"], values).beat_by(1.1);
        table.race(
            "jq-small",
            "`jq .version` on 200 bytes",
            on.ours(&["jq", ".version"], values)?,
            [jq],
        )
    })?;
    for (row, work, filter, target) in [
        ("jq-loop", "a loop that only computes", LOOP, 0.8),
        ("jq-paths", "`[paths]` of 20,000 small objects", PATHS, 1.0),
        ("jq-reduce", "`reduce` into an object of 5,000 keys", REDUCE, 1.0),
    ] {
        table.attempt(row, |table| {
            // With `-n`, no side reads the input.
            let on = On { bench, input: RECORDS.file(&bench.data, 1)? };
            let jaq = on.peer("jaq", &["-n", filter], values).beat_by(target);
            table.race(
                row,
                &format!("`jq -n`: {work}"),
                on.ours(&["jq", "-n", filter], values)?,
                [jaq],
            )
        })?;
    }
    Ok(())
}

fn race(on: &On<'_>, table: &mut Table<'_>, row: &str, filter: &str) -> Result<()> {
    let peer = |name| on.peer(name, &["-c", filter], values);
    let peers = [peer("jaq").beat_by(3.0), peer("jq").beat_by(5.0)];
    table.race(row, &format!("`jq -c '{filter}'`"), on.ours(&["jq", "-c", filter], values)?, peers)
}
