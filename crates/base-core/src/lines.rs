//! The line and column at which a node was written. Only an offset is kept for each node; lines
//! are counted when someone asks.

use std::sync::{Arc, OnceLock};

use crate::NodeId;

/// Gives the line and column of the node of the layer's file that has this id.
pub type Locator = Arc<dyn Fn(usize) -> (u64, u64) + Send + Sync>;

/// The offset of each node that came from text, in the order of the nodes. Of two entries for one
/// node, the later counts. All layers share one table, which is set when the last is written.
pub(crate) type Offsets = Arc<OnceLock<Vec<(NodeId, u32)>>>;

/// What a layer knows of its text.
#[derive(Clone)]
pub(crate) struct Lines {
    pub(crate) locate: Locator,
    pub(crate) offsets: Offsets,
}

impl Lines {
    pub(crate) fn offset_of(&self, node: NodeId) -> Option<u32> {
        let offsets = self.offsets.get()?;
        let &(last, offset) = offsets[..offsets.partition_point(|&(id, _)| id <= node)].last()?;
        (last == node).then_some(offset)
    }
}
