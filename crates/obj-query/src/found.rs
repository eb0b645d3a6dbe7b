//! A match, and the way to it.

use std::fmt::{self, Write};
use std::sync::atomic::AtomicUsize;

use obj_path::view::NodeView;
use obj_path::{Key, Path, Segment};

use crate::Error;

/// The way from the root to a node: a list on the stack, so that a path costs nothing until asked for.
pub(crate) struct Trail<'t> {
    pub(crate) parent: Option<&'t Trail<'t>>,
    /// Of no meaning at the root.
    pub(crate) key: Key<'t>,
    /// Whether `key` has U+FFFD for half a surrogate pair.
    pub(crate) is_lossy: bool,
    pub(crate) depth: u32,
    pub(crate) address: usize,
    /// The place that an edit has for it, or 0. Aliases give one address to several.
    pub(crate) place: AtomicUsize,
}

impl<'t> Trail<'t> {
    #[inline]
    pub(crate) fn root<'a>(node: impl NodeView<'a>) -> Self {
        let address = node.address();
        Trail {
            parent: None,
            key: Key::Index(0),
            is_lossy: false,
            depth: 0,
            address,
            place: 0.into(),
        }
    }

    #[inline]
    pub(crate) fn to<'a>(&'t self, key: Key<'t>, child: impl NodeView<'a>) -> Self {
        let (depth, address) = (self.depth + 1, child.address());
        Trail { parent: Some(self), key, is_lossy: false, depth, address, place: 0.into() }
    }

    /// Each step, from this one up to the first below the root.
    pub(crate) fn upwards(&self) -> impl Iterator<Item = &Trail<'t>> {
        std::iter::successors(Some(self), |step| step.parent).take(self.depth as usize)
    }

    fn keys(&self) -> impl Iterator<Item = Key<'t>> {
        let mut keys = Vec::with_capacity(self.depth as usize);
        keys.extend(self.upwards().map(|step| step.key));
        keys.into_iter().rev()
    }

    pub(crate) fn path(&self) -> Path {
        self.keys().map(Segment::from).collect()
    }
}

/// One node that a [`Query`](crate::Query) has selected, and where it is.
///
/// ```
/// let doc = serde_json::json!({"users": [{"name": "Ada"}]});
/// obj_query::Query::parse("$..name")?.for_each(&doc, |found| {
///     assert_eq!(found.value(), "Ada");
///     assert_eq!(found.key(), Some("name".into()));
///     assert_eq!(found.path().to_string(), "users[0].name");
///     assert_eq!(found.normalized_path(), "$['users'][0]['name']");
/// })?;
/// # Ok::<(), obj_query::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Match<'m, N> {
    pub(crate) node: N,
    pub(crate) trail: &'m Trail<'m>,
}

impl<'m, N: Copy> Match<'m, N> {
    /// The value: a `&Value`, or a `Node` of text.
    #[inline]
    pub fn value(&self) -> N {
        self.node
    }

    /// The value's key or index in its container; `None` for the root.
    #[inline]
    pub fn key(&self) -> Option<Key<'m>> {
        self.trail.parent.map(|_| self.trail.key)
    }

    /// The path from the root. Here, as in [`key`](Self::key) and
    /// [`normalized_path`](Self::normalized_path), half a surrogate pair is given as U+FFFD.
    pub fn path(&self) -> Path {
        self.trail.path()
    }

    /// The path from the root, if it is sure to lead back to this value.
    ///
    /// # Errors
    /// If a key on the way has half a surrogate pair, which only text can hold.
    pub fn try_path(&self) -> Result<Path, Error> {
        match self.trail.upwards().any(|step| step.is_lossy) {
            true => Err(Error::not_unicode(&self.path())),
            false => Ok(self.path()),
        }
    }

    /// The path as RFC 9535 spells it: a query that selects just this value.
    pub fn normalized_path(&self) -> String {
        let mut path = String::from("$");
        for key in self.trail.keys() {
            // Writing to a String cannot fail.
            match key {
                Key::Index(index) => _ = write!(path, "[{index}]"),
                Key::Name(name) => push_quoted(name, &mut path),
            }
        }
        path
    }
}

fn push_quoted(name: &str, out: &mut String) {
    out.push_str("['");
    for c in name.chars() {
        match c {
            '\'' | '\\' => out.extend(['\\', c]),
            '\u{8}' => out.push_str(r"\b"),
            '\u{c}' => out.push_str(r"\f"),
            '\n' => out.push_str(r"\n"),
            '\r' => out.push_str(r"\r"),
            '\t' => out.push_str(r"\t"),
            ..' ' => _ = write!(out, r"\u{:04x}", u32::from(c)),
            _ => out.push(c),
        }
    }
    out.push_str("']");
}

impl<N: Copy + fmt::Debug> fmt::Debug for Match<'_, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Match").field("path", &self.path()).field("value", &self.node).finish()
    }
}
