//! A compiled filter, and what its builtins can reach while it runs.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::fmt;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};

use jaq_core::data::HasLut;
use jaq_core::{DataT, Exn, Lut};
use obj_format::File;
use obj_text::Item;
use serde_json::Value;

use crate::builder::Function;
use crate::value::{Object, Val};
use crate::{Data, Error, ErrorKind};

pub(crate) const ENVIRONMENT: &str = "$ENV";

pub(crate) struct Program {
    pub(crate) code: jaq_core::Filter<Jq>,
    /// The keys of each constant path and of each object that the filter builds.
    pub(crate) keys: Vec<Vec<String>>,
    /// Those that the filter uses.
    pub(crate) variables: Vec<Variable>,
    pub(crate) functions: Vec<Function>,
    pub(crate) mentioned: BTreeSet<String>,
    /// Each builtin with its number of arguments, if the filter asks for them.
    pub(crate) builtins: Vec<String>,
    /// How much stack a call of the filter's own functions must leave free.
    pub(crate) stack: usize,
    pub(crate) max_steps: Option<u64>,
}

#[derive(Clone)]
pub(crate) struct Variable {
    /// With `$`.
    pub(crate) name: String,
    pub(crate) preset: Option<Preset>,
}

/// The value that a variable has unless a run gives it another.
#[derive(Clone)]
pub(crate) enum Preset {
    Value(Value),
    /// Imported data, which is an array of the documents of a file.
    Documents(File),
}

impl Variable {
    pub(crate) fn preset(&self) -> Option<Val<'_>> {
        match &self.preset {
            Some(Preset::Value(value)) => Some(Val::copy_of(value)),
            Some(Preset::Documents(file)) => Some(file.roots().map(Val::from).collect()),
            None => (self.name == ENVIRONMENT).then(|| Object::default().into()),
        }
    }
}

/// What a filter can reach outside itself. Without one, it has no further input and prints nothing.
pub trait Host<'a> {
    /// `None` at the end, and `Some(None)` to stop the filter after a failure that the host keeps.
    fn next_input(&self) -> Option<Option<Data<'a>>>;

    /// What `input_filename` gives.
    fn file_name(&self) -> Option<String>;

    /// What `input_line_number` gives.
    fn line_number(&self) -> u64;

    /// Takes the text of `debug` and `stderr`.
    fn say(&self, text: &str);
}

/// Ties jaq to our values.
pub(crate) struct Jq;

impl DataT for Jq {
    type V<'a> = Val<'a>;
    type Data<'a> = Rc<State<'a>>;
}

pub(crate) struct State<'a> {
    pub(crate) program: &'a Program,
    pub(crate) host: Option<Rc<dyn Host<'a> + 'a>>,
    pub(crate) stopped_by: Cell<Option<Error>>,
    pub(crate) steps: Cell<u64>,
    pub(crate) cancel: Option<&'a AtomicBool>,
}

impl<'a> HasLut<'a, Jq> for Rc<State<'a>> {
    #[inline]
    fn lut(&self) -> &'a Lut<Jq> {
        &self.program.code.lut
    }
}

impl<'a> State<'a> {
    /// Whether anything needs the steps to be counted.
    #[inline]
    pub(crate) fn is_watched(&self) -> bool {
        self.program.max_steps.is_some() || self.cancel.is_some()
    }

    /// Counts a step, and ends the run if the budget is spent or the run is cancelled.
    #[inline]
    pub(crate) fn step(&self) -> Result<(), Exn<'a, Val<'a>>> {
        if self.is_watched() { self.count_step() } else { Ok(()) }
    }

    fn count_step(&self) -> Result<(), Exn<'a, Val<'a>>> {
        if self.cancel.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(self.stop(ErrorKind::Cancelled, "the filter was cancelled"));
        }
        self.steps.update(|steps| steps + 1);
        match self.program.max_steps.filter(|&most| self.steps.get() > most) {
            Some(most) => {
                let cause = format_args!("the filter went past its limit of {most} steps");
                Err(self.stop(ErrorKind::Limit, cause))
            }
            None => Ok(()),
        }
    }

    /// Ends the run with an error that `try` does not catch.
    #[cold]
    pub(crate) fn stop(&self, kind: ErrorKind, cause: impl fmt::Display) -> Exn<'a, Val<'a>> {
        self.stopped_by.set(Some(Error::new(kind, cause)));
        Exn::halt(0)
    }

    #[cold]
    pub(crate) fn explain(&self, exception: Exn<'a, Val<'a>>, input: Option<Item<'a>>) -> Error {
        let Ok(error) = exception.get_err().map(jaq_core::Error::into_val) else {
            let unknown = || Error::new(ErrorKind::Failed, "the filter broke off");
            return self.stopped_by.take().unwrap_or_else(unknown).at(input, None);
        };
        let cause = match error.as_text() {
            Some(text) => text.to_string(),
            None => format!("{error} (not a string)"),
        };
        Error::new(ErrorKind::Failed, cause).at(input, error.culprit())
    }
}
