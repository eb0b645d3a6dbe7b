//! One line on a terminal's standard error that says how far a long read has come.

use std::fmt::Display;
use std::io::{self, IsTerminal, Read, Write};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

const FIRST_SHOWN_AFTER: Duration = Duration::from_millis(500);
const REDRAWN_AFTER: Duration = Duration::from_millis(100);
const ERASE_LINE: &str = "\r\x1b[K";

static IS_SHOWN: AtomicBool = AtomicBool::new(false);

/// Erases the line, so that other output does not land on it.
pub(crate) fn clear() {
    if IS_SHOWN.swap(false, Ordering::Relaxed) {
        _ = io::stderr().write_all(ERASE_LINE.as_bytes());
    }
}

/// Puts `status` on the line, if there is a terminal.
pub(crate) fn show(status: impl Display) {
    if can_draw() {
        IS_SHOWN.store(true, Ordering::Relaxed);
        _ = io::stderr().write_all(format!("{ERASE_LINE}{status}").as_bytes());
    }
}

fn can_draw() -> bool {
    static CAN_DRAW: LazyLock<bool> =
        LazyLock::new(|| io::stderr().is_terminal() && !is_dumb_terminal());
    *CAN_DRAW
}

pub(crate) fn is_dumb_terminal() -> bool {
    std::env::var_os("TERM").is_some_and(|term| term == "dumb")
}

pub(crate) struct Progress<R> {
    source: R,
    name: String,
    done: u64,
    total: u64,
    /// `None` if there is no terminal to draw on.
    next_draw: Option<Instant>,
}

impl<R> Progress<R> {
    pub(crate) fn new(source: R, name: String, total: u64) -> Self {
        Progress {
            source,
            name,
            done: 0,
            total,
            next_draw: can_draw().then(|| Instant::now() + FIRST_SHOWN_AFTER),
        }
    }
}

impl<R: Read> Read for Progress<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let len = self.source.read(into)?;
        self.done += len as u64;
        if self.next_draw.is_some_and(|due| due <= Instant::now()) {
            self.next_draw = Some(Instant::now() + REDRAWN_AFTER);
            let percent = self.done.saturating_mul(100) / self.total.max(self.done).max(1);
            show(format_args!("{}: {percent}% of {} MB", self.name, self.total / 1_000_000));
        }
        Ok(len)
    }

    /// A file knows its size, so its own method neither grows nor clears the memory.
    fn read_to_end(&mut self, into: &mut Vec<u8>) -> io::Result<usize> {
        self.source.read_to_end(into)
    }
}
