//! Base objects beside brisky-base.

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use objkit::base::{NodeId, Store};
use objkit::path::AsPath;
use serde_json::{Value, json};

use crate::harness::{Bench, Lap, Peer, Script, Side, Table};
use crate::shapes::{cube, key};

const BUILDS: usize = 100;
const INSTANCES: usize = 10_000;
const PASSES: usize = 100;

pub(super) fn deep_override() -> Value {
    json!({"k5": {"k5": {"k5": 99}}})
}

pub(super) fn rows(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    table.begin_races("Base objects");
    build(bench, table)?;
    instances(bench, table)?;
    reads(bench, table)
}

fn brisky(bench: &Bench, job: Value, target: f64) -> [Peer<'static>; 1] {
    [Peer::new("brisky-base", Script::side(bench, "brisky-base.js", job)).beat_by(target)]
}

fn build(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    let cube = cube(3);
    let build = || -> Result<_> {
        let mut store = Store::new();
        let root = store.create(black_box(&cube))?;
        Ok(black_box((store, root)))
    };
    let ours = Side::staged(
        || (),
        |()| (1..BUILDS).try_fold(build()?, |_, _| build()),
        |(), (store, root)| Ok(store.node(root)?.computed().to_value()?),
    );
    let job = json!({"work": "build", "data": cube, "count": BUILDS});
    table.race("build", "build cube 100 times", ours, brisky(bench, job, 3.0))
}

fn instances(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    let change = deep_override();
    let rows = [
        ("instance", "10,000 instances of cube, each with one override 3 deep", 3, Timing::Reused),
        ("instance-100x", "the same of a prototype 100 times as large", 5, Timing::Reused),
        ("instance-fresh", "the same of cube, in a fresh store", 3, Timing::Fresh),
        ("instance-release", "the same in one store, and releasing them", 3, Timing::WithRelease),
    ];
    for (row, work, depth, timing) in rows {
        let data = cube(depth);
        let job = json!({"work": "instance", "data": data, "count": INSTANCES, "change": change});
        let ours = Side::new(Instances::new(data, depth, timing)?);
        table.race(row, work, ours, brisky(bench, job, 5.0))?;
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
enum Timing {
    /// One store serves every lap, as one heap does on Node.
    Reused,
    /// Each lap has a new store, and so pays for its growth.
    Fresh,
    /// As `Reused`, and releasing the instances of the lap before is timed too.
    WithRelease,
}

struct Instances {
    data: Value,
    depth: usize,
    timing: Timing,
    store: Store,
    prototype: NodeId,
    latest: Vec<NodeId>,
}

impl Instances {
    fn new(data: Value, depth: usize, timing: Timing) -> Result<Self> {
        let mut store = Store::new();
        let prototype = store.create(&data)?;
        Ok(Instances { data, depth, timing, store, prototype, latest: Vec::new() })
    }
}

impl Lap for Instances {
    fn answer(&mut self) -> Result<(Value, Duration)> {
        let time = self.time()?;
        let last = self.store.node(self.latest[INSTANCES - 1])?;
        let (changed, inherited) = (last.get("/k5/k5/k5")?, last.get("/k7".repeat(self.depth))?);
        Ok((json!([changed.compute()?, inherited.compute()?]), time))
    }

    fn time(&mut self) -> Result<Duration> {
        if self.timing == Timing::Fresh {
            *self = Instances::new(self.data.take(), self.depth, self.timing)?;
        }
        let (change, before_release) = (deep_override(), Instant::now());
        self.latest.drain(..).try_for_each(|instance| self.store.release(instance))?;
        let start =
            if self.timing == Timing::WithRelease { before_release } else { Instant::now() };
        for _ in 0..INSTANCES {
            self.latest.push(self.store.instance(self.prototype, black_box(&change))?);
        }
        Ok(start.elapsed())
    }
}

fn reads(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    let data = cube(3);
    let mut store = Store::new();
    let prototype = store.create(&data)?;
    let instance = store.instance(prototype, json!({}))?;
    let peer = |work| brisky(bench, json!({"work": work, "data": data, "count": PASSES}), 2.0);

    let keys: Vec<_> = (0..1000).map(|n| [n / 100, n / 10 % 10, n % 10].map(key)).collect();
    let work = "100,000 inherited reads 3 deep, computed: every leaf by its keys";
    table.race("read", work, read(&store, instance, &keys), peer("read-keys"))?;

    let texts: Vec<_> = keys.iter().map(|keys| keys.join(".")).collect();
    let ours = read(&store, instance, &texts);
    table.race("read-text", "the same, by dotted text", ours, peer("read-text"))?;

    let fixed = [["k5"; 3]; 1000];
    let ours = read(&store, instance, &fixed);
    table.race("read-fixed", "the same, of one leaf named in the source", ours, peer("read-fixed"))
}

fn read<'a>(store: &'a Store, instance: NodeId, paths: &'a [impl AsPath]) -> Side<'a> {
    let work = move |(): &mut ()| {
        let mut sum = 0;
        for _ in 0..PASSES {
            for path in paths {
                let value = black_box(store).node(instance)?.get(path)?.compute()?;
                sum += value.as_u64().context("a leaf is not a number")?;
            }
        }
        Ok(sum)
    };
    Side::staged(|| (), work, |(), sum| Ok(sum.into()))
}
