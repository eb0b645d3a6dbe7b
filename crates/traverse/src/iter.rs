use std::convert::Infallible;
use std::fmt;
use std::iter::{self, FusedIterator};
use std::mem;

use obj_path::{Key, Path, Segment};
use serde_json::Value;

use crate::engine::{Child, Tree};
use crate::value::{Children, Keyed, unkeyed};
use crate::{Entry, Walk};

type Cursor<'v> = crate::engine::Cursor<Keyed<'v>, Children<'v>>;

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
    /// No option but `nested` and `glob`.
    is_simple: bool,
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
        let (is_simple, cursor) = (walk.is_simple(), Cursor::new(&walk, unkeyed(doc)));
        let is_plain = is_simple && walk.options.glob.is_none();
        Iter { walk, is_simple, is_plain, cursor, queued: Vec::new(), suspended: Vec::new() }
    }

    /// Lends the RFC 6901 pointer of the latest entry, from a buffer that is reused.
    /// It is empty before the first entry and after the last.
    #[inline]
    pub fn pointer(&mut self) -> &str {
        pointer(&mut self.cursor)
    }

    /// The path of the latest entry. It is empty before the first entry and after the last.
    pub fn path(&self) -> Path {
        self.cursor.path().map(|(key, _)| key).collect()
    }

    /// Does not go below the latest entry. Only a walk that yields containers before their
    /// children has anything to skip.
    #[doc(alias = "skip_current_dir")]
    pub fn skip_subtree(&mut self) {
        self.cursor.skip_subtree(self.walk.options.discards());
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
        self.extend_at(self.cursor.path().map(|(key, _)| key).collect::<Vec<_>>(), extra);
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
        let path = iter::once(Key::Index(0)).chain(keys.into_iter().map(Into::into));
        let mut open: Vec<_> = path.map(|key| ((key, &Value::Null), Children::NONE)).collect();
        let Some(((key, _), _)) = open.pop() else { return };
        let (last, depth) = ((key, extra), open.len());
        if last.is_container() {
            open.extend(self.walk.children(last, depth).map(|children| (last, children)));
        } else if let Some((_, children)) = open.last_mut() {
            *children =
                Children::One(Some(last).filter(|_| depth <= self.walk.options.depth_limit()));
        }
        self.queued.push(Cursor::along(&self.walk, last, open));
        self.is_plain = false;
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
            let found = match &self.walk.options.glob {
                Some(glob) if self.is_simple => {
                    self.cursor.next_fast(Some(glob), self.walk.options.nested)
                }
                _ => self.next_with_any_options(),
            };
            if found.is_some() {
                return found;
            }
            let finished = mem::replace(&mut self.cursor, self.suspended.pop()?);
            self.cursor.discards = self.cursor.discards.saturating_add(finished.discards);
        }
    }

    #[inline(never)]
    fn next_with_any_options(&mut self) -> Option<Entry<'v>> {
        loop {
            let (key, value) = self.cursor.next(&mut self.walk)?;
            if self.walk.accepts_pointer(value, || pointer(&mut self.cursor)) {
                let (parent, depth) = (self.cursor.parent()?.1, self.cursor.depth());
                return Some(Entry { key, value, parent, depth });
            }
        }
    }
}

#[inline(always)]
fn pointer<'c>(cursor: &'c mut Cursor<'_>) -> &'c str {
    let Ok(pointer) = cursor.write_path(
        #[inline(always)]
        |(key, _), pointer| {
            Segment::from(*key).append_to_pointer(pointer);
            Ok::<_, Infallible>(())
        },
    );
    pointer
}

impl<'v> Iterator for Iter<'_, 'v> {
    type Item = Entry<'v>;

    #[inline(always)]
    fn next(&mut self) -> Option<Entry<'v>> {
        if self.is_plain {
            self.cursor.next_fast(None, self.walk.options.nested)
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
