mod items;
mod search;
mod text;
mod walker;

use std::sync::Arc;

use obj_path::{AsSegment, Path};
use traverse::engine::{self, Options};

pub use walker::{Entry, Walker};

use crate::{Error, ErrorKind, Node};

/// A reusable description of a walk over text. Its options are those of `traverse::Walk` that need
/// no closure, and mean the same. By default it gives the leaves, depth first, in document order.
///
/// ```
/// use obj_text::{Document, Walk};
///
/// let doc = Document::parse(r#"{"users": [{"email": "a@example.org", "age": 36}], "logs": []}"#)?;
/// let walk = Walk::new().glob("/users/*/email")?;
/// let mut walker = walk.over(doc.root());
/// while let Some(entry) = walker.next_entry()? {
///     assert_eq!((entry.pointer(), entry.value().as_json()), ("/users/0/email", r#""a@example.org""#));
/// }
/// # Ok::<(), obj_text::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Walk {
    options: Options,
    last_key: Option<search::LastKey>,
}

impl Walk {
    /// A walk over every leaf: scalars and empty containers. The root is never given.
    pub fn new() -> Self {
        Walk::default()
    }

    /// Gives only entries whose pointer matches the [`Glob`](obj_path::Glob), and skips subtrees that cannot.
    ///
    /// **A walk gives only leaves**, so a search for secrets misses one that is an object or an
    /// array, unless you add [`nested`](Self::nested). **A second call replaces the first glob**, so
    /// put all the names in one. The safe form is `.nested(true).glob("**/{password,token}")`, or
    /// the query `$..password` of the crate `obj-query`.
    ///
    /// # Errors
    /// If the glob is malformed.
    pub fn glob(mut self, glob: &str) -> Result<Self, Error> {
        let glob = engine::compile_glob(glob).map_err(bad_pattern)?;
        self.last_key = search::LastKey::of(&glob);
        self.options.glob = Some(Arc::new(glob));
        Ok(self)
    }

    /// Gives only entries in whose pointer the regex finds a match.
    ///
    /// # Errors
    /// If the regex is malformed.
    #[cfg(feature = "regex")]
    pub fn regex(mut self, regex: &str) -> Result<Self, Error> {
        self.options.regex = Some(Arc::new(engine::compile_regex(regex).map_err(bad_pattern)?));
        Ok(self)
    }

    /// Gives `root[key]`, `root[key][key]` and so on, containers too, and looks nowhere else.
    pub fn follow(mut self, key: impl AsSegment) -> Self {
        self.options.follow = Some(Path::from_iter([key]));
        self
    }

    /// Also gives the containers.
    pub fn nested(mut self, yes: bool) -> Self {
        self.options.nested = yes;
        self
    }

    /// Gives the root's children, whatever they are, and nothing below.
    pub fn shallow(mut self, yes: bool) -> Self {
        self.options.shallow = yes;
        self
    }

    /// Gives a container after its children instead of before.
    pub fn contents_first(mut self, yes: bool) -> Self {
        self.options.contents_first = yes;
        self
    }

    /// After each entry visited, drops the next `step - 1` pending ones with their subtrees.
    /// The entry's own children are not pending yet. 0 counts as 1.
    pub fn step(mut self, step: usize) -> Self {
        self.options.step = step;
        self
    }

    /// Gives no entry above this depth. The root's children are at depth 1.
    pub fn min_depth(mut self, depth: usize) -> Self {
        self.options.min_depth = depth;
        self
    }

    /// Goes no deeper than this. A container at this depth counts as a leaf.
    pub fn max_depth(mut self, depth: usize) -> Self {
        self.options.max_depth = Some(depth);
        self
    }

    /// Starts the walk below `root`.
    pub fn over<'w, 'd>(&'w self, root: Node<'d>) -> Walker<'w, 'd> {
        Walker::new(self, root)
    }
}

fn bad_pattern(cause: traverse::Error) -> Error {
    Error::new(ErrorKind::InvalidPattern, cause)
}
