use std::path::PathBuf;
use std::{fmt, io};

use obj_path::internal::{place, printable};
use obj_path::view::NodeView;
use obj_path::{Path, Segment};
use obj_text::Position;
use obj_tree::json_tokens::Lookalike;
use obj_tree::{Fault, FaultKind, path_to};

/// What went wrong, and where. It names a file that was opened by its path, and never holds a value
/// of a `.env` file.
///
/// ```
/// # #[cfg(feature = "yaml")] {
/// use obj_format::{ErrorKind, File, Format};
///
/// let error = File::parse("a: 1\nb: c: d\n", Format::Yaml).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Syntax);
/// assert_eq!(error.position().map(|at| at.line()), Some(2));
/// # }
/// ```
pub struct Error {
    repr: Repr,
    file: Option<PathBuf>,
}

#[derive(Debug)]
enum Repr {
    Own(Box<Detail>),
    Text(obj_text::Error),
}

#[derive(Debug)]
struct Detail {
    kind: ErrorKind,
    cause: String,
    position: Option<Position>,
    /// A second place, with which the cause ends.
    see: Option<Position>,
    path: Option<Path>,
}

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not in its format, or strict reading does not take it.
    Syntax,
    /// The bytes are not text in the encoding that was found or given.
    Encoding,
    /// The nesting, or the growth through aliases, is past its [limit](obj_path::limits).
    Limit,
    /// The format is unknown or its feature is off, or the text holds what cannot be read as one
    /// JSON document, such as a list as a key.
    Unsupported,
    /// The format cannot hold a value, as TOML cannot hold null.
    Unwritable,
    /// An edit cannot be made to the text without changing more than was asked.
    Refused,
    /// A path is malformed or leads nowhere, or a value does not fit the wanted type.
    Path,
    /// Reading or writing failed.
    Io,
}

impl Error {
    /// The cause.
    pub fn kind(&self) -> ErrorKind {
        use obj_text::ErrorKind as Text;

        match &self.repr {
            Repr::Own(detail) => detail.kind,
            Repr::Text(error) => match error.kind() {
                Text::Syntax | Text::CutOff | Text::Empty => ErrorKind::Syntax,
                Text::NotStrict | Text::DuplicateKey => ErrorKind::Syntax,
                Text::Encoding => ErrorKind::Encoding,
                Text::Limit => ErrorKind::Limit,
                Text::Io => ErrorKind::Io,
                _ => ErrorKind::Path,
            },
        }
    }

    /// Whether a path is well formed and the file has nothing there. A value of the wrong type is
    /// not absent.
    ///
    /// ```
    /// let file = obj_format::File::parse(r#"{"port": "high"}"#, obj_format::Format::Json)?;
    /// assert!(file.get::<u16>("timeout").unwrap_err().is_absent());
    /// assert!(!file.get::<u16>("port").unwrap_err().is_absent());
    /// # Ok::<(), obj_format::Error>(())
    /// ```
    pub fn is_absent(&self) -> bool {
        matches!(&self.repr, Repr::Text(error) if error.is_absent())
    }

    /// The place in the file, if the error has one.
    pub fn position(&self) -> Option<Position> {
        match &self.repr {
            Repr::Own(detail) => detail.position,
            Repr::Text(error) => error.position(),
        }
    }

    /// The path in the data, if the error has one.
    pub fn path(&self) -> Option<&Path> {
        match &self.repr {
            Repr::Own(detail) => detail.path.as_ref(),
            Repr::Text(error) => error.path(),
        }
    }

    /// The file, if it was opened by its path.
    pub fn file(&self) -> Option<&std::path::Path> {
        self.file.as_deref()
    }

    /// Whether a stream of JSON held no document at all.
    pub fn is_empty_input(&self) -> bool {
        matches!(&self.repr, Repr::Text(error) if error.kind() == obj_text::ErrorKind::Empty)
    }

    /// The error of the reader or the writer that failed.
    pub fn io_error(&self) -> Option<&io::Error> {
        match &self.repr {
            Repr::Own(_) => None,
            Repr::Text(error) => error.io_error(),
        }
    }
}

impl Error {
    #[doc(hidden)]
    #[must_use]
    pub fn in_file(self, file: Option<&std::path::Path>) -> Self {
        Error { file: file.map(PathBuf::from), ..self }
    }

