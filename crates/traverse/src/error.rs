/// A glob or a regex that cannot be compiled. The message points at the spot.
///
/// ```
/// # #[cfg(feature = "glob")] {
/// let error = traverse::Walk::new().glob("/users/[0-9").unwrap_err();
/// assert_eq!((error.kind(), error.offset()), (traverse::ErrorKind::InvalidPattern, Some(7)));
/// # }
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .0.message)]
pub struct Error(Box<Detail>);

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The pattern is malformed.
    InvalidPattern,
    /// The pattern is too large.
    Limit,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Detail {
    kind: ErrorKind,
    offset: Option<usize>,
    message: String,
}

impl Error {
    fn new(kind: ErrorKind, offset: Option<usize>, message: String) -> Self {
        Error(Box::new(Detail { kind, offset, message }))
    }

    /// The cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The byte offset of a syntax error in its pattern.
    pub fn offset(&self) -> Option<usize> {
        self.0.offset
    }
}

/// # Errors
/// If the glob is malformed or too large.
#[cfg(feature = "glob")]
pub fn compile_glob(pattern: &str) -> Result<obj_path::Glob, Error> {
    obj_path::Glob::new(pattern).map_err(|error| {
        let is_limit = error.kind() == obj_path::ErrorKind::Limit;
        let kind = if is_limit { ErrorKind::Limit } else { ErrorKind::InvalidPattern };
        Error::new(kind, error.offset(), error.to_string())
    })
}

/// # Errors
/// If the regex is malformed or too large. The message is one line.
#[cfg(feature = "regex")]
pub fn compile_regex(pattern: &str) -> Result<regex::Regex, Error> {
    use regex_syntax::Error::{Parse, Translate};

    regex::Regex::new(pattern).map_err(|error| {
        // The regex crate gives the spot only as a drawing over several lines; its parser has it.
        let (offset, cause) = match (regex_syntax::parse(pattern), error) {
            (Err(Parse(fault)), _) => (fault.span().start.offset, fault.kind().to_string()),
            (Err(Translate(fault)), _) => (fault.span().start.offset, fault.kind().to_string()),
            (_, regex::Error::CompiledTooBig(limit)) => {
                let message = format!("the regex is past the limit of {limit} bytes once compiled");
                return Error::new(ErrorKind::Limit, None, message);
            }
            (_, other) => return Error::new(ErrorKind::Limit, None, other.to_string()),
        };
        let column = pattern[..offset].chars().count() + 1;
        let shown = obj_path::internal::printable(pattern);
        let message = format!("invalid regex `{shown}` at character {column}: {cause}");
        Error::new(ErrorKind::InvalidPattern, Some(offset), message)
    })
}
