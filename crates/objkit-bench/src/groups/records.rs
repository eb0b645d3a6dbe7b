//! A transform of many small documents.

use anyhow::Result;
use objkit::transform::Transform;
use serde_json::Value;

use super::by_hand::{edit_record, edit_record_tuned};
use crate::harness::{Bench, Peer, Side, Table};
use crate::inputs::RECORDS;

pub(super) fn rows(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    table.begin_races("Library on records");
    let transform = Transform::from_json(RECORDS.spec()?)?;
    let all = bench.data.records()?.lines().map(str::parse).collect::<Result<Vec<Value>, _>>()?;
    // With all of them held, every side mostly waits for memory.
    let few: Vec<_> = all.iter().step_by(all.len() / 50).take(50).cloned().collect();
    let rows = [
        ("transform", "three removals and a rename in each record, in place", &all),
        ("transform-cached", "the same on 50 records that are in the cache", &few),
    ];
    for (row, work, records) in rows {
        let ours = Side::staged(
            || records.clone(),
            |copy| Ok(copy.iter_mut().try_for_each(|record| transform.apply(record))?),
            |copy, ()| Ok(text(copy)),
        );
        let peers = [
            Peer::new("by hand", each(records, edit_record)).stay_within(1.3),
            Peer::new("by hand, tuned", each(records, edit_record_tuned)),
        ];
        table.race(row, work, ours, peers)?;
    }
    Ok(())
}

fn each<'a>(records: &'a [Value], edit: impl Fn(&mut Value) + 'a) -> Side<'a> {
    let work = move |copy: &mut Vec<Value>| {
        copy.iter_mut().for_each(&edit);
        Ok(())
    };
    Side::staged(|| records.to_vec(), work, |copy, ()| Ok(text(copy)))
}

fn text(records: Vec<Value>) -> Value {
    Value::Array(records).to_string().into()
}