    #[doc(hidden)]
    pub fn lookalike(&self) -> Option<Lookalike> {
        if let Repr::Text(error) = &self.repr { error.lookalike() } else { None }
    }

    /// The message without its file and position.
    #[doc(hidden)]
    pub fn without_place(&self) -> String {
        let (Repr::Own(detail), Some(path)) = (&self.repr, self.path()) else {
            return self.cause();
        };
        let verb = if detail.kind == ErrorKind::Refused { "change" } else { "write" };
        format!("cannot {verb} {}: {}", place(path), self.cause())
    }

    pub(crate) fn cause(&self) -> String {
        match &self.repr {
            Repr::Own(detail) => match detail.see {
                Some(other) => format!("{} at {other}", detail.cause),
                None => detail.cause.clone(),
            },
            Repr::Text(error) => error.without_place().to_string(),
        }
    }

    /// Gives an error of our own its place.
    pub(crate) fn at(mut self, position: Position) -> Self {
        if let Repr::Own(detail) = &mut self.repr {
            detail.position = Some(position);
        }
        self
    }

    /// For an error of our own in a section of a file, which so many `lines` come before.
    pub(crate) fn moved_down(mut self, lines: u64) -> Self {
        if let Repr::Own(detail) = &mut self.repr {
            for place in [&mut detail.position, &mut detail.see].into_iter().flatten() {
                *place = Position::at((place.line() + lines, place.column()));
            }
        }
        self
    }

    /// With positions in `text`.
    pub(crate) fn in_text(fault: &Fault, text: &str) -> Self {
        Error::with_path(fault, text, None)
    }

    /// With positions in `text`, and the path from `root`.
    pub(crate) fn under<'a>(fault: &Fault, root: impl NodeView<'a>, text: &str) -> Self {
        let key = Path::from_iter(fault.key.as_deref().map(Segment::Key));
        let path = fault.node.and_then(|node| path_to(node, root));
        Error::with_path(fault, text, path.map(|path| path.join(&key)))
    }

    pub(crate) fn new(kind: FaultKind, cause: impl Into<String>) -> Self {
        Error::in_text(&Fault::new(kind, cause), "")
    }

    pub(crate) fn with_path(fault: &Fault, text: &str, path: Option<Path>) -> Self {
        let locate = |at: usize| Position::START.after(&text.as_bytes()[..at.min(text.len())]);
        let kind = match fault.kind {
            FaultKind::Syntax
            | FaultKind::CutOff
            | FaultKind::Empty
            | FaultKind::NotStrict
            | FaultKind::DuplicateKey => ErrorKind::Syntax,
            FaultKind::WrongType | FaultKind::Path => ErrorKind::Path,
            FaultKind::OutOfMemory => ErrorKind::Io,
            FaultKind::Encoding => ErrorKind::Encoding,
            FaultKind::Limit => ErrorKind::Limit,
            FaultKind::Unsupported => ErrorKind::Unsupported,
            FaultKind::Unwritable => ErrorKind::Unwritable,
            FaultKind::Refused => ErrorKind::Refused,
        };
        let detail = Detail {
            kind,
            cause: fault.cause.clone(),
            position: fault.at.map(locate),
            see: fault.see.map(locate),
            path,
        };
        Error { repr: Repr::Own(Box::new(detail)), file: None }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(f, "{}: ", printable(&file.to_string_lossy()))?;
        }
        if let Some(position) = self.position() {
            write!(f, "{position}: ")?;
        }
        f.write_str(&self.without_place())
    }
}

/// A `main` that returns an error prints this form, so it is the message.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

impl From<obj_text::Error> for Error {
    fn from(error: obj_text::Error) -> Self {
        Error { repr: Repr::Text(error), file: None }
    }
}

#[cfg(feature = "query")]
impl From<obj_query::Error> for Error {
    fn from(error: obj_query::Error) -> Self {
        let own = |kind, error: obj_query::Error| Error::new(kind, error.to_string());
        match error.into_text() {
            Ok(error) => error.into(),
            Err(error) => match error.kind() {
                obj_query::ErrorKind::Syntax => own(FaultKind::Syntax, error),
                obj_query::ErrorKind::Limit => own(FaultKind::Limit, error),
                _ => own(FaultKind::Refused, error),
            },
        }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        obj_text::Error::from(error).into()
    }
}
