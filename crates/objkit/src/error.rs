/// A `Result` with the toolkit's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The error of any of the crates, so that `?` works across them. It prints as the error inside does.
///
/// ```
/// use objkit::prelude::*;
///
/// fn port(text: &str) -> objkit::Result<u16> {
///     let value = Document::parse(text)?.root().to_value()?;
///     Ok(get_as(&value, "db.port")?)
/// }
/// assert!(matches!(port("{"), Err(objkit::Error::Text(_))));
/// assert!(matches!(port("{}"), Err(objkit::Error::Util(_))));
/// ```
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// From [`path`](crate::path).
    #[cfg(feature = "path")]
    #[error(transparent)]
    Path(#[from] obj_path::Error),
    /// From [`util`](crate::util).
    #[cfg(feature = "util")]
    #[error(transparent)]
    Util(#[from] obj_util::Error),
    /// From [`traverse`](crate::traverse).
    #[cfg(feature = "traverse")]
    #[error(transparent)]
    Traverse(#[from] traverse::Error),
    /// From [`transform`](crate::transform).
    #[cfg(feature = "transform")]
    #[error(transparent)]
    Transform(#[from] obj_transform::Error),
    /// From [`context`](crate::context).
    #[cfg(feature = "context")]
    #[error(transparent)]
    Context(#[from] base_context::Error),
    /// From [`base`](crate::base).
    #[cfg(feature = "base")]
    #[error(transparent)]
    Base(#[from] base_core::Error),
    /// From [`text`](crate::text).
    #[cfg(feature = "text")]
    #[error(transparent)]
    Text(#[from] obj_text::Error),
    /// From [`query`](crate::query).
    #[cfg(feature = "query")]
    #[error(transparent)]
    Query(#[from] obj_query::Error),
    /// From [`jq`](crate::jq).
    #[cfg(feature = "jq")]
    #[error(transparent)]
    Jq(#[from] obj_jq::Error),
    /// From [`format`](mod@crate::format).
    #[cfg(feature = "_format")]
    #[error(transparent)]
    Format(#[from] obj_format::Error),
    /// From [`format::Files`](crate::format::Files).
    #[cfg(feature = "save")]
    #[error(transparent)]
    Files(#[from] obj_format::FileErrors),
    /// From [`config`](crate::config).
    #[cfg(feature = "config")]
    #[error(transparent)]
    Config(#[from] base_config::Error),
    /// From [`tetrion`](crate::tetrion).
    #[cfg(feature = "tetrion")]
    #[error(transparent)]
    Tetrion(#[from] tetrion::Error),
    /// From serde_json.
    #[error(transparent)]
    Json(#[from] serde_json::Error),
    /// From reading or writing.
    #[error(transparent)]
    Io(#[from] std::io::Error),
}

/// Prints the message, since this is what a `main` that returns the error shows.
impl std::fmt::Debug for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Display::fmt(self, f)
    }
}
