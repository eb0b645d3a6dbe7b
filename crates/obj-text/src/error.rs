use std::{fmt, io};

use obj_path::Path;
use obj_path::internal::place;
use obj_tree::json_tokens::Lookalike;
use obj_tree::{Fault, FaultKind};

use crate::Position;
use crate::position::Origin;

/// What went wrong, and where in the text.
///
/// ```
/// use obj_text::{Document, ErrorKind};
///
/// let error = Document::parse("{\n  'a': 1\n}").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Syntax);
/// assert_eq!(error.position().map(|at| (at.line(), at.column())), Some((2, 3)));
/// ```
#[derive(Debug)]
pub struct Error(Box<Detail>);

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not JSON.
    Syntax,
    /// The text ends in the middle of a document.
    CutOff,
    /// The text holds no document.
    Empty,
    /// Strict reading met something that is not RFC 8259.
    NotStrict,
    /// Strict reading met a key for the second time.
    DuplicateKey,
    /// The bytes are not text in the encoding that was found or given.
    Encoding,
    /// A path, the nesting, or growth by a patch is past one of the [`limits`](obj_path::limits).
    Limit,
    /// Valid JSON does not fit the wanted type, as half a surrogate pair does not fit a `String`.
    WrongType,
    /// A path is malformed.
    InvalidPath,
    /// An object has no such key.
    MissingKey,
    /// An array has no such position.
    OutOfRange,
    /// An array met a key that is not a plain decimal index.
    NotAnIndex,
    /// The path goes on below a scalar.
    NotAContainer,
    /// The root cannot be removed.
    RootRemoval,
    /// A glob or a regex is malformed.
    InvalidPattern,
    /// A transform failed, or has closures, which need a `Value`.
    Transform,
    /// Reading or writing failed.
    Io,
    /// The text is not an RFC 6902 patch.
    InvalidPatch,
    /// A patch's `test` found another value.
    TestFailed,
    /// The keys of a flattened document claim one place twice, or leave a gap in an array.
    Conflict,
    /// An edit cannot be made without changing more than was asked.
    Refused,
}

impl ErrorKind {
    fn of(kind: FaultKind) -> Self {
        match kind {
            FaultKind::Syntax => ErrorKind::Syntax,
            FaultKind::CutOff => ErrorKind::CutOff,
            FaultKind::Empty => ErrorKind::Empty,
            FaultKind::NotStrict => ErrorKind::NotStrict,
            FaultKind::DuplicateKey => ErrorKind::DuplicateKey,
            FaultKind::WrongType | FaultKind::Unwritable => ErrorKind::WrongType,
            FaultKind::Path => ErrorKind::InvalidPath,
            FaultKind::OutOfMemory => ErrorKind::Io,
            FaultKind::Encoding => ErrorKind::Encoding,
            FaultKind::Limit => ErrorKind::Limit,
            FaultKind::Unsupported | FaultKind::Refused => ErrorKind::Refused,
        }
    }
}

#[derive(Debug)]
struct Detail {
    kind: ErrorKind,
    position: Option<Position>,
    action: Option<String>,
    lookalike: Option<Lookalike>,
    cause: Cause,
}

#[derive(Debug)]
enum Cause {
    Message(String),
    Below(Path, String),
    Io(io::Error),
    Path(obj_path::Error),
    Util(obj_util::Error),
    #[cfg(feature = "transform")]
    Transform(obj_transform::Error),
}

impl Error {
    fn with_cause(kind: ErrorKind, cause: Cause) -> Self {
        Error(Box::new(Detail { kind, position: None, action: None, lookalike: None, cause }))
    }

    pub(crate) fn new(kind: ErrorKind, cause: impl fmt::Display) -> Self {
        Error::with_cause(kind, Cause::Message(cause.to_string()))
    }

    pub(crate) fn wrong_type(path: Path, cause: &str) -> Self {
        Error::with_cause(ErrorKind::WrongType, Cause::Below(path, cause.into()))
    }

    /// Says what was being done, before the cause.
    pub(crate) fn during(mut self, action: String) -> Self {
        self.0.action = Some(action);
        self
    }

    pub(crate) fn at(mut self, position: Position) -> Self {
        self.0.position = Some(position);
        self
    }

