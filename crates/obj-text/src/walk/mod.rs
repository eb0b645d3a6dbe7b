mod search;
mod walker;

use std::fmt::Display;

use obj_path::{AsSegment, Glob, Path};

pub(crate) use walker::Notation;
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
#[derive(Clone, Debug)]
#[must_use]
pub struct Walk {
    glob: Option<Glob>,
    last_key: Option<search::LastKey>,
    #[cfg(feature = "regex")]
    regex: Option<regex::Regex>,
    follow: Option<Path>,
    nested: bool,
    shallow: bool,
    contents_first: bool,
    step: usize,
    min_depth: usize,
    max_depth: usize,
}

impl Default for Walk {
    fn default() -> Self {
        Walk {
            glob: None,
            last_key: None,
            #[cfg(feature = "regex")]
            regex: None,
            follow: None,
            nested: false,
            shallow: false,
            contents_first: false,
            step: 1,
            min_depth: 0,
            max_depth: usize::MAX,
        }
    }
}

impl Walk {
    /// A walk over every leaf: scalars and empty containers. The root is never given.
    pub fn new() -> Self {
        Walk::default()
    }

    /// Gives only entries whose pointer matches the [`Glob`], and skips subtrees that cannot.
    ///
    /// **A walk gives only leaves**, so a search for secrets misses one that is an object or an
    /// array, unless you add [`nested`](Self::nested). **A second call replaces the first glob**, so
    /// put all the names in one. The safe form is `.nested(true).glob("**/{password,token}")`, or
    /// the query `$..password` of the crate `obj-query`.
    ///
    /// # Errors
    /// If the glob is malformed.
    pub fn glob(mut self, glob: &str) -> Result<Self, Error> {
        let glob = Glob::new(glob).map_err(bad_pattern)?;
        (self.last_key, self.glob) = (search::LastKey::of(&glob), Some(glob));
        Ok(self)
    }

    /// Gives only entries in whose pointer the regex finds a match.
    ///
    /// # Errors
    /// If the regex is malformed.
    #[cfg(feature = "regex")]
    pub fn regex(mut self, regex: &str) -> Result<Self, Error> {
        self.regex = Some(regex::Regex::new(regex).map_err(|error| bad_regex(regex, &error))?);
        Ok(self)
    }

    /// Gives `root[key]`, `root[key][key]` and so on, containers too, and looks nowhere else.
    pub fn follow(mut self, key: impl AsSegment) -> Self {
        self.follow = Some(Path::from_iter([key]));
        self
    }

    /// Also gives the containers.
    pub fn nested(mut self, yes: bool) -> Self {
        self.nested = yes;
        self
    }

    /// Gives the root's children, whatever they are, and nothing below.
    pub fn shallow(mut self, yes: bool) -> Self {
        self.shallow = yes;
        self
    }

    /// Gives a container after its children instead of before.
    pub fn contents_first(mut self, yes: bool) -> Self {
        self.contents_first = yes;
        self
    }

    /// After each entry visited, drops the next `step - 1` pending ones with their subtrees.
    /// The entry's own children are not pending yet. 0 counts as 1.
    pub fn step(mut self, step: usize) -> Self {
        self.step = step.max(1);
        self
    }

    /// Gives no entry above this depth. The root's children are at depth 1.
    pub fn min_depth(mut self, depth: usize) -> Self {
        self.min_depth = depth;
        self
    }

    /// Goes no deeper than this. A container at this depth counts as a leaf.
    pub fn max_depth(mut self, depth: usize) -> Self {
        self.max_depth = depth;
        self
    }

    /// Starts the walk below `root`.
    pub fn over<'w, 'd>(&'w self, root: Node<'d>) -> Walker<'w, 'd> {
        Walker::new(self, root)
    }

    #[cfg(feature = "regex")]
    fn takes_pointer(&self, pointer: &str) -> bool {
        self.regex.as_ref().is_none_or(|regex| regex.is_match(pointer))
    }

    #[cfg(not(feature = "regex"))]
    fn takes_pointer(&self, _pointer: &str) -> bool {
        true
    }
}

fn bad_pattern(cause: impl Display) -> Error {
    Error::new(ErrorKind::InvalidPattern, cause)
}

/// The regex crate draws the spot over several lines; a message is one.
#[cfg(feature = "regex")]
fn bad_regex(regex: &str, error: &regex::Error) -> Error {
    let drawing = error.to_string();
    let cause = drawing.rsplit("error: ").next().unwrap_or_default();
    let shown = regex.replace(char::is_control, "\u{fffd}");
    let carets = drawing.lines().rev().nth(1).filter(|_| shown == regex);
    match carets.and_then(|line| line.strip_prefix("    ")?.find('^')) {
        Some(offset) => bad_pattern(format_args!(
            "invalid regex `{shown}` at character {}: {cause}",
            offset + 1
        )),
        None => bad_pattern(format_args!("invalid regex `{shown}`: {cause}")),
    }
}
