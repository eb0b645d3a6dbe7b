use std::fmt;

use obj_path::internal::place;
use obj_path::limits::MAX_DEPTH;
use obj_path::{Path, Shape};

use crate::patch::operation::MalformedPatch;

/// Why a read, an edit, a [`patch`](crate::patch()) or an [`unflatten`](crate::unflatten) failed.
///
/// ```
/// use obj_util::{ErrorKind, path, set};
///
/// let error = set(&mut serde_json::json!({"ids": [7]}), "ids[3]", 8).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::OutOfRange);
/// assert_eq!(error.path(), Some(&path!["ids", 3]));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Detail>);

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not an [`ArrayMerge`](crate::ArrayMerge).
    Syntax,
    /// The text is not a path, or not one that a flattened document may have.
    InvalidPath,
    /// The path has too many segments, or a patch would make the document too deep or too large.
    Limit,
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
    /// The value is not of the type that was wanted.
    WrongType,
    /// Two keys of a flattened document claim the same place.
    Conflict,
    /// The keys of a flattened document leave a gap in an array.
    Hole,
    /// The value is not an RFC 6902 patch.
    InvalidPatch,
    /// A `test` operation of a patch found another value.
    TestFailed,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Detail {
    Path(obj_path::Error),
    RootRemoval,
    UnknownArrayMerge(String),
    Deserialize { path: Path, cause: String },
    Serialize { path: Path, cause: String },
    NotFlat(Shape),
    FromEnd { path: Path, segment: usize },
    Conflict { path: Path, shared: usize, found: String },
    Hole { path: Path, highest: usize },
    InvalidPatch(String),
    TestFailed { path: Path, cause: String },
    MoveIntoItself { from: Path, path: Path },
    TooDeep,
    TooManyCopies { limit: usize },
    InOperation { label: String, cause: Error },
}

impl Error {
    #[cold]
    pub(crate) fn new(detail: Detail) -> Self {
        Error(Box::new(detail))
    }

    /// What went wrong, whether or not that was in an operation of a patch.
    fn detail(&self) -> &Detail {
        match &*self.0 {
            Detail::InOperation { cause, .. } => cause.detail(),
            detail => detail,
        }
    }

    /// The cause.
    pub fn kind(&self) -> ErrorKind {
        match &*self.0 {
            Detail::Path(error) => match error.kind() {
                obj_path::ErrorKind::Limit => ErrorKind::Limit,
                obj_path::ErrorKind::MissingKey => ErrorKind::MissingKey,
                obj_path::ErrorKind::OutOfRange => ErrorKind::OutOfRange,
                obj_path::ErrorKind::NotAnIndex => ErrorKind::NotAnIndex,
                obj_path::ErrorKind::NotAContainer => ErrorKind::NotAContainer,
                _ => ErrorKind::InvalidPath,
            },
            Detail::RootRemoval => ErrorKind::RootRemoval,
            Detail::UnknownArrayMerge(_) => ErrorKind::Syntax,
            Detail::FromEnd { .. } | Detail::MoveIntoItself { .. } => ErrorKind::InvalidPath,
            Detail::Deserialize { .. } | Detail::Serialize { .. } | Detail::NotFlat(_) => {
                ErrorKind::WrongType
            }
            Detail::Conflict { .. } => ErrorKind::Conflict,
            Detail::Hole { .. } => ErrorKind::Hole,
            Detail::InvalidPatch(_) => ErrorKind::InvalidPatch,
            Detail::TestFailed { .. } => ErrorKind::TestFailed,
            Detail::TooDeep | Detail::TooManyCopies { .. } => ErrorKind::Limit,
            Detail::InOperation { cause, .. } => cause.kind(),
        }
    }

    /// Whether the path is well formed and the document has nothing there.
    pub fn is_absent(&self) -> bool {
        matches!(self.detail(), Detail::Path(error) if error.is_absent())
    }

    /// The path that could not be followed, or the place of the value at fault.
    pub fn path(&self) -> Option<&Path> {
        match self.detail() {
            Detail::Path(error) => error.path(),
            Detail::Deserialize { path, .. }
            | Detail::Serialize { path, .. }
            | Detail::FromEnd { path, .. }
            | Detail::Conflict { path, .. }
            | Detail::Hole { path, .. }
            | Detail::TestFailed { path, .. }
            | Detail::MoveIntoItself { path, .. } => Some(path),
            _ => None,
        }
    }

    /// The number, from 0, of the path's segment that is malformed or could not be followed.
    pub fn segment(&self) -> Option<usize> {
        match self.detail() {
            Detail::Path(error) => error.segment(),
            Detail::FromEnd { segment, .. } => Some(*segment),
            _ => None,
        }
    }

    /// The byte offset of the fault in a malformed path.
    pub fn offset(&self) -> Option<usize> {
        match self.detail() {
            Detail::Path(error) => error.offset(),
            _ => None,
        }
    }
}

impl From<obj_path::Error> for Error {
    fn from(error: obj_path::Error) -> Self {
        Error::new(Detail::Path(error))
    }
}

#[doc(hidden)]
impl From<MalformedPatch> for Error {
    fn from(error: MalformedPatch) -> Self {
        match error {
            MalformedPatch::Pointer(error) => error.into(),
            MalformedPatch::Structure(cause) => Error::new(Detail::InvalidPatch(cause)),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.0 {
            Detail::Path(error) => error.fmt(f),
            Detail::RootRemoval => {
                f.write_str("cannot remove the root: the path must name a member or an element")
            }
            Detail::UnknownArrayMerge(text) => write!(
                f,
                "unknown way to merge arrays {text:?}: expected replace, concat, index or key=NAME"
            ),
            Detail::Deserialize { path, cause } => {
                write!(f, "cannot read {}: {cause}", place(path))
            }
            Detail::Serialize { path, cause } => write!(f, "cannot set {}: {cause}", place(path)),
            Detail::NotFlat(found) => {
                write!(f, "cannot unflatten {found}: expected an object whose keys are paths")
            }
            Detail::FromEnd { path, .. } => {
                write!(f, "cannot unflatten `{path}`: an index must count from the start")
            }
            Detail::Conflict { path, shared, found } => {
                let (key, shared) = (place(path), place(&path.segments().take(*shared).collect()));
                write!(f, "cannot unflatten {key}: another key already makes {shared} {found}")
            }
            Detail::Hole { path, highest } => write!(
                f,
                "cannot unflatten: no key gives `{path}`, but its array goes on to index {highest}"
            ),
            Detail::InvalidPatch(cause) | Detail::TestFailed { cause, .. } => f.write_str(cause),
            Detail::MoveIntoItself { from, path } => {
                write!(f, "cannot move {} into itself, to {}", place(from), place(path))
            }
            Detail::TooDeep => write!(f, "the nesting is past the limit of {MAX_DEPTH} levels"),
            Detail::TooManyCopies { limit } => {
                write!(f, "the copies are past the limit of {limit} nodes")
            }
            Detail::InOperation { label, cause } => write!(f, "{label}: {cause}"),
        }
    }
}

impl std::error::Error for Error {}