    /// The error for a fault in `bytes`.
    pub(crate) fn from_fault(mut fault: Fault, origin: Origin<'_>, bytes: &[u8]) -> Self {
        let cause = match fault.see {
            Some(other) => format!("{} at {}", fault.cause, origin.locate(bytes, other)),
            None => fault.cause.clone(),
        };
        let mut error = match (fault.path_error.take(), fault.kind) {
            (Some(error), _) => error.into(),
            (_, FaultKind::OutOfMemory) => Error::out_of_memory(),
            (_, kind) => Error::new(ErrorKind::of(kind), cause),
        };
        error.0.lookalike = fault.lookalike;
        error.0.position = fault.at.map(|at| origin.locate(bytes, at));
        error
    }

    #[cold]
    pub(crate) fn out_of_memory() -> Self {
        io::Error::new(io::ErrorKind::OutOfMemory, Fault::out_of_memory(0).cause.clone()).into()
    }

    /// The cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Whether a path is well formed and the document has nothing there.
    pub fn is_absent(&self) -> bool {
        matches!(&self.0.cause, Cause::Path(error) if error.is_absent())
    }

    /// The place in the text, if the error has one.
    pub fn position(&self) -> Option<Position> {
        self.0.position
    }

    /// The path in the data, from the node that was asked, if the error has one.
    pub fn path(&self) -> Option<&Path> {
        match &self.0.cause {
            Cause::Path(error) => error.path(),
            Cause::Util(error) => error.path(),
            Cause::Below(path, _) => Some(path),
            #[cfg(feature = "transform")]
            Cause::Transform(error) => Some(error.path()),
            _ => None,
        }
    }

    /// The error of the reader or writer that failed.
    pub fn io_error(&self) -> Option<&io::Error> {
        match &self.0.cause {
            Cause::Io(error) => Some(error),
            _ => None,
        }
    }

    #[doc(hidden)]
    pub fn lookalike(&self) -> Option<Lookalike> {
        self.0.lookalike
    }

    /// The message without its position.
    #[doc(hidden)]
    pub fn without_place(&self) -> impl fmt::Display + '_ {
        fmt::from_fn(|f| {
            if let Some(action) = &self.0.action {
                write!(f, "{action}: ")?;
            }
            match &self.0.cause {
                Cause::Message(message) => write!(f, "{message}"),
                Cause::Below(path, error) if path.is_empty() => write!(f, "{error}"),
                Cause::Below(path, error) => write!(f, "cannot read {}: {error}", place(path)),
                Cause::Io(error) => write!(f, "{error}"),
                Cause::Path(error) => write!(f, "{error}"),
                Cause::Util(error) => write!(f, "{error}"),
                #[cfg(feature = "transform")]
                Cause::Transform(error) => write!(f, "{error}"),
            }
        })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(position) = self.0.position {
            write!(f, "{position}: ")?;
        }
        self.without_place().fmt(f)
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Error::with_cause(ErrorKind::Io, Cause::Io(error))
    }
}

impl From<obj_path::Error> for Error {
    fn from(error: obj_path::Error) -> Self {
        use obj_path::ErrorKind as Path;

        let kind = match error.kind() {
            Path::MissingKey => ErrorKind::MissingKey,
            Path::OutOfRange => ErrorKind::OutOfRange,
            Path::NotAnIndex => ErrorKind::NotAnIndex,
            Path::NotAContainer => ErrorKind::NotAContainer,
            Path::Limit => ErrorKind::Limit,
            Path::InvalidPattern => ErrorKind::InvalidPattern,
            _ => ErrorKind::InvalidPath,
        };
        Error::with_cause(kind, Cause::Path(error))
    }
}

impl From<obj_util::Error> for Error {
    fn from(error: obj_util::Error) -> Self {
        use obj_util::ErrorKind as Util;

        let kind = match error.kind() {
            Util::Conflict | Util::Hole => ErrorKind::Conflict,
            Util::InvalidPath => ErrorKind::InvalidPath,
            Util::Limit => ErrorKind::Limit,
            _ => ErrorKind::WrongType,
        };
        Error::with_cause(kind, Cause::Util(error))
    }
}

#[cfg(feature = "transform")]
impl From<obj_transform::Error> for Error {
    fn from(error: obj_transform::Error) -> Self {
        Error::with_cause(ErrorKind::Transform, Cause::Transform(error))
    }
}
