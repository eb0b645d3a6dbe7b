use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::Result;
use serde_json::Value;

/// One way to do the work of a row.
pub(crate) trait Lap {
    /// Does the work once, and gives its result in a form that all sides share, and its time.
    fn answer(&mut self) -> Result<(Value, Duration)>;
    /// Does the same work once, and gives the time that it took.
    fn time(&mut self) -> Result<Duration>;
}

pub(crate) struct Side<'a>(pub(super) Box<dyn Lap + 'a>);

impl<'a> Side<'a> {
    pub(crate) fn new(lap: impl Lap + 'a) -> Self {
        Side(Box::new(lap))
    }

    /// Work whose result is its answer.
    pub(crate) fn call<T: Into<Value>>(mut work: impl FnMut() -> T + 'a) -> Self {
        Side::staged(|| (), move |()| Ok(work()), |(), result| Ok(result.into()))
    }

    /// Work on a fresh copy of `input`. The answer is the result's text, so key order counts.
    pub(crate) fn edit(input: &'a Value, mut edit: impl FnMut(&mut Value) + 'a) -> Self {
        let work = move |copy: &mut Value| {
            edit(copy);
            Ok(())
        };
        Side::staged(|| input.clone(), work, |copy, ()| Ok(copy.to_string().into()))
    }

    /// Only `work` is timed: not preparing its state, reading the answer, or dropping either.
    pub(crate) fn staged<S, T>(
        prepare: impl FnMut() -> S + 'a,
        work: impl FnMut(&mut S) -> Result<T> + 'a,
        read: impl FnMut(S, T) -> Result<Value> + 'a,
    ) -> Self {
        Side::new(Staged { prepare, work, read })
    }
}

struct Staged<P, W, R> {
    prepare: P,
    work: W,
    read: R,
}

impl<S, T, P, W, R> Lap for Staged<P, W, R>
where
    P: FnMut() -> S,
    W: FnMut(&mut S) -> Result<T>,
    R: FnMut(S, T) -> Result<Value>,
{
    fn answer(&mut self) -> Result<(Value, Duration)> {
        let mut state = (self.prepare)();
        let start = Instant::now();
        let result = (self.work)(&mut state)?;
        let time = start.elapsed();
        Ok(((self.read)(state, result)?, time))
    }

    fn time(&mut self) -> Result<Duration> {
        let mut state = (self.prepare)();
        let start = Instant::now();
        let _result = black_box((self.work)(black_box(&mut state)))?;
        Ok(start.elapsed())
    }
}

/// A side to compare ours with.
pub(crate) struct Peer<'a> {
    pub(super) name: &'static str,
    /// `None` if it is not installed.
    pub(super) side: Option<Side<'a>>,
    /// The least ratio of its time to ours.
    pub(super) target: Option<f64>,
}

impl<'a> Peer<'a> {
    pub(crate) fn new(name: &'static str, side: impl Into<Option<Side<'a>>>) -> Self {
        Peer { name, side: side.into(), target: None }
    }

    /// We are to be at least `times` as fast.
    pub(crate) fn beat_by(self, times: f64) -> Self {
        Peer { target: Some(times), ..self }
    }

    /// We are to take at most `times` as long.
    pub(crate) fn stay_within(self, times: f64) -> Self {
        self.beat_by(times.recip())
    }
}
