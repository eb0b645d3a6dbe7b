use std::fmt;

use obj_path::internal::{place, printable};
use obj_path::limits::MAX_DEPTH;
use obj_path::{AsSegment, Path};

use crate::BoxError;

/// A spec that is refused, or a document that a transform cannot reshape.
///
/// ```
/// use obj_transform::{ErrorKind, Transform};
/// use serde_json::json;
///
/// let error = Transform::from_json(json!({"name": {"$renmae": "title"}})).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::UnknownAction);
/// assert_eq!(error.path().to_string(), "name.$renmae");
/// assert!(error.to_string().contains("did you mean `$rename`?"));
/// ```
#[derive(Debug)]
pub struct Error(Box<Detail>);

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text of a spec is not JSON.
    Syntax,
    /// A `$` key is no action or pattern group.
    UnknownAction,
    /// A rule has a value of the wrong type, two sources, a key written twice, or is an action at
    /// the top level.
    InvalidRule,
    /// A path in a rule is malformed.
    InvalidPath,
    /// A regex or a glob is malformed.
    InvalidPattern,
    /// A mirror names no rule, or leads back to itself.
    InvalidMirror,
    /// A spec with a closure was asked for its JSON form.
    HasClosures,
    /// Two keys of one object would end up with the same name.
    RenameCollision,
    /// A handler failed. [`source`](std::error::Error::source) is its own error.
    Handler,
    /// The spec or the result is past one of the [`limits`](crate::limits).
    Limit,
}

#[derive(Debug)]
struct Detail {
    kind: ErrorKind,
    in_spec: bool,
    path: Path,
    message: String,
    source: Option<BoxError>,
}

impl Error {
    pub(crate) fn in_spec(kind: ErrorKind, path: Path, message: String) -> Self {
        Error(Box::new(Detail { kind, in_spec: true, path, message, source: None }))
    }

    /// The cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The place: in the spec's JSON form if [`is_in_spec`](Self::is_in_spec), and otherwise in the
    /// document, by the names that the input has.
    pub fn path(&self) -> &Path {
        &self.0.path
    }

    /// Whether the spec is at fault by itself, rather than while it ran on a document.
    pub fn is_in_spec(&self) -> bool {
        self.0.in_spec
    }

    /// Takes out the error that a handler failed with, to downcast it.
    ///
    /// # Errors
    /// Gives `self` back if its kind is not [`ErrorKind::Handler`].
    pub fn into_handler_error(mut self) -> Result<BoxError, Self> {
        self.0.source.take().ok_or(self)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN_SEGMENTS: usize = 24;
        let Detail { in_spec, path, message, .. } = &*self.0;
        f.write_str(if *in_spec { "in the spec" } else { "cannot transform" })?;
        let at = if *in_spec { " at" } else { "" };
        match path.len() {
            0 if *in_spec => {}
            0..=SHOWN_SEGMENTS => write!(f, "{at} {}", place(path))?,
            len => {
                let start: Path = path.segments().take(SHOWN_SEGMENTS / 2).collect();
                write!(f, "{at} `{}...` ({len} segments)", printable(&start.to_string()))?;
            }
        }
        write!(f, ": {message}")
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.source.as_deref().map(|source| source as _)
    }
}

/// An [`Error`] on its way up through a document, collecting its path from the inside out.
#[derive(Debug)]
pub struct Fault(Box<Detail>);

impl Fault {
    #[cold]
    fn new(kind: ErrorKind, message: String, source: Option<BoxError>) -> Self {
        Fault(Box::new(Detail { kind, in_spec: false, path: Path::new(), message, source }))
    }

    /// Says that the fault lies at or below `key`. Call it once for each level, innermost first.
    #[cold]
    #[must_use]
    pub fn within(mut self, key: impl AsSegment) -> Self {
        self.0.path.push(key);
        self
    }

    /// A container lies below [`MAX_DEPTH`] others.
    pub fn too_deep() -> Self {
        Fault::new(
            ErrorKind::Limit,
            format!("nesting is past the limit of {MAX_DEPTH} levels"),
            None,
        )
    }

    pub(crate) fn too_large(limit: usize) -> Self {
        let message = format!("the rules create data past the limit of {limit} nodes");
        Fault::new(ErrorKind::Limit, message, None)
    }

    pub(crate) fn endless_handlers() -> Self {
        let message = format!("handlers lead to handlers past the limit of {MAX_DEPTH} in a row");
        Fault::new(ErrorKind::Limit, message, None)
    }

    /// `from` cannot become `to`, which is the output name of `holder` too.
    pub(crate) fn collision(from: &str, to: &str, holder: &str) -> Self {
        let message = if holder == to {
            format!("it is renamed to {to:?}, but that key stays; remove or rename it too")
        } else {
            format!("it is renamed to {to:?}, and so is {holder:?}")
        };
        Fault::new(ErrorKind::RenameCollision, message, None).within(from)
    }

    pub(crate) fn handler(error: BoxError) -> Self {
        Fault::new(ErrorKind::Handler, format!("its handler failed: {error}"), Some(error))
    }

    pub(crate) fn returned_rule(error: &Error) -> Self {
        Fault::new(error.kind(), format!("its handler returned a faulty rule: {error}"), None)
    }
}

impl From<Fault> for Error {
    fn from(Fault(mut detail): Fault) -> Self {
        detail.path = detail.path.segments().rev().collect();
        Error(detail)
    }
}
