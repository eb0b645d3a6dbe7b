//! What is said on standard error. A hint or a warning changes neither the output nor the status.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::progress;

/// A better way to spell what the user probably meant.
pub(crate) static HINT: Once = Once(AtomicBool::new(false), "hint");
/// The first thing in the input that the output cannot say.
pub(crate) static LOSS: Once = Once(AtomicBool::new(false), "warning");

/// Unlike `eprintln!`, this does not panic if standard error is closed.
pub(crate) fn say(message: impl Display) {
    progress::clear();
    _ = io::stderr().write_all(format!("objkit: {message}\n").as_bytes());
}

/// A kind of note that is said at most once a run.
pub(crate) struct Once(AtomicBool, &'static str);

impl Once {
    pub(crate) fn is_said(&self) -> bool {
        self.0.load(Relaxed)
    }

    pub(crate) fn say(&self, message: impl Display) {
        if !self.0.swap(true, Relaxed) {
            say(format_args!("{}: {message}", self.1));
        }
    }
}
