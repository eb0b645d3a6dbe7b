use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use serde_json::Value;

use crate::{Error, Node, NodeId, NodeMut, Set};

pub(crate) type Function = Arc<dyn Fn(&Node<'_>) -> Result<Value, Error> + Send + Sync>;
pub(crate) type Handler = Arc<dyn Fn(NodeMut<'_>, &Value) -> Result<(), Error> + Send + Sync>;
pub(crate) type KeyFilter = Arc<dyn Fn(&str, &Node<'_>) -> bool + Send + Sync>;
pub(crate) type Comparator = Arc<dyn Fn(&Value, &Value) -> Ordering + Send + Sync>;
pub(crate) type Extension =
    Arc<dyn Fn(&Method, NodeMut<'_>, &[Value]) -> Result<Reply, Error> + Send + Sync>;
type MethodBody = dyn Fn(NodeMut<'_>, &[Value]) -> Result<Reply, Error> + Send + Sync;
type ModuleBody = dyn Fn(NodeMut<'_>) -> Result<(), Error> + Send + Sync;

/// A method of a node, as an [extension](Set::extension) receives the one that it wraps.
#[derive(Clone)]
pub struct Method(pub(crate) Arc<MethodBody>);

impl Method {
    /// Runs the method on `node`. If it fails, its writes are undone.
    ///
    /// # Errors
    /// Whatever the method fails with.
    pub fn call(&self, mut node: NodeMut<'_>, arguments: &[Value]) -> Result<Reply, Error> {
        node.run_callback(|node| (self.0)(node, arguments))
    }
}

impl fmt::Debug for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Method").finish_non_exhaustive()
    }
}

/// What a method returns.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reply {
    /// Data.
    Value(Value),
    /// A root, such as a new instance.
    Node(NodeId),
}

impl Reply {
    /// The data, if that is what the method returned.
    pub fn into_value(self) -> Option<Value> {
        if let Reply::Value(value) = self { Some(value) } else { None }
    }

    /// The root, if that is what the method returned.
    pub fn into_node(self) -> Option<NodeId> {
        if let Reply::Node(id) = self { Some(id) } else { None }
    }
}

impl From<Value> for Reply {
    fn from(value: Value) -> Self {
        Reply::Value(value)
    }
}

impl From<NodeId> for Reply {
    fn from(id: NodeId) -> Self {
        Reply::Node(id)
    }
}

/// A set object or closure that is applied at most once to a node and its instances.
///
/// Identity counts, not content: clones are one module, and equal.
///
/// ```
/// use base_core::{Module, Store, set};
/// use serde_json::json;
///
/// let logging = Module::new(json!({"level": "info"}));
/// let mut store = Store::new();
/// let app = store.create(set!({"inject": &logging, "level": "debug"}))?;
///
/// store.node_mut(app)?.inject(&logging)?;
/// assert_eq!(store.node(app)?.compute()?, json!({"level": "debug"}));
/// # Ok::<(), base_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Module(pub(crate) Arc<Body>);

pub(crate) enum Body {
    Set(Set<'static>),
    Closure(Box<ModuleBody>),
}

impl Module {
    /// A module that applies a set object.
    pub fn new(set: impl Into<Set<'static>>) -> Self {
        Module(Arc::new(Body::Set(set.into())))
    }

    /// A module that runs a closure on the node.
    pub fn from_fn(run: impl Fn(NodeMut<'_>) -> Result<(), Error> + Send + Sync + 'static) -> Self {
        Module(Arc::new(Body::Closure(Box::new(run))))
    }

    pub(crate) fn identity(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }
}

impl PartialEq for Module {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Module {}

impl fmt::Debug for Module {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.0 {
            Body::Set(set) => f.debug_tuple("Module").field(set).finish(),
            Body::Closure(_) => f.debug_tuple("Module").finish_non_exhaustive(),
        }
    }
}
