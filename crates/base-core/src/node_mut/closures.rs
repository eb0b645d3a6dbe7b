//! The writes that attach or run a user's code.

use serde_json::Value;

use crate::read::method_of;
use crate::{Error, Module, NodeMut, Reply, Set};

impl NodeMut<'_> {
    /// Applies a module, unless the node or one of its prototypes has had it.
    ///
    /// # Errors
    /// As [`NodeMut::set`].
    pub fn inject(&mut self, module: &Module) -> Result<(), Error> {
        self.write_set(module.into(), |writer, node, input| writer.inject(node, input))
    }

    /// Attaches hidden members, which instances inherit: data, [functions](Set::function),
    /// [methods](Set::method) and, under the key `extend`, [extensions](Set::extension).
    ///
    /// ```
    /// use base_core::{Set, Store, set};
    /// use serde_json::json;
    ///
    /// let mut store = Store::new();
    /// let root = store.create(json!({}))?;
    /// let mut node = store.node_mut(root)?;
    /// node.define(set!({"echo": Set::method(|_, arguments| Ok(json!(arguments).into()))}))?;
    /// node.define(set!({"extend": {
    ///     "echo": Set::extension(|echo, node, arguments| echo.call(node, &arguments[1..])),
    /// }}))?;
    ///
    /// assert_eq!(node.call("echo", &[json!(1), json!(2)])?.into_value(), Some(json!([2])));
    /// # Ok::<(), base_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`NodeMut::set`].
    #[doc(alias = "extend")]
    pub fn define<'a>(&mut self, members: impl Into<Set<'a>>) -> Result<(), Error> {
        self.write_set(members.into(), |writer, node, input| writer.define(node, input))
    }

    /// Runs a method that [`define`](NodeMut::define) attached. If it fails, its writes are undone.
    ///
    /// # Errors
    /// If there is no such method, or it fails.
    pub fn call(&mut self, name: &str, arguments: &[Value]) -> Result<Reply, Error> {
        let node = self.node()?;
        let method = method_of(node.cursor.node(), name).cloned();
        method.ok_or_else(|| node.no_member("method", name))?.call(self.reborrow(), arguments)
    }

    /// Hands `stamp` to every closure that a write through this node runs, and on through theirs.
    /// It means nothing to the store.
    #[must_use]
    pub fn with_stamp(mut self, stamp: u64) -> Self {
        self.scope.stamp = Some(stamp);
        self
    }

    /// The stamp of this node, or of the write that handed it to a closure.
    pub fn stamp(&self) -> Option<u64> {
        self.scope.stamp
    }

    /// Runs a closure in a transaction. Nothing is copied unless it writes.
    pub(crate) fn run_callback<R>(
        &mut self,
        run: impl FnOnce(NodeMut<'_>) -> Result<R, Error>,
    ) -> Result<R, Error> {
        let result = self.store.write(self.scope, |writer| writer.callback(&self.place, run));
        result.map_err(|error| match self.node() {
            Ok(node) => error.at(&node.cursor),
            Err(_) => error,
        })
    }
}
