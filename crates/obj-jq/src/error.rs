use std::fmt;

use obj_edit::Origin;
use obj_path::internal::printable;
use obj_text::{Item, Position};

/// Why a filter could not be compiled, run or applied. `Display` gives the place and the cause.
///
/// ```
/// let error = obj_jq::Filter::new(".a | lenght").unwrap_err();
/// assert_eq!(error.kind(), obj_jq::ErrorKind::Syntax);
/// assert_eq!(error.to_string(), "line 1, column 6: there is no function `lenght`; did you mean `length`?");
/// ```
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    cause: String,
    position: Option<Position>,
    document: Option<usize>,
    /// The module that the position is in, if it is not in the filter itself.
    module: Option<String>,
    /// The address of another text than the input's, and the error as placed in that one.
    elsewhere: Option<(usize, Error)>,
}

/// What kind of [`Error`] it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is no filter, or it uses a name that is not defined.
    Syntax,
    /// The filter failed on its input.
    Failed,
    /// The filter is too long or has used up its steps, its recursion is too deep, or so is a result.
    Limit,
    /// The filter called `halt` or `halt_error`, with this exit status.
    Halted(i32),
    /// The results of the filter are no edit of the document.
    Refused,
    /// The flag of [`Run::cancel_on`](crate::Run::cancel_on) was set.
    Cancelled,
    /// A result does not fit the type that [`Data::deserialize`](crate::Data::deserialize) was asked for.
    Mismatch,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, cause: impl fmt::Display) -> Self {
        let (cause, (position, document, module, elsewhere)) =
            (cause.to_string(), Default::default());
        Error(Box::new(Details { kind, cause, position, document, module, elsewhere }))
    }

    /// Places the error in the text of the filter, or of one of its modules.
    pub(crate) fn in_source(mut self, module: Option<&str>, position: Option<Position>) -> Self {
        (self.0.module, self.0.position) = (module.map(String::from), position);
        self
    }

    /// Places the error at `culprit` if that is in the text of `input`, and else at `input`.
    pub(crate) fn at(mut self, input: Option<Item<'_>>, culprit: Option<Item<'_>>) -> Self {
        let own = culprit.filter(|it| input.is_some_and(|input| input.shares_text_with(*it)));
        let foreign = culprit.filter(|_| own.is_none());
        self.0.elsewhere =
            foreign.map(|it| (it.text().as_ptr().addr(), self.clone().at(foreign, None)));
        self.0.position = own.or(input).map(Item::position);
        self.0.document = own.or(input).and_then(Item::as_tree_node).and_then(|node| {
            let mut roots = node.tree().roots();
            (roots.len() > 1).then(|| roots.position(|root| root.is_beside(node)))?
        });
        self
    }

    /// What kind of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// For [`ErrorKind::Syntax`], the place in the filter or its module. For the others, if the input is text,
    /// the place of the value at fault, or else of the input.
    pub fn position(&self) -> Option<Position> {
        self.0.position
    }

    /// The message without its place. Of `halt_error`, it is the text to print.
    #[doc(hidden)]
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// The error with its place, if the value at fault is not in the input but in the text of `other`.
    #[doc(hidden)]
    pub fn placed_in(&self, other: Item<'_>) -> Option<&Error> {
        self.0.elsewhere.as_ref().filter(|it| it.0 == other.text().as_ptr().addr()).map(|it| &it.1)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(module) = &self.0.module {
            write!(f, "{}: ", printable(module))?;
        }
        if let Some(index) = self.0.document {
            write!(f, "document {}, ", index + 1)?;
        }
        if let Some(position) = self.0.position {
            write!(f, "{position}: ")?;
        }
        match (self.0.kind, printable(&self.0.cause.trim_end().replace(['\n', '\t'], " "))) {
            (ErrorKind::Halted(_), cause) if cause.is_empty() => f.write_str("the filter halted"),
            (ErrorKind::Halted(_), cause) => write!(f, "the filter halted: {cause}"),
            (_, cause) => f.write_str(&cause),
        }
    }
}

/// Prints the message, since this is what a `main` that returns the error shows.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
