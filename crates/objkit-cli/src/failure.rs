use std::{fmt, io};

use objkit::text;

pub(crate) type Result<T> = std::result::Result<T, Failure>;

/// An error as the user reads it: the file, the place and cause, and the mend where one is known.
#[derive(Debug)]
pub(crate) struct Failure {
    cause: String,
    /// Whether `cause` names the file or argument at fault.
    is_placed: bool,
    io_kind: Option<io::ErrorKind>,
}

impl Failure {
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Failure { cause: cause.to_string(), is_placed: false, io_kind: None }
    }

    /// Names the file or argument at fault, unless one is named already.
    pub(crate) fn about(mut self, subject: impl fmt::Display) -> Self {
        if !self.is_placed {
            (self.cause, self.is_placed) = (format!("{subject}: {}", self.cause), true);
        }
        self
    }

    pub(crate) fn mend(mut self, mend: impl fmt::Display) -> Self {
        self.cause = format!("{}; {mend}", self.cause);
        self
    }

    pub(crate) fn is_closed_pipe(&self) -> bool {
        self.io_kind == Some(io::ErrorKind::BrokenPipe)
    }
}

/// An I/O error that already names its file, on its way through code that knows only the input's name.
#[derive(Debug)]
struct WriteError {
    target: String,
    cause: io::Error,
}

pub(crate) fn write_error(target: impl fmt::Display, cause: io::Error) -> io::Error {
    io::Error::new(cause.kind(), WriteError { target: target.to_string(), cause })
}

impl fmt::Display for WriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: cannot write: {}", self.target, self.cause)
    }
}

impl std::error::Error for WriteError {}

impl From<&io::Error> for Failure {
    fn from(error: &io::Error) -> Self {
        let is_placed = error.get_ref().is_some_and(|inner| inner.is::<WriteError>());
        Failure { cause: error.to_string(), is_placed, io_kind: Some(error.kind()) }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Failure::from(&error)
    }
}

impl From<text::Error> for Failure {
    fn from(error: text::Error) -> Self {
        match (error.io_error(), error.kind()) {
            (Some(error), _) => error.into(),
            (_, text::ErrorKind::Encoding) => {
                Failure::new(error).mend("name its encoding with --encoding NAME")
            }
            _ => Failure::new(error),
        }
    }
}

impl From<objkit::path::Error> for Failure {
    fn from(error: objkit::path::Error) -> Self {
        Failure::new(error)
    }
}

/// Such an error names its layer itself.
impl From<objkit::base::Error> for Failure {
    fn from(error: objkit::base::Error) -> Self {
        Failure { is_placed: error.layer().is_some(), ..Failure::new(error) }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.cause)
    }
}
