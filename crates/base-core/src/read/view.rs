use std::fmt;
use std::sync::Arc;

use serde::{Serialize, Serializer};
use serde_json::Value;

use super::Mask;
use super::walk::{Mode, Walk};
use crate::content::value_of;
use crate::{Error, Node, Syntax};

pub(super) type Filter<'s> = dyn Fn(&str, &Node<'_>) -> bool + Send + Sync + 's;

/// A node as serde's `Serialize`, from [`Node::computed`] or [`Node::plain`]. It goes straight to
/// the serializer, with no `Value` in between.
///
/// ```
/// use base_core::{Store, Syntax};
/// use serde_json::json;
///
/// let mut store = Store::new();
/// let root = store.create(json!({"name": "ada", "pin": 1234, "title": "$root.name"}))?;
/// let node = store.node(root)?;
///
/// let public = node.computed().filter(|key, _| key != "pin");
/// assert_eq!(serde_json::to_string(&public)?, r#"{"name":"ada","title":"ada"}"#);
/// assert_eq!(node.plain(Syntax::Bare).to_value()?["title"], "$root.name");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct View<'s> {
    pub(super) node: Node<'s>,
    pub(super) mode: Mode,
    pub(super) filter: Option<Arc<Filter<'s>>>,
    pub(crate) mask: Option<Mask>,
}

impl<'s> Node<'s> {
    /// The node as data, with references followed and closures run.
    ///
    /// A node that has a value gives that alone; any other gives its listed fields.
    ///
    /// ```
    /// use serde_json::json;
    ///
    /// let mut store = base_core::Store::new();
    /// let root = store.create(json!({"port": 80, "probe": {"port": "$root.port"}}))?;
    /// assert_eq!(store.node(root)?.get("probe")?.compute()?, json!({"port": 80}));
    /// # Ok::<(), base_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// For a cycle, a prefixed reference with no target, a closure that fails, or a result past the
    /// limits.
    #[inline]
    pub fn compute(&self) -> Result<Value, Error> {
        match value_of(self.cursor.node()).and_then(|content| content.to_scalar()) {
            Some(scalar) => Ok(scalar),
            None => self.compute_slowly(),
        }
    }

    #[inline(never)]
    fn compute_slowly(&self) -> Result<Value, Error> {
        self.computed().to_value()
    }

    /// What [`compute`](Node::compute) gives, for any serializer. A `Node` serializes this way.
    #[doc(alias = "serialize")]
    pub fn computed(&self) -> View<'s> {
        self.view(Mode::Computed)
    }

    /// The node as a set object in `syntax`, so that setting it again gives the same tree.
    ///
    /// A reference is the absolute path of its target, a value beside fields is `val`, a closure
    /// gives its result, and settings are left out. Only the prefixed syntax can write every
    /// tree: the bare one has no way to mark null, or a key such as `type`, as data.
    ///
    /// ```
    /// # use base_core::Syntax;
    /// # use serde_json::json;
    /// # let mut store = base_core::Store::new();
    /// let root = store.create(json!({"a": 1, "b": "$.parent.a"}))?;
    /// assert_eq!(store.node(root)?.plain(Syntax::Bare).to_value()?, json!({"a": 1, "b": "$root.a"}));
    /// # Ok::<(), base_core::Error>(())
    /// ```
    #[doc(alias = "serialize")]
    pub fn plain(&self, syntax: Syntax) -> View<'s> {
        self.view(Mode::Plain(syntax))
    }

    pub(crate) fn view(&self, mode: Mode) -> View<'s> {
        View { node: self.clone(), mode, filter: None, mask: None }
    }
}

impl<'s> View<'s> {
    /// Leaves out, at every depth, each field for whose key and node `keep` is false.
    #[must_use]
    pub fn filter(self, keep: impl Fn(&str, &Node<'_>) -> bool + Send + Sync + 's) -> Self {
        let filter: Arc<Filter<'s>> = match self.filter {
            Some(earlier) => Arc::new(move |key, node| earlier(key, node) && keep(key, node)),
            None => Arc::new(keep),
        };
        View { filter: Some(filter), ..self }
    }

    /// Gives `"***"` for each secret of a config, and for all that is made from one.
    #[must_use]
    pub fn masked(self) -> Self {
        View { mask: self.node.store.layering.has_secrets().then_some(Mask::Secrets), ..self }
    }

    pub(super) fn is_plain_data(&self) -> bool {
        let is_whole = self.mode == Mode::Computed && self.filter.is_none() && self.mask.is_none();
        is_whole && self.node.store.layering.is_plain()
    }

    /// Builds the `Value`.
    ///
    /// # Errors
    /// As [`Node::compute`].
    pub fn to_value(&self) -> Result<Value, Error> {
        Walk::new(self).run(serde_json::value::Serializer)
    }

    /// Finds the error that serializing would meet, and builds nothing.
    ///
    /// A serializer gets only an error's message, and only after it has written what came before.
    /// Check first to write all or nothing.
    ///
    /// # Errors
    /// As [`Node::compute`].
    pub fn check(&self) -> Result<(), Error> {
        if self.node.store.layering.is_plain() {
            return Ok(());
        }
        let unmasked = View { mask: None, ..self.clone() };
        Walk::new(&unmasked).run(&mut serde_json::Serializer::new(std::io::sink()))
    }
}

impl Serialize for View<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Walk::new(self).serialize(serializer)
    }
}

impl Serialize for Node<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.computed().serialize(serializer)
    }
}

impl fmt::Debug for View<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("View").field("node", &self.node).finish_non_exhaustive()
    }
}
