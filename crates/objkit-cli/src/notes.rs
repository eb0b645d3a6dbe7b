//! What is said on standard error. A hint or a warning changes neither the output nor the status.

use std::cell::RefCell;
use std::fmt::Display;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use objkit::format::{Format, Loss};

use crate::names::Named;
use crate::progress;

/// A better way to spell what the user probably meant.
pub(crate) static HINT: Once = Once(AtomicBool::new(false), "hint");
/// The first thing in the input that the output cannot say.
pub(crate) static LOSS: Once = Once(AtomicBool::new(false), "warning");

static IS_QUIET: AtomicBool = AtomicBool::new(false);

/// Silences hints and notes, but no warnings and errors.
pub(crate) fn set_quiet(is_quiet: bool) {
    IS_QUIET.store(is_quiet, Relaxed);
    HINT.0.store(is_quiet, Relaxed);
}

/// Says a note or a hint.
pub(crate) fn say(message: impl Display) {
    if !IS_QUIET.load(Relaxed) {
        report(message);
    }
}

/// Says an error or a warning. Unlike `eprintln!`, this does not panic if standard error is closed.
pub(crate) fn report(message: impl Display) {
    say_once(None, message.to_string());
}

fn say_once(kind: Option<&'static Once>, message: String) {
    HELD.with_borrow_mut(|held| match held {
        Some(held) if kind.is_some_and(|kind| kind.is_in(held)) => {}
        Some(held) => held.push((kind, message)),
        None if kind.is_some_and(|kind| kind.0.swap(true, Relaxed)) => {}
        None => {
            progress::clear();
            _ = io::stderr().write_all(format!("objkit: {message}\n").as_bytes());
        }
    });
}

type Notes = Vec<(Option<&'static Once>, String)>;

thread_local!(static HELD: RefCell<Option<Notes>> = const { RefCell::new(None) });

/// The result of work that is done ahead of its turn, and what that has to say.
pub(crate) struct Held<T>(T, Notes);

pub(crate) fn held<T>(work: impl FnOnce() -> T) -> Held<T> {
    HELD.set(Some(Vec::new()));
    Held(work(), HELD.take().unwrap_or_default())
}

impl<T, E> Held<Result<T, E>> {
    pub(crate) fn transpose(self) -> Result<Held<T>, Held<E>> {
        match self.0 {
            Ok(outcome) => Ok(Held(outcome, self.1)),
            Err(error) => Err(Held(error, self.1)),
        }
    }
}

impl<T> Held<T> {
    /// The result, unless the work had something to say.
    pub(crate) fn if_silent(self) -> Option<T> {
        self.1.is_empty().then_some(self.0)
    }

    pub(crate) fn release(self) -> T {
        self.1.into_iter().for_each(|(kind, message)| say_once(kind, message));
        self.0
    }
}

/// A kind of note that is said at most once a run.
pub(crate) struct Once(AtomicBool, &'static str);

impl Once {
    pub(crate) fn is_said(&self) -> bool {
        self.0.load(Relaxed)
            || HELD.with_borrow(|held| held.as_ref().is_some_and(|it| self.is_in(it)))
    }

    fn is_in(&self, notes: &Notes) -> bool {
        notes.iter().any(|(kind, _)| kind.is_some_and(|kind| std::ptr::eq(kind, self)))
    }

    pub(crate) fn say(&'static self, message: impl Display) {
        if !self.is_said() {
            say_once(Some(self), format!("{}: {message}", self.1));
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
