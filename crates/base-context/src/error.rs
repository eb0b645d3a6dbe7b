use std::fmt;

use obj_path::Path;
use obj_path::internal::place;

/// A handle that is stale, or an edit that would not leave a tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    path: Option<Path>,
}

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The node was removed or released, or belongs to another arena.
    Stale,
    /// A root was wanted, and the node has a parent.
    NotARoot,
    /// Two fields of one node were wanted.
    NotSiblings,
    /// A node would come to contain itself, or to inherit from itself.
    Cycle,
}

impl Error {
    #[cold]
    pub(crate) fn stale() -> Self {
        Error { kind: ErrorKind::Stale, path: None }
    }

    pub(crate) fn not_a_root(path: Path) -> Self {
        Error::at(ErrorKind::NotARoot, path)
    }

    pub(crate) fn at(kind: ErrorKind, path: Path) -> Self {
        Error { kind, path: Some(path) }
    }

    /// The cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Where the node is stored. A stale handle has no path.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_ref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.path {
            Some(path) => write!(f, "{} ", place(path))?,
            None => f.write_str("the handle ")?,
        }
        f.write_str(match self.kind {
            ErrorKind::Stale => "is stale: its node was removed or released, or lives elsewhere",
            ErrorKind::NotARoot => "is a field, where a root is wanted",
            ErrorKind::NotSiblings => "can only be placed among the fields of its own parent",
            ErrorKind::Cycle => "would contain itself or inherit from itself",
        })
    }
}

impl std::error::Error for Error {}
