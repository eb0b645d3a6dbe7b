//! Doing two steps of a large merge at once.

use std::{panic, thread};

/// For a text of fewer bytes, starting a thread costs more than it saves.
const SMALLEST_SHARED: usize = 1 << 18;

/// Runs both steps. If they work on `len` bytes and that is many, `aside` gets a thread of its own.
pub(super) fn both<A: Send, B>(
    len: usize,
    aside: impl Fn() -> A + Sync,
    here: impl FnOnce() -> B,
) -> (A, B) {
    thread::scope(|scope| {
        let spawn = || thread::Builder::new().spawn_scoped(scope, &aside).ok();
        let worker = (len >= SMALLEST_SHARED).then(spawn).flatten();
        let done_here = here();
        let done_aside = match worker {
            Some(worker) => worker.join().unwrap_or_else(|panic| panic::resume_unwind(panic)),
            None => aside(),
        };
        (done_aside, done_here)
    })
}
