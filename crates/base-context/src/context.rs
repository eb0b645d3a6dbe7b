use crate::{Cursor, Error, NodeId, Tree};

/// A place in a tree, kept across writes: what [`Cursor::store_context`] gives.
///
/// It follows a node that is renamed, as far as the tree stored the way itself.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Context {
    /// The last node of the way that the root's own tree stored.
    anchor: NodeId,
    inherited: Box<[Box<str>]>,
}

impl Context {
    pub(crate) fn new(anchor: NodeId, inherited: Box<[Box<str>]>) -> Self {
        Context { anchor, inherited }
    }
}

impl From<NodeId> for Context {
    /// The place where the node is stored.
    #[inline]
    fn from(anchor: NodeId) -> Self {
        Context::new(anchor, Box::default())
    }
}

impl From<&Context> for Context {
    fn from(context: &Context) -> Self {
        context.clone()
    }
}

/// What has become of a [`Context`] since it was stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Applied<N> {
    /// The way leads through shared nodes as it did, whatever their payloads are now.
    Same(N),
    /// The instance has since got its own copy of a node on the way. This is the node there now.
    Moved(N),
    /// A node on the way is gone.
    Removed,
}

impl<N> Applied<N> {
    /// The node at the place, unless it was removed.
    pub fn node(self) -> Option<N> {
        match self {
            Applied::Same(node) | Applied::Moved(node) => Some(node),
            Applied::Removed => None,
        }
    }

    /// The same outcome, with the node converted.
    pub fn map<M>(self, convert: impl FnOnce(N) -> M) -> Applied<M> {
        match self {
            Applied::Same(node) => Applied::Same(convert(node)),
            Applied::Moved(node) => Applied::Moved(convert(node)),
            Applied::Removed => Applied::Removed,
        }
    }
}

impl<T> Tree<T> {
    /// Goes back to a stored place, and tells what has happened on the way to it.
    ///
    /// ```
    /// use base_context::{Applied, Tree};
    ///
    /// let mut tree = Tree::<()>::new();
    /// let base = tree.create(());
    /// tree.own(base, "a")?;
    /// let instance = tree.instance(base, ())?;
    /// let context = tree.cursor(instance)?.field("a").unwrap().store_context();
    ///
    /// assert!(matches!(tree.apply_context(&context), Applied::Same(_)));
    /// tree.own(instance, "a")?;
    /// assert!(matches!(tree.apply_context(&context), Applied::Moved(_)));
    /// tree.remove(instance, "a")?;
    /// assert!(matches!(tree.apply_context(&context), Applied::Removed));
    /// # Ok::<(), base_context::Error>(())
    /// ```
    #[doc(alias = "applyContext")]
    pub fn apply_context(&self, context: &Context) -> Applied<Cursor<'_, T>> {
        let Ok(mut cursor) = self.cursor(context.anchor) else { return Applied::Removed };
        let Some(first) = context.inherited.first() else { return Applied::Same(cursor) };
        let is_copied = cursor.node().own_field(&**first).is_some();
        for key in &context.inherited {
            let Some(field) = cursor.node().field(&**key) else { return Applied::Removed };
            cursor.enter(field);
        }
        if is_copied { Applied::Moved(cursor) } else { Applied::Same(cursor) }
    }

    /// A cursor on a stored place, or an error if it was removed.
    ///
    /// # Errors
    /// If the place is gone.
    #[inline]
    pub fn locate(&self, context: &Context) -> Result<Cursor<'_, T>, Error> {
        if context.inherited.is_empty() {
            return self.cursor(context.anchor);
        }
        self.apply_context(context).node().ok_or_else(Error::stale)
    }
}

impl<T: Default> Tree<T> {
    /// Copies the way down to a place, and gives the node to write to there. Nothing that can be
    /// read changes, and all beside the way stays shared.
    ///
    /// # Errors
    /// If the place is gone.
    #[inline]
    pub fn claim(&mut self, context: &Context) -> Result<NodeId, Error> {
        // A live root needs no cursor to vouch for it, and most writes start at one.
        if !context.inherited.is_empty() || self.node(context.anchor)?.owner().is_some() {
            self.locate(context)?;
        }
        context.inherited.iter().try_fold(context.anchor, |parent, key| self.own(parent, &**key))
    }
}
