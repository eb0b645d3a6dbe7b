use std::fmt;

use obj_path::Path;
use obj_path::internal::{place, printable};

/// Why a config could not be loaded or read. It names the file and line, or the variable, and never
/// holds the value of a secret or a variable. `Debug` reads as `Display`, for a `main` that returns it.
///
/// ```
/// use base_config::{Config, ErrorKind};
///
/// let config = Config::builder().text("app.json", r#"{"port": "high"}"#).load()?;
/// let error = config.get::<u16>("port").unwrap_err();
/// assert_eq!((error.kind(), error.position()), (ErrorKind::WrongType, Some((1, 10))));
/// assert_eq!(
///     error.to_string(),
///     r#"app.json: line 1, column 10: at `port`: expected u16, found string "high""#,
/// );
/// # Ok::<(), base_config::Error>(())
/// ```
pub struct Error(Box<Detail>);

#[derive(Clone)]
struct Detail {
    kind: ErrorKind,
    /// Whole, with the layer and the place.
    message: String,
    layer: Option<String>,
    position: Option<(u64, u64)>,
    path: Option<Path>,
    setting: Option<String>,
}

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file cannot be read.
    Io,
    /// A file, a path or a placeholder is malformed.
    Syntax,
    /// A `$` key is misspelled or misused.
    InvalidSetting,
    /// A path, a reference or a placeholder leads nowhere.
    NotFound,
    /// No layer gives a value that `$required` or the Rust type asks for.
    Missing,
    /// A closed config, or the Rust type, has no such key.
    UnknownKey,
    /// A variable fits two keys, or two variables fit one.
    Ambiguous,
    /// A value does not fit the Rust type, or the value that it overrides.
    WrongType,
    /// Files, references or placeholders go round in a circle.
    Cycle,
    /// Nesting or growth is past a limit.
    Limit,
    /// The program has [refused](crate::Config::invalid) a value.
    Invalid,
}

impl Error {
    /// The cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The file, variable or other layer at fault.
    pub fn layer(&self) -> Option<&str> {
        self.0.layer.as_deref()
    }

    /// The line and column in that file. Both start at 1.
    pub fn position(&self) -> Option<(u64, u64)> {
        self.0.position
    }

    /// The place in the config.
    pub fn path(&self) -> Option<&Path> {
        self.0.path.as_ref()
    }

    /// The key, such as `$type`, if the error is about a `$` key that may have been meant as data.
    pub fn setting(&self) -> Option<&str> {
        self.0.setting.as_deref()
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let message = message.into();
        Error(Box::new(Detail {
            kind,
            message,
            layer: None,
            position: None,
            path: None,
            setting: None,
        }))
    }

    pub(crate) fn copy(&self) -> Self {
        Error(self.0.clone())
    }

    /// Puts the place before the message.
    pub(crate) fn at(mut self, path: Path) -> Self {
        self.0.message = format!("at {}: {}", place(&path), self.0.message);
        self.0.path = Some(path);
        self
    }

    /// Puts the layer and the line before the message.
    pub(crate) fn in_layer(mut self, layer: &str, position: Option<(u64, u64)>) -> Self {
        let line = position.map(|(line, column)| format!("line {line}, column {column}: "));
        self.0.message = format!("{layer}: {}{}", line.unwrap_or_default(), self.0.message);
        (self.0.layer, self.0.position) = (Some(layer.into()), position);
        self
    }

    pub(crate) fn in_file(self, file: &std::path::Path, position: Option<(u64, u64)>) -> Self {
        self.in_layer(&printable(&file.to_string_lossy()), position)
    }
}

impl From<base_core::Error> for Error {
    fn from(error: base_core::Error) -> Self {
        use base_core::ErrorKind as Base;

        let kind = match error.kind() {
            Base::InvalidPath | Base::InvalidReference | Base::InvalidValue => ErrorKind::Syntax,
            Base::NotFound | Base::MissingTarget => ErrorKind::NotFound,
            Base::Required => ErrorKind::Missing,
            Base::UnknownKey => ErrorKind::UnknownKey,
            Base::WrongType => ErrorKind::WrongType,
            Base::Cycle => ErrorKind::Cycle,
            Base::Limit => ErrorKind::Limit,
            _ => ErrorKind::InvalidSetting,
        };
        Error(Box::new(Detail {
            kind,
            message: error.to_string(),
            layer: error.layer().map(String::from),
            position: error.position(),
            path: error.path().cloned(),
            setting: error.setting().map(String::from),
        }))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for Error {}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
