//! A compiled filter, and what its builtins can reach while it runs.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::fmt;
use std::rc::Rc;

use jaq_core::data::HasLut;
use jaq_core::{DataT, Exn, Lut};
use obj_text::Item;

use crate::value::Val;
use crate::{Data, Error, ErrorKind};

pub(crate) const ENVIRONMENT: &str = "$ENV";

pub(crate) struct Program {
    pub(crate) code: jaq_core::Filter<Jq>,
    /// The keys of each constant path and of each object that the filter builds.
    pub(crate) keys: Vec<Vec<String>>,
    /// Those that the filter uses, with `$`.
    pub(crate) variables: Vec<String>,
    pub(crate) mentioned: BTreeSet<String>,
    /// Each builtin with its number of arguments, if the filter asks for them.
    pub(crate) builtins: Vec<String>,
    /// How much stack a call of the filter's own functions must leave free.
    pub(crate) stack: usize,
}

/// What a filter can reach outside itself. Without one, it has no further input and prints nothing.
pub trait Host<'a> {
    /// `None` at the end, and `Some(None)` to stop the filter after a failure that the host keeps.
    fn next_input(&self) -> Option<Option<Data<'a>>>;

    /// What `input_filename` gives.
    fn file_name(&self) -> Option<String>;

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
}

impl<'a> HasLut<'a, Jq> for Rc<State<'a>> {
    #[inline]
    fn lut(&self) -> &'a Lut<Jq> {
        &self.program.code.lut
    }
}

impl<'a> State<'a> {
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
