use std::fmt::{self, Display};

/// A value that no game can hold. Whatever returns it has changed nothing.
///
/// ```
/// use tetrion::{ErrorKind, Matrix};
///
/// let error = Matrix::new(100, 22).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Size);
/// assert_eq!(error.path(), "size[0]");
/// assert_eq!(error.to_string(), "size[0]: found 100, wanted a width from 1 to the limit of 64");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    path: String,
    cause: String,
}

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A name other than I, J, L, O, S, T or Z.
    UnknownType,
    /// A rotation that the type does not have.
    Rotation,
    /// A matrix of a size that the rules do not allow, or a locked piece with no blocks.
    Size,
    /// A block outside the matrix.
    Outside,
    /// Two blocks in one cell.
    Overlap,
    /// A gravity, level or other value out of its range.
    OutOfRange,
}

impl Error {
    #[cold]
    pub(crate) fn new(
        kind: ErrorKind,
        path: impl Display,
        found: impl Display,
        wanted: impl Display,
    ) -> Self {
        let cause = format!("found {found}, wanted {wanted}");
        Self(Box::new(Details { kind, path: path.to_string(), cause }))
    }

    /// Moves the path under the field `parent`.
    pub(crate) fn within(mut self, parent: &str) -> Self {
        let dot = if self.0.path.is_empty() { "" } else { "." };
        self.0.path = format!("{parent}{dot}{}", self.0.path);
        self
    }

    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The field at fault, named as in a saved game: `matrix.pieces[2][0]`.
    /// It is empty when the whole argument is at fault.
    pub fn path(&self) -> &str {
        &self.0.path
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.path() {
            "" => f.write_str(&self.0.cause),
            path => write!(f, "{path}: {}", self.0.cause),
        }
    }
}

impl std::error::Error for Error {}
