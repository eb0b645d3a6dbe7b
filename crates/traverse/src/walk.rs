use std::fmt;
use std::sync::Arc;

use obj_path::{AsSegment, Key, Path};
use serde_json::Value;

#[cfg(any(feature = "glob", feature = "regex"))]
use crate::Error;
use crate::Iter;
use crate::engine::Options;
use crate::value::{Keyed, find_child};

type EntryTest<'f> = Arc<dyn Fn(Key<'_>, &Value) -> bool + Send + Sync + 'f>;
type PointerTest<'f> = Arc<dyn Fn(&str, &Value) -> bool + Send + Sync + 'f>;
type ReadEntry<'f> = Arc<dyn for<'v> Fn(&'v Value) -> Vec<Keyed<'v>> + Send + Sync + 'f>;
type ReadNext<'f> = Arc<dyn for<'v> Fn(Key<'v>, &'v Value) -> Option<Keyed<'v>> + Send + Sync + 'f>;

/// A description of what to visit: depth first, in document order, and never the root itself.
///
/// By default a walk yields the leaves: scalars, empty containers, and containers that it was told
/// not to enter. An entry must pass every filter that is set; setting one again replaces it.
///
/// A walk is cheap to clone, and running it does not change it. `'f` is how long its closures may
/// borrow.
///
/// ```
/// use serde_json::json;
/// use traverse::Walk;
///
/// let doc = json!({"a": [1, "two"], "b": 3});
/// let numbers = Walk::new().yield_on(|_, value| value.is_number());
///
/// assert_eq!(numbers.over(&doc).values().collect::<Vec<_>>(), [1, 3]);
/// assert_eq!(numbers.clone().min_depth(2).over(&doc).count(), 1);
/// ```
#[doc(alias = "RecursionBuilder", alias = "traverseJson")]
#[derive(Clone, Default)]
#[must_use = "a walk does nothing until it is run"]
pub struct Walk<'f> {
    pub(crate) options: Options,
    pub(crate) yield_on: Option<EntryTest<'f>>,
    pub(crate) yield_on_pointer: Option<PointerTest<'f>>,
    pub(crate) traverse_on: Option<EntryTest<'f>>,
    pub(crate) read_entry: Option<ReadEntry<'f>>,
    pub(crate) read_next: Option<ReadNext<'f>>,
}

impl<'f> Walk<'f> {
    /// A walk over all leaves.
    #[doc(alias = "create")]
    pub fn new() -> Self {
        Walk::default()
    }

