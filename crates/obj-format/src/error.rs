use std::{fmt, io};

use obj_path::internal::{place, stack};
use obj_path::limits::MAX_DEPTH;
use obj_path::view::{Content, NodeView};
use obj_path::{Path, Segment};
use obj_text::Position;

/// What went wrong, and where. It names no file, and never holds a value of a `.env` file.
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
#[derive(Debug)]
pub struct Error(Repr);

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
    /// Reading failed.
    Io,
}

impl Error {
    /// The cause.
    pub fn kind(&self) -> ErrorKind {
        use obj_text::ErrorKind as Text;

        match &self.0 {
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

    /// The place in the file, if the error has one.
    pub fn position(&self) -> Option<Position> {
        match &self.0 {
            Repr::Own(detail) => detail.position,
            Repr::Text(error) => error.position(),
        }
    }

    /// The path in the data, if the error has one.
    pub fn path(&self) -> Option<&Path> {
        match &self.0 {
            Repr::Own(detail) => detail.path.as_ref(),
            Repr::Text(error) => error.path(),
        }
    }

    /// The error of the reader that failed.
    pub fn io_error(&self) -> Option<&io::Error> {
        match &self.0 {
            Repr::Own(_) => None,
            Repr::Text(error) => error.io_error(),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let detail = match &self.0 {
            Repr::Own(detail) => detail,
            Repr::Text(error) => return error.fmt(f),
        };
        if let Some(position) = detail.position {
            write!(f, "{position}: ")?;
        }
        if let Some(path) = &detail.path {
            let verb = if detail.kind == ErrorKind::Refused { "change" } else { "write" };
            write!(f, "cannot {verb} {}: ", place(path))?;
        }
        f.write_str(&detail.cause)
    }
}

impl std::error::Error for Error {}

impl From<obj_text::Error> for Error {
    fn from(error: obj_text::Error) -> Self {
        Error(Repr::Text(error))
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        obj_text::Error::from(error).into()
    }
}

/// An error before its offsets have become positions, and its node a path.
#[derive(Debug)]
pub(crate) struct Fault {
    kind: ErrorKind,
    cause: String,
    at: Option<usize>,
    /// A second place, with which the cause ends.
    see: Option<usize>,
    /// The address of the node at fault.
    node: Option<usize>,
}

impl Fault {
    pub(crate) fn new(kind: ErrorKind, cause: impl Into<String>) -> Self {
        Fault { kind, cause: cause.into(), at: None, see: None, node: None }
    }

    pub(crate) fn syntax(at: usize, cause: impl Into<String>) -> Self {
        Fault::new(ErrorKind::Syntax, cause).at(at)
    }

    pub(crate) fn too_deep(at: usize) -> Self {
        let cause = format!("the nesting is past the limit of {MAX_DEPTH} levels");
        Fault::new(ErrorKind::Limit, cause).at(at)
    }

    pub(crate) fn unwritable<'a>(node: impl NodeView<'a>, cause: impl Into<String>) -> Self {
        Fault { node: Some(node.address()), ..Fault::new(ErrorKind::Unwritable, cause) }
    }

    pub(crate) fn refused<'a>(node: impl NodeView<'a>, cause: impl Into<String>) -> Self {
        Fault { node: Some(node.address()), ..Fault::new(ErrorKind::Refused, cause) }
    }

    pub(crate) fn at(self, at: usize) -> Self {
        Fault { at: Some(at), ..self }
    }

    pub(crate) fn see(self, other: usize) -> Self {
        Fault { see: Some(other), ..self }
    }

    /// The error, with positions in `text`.
    pub(crate) fn in_text(self, text: &str) -> Error {
        self.finish(text, None)
    }

    /// The error, with positions in `text` and the path from one of `roots`.
    pub(crate) fn under<'a, N: NodeView<'a>>(
        self,
        roots: impl IntoIterator<Item = N>,
        text: &str,
    ) -> Error {
        let path = self.node.and_then(|node| roots.into_iter().find_map(|at| path_to(node, at)));
        self.finish(text, path)
    }

    fn finish(self, text: &str, path: Option<Path>) -> Error {
        let locate = |at: usize| Position::START.after(&text.as_bytes()[..at.min(text.len())]);
        let cause = match self.see {
            Some(other) => format!("{} at {}", self.cause, locate(other)),
            None => self.cause,
        };
        let position = self.at.map(locate);
        Error(Repr::Own(Box::new(Detail { kind: self.kind, cause, position, path })))
    }
}

/// Searching once after a failure saves every writer from keeping a path.
pub(crate) fn path_to<'a>(address: usize, from: impl NodeView<'a>) -> Option<Path> {
    let below = |segment: Segment<'_>, rest: Path| Path::from_iter([segment]).join(&rest);
    stack::level(|| match from.content() {
        _ if from.address() == address => Some(Path::default()),
        Content::Array(elements) => elements.enumerate().find_map(|(index, element)| {
            path_to(address, element).map(|rest| below(Segment::Index(index), rest))
        }),
        Content::Object(mut members) => members.find_map(|(key, value)| {
            path_to(address, value).map(|rest| below(Segment::Key(&key.to_string_lossy()), rest))
        }),
        _ => None,
    })
}
