use std::io;

use obj_path::limits::MAX_DEPTH;
use obj_tree::json_tokens as diagnose;

use crate::position::Origin;
use crate::{Error, ErrorKind, lex};

/// An error whose place is still a byte offset.
#[derive(Debug)]
pub(crate) struct Fault(pub(crate) Box<Finding>);

#[derive(Debug)]
pub(crate) struct Finding {
    pub(crate) kind: ErrorKind,
    pub(crate) at: usize,
    pub(crate) cause: String,
    /// Another place that the cause goes on to name.
    pub(crate) see: Option<usize>,
    pub(crate) lookalike: Option<diagnose::Lookalike>,
    /// What to report in place of the cause.
    error: Option<Error>,
}

impl Fault {
    #[cold]
    pub(crate) fn new(kind: ErrorKind, at: usize, cause: impl Into<String>) -> Self {
        let (see, lookalike, error) = Default::default();
        Fault(Box::new(Finding { kind, at, cause: cause.into(), see, lookalike, error }))
    }

    #[cold]
    pub(crate) fn cut_off(at: usize, inside: &str) -> Self {
        Fault::new(ErrorKind::CutOff, at, diagnose::cut_off(inside))
    }

    #[cold]
    pub(crate) fn no_more_tokens(at: usize) -> Self {
        Fault::new(ErrorKind::Empty, at, "the input is empty: it holds no JSON value")
    }

    #[cold]
    pub(crate) fn not_strict(at: usize, what: &str) -> Self {
        Fault::new(
            ErrorKind::NotStrict,
            at,
            format!("{what} is not allowed in strict JSON (RFC 8259)"),
        )
    }

    #[cold]
    pub(crate) fn too_deep(at: usize) -> Self {
        Fault::new(
            ErrorKind::Limit,
            at,
            format!("the nesting is past the limit of {MAX_DEPTH} levels"),
        )
    }

    /// Running out of tokens inside the container at `open` is no empty input, but a cut-off one.
    pub(crate) fn inside(mut self, open: Option<usize>) -> Self {
        if self.is_empty_input() {
            self.0.kind = ErrorKind::CutOff;
            self.0.cause = diagnose::UNCLOSED.into();
            self.0.see = open;
        }
        self
    }

    pub(crate) fn is_empty_input(&self) -> bool {
        self.0.kind == ErrorKind::Empty
    }

    /// Whether more text could complete it.
    pub(crate) fn wants_more(&self) -> bool {
        matches!(self.0.kind, ErrorKind::CutOff | ErrorKind::Empty)
    }

    #[cold]
    pub(crate) fn duplicate_key(bytes: &[u8], at: usize) -> Self {
        let key = String::from_utf8_lossy(&bytes[at..lex::string_end(bytes, at).0]);
        let cause = format!("duplicate key {key}, which strict reading refuses");
        Fault::new(ErrorKind::DuplicateKey, at, cause)
    }

    #[cold]
    pub(crate) fn of_path(error: obj_path::Error, at: usize) -> Self {
        Fault::of_error(error.into(), at)
    }

    #[cold]
    pub(crate) fn out_of_memory(at: usize) -> Self {
        Fault::of_error(out_of_memory(), at)
    }

    fn of_error(error: Error, at: usize) -> Self {
        let mut fault = Fault::new(error.kind(), at, error.to_string());
        fault.0.error = Some(error);
        fault
    }

    pub(crate) fn is_out_of_memory(&self) -> bool {
        self.0.kind == ErrorKind::Io
    }

    /// The same fault in a text that starts `offset` bytes earlier.
    pub(crate) fn moved_by(mut self, offset: usize) -> Self {
        self.0.at += offset;
        self.0.see = self.0.see.map(|see| see + offset);
        self
    }

    /// The error for a fault in `bytes`.
    pub(crate) fn into_error(mut self, origin: Origin<'_>, bytes: &[u8]) -> Error {
        match self.0.error.take() {
            Some(error) => error.at(origin.locate(bytes, self.0.at)),
            None => Error::from_fault(self, origin, bytes),
        }
    }
}

#[cold]
pub(crate) fn out_of_memory() -> Error {
    io::Error::new(io::ErrorKind::OutOfMemory, "the document does not fit in memory").into()
}
