use obj_path::Path;
use obj_path::internal::{place, printable};

/// A query that is malformed, or a run or an edit that cannot be finished.
///
/// ```
/// use obj_query::{ErrorKind, Query};
///
/// let error = Query::parse("$.users[?@.age = 18]").unwrap_err();
/// assert_eq!((error.kind(), error.offset()), (ErrorKind::Syntax, Some(15)));
/// ```
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(Box<Detail>);

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not a query, or not a filter.
    Syntax,
    /// The query, its work, its matches or the edited document would be past a limit.
    Limit,
    /// The root cannot be removed.
    RootRemoval,
    /// A key on the way to a match has half a surrogate pair, which a [`Path`] cannot hold.
    NotUnicode,
    /// A value could not be read from text, or written to it.
    Text,
}

#[derive(Debug, thiserror::Error)]
enum Detail {
    #[error("{message}")]
    Own { kind: ErrorKind, offset: Option<usize>, message: String },
    #[cfg(feature = "text")]
    #[error(transparent)]
    Text(obj_text::Error),
}

impl Error {
    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Error(Box::new(Detail::Own { kind, offset: None, message: message.into() }))
    }

    /// An error at byte `offset` of `text`, which `subject` describes.
    #[cold]
    pub(crate) fn at(
        kind: ErrorKind,
        subject: &str,
        text: &str,
        offset: usize,
        cause: &str,
    ) -> Self {
        let (shown, column) = (excerpt(text, offset), text[..offset].chars().count() + 1);
        let message = format!("{subject} `{shown}` at character {column}: {cause}");
        Error(Box::new(Detail::Own { kind, offset: Some(offset), message }))
    }

    pub(crate) fn not_unicode(path: &Path) -> Self {
        let message = format!("the path {} has a key with half a surrogate pair", place(path));
        Error::new(ErrorKind::NotUnicode, message)
    }

    /// The cause.
    pub fn kind(&self) -> ErrorKind {
        match &*self.0 {
            Detail::Own { kind, .. } => *kind,
            #[cfg(feature = "text")]
            Detail::Text(error) => match error.kind() {
                obj_text::ErrorKind::Limit => ErrorKind::Limit,
                _ => ErrorKind::Text,
            },
        }
    }

    /// The byte offset of the fault in the text of the query or the filter, if it lies there.
    pub fn offset(&self) -> Option<usize> {
        match &*self.0 {
            Detail::Own { offset, .. } => *offset,
            #[cfg(feature = "text")]
            Detail::Text(_) => None,
        }
    }
}

#[cfg(feature = "text")]
impl From<obj_text::Error> for Error {
    fn from(error: obj_text::Error) -> Self {
        Error(Box::new(Detail::Text(error)))
    }
}

/// The part of `text` around `offset`, fit to print.
pub(crate) fn excerpt(text: &str, offset: usize) -> String {
    const REACH: usize = 80;
    let start = text.floor_char_boundary(offset.saturating_sub(REACH));
    let end = text.ceil_char_boundary(offset + REACH);
    let dots = |is_cut| if is_cut { "..." } else { "" };
    let shown = printable(&text[start..end].replace(['\t', '\n', '\r'], " "));
    [dots(start > 0), &shown, dots(end < text.len())].concat()
}

#[cfg(feature = "text")]
impl Error {
    /// The error of obj-text that this holds.
    ///
    /// # Errors
    /// This one, if it holds none.
    #[doc(hidden)]
    pub fn into_text(self) -> Result<obj_text::Error, Self> {
        match *self.0 {
            Detail::Text(error) => Ok(error),
            own @ Detail::Own { .. } => Err(Error(Box::new(own))),
        }
    }
}
