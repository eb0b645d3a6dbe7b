use std::fmt;
use std::sync::Arc;

use obj_path::Path;
use obj_path::internal::{place, printable};
use obj_path::limits::MAX_DEPTH;

use crate::content::Shape;
use crate::read::written_path;
use crate::{Cursor, Stored, settings};

/// A set that was refused, or a read that has no answer. It names the layer and the path.
///
/// ```
/// use base_core::{ErrorKind, Set, Store};
/// use serde_json::json;
///
/// let mut store = Store::new();
/// let layer = json!({"host": "localhost", "url": "$root.hots"});
/// let app = store.layer("app.json", None, Set::prefixed(layer))?;
///
/// let error = store.node(app)?.compute().unwrap_err();
/// assert_eq!((error.kind(), error.layer()), (ErrorKind::MissingTarget, Some("app.json")));
/// assert!(error.to_string().ends_with("did you mean `host`?"));
/// # Ok::<(), base_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Error(Arc<Detail>);

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The handle's node was removed or released, or belongs to another store.
    Stale,
    /// A root was wanted, and the node has a parent.
    NotARoot,
    /// A path is malformed.
    InvalidPath,
    /// There is no such field, member or method.
    NotFound,
    /// A setting has an argument that it cannot use, or a closure stands in the wrong place.
    InvalidSetting,
    /// A string starts like a reference and is not one.
    InvalidReference,
    /// `$type` names no type in scope.
    UnknownType,
    /// A reference leads nowhere.
    MissingTarget,
    /// References or types go round in a circle, or a node contains itself.
    Cycle,
    /// Nesting or growth is past one of the [limits](obj_path::limits).
    Limit,
    /// A value does not fit the Rust type that it is read into.
    WrongType,
    /// A closure failed with [`Error::custom`].
    Custom,
    /// Text holds what a node cannot: half a surrogate pair, or a number out of range.
    InvalidValue,
    /// No layer of a config gave a value that is required.
    Required,
    /// A layer of a closed config has a key that the bottom layer lacks.
    UnknownKey,
}

#[derive(Clone, Debug)]
struct Detail {
    kind: ErrorKind,
    message: String,
    /// The message lists several errors, each with its place.
    is_list: bool,
    path: Option<Path>,
    layer: Option<String>,
    /// In the layer's text, until the layer is known and gives the line and column.
    offset: Option<u32>,
    position: Option<(u64, u64)>,
    /// The `$` key that was taken for a setting.
    setting: Option<String>,
    cycle: Vec<Path>,
    custom: Option<Arc<dyn std::error::Error + Send + Sync>>,
}

/// How many steps of a cycle a message shows.
const SHOWN: usize = 12;

impl Error {
    /// An error for a closure to fail with. The path of its node is added on the way out.
    pub fn custom(error: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        let error = error.into();
        let mut custom = Error::new(ErrorKind::Custom, error.to_string());
        Arc::make_mut(&mut custom.0).custom = Some(error.into());
        custom
    }

    /// The cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The node at fault. Inside a template, this is a path such as `$types.service.port`.
    pub fn path(&self) -> Option<&Path> {
        self.0.path.as_ref()
    }

    /// The name of the [layer](crate::Store::layer) that wrote what is at fault.
    pub fn layer(&self) -> Option<&str> {
        self.0.layer.as_deref()
    }

    /// The line and column in that layer, if it is a file of a config.
    pub fn position(&self) -> Option<(u64, u64)> {
        self.0.position
    }

    /// The key, such as `$type`, if the error is about a setting that may have been meant as data.
    pub fn setting(&self) -> Option<&str> {
        self.0.setting.as_deref()
    }

    /// The places of a [cycle](ErrorKind::Cycle) in order; the last leads back to the first.
    pub fn cycle(&self) -> &[Path] {
        &self.0.cycle
    }

    /// What was given to [`Error::custom`], to be downcast.
    pub fn get_ref(&self) -> Option<&(dyn std::error::Error + Send + Sync + 'static)> {
        self.0.custom.as_deref()
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Error(Arc::new(Detail {
            kind,
            message: message.into(),
            is_list: false,
            path: None,
            layer: None,
            offset: None,
            position: None,
            setting: None,
            cycle: Vec::new(),
            custom: None,
        }))
    }

    /// Says which `$` key the error is about, unless a deeper one is named already.
    #[cold]
    pub(crate) fn about(mut self, key: &str) -> Self {
        let is_misuse = matches!(self.kind(), ErrorKind::InvalidSetting | ErrorKind::UnknownType);
        if is_misuse && key.starts_with('$') && self.0.setting.is_none() {
            Arc::make_mut(&mut self.0).setting = Some(printable(key));
        }
        self
    }

