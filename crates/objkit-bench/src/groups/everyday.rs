//! The library on documents of 0.5 to 3 MB of each shape.

use std::hint::black_box;

use anyhow::{Context, Result, ensure};
use objkit::base::{Set, Store};
use objkit::query::Query;
use serde_json::{Value, json};
use serde_json_path::JsonPath;

use super::operations::{Operations, address};
use crate::data::{COMPAT, GEO};
use crate::harness::{Bench, Peer, Side, Table};

pub(super) fn rows(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    table.begin_races("Library on each shape");
    let features = bench.data.value(GEO)?["features"].take();
    let features = &features.as_array().context("geo has no features")?[..30];
    // A `Value` has no indentation, so there are three shapes.
    let shapes = [
        (
            "compat",
            bench.data.member(COMPAT, "javascript")?.parse()?,
            "source_file",
            ["$..status.deprecated", "$..[?@.status.deprecated == true]"],
        ),
        (
            "geo",
            json!({"features": features}),
            "type",
            [
                "$.features[*].geometry.coordinates[*][*][0]",
                "$.features[*].geometry.coordinates[*][*][?@[1] > 0]",
            ],
        ),
        (
            "emoji",
            json!({"ja": bench.data.emoji_in("ja")?, "ru": bench.data.emoji_in("ru")?}),
            "hexcode",
            ["$.*[*].tags[0]", "$.*[?@.group == 1 && @.version >= 5].label"],
        ),
    ];
    for (name, doc, key, [plain, filter]) in &shapes {
        let size = doc.to_string().len();
        ensure!((500_000..=3_000_000).contains(&size), "{name} has {size} bytes");
        query(table, &format!("{name}/query"), doc, plain)?;
        query(table, &format!("{name}/query-filter"), doc, filter)?;
        let prefix = &format!("{name}/");
        let mut operations = Operations { table, prefix, doc, has_targets: true };
        operations.leaves(1.3)?;
        operations.transform(key)?;
        build(table, &format!("{name}/build"), doc)?;
    }
    Ok(())
}

fn query(table: &mut Table<'_>, row: &str, doc: &Value, text: &str) -> Result<()> {
    let (ours, theirs) = (Query::parse(text)?, JsonPath::parse(text)?);
    let answer = |(), found: Vec<&Value>| {
        ensure!(!found.is_empty(), "{text} finds nothing");
        Ok(found.into_iter().map(address).sum::<usize>().into())
    };
    let ours = Side::staged(|| (), |()| Ok(ours.select(black_box(doc))?), answer);
    let theirs = Side::staged(|| (), |()| Ok(theirs.query(black_box(doc)).all()), answer);
    table.race(row, &format!("`{text}`"), ours, [Peer::new("serde_json_path", theirs).beat_by(2.0)])
}

fn build(table: &mut Table<'_>, row: &str, doc: &Value) -> Result<()> {
    let ours = Side::staged(
        Store::new,
        |store| Ok(store.create(Set::data(black_box(doc)))?),
        |store, root| Ok(store.node(root)?.computed().to_value()?),
    );
    let clone = Peer::new("`Value::clone`", Side::call(|| black_box(doc).clone()));
    table.race(row, "build a Base from a `Value`", ours, [clone.beat_by(0.5)])
}
