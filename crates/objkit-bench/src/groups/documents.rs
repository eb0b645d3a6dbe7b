//! Which operations run on which document.

use anyhow::Result;
use objkit::traverse::{Flow, Walk};
use serde_json::{Value, json};

use super::operations::Operations;
use crate::data::{ATLAS, COMPAT};
use crate::harness::{Bench, Peer, Script, Side, Table};
use crate::shapes::{reversed, wide};

pub(super) fn http(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    table.begin_races("Library on http");
    let doc = &bench.data.member(COMPAT, "http")?.parse()?;
    let mut operations = Operations { table, prefix: "", doc, has_targets: true };
    every_operation(&mut operations, "deprecated", "/headers/*/__compat/status/deprecated")?;

    let walk = Walk::new();
    let ours = Side::call(|| {
        let (mut leaves, mut pointer_bytes) = (0, 0);
        walk.visit(doc, |pointer, _| {
            leaves += 1;
            pointer_bytes += std::hint::black_box(pointer).len();
            Flow::Continue
        });
        [leaves, pointer_bytes]
    });
    let theirs = Script::side(bench, "traverse-json.js", doc.clone());
    let peers = [Peer::new("traverse-json", theirs).beat_by(40.0)];
    table.race("pointers-js", "all leaves with pointers", ours, peers)
}

pub(super) fn compat(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    table.begin_races("Library on compat");
    let doc = &bench.data.value(COMPAT)?;
    let mut operations = Operations { table, prefix: "", doc, has_targets: false };
    every_operation(&mut operations, "deprecated", "/api/*/__compat/status/deprecated")
}

pub(super) fn atlas(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    table.begin_races("Library on atlas");
    let doc = &bench.data.value(ATLAS)?;
    let mut operations = Operations { table, prefix: "", doc, has_targets: false };
    every_operation(&mut operations, "name", "/objects/countries/geometries/*/properties/name")
}

fn every_operation(operations: &mut Operations<'_, '_>, key: &str, anchored: &str) -> Result<()> {
    operations.lookups()?;
    operations.walks()?;
    operations.glob("glob", &format!("**/{key}"), &format!("$..{key}"), 2.0)?;
    operations.glob("glob-anchored", anchored, &format!("${}", anchored.replace('/', ".")), 1.0)?;
    let clone = operations.doc.clone();
    operations.equality(&clone, "its clone")?;
    operations.merge_into("merge", &clone, "its clone")?;
    operations.merge_over_changes()?;
    operations.transform("source_file")
}

/// Inputs on which scanning keys, or walking two objects in step, cannot pay.
pub(super) fn unsuited(_: &Bench, table: &mut Table<'_>) -> Result<()> {
    table.begin_races("Library on inputs that its fast paths do not suit");
    let alike = |n| (format!("a_long_shared_prefix_{n:02}"), n);
    let inputs: [(&str, Value); _] = [
        ("wide", wide(50_000, |n| format!("value {n}"))),
        ("alike", wide(500, |_| (0..32).map(alike).collect::<Value>())),
        ("long", json!({"k7": (0..50_000).map(|n| json!({"k7": n})).collect::<Value>()})),
        ("numbers", json!({"k7": (0..200_000).map(|n| f64::from(n) / 8.0).collect::<Value>()})),
    ];
    for (name, doc) in &inputs {
        let prefix = &format!("{name}/");
        let mut operations = Operations { table, prefix, doc, has_targets: false };
        operations.plain_lookups()?;
        operations.walks()?;
        operations.glob("glob", "**/k7", "$..k7", 1.0)?;
        let twin = reversed(doc);
        operations.equality(&twin, "a copy with its keys reversed")?;
        operations.merge_into("merge", &twin, "that copy")?;
        operations.transform("source_file")?;
    }
    Ok(())
}