    /// Names a place in the layer's text, unless a deeper one is named already.
    #[cold]
    pub(crate) fn at_offset(mut self, offset: Option<u32>) -> Self {
        if self.0.offset.is_none() && self.0.path.is_none() {
            Arc::make_mut(&mut self.0).offset = offset;
        }
        self
    }

    /// One error for one or more of a kind. `summary` follows their number. Its place is that of
    /// the first.
    pub(crate) fn all(errors: &[Error], summary: &str) -> Self {
        if let [only] = errors {
            return only.clone();
        }
        let lines: String = errors.iter().flat_map(|it| ["\n  ".into(), it.to_string()]).collect();
        let mut all = errors[0].clone();
        let detail = Arc::make_mut(&mut all.0);
        (detail.message, detail.is_list) = (format!("{} {summary}:{lines}", errors.len()), true);
        all
    }

    pub(crate) fn too_deep() -> Self {
        Error::new(ErrorKind::Limit, format!("nesting is past the limit of {MAX_DEPTH} levels"))
    }

    pub(crate) fn too_large(limit: usize) -> Self {
        let message = format!("references and types grow the tree past the limit of {limit} nodes");
        Error::new(ErrorKind::Limit, message)
    }

    pub(crate) fn circle(what: &str, cycle: Vec<Path>) -> Self {
        let again = cycle.first().cloned();
        Error::spiral(what, cycle, again)
    }

    /// A cycle that comes back to its first node under the path `again`.
    pub(crate) fn spiral(what: &str, cycle: Vec<Path>, again: Option<Path>) -> Self {
        let mut steps: Vec<_> = cycle.iter().take(SHOWN).map(place).collect();
        if cycle.len() > SHOWN {
            steps.push(format!("({} more)", cycle.len() - SHOWN));
        }
        steps.extend(again.as_ref().map(place));
        let mut error = Error::new(ErrorKind::Cycle, format!("{what}: {}", steps.join(" -> ")));
        Arc::make_mut(&mut error.0).cycle = cycle;
        error
    }

    /// Names the place, unless a deeper one is named already.
    pub(crate) fn placed(mut self, path: impl FnOnce() -> Path, by: Option<Stored<'_>>) -> Self {
        if self.0.path.is_none() {
            let detail = Arc::make_mut(&mut self.0);
            detail.path = Some(path());
            detail.layer = by.and_then(settings::layer_name).map(str::to_owned);
            detail.position = by.and_then(|node| settings::position(node, detail.offset));
        }
        self
    }

    /// For a write: the place where the node is stored.
    pub(crate) fn in_node(self, node: Stored<'_>) -> Self {
        self.placed(|| written_path(node), Some(node))
    }

    /// For a read: the way in, and the layer that gave the value there.
    pub(crate) fn at(self, cursor: &Cursor<'_>) -> Self {
        let node = cursor.node();
        self.placed(|| cursor.path(), Some(Shape::of(node).holder().unwrap_or(node)))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_list {
            return f.write_str(&self.0.message);
        }
        if let Some(layer) = self.layer() {
            write!(f, "{layer}: ")?;
        }
        if let Some((line, column)) = self.position() {
            write!(f, "line {line}, column {column}: ")?;
        }
        // A miss names its own path, as part of the sentence.
        if let Some(path) = self.path().filter(|_| self.kind() != ErrorKind::NotFound) {
            write!(f, "at {}: ", place(path))?;
        }
        f.write_str(&self.0.message)?;
        let Some(key) = self.setting() else { return Ok(()) };
        let lead = if self.0.message.ends_with('?') { " To" } else { "; to" };
        write!(f, "{lead} keep the key as data, write `${key}`")
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.get_ref()?.source()
    }
}

impl From<obj_path::Error> for Error {
    fn from(error: obj_path::Error) -> Self {
        let kind = match error.kind() {
            obj_path::ErrorKind::Limit => ErrorKind::Limit,
            _ if error.is_absent() => ErrorKind::NotFound,
            _ => ErrorKind::InvalidPath,
        };
        Error::new(kind, error.to_string())
    }
}

impl From<base_context::Error> for Error {
    #[cold]
    fn from(error: base_context::Error) -> Self {
        let kind = match error.kind() {
            base_context::ErrorKind::NotARoot => ErrorKind::NotARoot,
            base_context::ErrorKind::Cycle => ErrorKind::Cycle,
            _ => ErrorKind::Stale,
        };
        Error::new(kind, error.to_string())
    }
}
