use obj_path::internal::{Growth, Size};
use obj_path::limits::{BYTES_PER_NODE, MAX_DEPTH};
use obj_path::view::NodeView;

use super::Fault;

/// Holds what sources and added keys bring into one document to the limits.
#[derive(Debug, Default)]
pub struct Budget(Growth);

impl Budget {
    /// Counts `new`, which is to stand inside `depth` containers of the document `root`.
    ///
    /// # Errors
    /// If the document would nest or grow past the limits.
    pub fn charge<'n, 'r>(
        &mut self,
        new: impl NodeView<'n>,
        depth: usize,
        root: impl NodeView<'r>,
    ) -> Result<(), Fault> {
        let size = size_of(new);
        if depth + size.depth > MAX_DEPTH {
            return Err(Fault::too_deep());
        }
        self.0.charge(size.nodes, || size_of(root).nodes).map_err(Fault::too_large)
    }
}

/// Text is copied with its comments and spacing, so text that is nearly all such counts by length.
fn size_of<'n>(node: impl NodeView<'n>) -> Size {
    let (size, len) = (Size::of(node), node.span().map_or(0, |span| span.len()));
    Size { nodes: size.nodes.max(len / (4 * BYTES_PER_NODE)), ..size }
}
