//! The errors of an edit of many files.

use std::fmt;
use std::path::{Path, PathBuf};

use obj_path::internal::printable;

use super::AnyError;
use crate::Error;

/// The errors of an edit of [`Files`](crate::Files). `Display` gives a line for each file.
pub struct FileErrors(Vec<FileError>);

/// The error of one file. `Display` names the file.
#[derive(Debug)]
pub struct FileError {
    path: PathBuf,
    error: AnyError,
}

impl FileErrors {
    pub(super) fn unless_empty(errors: Vec<FileError>) -> Result<(), Self> {
        if errors.is_empty() { Ok(()) } else { Err(FileErrors(errors)) }
    }

    /// The errors, in the order of the files. There is at least one.
    pub fn errors(&self) -> &[FileError] {
        &self.0
    }
}

impl FileError {
    pub(super) fn new(path: impl Into<PathBuf>, error: impl Into<AnyError>) -> Self {
        FileError { path: path.into(), error: error.into() }
    }

    /// The file, as it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// What went wrong: the closure's own error, or else an [`Error`].
    pub fn error(&self) -> &(dyn std::error::Error + Send + Sync + 'static) {
        &*self.error
    }
}

impl From<FileError> for FileErrors {
    fn from(error: FileError) -> Self {
        FileErrors(vec![error])
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names_file = |error: &Error| error.file() == Some(&self.path);
        if !self.error.downcast_ref().is_some_and(names_file) {
            write!(f, "{}: ", printable(&self.path.to_string_lossy()))?;
        }
        self.error.fmt(f)
    }
}

impl fmt::Display for FileErrors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.iter().map(FileError::to_string).collect::<Vec<_>>().join("\n"))
    }
}

/// A `main` that returns an error prints this form, so it is the message.
impl fmt::Debug for FileErrors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for FileError {}
impl std::error::Error for FileErrors {}
