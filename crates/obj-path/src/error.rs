use std::fmt;

use crate::limits::MAX_DEPTH;
use crate::wording::{place, printable};
use crate::{Path, Segment, Shape};

/// A path or glob that is malformed, or a path that the data does not have.
///
/// ```
/// use obj_path::{ErrorKind, Path};
///
/// let error = Path::parse("/a/b~c").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::InvalidPath);
/// assert_eq!((error.segment(), error.offset()), (Some(1), Some(4)));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Detail>);

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not a path.
    InvalidPath,
    /// The text is not a glob.
    InvalidPattern,
    /// The path or glob is past one of the [`limits`](crate::limits).
    Limit,
    /// An object has no such key.
    MissingKey,
    /// An array has no such position.
    OutOfRange,
    /// An array met a key that is not a plain decimal index.
    NotAnIndex,
    /// The path goes on below a scalar.
    NotAContainer,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Detail {
    Syntax { text: String, offset: usize, segment: Option<usize>, cause: &'static str },
    Limit { subject: &'static str, limit: usize, unit: &'static str },
    Blocked { path: Path, segment: usize, found: Shape, meant: Option<Path> },
}

impl Error {
    /// The error for a `path` whose segment number `segment` (from 0) has no place in the value
    /// `found` there. For code that follows paths through its own kind of tree.
    pub fn blocked(path: Path, segment: usize, found: Shape) -> Self {
        Error(Box::new(Detail::Blocked { path, segment, found, meant: None }))
    }

    #[cfg(feature = "json")]
    pub(crate) fn suggesting(mut self, other: Option<Path>) -> Self {
        if let Detail::Blocked { meant, .. } = &mut *self.0 {
            *meant = other;
        }
        self
    }

    #[cold]
    pub(crate) fn in_path(text: &str, offset: usize, segment: usize, cause: &'static str) -> Self {
        Error(Box::new(Detail::Syntax { text: text.into(), offset, segment: Some(segment), cause }))
    }

    #[cfg(feature = "glob")]
    pub(crate) fn in_glob(text: &str, offset: usize, cause: &'static str) -> Self {
        Error(Box::new(Detail::Syntax { text: text.into(), offset, segment: None, cause }))
    }

    #[cold]
    pub(crate) fn limit(subject: &'static str, limit: usize, unit: &'static str) -> Self {
        Error(Box::new(Detail::Limit { subject, limit, unit }))
    }

    pub(crate) fn too_long() -> Self {
        Error::limit("path", MAX_DEPTH, "segments")
    }

    /// The cause.
    pub fn kind(&self) -> ErrorKind {
        match &*self.0 {
            Detail::Syntax { segment: Some(_), .. } => ErrorKind::InvalidPath,
            Detail::Syntax { .. } => ErrorKind::InvalidPattern,
            Detail::Limit { .. } => ErrorKind::Limit,
            Detail::Blocked { found: Shape::Object, .. } => ErrorKind::MissingKey,
            Detail::Blocked { found: Shape::Array(len), path, segment, .. } => {
                match path.get(*segment) {
                    Some(key @ Segment::Key(_)) if key.index_in(*len).is_none() => {
                        ErrorKind::NotAnIndex
                    }
                    _ => ErrorKind::OutOfRange,
                }
            }
            Detail::Blocked { .. } => ErrorKind::NotAContainer,
        }
    }

    /// Whether the path is well formed and the data has nothing there.
    pub fn is_absent(&self) -> bool {
        self.path().is_some()
    }

    /// The whole path that could not be followed.
    pub fn path(&self) -> Option<&Path> {
        match &*self.0 {
            Detail::Blocked { path, .. } => Some(path),
            _ => None,
        }
    }

    /// The number, from 0, of the path's segment that failed.
    pub fn segment(&self) -> Option<usize> {
        match &*self.0 {
            Detail::Syntax { segment, .. } => *segment,
            Detail::Blocked { segment, .. } => Some(*segment),
            Detail::Limit { .. } => None,
        }
    }

    /// The byte offset of a syntax error in its text.
    pub fn offset(&self) -> Option<usize> {
        match &*self.0 {
            Detail::Syntax { offset, .. } => Some(*offset),
            _ => None,
        }
    }

    /// What the failing segment met.
    pub fn found(&self) -> Option<Shape> {
        match &*self.0 {
            Detail::Blocked { found, .. } => Some(*found),
            _ => None,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.0 {
            Detail::Syntax { text, offset, segment, cause } => {
                let subject = if segment.is_some() { "path" } else { "glob" };
                let column = text[..*offset].chars().count() + 1;
                let shown = printable(text);
                write!(f, "invalid {subject} `{shown}` at character {column}: {cause}")
            }
            Detail::Limit { subject, limit, unit } => {
                write!(f, "the {subject} is past the limit of {limit} {unit}")
            }
            Detail::Blocked { path, segment, found, meant } => {
                let holder = place(&path.segments().take(*segment).collect());
                let key =
                    path.get(*segment).map_or_else(String::new, |s| s.with_str(str::to_owned));
                write!(f, "cannot reach {}: {holder} ", place(path))?;
                match self.kind() {
                    ErrorKind::MissingKey if path.get(*segment) == Some(Segment::END) => {
                        write!(f, "is an object, and [-] appends only to an array")
                    }
                    ErrorKind::MissingKey => write!(f, "has no key {key:?}"),
                    ErrorKind::OutOfRange => {
                        write!(f, "is {found}, so index {key} is out of range")
                    }
                    ErrorKind::NotAnIndex if key.parse::<isize>().is_ok_and(isize::is_negative) => {
                        write!(f, "is {found}; to count from its end, write [{key}]")
                    }
                    ErrorKind::NotAnIndex => write!(f, "is {found}, and {key:?} is not an index"),
                    _ => write!(f, "is {found}, not an object or an array"),
                }?;
                meant.iter().try_for_each(|meant| write!(f, "; did you mean {}?", place(meant)))
            }
        }
    }
}

impl std::error::Error for Error {}
