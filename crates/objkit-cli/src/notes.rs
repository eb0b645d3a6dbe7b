//! What is said on standard error. A hint or a warning changes neither the output nor the status.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use objkit::format::{Format, Loss};

use crate::input::Named;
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

/// Warns if `value` says something that is lost in `format`.
#[inline]
pub(crate) fn warn_of_loss(value: Named<'_>, format: Format, is_printed: bool) {
    if value.item.as_node().is_none()
        && !LOSS.is_said()
        && let Some(loss) = Loss::on_the_way(value.item, format, is_printed)
    {
        LOSS.say(format_args!("{}: {loss}", value.file));
    }
}
