//! The heap that Base objects hold.

use anyhow::{Result, ensure};
use objkit::base::{Set, Store};
use peak_alloc::PeakAlloc;
use serde_json::{Value, json};

use super::base::deep_override;
use crate::data::{ATLAS, COMPAT};
use crate::harness::{Bench, Outcome, Script, Table, bytes};
use crate::shapes::cube;

pub(super) fn rows(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    table.begin("Heap of Base objects", &["what is held", "ours", "peer", "its heap", "limit"]);
    for (row, file, share) in [("compat", COMPAT, Some(0.3)), ("atlas", ATLAS, None)] {
        if table.wants(row) {
            document(table, row, &bench.data.text(file)?, share)?;
        }
    }
    let rows = [
        ("instance", "an instance of cube with one override 3 deep", 3, deep_override(), 250.0),
        ("instance-100x", "the same of a prototype 100 times as large", 5, deep_override(), 250.0),
        ("bare-instance", "an instance of cube with no override", 3, json!({}), 64.0),
        ("bare-instance-100x", "the same of a prototype 100 times as large", 5, json!({}), 64.0),
    ];
    for (row, what, depth, change, limit) in rows {
        if !table.wants(row) {
            continue;
        }
        let (data, count) = (cube(depth), 50_000);
        let ours = each_instance(&data, &change)?;
        let job = json!({"work": "instance", "data": data, "count": count, "change": change});
        let theirs = match Script::new(bench, "brisky-base.js", job) {
            Some(mut script) => bytes(script.heap()? / f64::from(count)),
            None => "skipped: not installed".into(),
        };
        let cells = [what, &bytes(ours), "brisky-base", &theirs, &bytes(limit)];
        table.line(row, &cells, Outcome::bytes(ours, Some(limit)))?;
    }
    Ok(())
}

/// `share` is the most that we may take of the heap of a `Value`.
fn document(table: &mut Table<'_>, row: &str, text: &str, share: Option<f64>) -> Result<()> {
    let start = held();
    let value: Value = text.parse()?;
    let theirs = held() - start;
    let mut store = Store::new();
    let root = store.create(Set::data(&value))?;
    let ours = held() - start - theirs;
    ensure!(store.node(root)?.computed().to_value()? == value, "the Base differs from {row}");

    let limit = share.map(|share| format!("{} ({share} of it)", bytes(share * theirs)));
    let cells = [row, &bytes(ours), "`Value`", &bytes(theirs), &limit.unwrap_or_default()];
    table.line(row, &cells, Outcome::bytes(ours, share.map(|share| share * theirs)))
}

/// The arena grows in steps, so this is the worst mean over a range of counts, not a lucky one.
fn each_instance(data: &Value, change: &Value) -> Result<f64> {
    let mut store = Store::new();
    let prototype = store.create(data)?;
    let (start, mut worst) = (held(), 0.0_f64);
    for count in 1..=1_000_000 {
        store.instance(prototype, change)?;
        if count >= 300_000 {
            worst = worst.max((held() - start) / f64::from(count));
        }
    }
    Ok(worst)
}

fn held() -> f64 {
    PeakAlloc.current_usage() as f64
}
