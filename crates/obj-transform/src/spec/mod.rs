//! A spec as it is written, before it is checked and compiled.

mod actions;
mod closure;
mod shorthand;

use std::fmt;

use obj_path::limits::MAX_DEPTH;
use obj_path::{Key, Path};
use obj_support::stack;
use serde_json::Value;

pub use closure::{BoxError, Closure, Context};
pub use shorthand::*;

use crate::{Error, ErrorKind, Transform};

/// Rules in the shape of the data: actions for one key, and child rules for the keys below it.
///
/// **A key is never a path.** `at("db.password", remove())` removes nothing from
/// `{"db": {"password": "x"}}`, and gives no error. Nest the rules as the data is nested:
/// `at("db", Spec::new().at("password", remove()))`.
///
/// Every method chains, and each action is also a function that starts a rule, such as
/// [`rename`]. A mistake is reported by [`build`](Self::build), with its place.
///
/// ```
/// use obj_transform::{Spec, default_value, remove, rename};
/// use serde_json::json;
///
/// let user = Spec::new().glob("_*", remove()).at("role", default_value("guest"));
/// let transform = Spec::new().at("users", rename("people").glob("*", user)).build()?;
///
/// let people = transform.create(&json!({"users": [{"id": 1, "_hash": "9f"}]}))?;
/// assert_eq!(people, json!({"people": [{"id": 1, "role": "guest"}]}));
/// # Ok::<(), obj_transform::Error>(())
/// ```
///
/// # How rules combine
///
/// - A key takes its source first ([`value`], [`root`], [`data`], [`map`] or [`handler`]), then its
///   child rules, and is then removed or renamed. The order of the calls does not matter.
/// - A rule for a missing key does nothing, unless it has [`ensure`] or [`default_value`].
/// - Rules, paths and closures see the input as it was, so two keys can swap.
/// - A key's layers are the patterns that match it, in written order, and then its exact rule. For
///   each action the last layer that has it wins. Child rules of different names combine.
/// - An array is a container whose keys are its indices. `glob("*", rule)` reaches each element.
#[derive(Clone, Debug, Default)]
#[must_use = "a spec does nothing until it is built and applied"]
#[doc(alias = "CONFIG", alias = "Rule")]
pub struct Spec {
    pub(crate) source: Option<Source>,
    pub(crate) rename: Option<String>,
    pub(crate) remove: Option<bool>,
    pub(crate) ensure: bool,
    pub(crate) default: Option<Box<Literal>>,
    pub(crate) mirror: Option<Path>,
    pub(crate) children: Vec<(Selector, Spec)>,
    /// The levels of JSON objects below this one. Kept within the limit, so that recursion is safe.
    pub(crate) height: usize,
    pub(crate) mistake: Option<Box<Mistake>>,
    /// The key of the group that it was read from, such as `$glob#2`.
    pub(crate) group: Option<Box<str>>,
}

/// Where the new value of a key comes from.
#[derive(Clone, Debug)]
pub enum Source {
    /// This value.
    Value(Literal),
    /// The input at this path from the root, or null.
    Root(Path),
    /// The input at this path from the container that holds the key, or null.
    Data(Path),
    /// The caller's code.
    Closure(Closure),
}

impl Source {
    pub(crate) fn word(&self) -> &'static str {
        match self {
            Source::Value(_) => "$value",
            Source::Root(_) => "$root",
            Source::Data(_) => "$data",
            Source::Closure(_) => "a closure",
        }
    }
}

/// A value that is written in a rule.
#[derive(Clone, Debug)]
pub struct Literal {
    /// The value.
    pub value: Value,
    /// The value as JSON with its numbers as they were spelled, if it was read from JSON.
    pub(crate) text: Option<Box<str>>,
}

impl From<Value> for Literal {
    #[inline]
    fn from(value: Value) -> Self {
        Literal { value, text: None }
    }
}

impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.text {
            Some(text) => f.write_str(text),
            None => self.value.fmt(f),
        }
    }
}

/// Which keys a child rule is for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Selector {
    Name(String),
    Glob(String),
    Regex(String),
}

impl Selector {
    pub(crate) fn is_any(&self) -> bool {
        matches!(self, Selector::Glob(glob) if glob == "*")
    }

    /// The levels of JSON that it takes: a pattern sits inside its group.
    pub(crate) fn levels(&self) -> usize {
        if matches!(self, Selector::Name(_)) { 1 } else { 2 }
    }
}

