use std::fmt;
use std::iter::{self, FusedIterator};
use std::mem;

use obj_path::{Key, Path};
use serde_json::Value;

use crate::cursor::Cursor;
use crate::{Entry, Walk};

/// A running [`Walk`].
///
/// It builds no path until one is asked for. Between calls to `next`, [`pointer`](Self::pointer)
/// and [`path`](Self::path) give the place of the latest entry, and
/// [`skip_subtree`](Self::skip_subtree) and [`extend`](Self::extend) steer what comes next.
///
/// ```
/// let doc = serde_json::json!({"cache": {"a": 1}, "db": {"port": 5432}});
/// let mut entries = traverse::Walk::new().nested(true).over(&doc);
/// let mut seen = String::new();
/// while let Some(entry) = entries.next() {
///     seen += entries.pointer();
///     seen += " ";
///     if entry.key() == "cache" {
///         entries.skip_subtree();
///     }
/// }
/// assert_eq!(seen, "/cache /db /db/port ");
/// ```
#[doc(alias = "TraverseIterator")]
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct Iter<'f, 'v> {
    walk: Walk<'f>,
    is_elaborate: bool,
    /// No option but `nested`, and never extended: `next` needs no other check.
    is_plain: bool,
    cursor: Cursor<'v>,
    /// Extensions that start at the next entry, the first to run last.
    queued: Vec<Cursor<'v>>,
    /// Cursors that an extension interrupted.
    suspended: Vec<Cursor<'v>>,
}

impl<'f, 'v> Iter<'f, 'v> {
    pub(crate) fn new(walk: Walk<'f>, doc: &'v Value) -> Self {
        let is_elaborate = walk.is_elaborate();
        let is_plain = !is_elaborate && walk.glob.is_none();
        let cursor = Cursor::new(&walk, &[], doc);
        Iter { walk, is_elaborate, is_plain, cursor, queued: Vec::new(), suspended: Vec::new() }
    }

    /// Lends the RFC 6901 pointer of the latest entry, from a buffer that is reused.
    /// It is empty before the first entry and after the last.
    #[inline]
    pub fn pointer(&mut self) -> &str {
        self.cursor.pointer()
    }

    /// The path of the latest entry. It is empty before the first entry and after the last.
    pub fn path(&self) -> Path {
        self.cursor.keys().collect()
    }

    /// Does not go below the latest entry. Only a walk that yields containers before their
    /// children has anything to skip.
    #[doc(alias = "skip_current_dir")]
    pub fn skip_subtree(&mut self) {
        self.cursor.skip_subtree(&self.walk);
    }

    /// Walks the children of `extra` next, as if they stood below the latest entry, and then goes
    /// on. A scalar is offered in the latest entry's own place. The document is not changed.
    ///
    /// ```
    /// use serde_json::json;
    ///
    /// let (doc, included) = (json!({"db": "@include", "name": "app"}), json!({"port": 5432}));
    /// let mut entries = traverse::Walk::new().over(&doc);
    /// let mut pointers = Vec::new();
    /// while let Some(entry) = entries.next() {
    ///     if entry.value() == "@include" {
    ///         entries.extend(&included);
    ///     } else {
    ///         pointers.push(entries.pointer().to_owned());
    ///     }
    /// }
    /// assert_eq!(pointers, ["/db/port", "/name"]);
    /// ```
    #[doc(alias = "extra")]
    pub fn extend(&mut self, extra: &'v Value) {
        self.extend_at(self.cursor.keys().collect::<Vec<_>>(), extra);
    }

    /// [`extend`](Self::extend), with `extra` standing at the path that `keys` spell.
    ///
    /// ```
    /// use serde_json::json;
    ///
    /// let (doc, env) = (json!({}), json!({"HOME": "/root"}));
    /// let mut entries = traverse::Walk::new().over(&doc);
    /// entries.extend_at(["process", "env"], &env);
    /// assert_eq!(entries.paths().next().unwrap().to_string(), "process.env.HOME");
    /// ```
    pub fn extend_at(&mut self, keys: impl IntoIterator<Item: Into<Key<'v>>>, extra: &'v Value) {
        let path: Vec<_> = keys.into_iter().map(Into::into).collect();
        self.queued.push(Cursor::new(&self.walk, &path, extra));
        if mem::take(&mut self.is_plain) {
            self.cursor.restore_marks();
        }
    }

    /// Only the keys.
    pub fn keys(self) -> impl FusedIterator<Item = Key<'v>> + use<'f, 'v> {
        self.map(|entry| entry.key)
    }

    /// Only the values.
    pub fn values(self) -> impl FusedIterator<Item = &'v Value> + use<'f, 'v> {
        self.map(|entry| entry.value)
    }

    /// Only the container of each entry.
    pub fn parents(self) -> impl FusedIterator<Item = &'v Value> + use<'f, 'v> {
        self.map(|entry| entry.parent)
    }

    /// Only the paths.
    pub fn paths(self) -> impl FusedIterator<Item = Path> + use<'f, 'v> {
        self.with_paths().map(|(path, _)| path)
    }

    /// Each entry with a path of its own.
    pub fn with_paths(mut self) -> impl FusedIterator<Item = (Path, Entry<'v>)> + use<'f, 'v> {
        iter::from_fn(move || self.next().map(|entry| (self.path(), entry))).fuse()
    }

    /// Each entry with a pointer of its own. [`Walk::visit`] lends them instead.
    pub fn with_pointers(mut self) -> impl FusedIterator<Item = (String, Entry<'v>)> + use<'f, 'v> {
        iter::from_fn(move || self.next().map(|entry| (self.pointer().to_owned(), entry))).fuse()
    }

    #[inline(never)]
    fn next_in_any_mode(&mut self) -> Option<Entry<'v>> {
        if !self.queued.is_empty() {
            for extension in self.queued.drain(..) {
                self.suspended.push(mem::replace(&mut self.cursor, extension));
            }
        }
        loop {
            let found = match &self.walk.glob {
                Some(glob) if !self.is_elaborate => {
                    self.cursor.next_matching(glob, self.walk.nested)
                }
                _ => self.cursor.next_elaborate(&self.walk),
            };
            if found.is_some() {
                return found;
            }
            let finished = mem::replace(&mut self.cursor, self.suspended.pop()?);
            self.cursor.discards = self.cursor.discards.saturating_add(finished.discards);
        }
    }
}

impl<'v> Iterator for Iter<'_, 'v> {
    type Item = Entry<'v>;

    #[inline(always)]
    fn next(&mut self) -> Option<Entry<'v>> {
        if self.is_plain {
            self.cursor.next_plain(self.walk.nested)
        } else {
            self.next_in_any_mode()
        }
    }
}

impl FusedIterator for Iter<'_, '_> {}

impl fmt::Debug for Iter<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Iter").field("walk", &self.walk).field("at", &self.path()).finish()
    }
}
