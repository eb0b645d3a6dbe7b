use std::fmt;

/// A glob or a regex that cannot be compiled. The message points at the spot.
///
/// ```
/// # #[cfg(feature = "glob")] {
/// let error = traverse::Walk::new().glob("/users/[0-9").unwrap_err();
/// assert_eq!((error.kind(), error.offset()), (traverse::ErrorKind::InvalidPattern, Some(7)));
/// # }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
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
    #[cfg(feature = "glob")]
    pub(crate) fn in_glob(error: &obj_path::Error) -> Self {
        let is_limit = error.kind() == obj_path::ErrorKind::Limit;
        let kind = if is_limit { ErrorKind::Limit } else { ErrorKind::InvalidPattern };
        Error(Box::new(Detail { kind, offset: error.offset(), message: error.to_string() }))
    }

    #[cfg(feature = "regex")]
    pub(crate) fn in_regex(pattern: &str, error: &regex::Error) -> Self {
        use regex_syntax::Error::{Parse, Translate};

        // The regex crate gives the spot only as a drawing over several lines; its parser has it.
        let (offset, cause) = match regex_syntax::parse(pattern) {
            Err(Parse(fault)) => (fault.span().start.offset, fault.kind().to_string()),
            Err(Translate(fault)) => (fault.span().start.offset, fault.kind().to_string()),
            _ => {
                let message = match error {
                    regex::Error::CompiledTooBig(limit) => {
                        format!("the regex is past the limit of {limit} bytes once compiled")
                    }
                    other => other.to_string(),
                };
                return Error(Box::new(Detail { kind: ErrorKind::Limit, offset: None, message }));
            }
        };
        let column = pattern[..offset].chars().count() + 1;
        let shown = pattern.replace(char::is_control, "\u{fffd}");
        let message = format!("invalid regex `{shown}` at character {column}: {cause}");
        Error(Box::new(Detail { kind: ErrorKind::InvalidPattern, offset: Some(offset), message }))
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

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for Error {}
