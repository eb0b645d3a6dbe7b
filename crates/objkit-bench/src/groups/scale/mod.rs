//! Each operation at one and at ten times its size.

mod base;
mod text;
mod transform;
mod traverse;
mod util;

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::Result;
use peak_alloc::PeakAlloc;

use crate::harness::{Bench, Outcome, Table, Unit, bytes, seconds};

const WIDTH: usize = 1_000;
/// Ten times this is just within the limit on nesting.
const DEPTH: usize = 99;
const LAYERS: usize = 1_000;
const RULES: usize = 500;

/// Linear work grows 10 times, or more once it leaves a cache. Quadratic work grows 100 times.
/// A buffer that doubles grows 8 or 16 times.
const MOST_GROWTH: f64 = 20.0;
/// Below this, a ratio of heaps says nothing.
const LEAST_HEAP: f64 = 1024.0;

/// A name, the smaller size, and a job that makes its input and then uses the meter once.
type Job = (&'static str, usize, fn(usize, &mut Meter) -> Result<()>);

/// The least time and the most heap of all that it has run.
struct Meter {
    seconds: f64,
    heap: f64,
}

impl Meter {
    fn run<T>(&mut self, work: impl FnOnce() -> T) -> T {
        PeakAlloc.reset_peak_usage();
        let (held, start) = (PeakAlloc.current_usage(), Instant::now());
        let result = black_box(work());
        self.seconds = self.seconds.min(start.elapsed().as_secs_f64());
        self.heap = self.heap.max((PeakAlloc.peak_usage() - held) as f64);
        result
    }
}

pub(super) fn rows(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    let columns = ["size", "time", "at 10x", "growth", "heap", "at 10x", "growth"];
    table.begin("Scaling", &columns);
    let families = [
        ("util", util::JOBS),
        ("traverse", traverse::JOBS),
        ("transform", transform::JOBS),
        ("text", text::JOBS),
        ("base", base::JOBS),
    ];
    for (family, jobs) in families {
        for job in jobs {
            let row = format!("{family}/{}", job.0);
            table.attempt(&row, |table| measure(table, &row, job, bench.only_check))?;
        }
    }
    Ok(())
}

fn measure(table: &mut Table<'_>, row: &str, &(_, size, job): &Job, once: bool) -> Result<()> {
    let [mut small, mut large] = [(); 2].map(|()| Meter { seconds: f64::INFINITY, heap: 0.0 });
    let (start, mut rounds) = (Instant::now(), 0);
    while rounds == 0 || (!once && (rounds < 3 || start.elapsed() < Duration::from_millis(150))) {
        job(size, &mut small)?;
        job(size * 10, &mut large)?;
        rounds += 1;
    }
    let time_growth = large.seconds / small.seconds;
    let heap_growth = large.heap.max(LEAST_HEAP) / small.heap.max(LEAST_HEAP);
    let cells: [&str; _] = [
        &size.to_string(),
        &seconds(small.seconds),
        &seconds(large.seconds),
        &format!("{time_growth:.1}"),
        &bytes(small.heap),
        &bytes(large.heap),
        &format!("{heap_growth:.1}"),
    ];
    let outcome = Outcome::new(Unit::Growth, time_growth.max(heap_growth), Some(MOST_GROWTH));
    table.line(row, &cells, outcome)
}

/// Fails if a job did not do what its name says.
fn expect(is_done: bool) -> Result<()> {
    anyhow::ensure!(is_done, "the result is wrong");
    Ok(())
}
