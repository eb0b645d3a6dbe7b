//! What a walk needs of a tree, and the rules by which reading and editing both choose their way.

use obj_path::view::NodeView;
use obj_path::{Key, Segment};

use super::{GlobState, Options};

/// A member or an element: a node, with its key in the form that is cheapest for its tree.
pub trait Child<'v>: Copy {
    /// A `&Value`, or a node of text.
    type Node: NodeView<'v>;

    /// The node.
    fn node(&self) -> Self::Node;

    /// Lends the key.
    fn with_key<R>(&self, read: impl FnOnce(Key<'_>) -> R) -> R;

    /// Whether the node is an array or an object.
    #[inline]
    fn is_container(&self) -> bool {
        self.node().kind().is_container()
    }
}

/// The way on below an entry.
#[derive(Debug)]
pub struct Descent<E, C> {
    /// If the children are not the entry's own: the container that `read_next` chose, and what
    /// else to take from the entry.
    pub(crate) detour: Option<(E, C)>,
    pub(crate) children: C,
}

/// One kind of tree, as one walk sees it.
pub trait Tree<'v> {
    /// An entry of a container.
    type Child: Child<'v>;
    /// The children of one container that the walk has yet to take.
    type Children: Iterator<Item = Self::Child>;

    /// The walk's options.
    fn options(&self) -> &Options;

    /// The children of `container`, if it has any.
    fn all(&self, container: Self::Child) -> Option<Self::Children>;

    /// Just the child that `segment` names.
    fn only(container: Self::Child, segment: Segment<'_>) -> Option<Self::Children>;

    /// Whether an entry passes the walk's closures.
    fn passes(&self, _entry: Self::Child) -> bool {
        true
    }

    /// May cut `children` down to the one under `key`, since no other can match.
    fn narrow(_children: &mut Self::Children, _container: Self::Child, _key: &str) {}

    /// Whether the tree can tell that nothing in `container` matches, and has jumped over it.
    fn jumps_over(&mut self, _container: Self::Child, _siblings: &mut Self::Children) -> bool {
        false
    }

    /// Tells the siblings of `container` that its `children` were all read.
    fn read_through(_container: Self::Child, _children: Self::Children, _: &mut Self::Children) {}

    /// The children to visit of a container whose path has `depth` segments, if there are any.
    #[inline(always)]
    fn children(&self, container: Self::Child, depth: usize) -> Option<Self::Children> {
        if !container.is_container() || depth >= self.options().depth_limit() {
            return None;
        }
        match &self.options().follow {
            Some(key) => Self::only(container, key.last()?),
            None => self.all(container),
        }
    }

    /// Where the walk goes below an entry; `None` for a leaf.
    #[inline]
    fn descent(
        &self,
        entry: Self::Child,
        depth: usize,
    ) -> Option<Descent<Self::Child, Self::Children>> {
        Some(Descent { detour: None, children: self.children(entry, depth)? })
    }

    /// Whether an entry passes the filters that need no pointer.
    #[inline]
    fn accepts(&self, entry: Self::Child, depth: usize, state: &GlobState) -> bool {
        let Options { min_depth, glob, .. } = self.options();
        glob.as_ref().is_none_or(|glob| glob.is_match(state))
            && depth >= *min_depth
            && self.passes(entry)
    }
}