/// What is wrong with a rule, held back until the rule's place is known.
#[derive(Clone, Debug)]
pub(crate) struct Mistake {
    pub(crate) kind: ErrorKind,
    /// The key of the rule that is at fault, if it is not the rule as a whole.
    pub(crate) word: Option<String>,
    pub(crate) message: String,
}

impl Mistake {
    pub(crate) fn new(kind: ErrorKind, word: Option<&str>, message: impl Into<String>) -> Self {
        Mistake { kind, word: word.map(str::to_owned), message: message.into() }
    }

    pub(crate) fn too_deep() -> Self {
        let message = format!("nesting is past the limit of {MAX_DEPTH} levels");
        Mistake::new(ErrorKind::Limit, None, message)
    }
}

impl Spec {
    /// A rule that does nothing.
    pub fn new() -> Self {
        Spec::default()
    }

    /// Adds the rule for one key, or for one index of an array. The key is literal, not a path.
    pub fn at<'k>(self, key: impl Into<Key<'k>>, rule: Spec) -> Self {
        self.with_child(Selector::Name(key.into().with_str(str::to_owned)), rule)
    }

    /// Adds the rule for a key that must exist afterwards: short for `at(key, rule.ensure())`.
    ///
    /// ```
    /// use obj_transform::{Spec, value};
    /// use serde_json::json;
    ///
    /// let transform = Spec::new().keep("version", value(2)).build()?;
    /// assert_eq!(transform.create(&json!({}))?, json!({"version": 2}));
    /// # Ok::<(), obj_transform::Error>(())
    /// ```
    pub fn keep<'k>(self, key: impl Into<Key<'k>>, rule: Spec) -> Self {
        self.at(key, rule.ensure())
    }

    /// Adds a rule for each key in which `regex` finds a match. Anchor it with `^` and `$`.
    ///
    /// ```
    /// use obj_transform::{Spec, remove};
    /// use serde_json::json;
    ///
    /// let transform = Spec::new().matching(r"^tmp\d+$", remove()).build()?;
    /// assert_eq!(transform.create(&json!({"tmp1": 1, "tmpl": 2}))?, json!({"tmpl": 2}));
    /// # Ok::<(), obj_transform::Error>(())
    /// ```
    #[doc(alias = "match", alias = "regex")]
    pub fn matching(self, regex: impl Into<String>, rule: Spec) -> Self {
        self.with_child(Selector::Regex(regex.into()), rule)
    }

    /// Adds a rule for each key that `glob` matches whole. It knows `*`, `?`, `[a-z]`, `{a,b}` and
    /// a leading `!`, which negates it.
    ///
    /// **It matches one key of this level, not a path.** `"**/password"` matches only keys with
    /// `/password` at their end, so it removes nothing from ordinary data, and gives no error.
    /// To reach every depth, let each key [`mirror`] the spec:
    ///
    /// ```
    /// use obj_transform::{Spec, mirror, remove};
    /// use serde_json::json;
    ///
    /// let doc = json!({"db": {"password": "x", "port": 5432}});
    /// let mistaken = Spec::new().glob("**/password", remove()).build()?;
    /// assert_eq!(mistaken.create(&doc)?, doc);
    ///
    /// let safe = Spec::new().at("password", remove()).glob("*", mirror()).build()?;
    /// assert_eq!(safe.create(&doc)?, json!({"db": {"port": 5432}}));
    /// # Ok::<(), obj_transform::Error>(())
    /// ```
    ///
    /// The query `$..password` of the crate `obj-query` also finds a key at every depth.
    pub fn glob(self, glob: impl Into<String>, rule: Spec) -> Self {
        self.with_child(Selector::Glob(glob.into()), rule)
    }

    /// Checks and compiles the spec.
    ///
    /// # Errors
    /// If a path or a pattern is malformed, a rule has two sources or names a key twice, a mirror
    /// names no rule or leads back to itself, or the top level has an action.
    pub fn build(self) -> Result<Transform, Error> {
        Transform::try_from(self)
    }

    fn with_child(mut self, selector: Selector, rule: Spec) -> Self {
        self.push_child(selector, rule);
        self
    }

    pub(crate) fn push_child(&mut self, selector: Selector, rule: Spec) {
        let height = rule.height + selector.levels();
        if height < MAX_DEPTH {
            self.height = self.height.max(height);
            self.children.push((selector, rule));
        } else {
            self.note(Mistake::too_deep());
            stack::levels(height, || drop(rule));
        }
    }

    /// Keeps the first mistake.
    pub(crate) fn note(&mut self, mistake: Mistake) {
        self.mistake.get_or_insert_with(|| Box::new(mistake));
    }
}
