use std::hint::black_box;

use anyhow::Result;
use objkit::traverse::{Edit, Flow, Walk};
use serde_json::Value;

use super::{DEPTH, Job, Meter, WIDTH, expect};
use crate::shapes::{comb, key, wide};

pub(super) const JOBS: &[Job] = &[
    ("pointers/width", WIDTH, |n, meter| visit(&Walk::new(), &wide(n, |n| n), n, meter)),
    ("pointers/depth", DEPTH, |n, meter| visit(&Walk::new(), &comb(n), 20 * n + 1, meter)),
    ("glob/width", WIDTH, |n, meter| {
        visit(&Walk::new().glob("*0")?, &wide(n, |n| n), n / 10, meter)
    }),
    ("glob/depth", DEPTH, |n, meter| {
        visit(&Walk::new().glob("**/next/**/k7")?, &comb(n), n - 1, meter)
    }),
    ("glob/rules", 100, |n, meter| {
        let glob = format!("**/{{{}}}", (0..n).map(key).collect::<Vec<_>>().join(","));
        let doc = wide(100, |_| wide(10, |n| n));
        let count = meter.run(|| Walk::new().glob(&glob).map(|walk| walk.over(&doc).count()))?;
        expect(count == 1000)
    }),
    ("remove-keys/width", WIDTH, |n, meter| remove_zeros(wide(n, |n| n % 2), n / 2, meter)),
    ("remove-items/width", WIDTH, |n, meter| {
        remove_zeros((0..n).map(|n| n % 2).collect(), n / 2, meter)
    }),
    // An edit changes its method part of the way down, so both sizes lie well below that level.
    ("remove-keys/depth", 1_000, |n, meter| remove_zeros(comb(n), n + 1, meter)),
];

fn visit(walk: &Walk, doc: &Value, entries: usize, meter: &mut Meter) -> Result<()> {
    let mut count = 0;
    meter.run(|| {
        walk.visit(doc, |pointer, _| {
            black_box(pointer);
            count += 1;
            Flow::Continue
        })
    });
    expect(count == entries)
}

fn remove_zeros(mut doc: Value, zeros: usize, meter: &mut Meter) -> Result<()> {
    let walk = Walk::new().yield_on(|_, value| value == 0);
    expect(meter.run(|| walk.edit(&mut doc, |_| Edit::Remove)) == zeros)
}
