use std::fmt;
use std::hash::{Hash, Hasher};

use obj_path::{Key, Path};
use smallvec::SmallVec;

use crate::slot::{NONE, NodeId, flag};
use crate::{Context, Error, Node, Tree};

/// A node together with the way that led to it.
///
/// A node that two instances share is one [`Node`] and two cursors, each with its own parent, root
/// and path. Cursors are equal if they took the same way.
///
/// ```
/// use base_context::Tree;
///
/// let mut tree = Tree::<&str>::new();
/// let base = tree.create("base");
/// tree.insert(base, "leaf", "shared")?;
/// let instance = tree.instance(base, "instance")?;
///
/// let one = tree.cursor(base)?.field("leaf").unwrap();
/// let other = tree.cursor(instance)?.field("leaf").unwrap();
/// assert_eq!(one.node(), other.node());
/// assert_eq!(*one.root().node().payload(), "base");
/// assert_eq!(*other.root().node().payload(), "instance");
/// # Ok::<(), base_context::Error>(())
/// ```
pub struct Cursor<'t, T> {
    node: Node<'t, T>,
    /// From the root down to the parent.
    above: SmallVec<[u32; 6]>,
}

impl<T> Tree<T> {
    /// A cursor on a node, by the way from the root that stores it.
    ///
    /// # Errors
    /// If an id is stale.
    #[inline]
    pub fn cursor(&self, id: NodeId) -> Result<Cursor<'_, T>, Error> {
        let node = self.node(id)?;
        if node.slot().parent == NONE {
            return Ok(Cursor { node, above: SmallVec::new() });
        }
        self.cursor_below_root(node)
    }

    #[inline(never)]
    fn cursor_below_root<'t>(&self, node: Node<'t, T>) -> Result<Cursor<'t, T>, Error> {
        let cursor = Cursor::from(node);
        // Instances may still need to reach into the annexes of a released tree.
        let serves_instances = cursor.trail().any(Node::is_annex);
        let gone = if serves_instances { flag::REMOVED } else { flag::REMOVED | flag::RELEASED };
        self.slot_of(self.id(cursor.above[0]), gone).ok_or_else(Error::stale)?;
        Ok(cursor)
    }
}

impl<'t, T> From<Node<'t, T>> for Cursor<'t, T> {
    /// The way from the root that stores the node.
    fn from(node: Node<'t, T>) -> Self {
        let mut above: SmallVec<_> = node.tree.ancestry(node.index).skip(1).collect();
        above.reverse();
        Cursor { node, above }
    }
}

impl<'t, T> Cursor<'t, T> {
    /// The stored node that the way ends at.
    #[inline]
    pub fn node(&self) -> Node<'t, T> {
        self.node
    }

    /// The number of steps from the root.
    #[inline]
    pub fn depth(&self) -> usize {
        self.above.len()
    }

    /// Steps down to `field`, which should be one of the [fields](Node::fields) of this node.
    ///
    /// # Panics
    ///
    /// If `field` is from another arena.
    #[inline]
    pub fn enter(&mut self, field: Node<'t, T>) {
        assert!(std::ptr::eq(field.tree, self.node.tree), "the field is from another arena");
        self.above.push(std::mem::replace(&mut self.node, field).index);
    }

    /// Steps up to the parent, and tells whether there was one.
    #[inline]
    pub fn leave(&mut self) -> bool {
        self.above.pop().map(|parent| self.node = self.node.at(parent)).is_some()
    }

    /// The field under `key`, own or inherited.
    pub fn field<'k>(&self, key: impl Into<Key<'k>>) -> Option<Self> {
        let field = self.node.field(key)?;
        let mut cursor = self.clone();
        cursor.enter(field);
        Some(cursor)
    }

    /// The node that the way came through.
    pub fn parent(&self) -> Option<Self> {
        let mut cursor = self.clone();
        cursor.leave().then_some(cursor)
    }

    /// The node that the way starts at.
    #[doc(alias = "getRoot")]
    pub fn root(&self) -> Self {
        let root = self.above.first().map_or(self.node, |&root| self.node.at(root));
        Cursor { node: root, above: SmallVec::new() }
    }

    /// The nodes on the way, from the root down to this one.
    pub fn trail(&self) -> impl DoubleEndedIterator<Item = Node<'t, T>> + Clone {
        self.above.iter().map(|&at| self.node.at(at)).chain([self.node])
    }

    /// The keys of the way.
    pub fn path(&self) -> Path {
        self.trail().filter_map(Node::key).collect()
    }

    /// Whether the way leads through a node that its root does not store.
    pub fn is_inherited(&self) -> bool {
        self.own_depth() < self.depth()
    }

    /// How many steps of the way, from the root on, are stored in the root's own tree.
    fn own_depth(&self) -> usize {
        let steps = self.trail().zip(self.trail().skip(1));
        steps.take_while(|(parent, field)| field.owner() == Some(*parent)).count()
    }

    /// Keeps this place in a form that borrows nothing.
    #[doc(alias = "storeContext")]
    pub fn store_context(&self) -> Context {
        let mut trail = self.trail().skip(self.own_depth());
        let anchor = trail.next().unwrap_or(self.node).id();
        Context::new(anchor, trail.filter_map(Node::key).map(Box::from).collect())
    }
}

impl<T> Clone for Cursor<'_, T> {
    #[inline]
    fn clone(&self) -> Self {
        // Most reads start at a root, where there is nothing to copy.
        let is_root = self.above.is_empty();
        let above = if is_root { SmallVec::new() } else { SmallVec::from_slice(&self.above) };
        Cursor { node: self.node, above }
    }
}

impl<T> PartialEq for Cursor<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        self.node == other.node && self.above == other.above
    }
}

impl<T> Eq for Cursor<'_, T> {}

impl<T> Hash for Cursor<'_, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.node, &self.above).hash(state);
    }
}

impl<T> fmt::Debug for Cursor<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Cursor").field(&self.path()).finish()
    }
}