    /// Starts the walk on `doc`. Nothing below the root is looked at until it is asked for.
    #[doc(alias = "recurse", alias = "createIterator")]
    pub fn over<'v>(&self, doc: &'v Value) -> Iter<'f, 'v> {
        Iter::new(self.clone(), doc)
    }

    /// Whether to yield the containers that the walk enters as well, each before its children.
    pub fn nested(mut self, yes: bool) -> Self {
        self.options.nested = yes;
        self
    }

    /// Whether a [`nested`](Self::nested) walk yields each container after its children instead.
    #[doc(alias = "post_order")]
    pub fn contents_first(mut self, yes: bool) -> Self {
        self.options.contents_first = yes;
        self
    }

    /// Whether to yield only the root's children, whatever they are: a `max_depth` of 1.
    #[doc(alias = "recursive")]
    pub fn shallow(mut self, yes: bool) -> Self {
        self.options.shallow = yes;
        self
    }

    /// Yields nothing whose path has fewer than `depth` segments.
    pub fn min_depth(mut self, depth: usize) -> Self {
        self.options.min_depth = depth;
        self
    }

    /// Goes no deeper than paths of `depth` segments. A container there is yielded as a leaf.
    pub fn max_depth(mut self, depth: usize) -> Self {
        self.options.max_depth = Some(depth);
        self
    }

    /// On taking an entry, discards the next `step - 1` that are waiting, at whatever level and
    /// with their subtrees; then enters the one taken. Containers and entries that a filter refuses
    /// count too. A step of 0 is taken as 1.
    ///
    /// ```
    /// let doc = serde_json::json!([[0, 1, 2], 3, 4, 5]);
    /// assert_eq!(traverse::Walk::new().step(2).over(&doc).values().collect::<Vec<_>>(), [0, 2, 5]);
    /// ```
    pub fn step(mut self, step: usize) -> Self {
        self.options.step = step;
        self
    }

    /// Yields only entries whose whole pointer matches, and skips the subtrees that cannot.
    /// [`obj_path::Glob`] has the dialect.
    ///
    /// **Separate the levels with `/`.** The glob `db.password` names one key with a dot in it.
    ///
    /// ```
    /// let doc = serde_json::json!({"users": [{"email": "ada@example.org", "id": 1}]});
    /// let emails = traverse::Walk::new().glob("/users/*/email")?;
    /// assert_eq!(emails.over(&doc).values().collect::<Vec<_>>(), ["ada@example.org"]);
    /// # Ok::<(), traverse::Error>(())
    /// ```
    ///
    /// # When removing secrets
    ///
    /// Three mistakes leave a secret in place, with no error:
    ///
    /// - **Dots do not separate levels.** Write `db/password`, not `db.password`.
    /// - **A walk yields only leaves**, so the glob skips a secret that is an object or an array.
    ///   Add [`nested`](Self::nested).
    /// - **A second call replaces the first glob.** Put all the names in one, with braces.
    ///
    /// ```
    /// use serde_json::json;
    /// use traverse::{Edit, Walk};
    ///
    /// let mut doc = json!({"password": "x", "token": {"value": "y"}, "id": 1});
    /// let mistaken = Walk::new().glob("**/password")?.glob("**/token")?;
    /// assert_eq!(mistaken.edit(&mut doc, |_| Edit::Remove), 0);
    ///
    /// let safe = Walk::new().nested(true).glob("**/{password,token}")?;
    /// safe.edit(&mut doc, |_| Edit::Remove);
    /// assert_eq!(doc, json!({"id": 1}));
    /// # Ok::<(), traverse::Error>(())
    /// ```
    ///
    /// The query `$..password` of the crate `obj-query` also finds a key whatever its value.
    ///
    /// # Errors
    /// If the glob is malformed or too large.
    #[cfg(feature = "glob")]
    #[doc(alias = "test")]
    pub fn glob(mut self, pattern: &str) -> Result<Self, Error> {
        self.options.glob = Some(Arc::new(crate::error::compile_glob(pattern)?));
        Ok(self)
    }

    /// Yields only entries in whose pointer the regex finds a match.
    ///
    /// ```
    /// let doc = serde_json::json!({"name": "Ada", "team": {"lead_id": 7}});
    /// let ids = traverse::Walk::new().regex("_id$")?;
    /// assert_eq!(ids.over(&doc).values().collect::<Vec<_>>(), [7]);
    /// # Ok::<(), traverse::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the regex is malformed or too large.
    #[cfg(feature = "regex")]
    #[doc(alias = "test")]
    pub fn regex(mut self, pattern: &str) -> Result<Self, Error> {
        self.options.regex = Some(Arc::new(crate::error::compile_regex(pattern)?));
        Ok(self)
    }

    /// Yields `root[key]`, `root[key][key]` and so on, containers too, until the key is absent.
    /// It looks nowhere else, so `step`, `read_entry` and `read_next` have no effect.
    ///
    /// ```
    /// let list = serde_json::json!({"next": {"id": 1, "next": {"id": 2, "next": null}}});
    /// assert_eq!(traverse::Walk::new().follow("next").over(&list).count(), 3);
    /// ```
    pub fn follow(mut self, key: impl AsSegment) -> Self {
        self.options.follow = Some(Path::from_iter([key]));
        self
    }

    /// Yields only entries that pass `test`. The walk still goes below the others.
    #[doc(alias = "yieldOn", alias = "filter")]
    pub fn yield_on(mut self, test: impl Fn(Key<'_>, &Value) -> bool + Send + Sync + 'f) -> Self {
        self.yield_on = Some(Arc::new(test));
        self
    }

    /// [`yield_on`](Self::yield_on) for a test that needs the entry's whole pointer.
    #[doc(alias = "test")]
    pub fn yield_on_pointer(
        mut self,
        test: impl Fn(&str, &Value) -> bool + Send + Sync + 'f,
    ) -> Self {
        self.yield_on_pointer = Some(Arc::new(test));
        self
    }

    /// Enters only containers that pass `test`; the others are leaves. The root is always entered.
    ///
    /// ```
    /// let doc = serde_json::json!({"db": {"ports": [1, 2]}});
    /// let arrays_whole = traverse::Walk::new().traverse_on(|_, value| !value.is_array());
    /// assert_eq!(arrays_whole.over(&doc).keys().collect::<Vec<_>>(), ["ports"]);
    /// ```
    #[doc(alias = "traverseOn", alias = "filter_entry")]
    pub fn traverse_on(
        mut self,
        test: impl Fn(Key<'_>, &Value) -> bool + Send + Sync + 'f,
    ) -> Self {
        self.traverse_on = Some(Arc::new(test));
        self
    }

    /// Takes the children of each container, the root too, from `read`: in another order, only some
    /// of them, or under other keys. Paths are made of the keys that it gives.
    ///
    /// ```
    /// use serde_json::{Value, json};
    /// use traverse::{Key, Walk};
    ///
    /// let backwards = Walk::new().read_entry(|container: &Value| {
    ///     let items = container.as_array().into_iter().flatten();
    ///     let mut entries: Vec<_> = items.enumerate().map(|(i, item)| (Key::Index(i), item)).collect();
    ///     entries.reverse();
    ///     entries
    /// });
    /// assert_eq!(backwards.over(&json!([1, [2, 3]])).values().collect::<Vec<_>>(), [3, 2, 1]);
    /// ```
    #[doc(alias = "readEntry")]
    pub fn read_entry(
        mut self,
        read: impl for<'v> Fn(&'v Value) -> Vec<(Key<'v>, &'v Value)> + Send + Sync + 'f,
    ) -> Self {
        self.read_entry = Some(Arc::new(read));
        self
    }

    /// Below each entry, enters `value[key]` instead of the value itself. That container is not
    /// yielded, but its key is part of the paths. The root is entered as usual.
    ///
    /// ```
    /// let menu = serde_json::json!([{"id": 1, "items": [{"id": 2}]}]);
    /// let walk = traverse::Walk::new().nested(true).read_next("items");
    /// let paths: Vec<_> = walk.over(&menu).paths().map(|path| path.to_string()).collect();
    /// assert_eq!(paths, ["[0]", "[0].items[0]"]);
    /// ```
    #[doc(alias = "readNext", alias = "extractor")]
    pub fn read_next(mut self, key: impl AsSegment) -> Self {
        let key = Path::from_iter([key]);
        self.read_next = Some(Arc::new(move |_, value| find_child(value, key.last()?)));
        self
    }

    /// [`read_next`](Self::read_next) with a key that `choose` picks for each container; `None`
    /// makes it a leaf.
    #[doc(alias = "readNext", alias = "extractor")]
    pub fn read_next_with(
        mut self,
        choose: impl for<'v> Fn(Key<'v>, &'v Value) -> Option<Key<'v>> + Send + Sync + 'f,
    ) -> Self {
        self.read_next =
            Some(Arc::new(move |key, value| find_child(value, choose(key, value)?.into())));
        self
    }
}

impl fmt::Debug for Walk<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Walk").field("options", &self.options).finish_non_exhaustive()
    }
}
