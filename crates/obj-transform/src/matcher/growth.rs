use obj_path::limits::{MAX_DEPTH, max_growth};
use serde_json::Value;

use super::Fault;
use crate::tree;

/// Counts the nodes that sources and added keys bring into one document.
#[derive(Clone, Debug, Default)]
pub struct Growth {
    nodes: usize,
    input_nodes: Option<usize>,
}

impl Growth {
    /// The count for a new document.
    #[inline]
    pub fn new() -> Self {
        Growth::default()
    }

    /// Adds `nodes` to the count. `count_input` runs at most once, when the count is in the millions.
    ///
    /// # Errors
    /// If the count is past [`max_growth`].
    #[inline]
    pub fn charge(
        &mut self,
        nodes: usize,
        count_input: impl FnOnce() -> usize,
    ) -> Result<(), Fault> {
        self.nodes = self.nodes.saturating_add(nodes);
        if self.nodes <= max_growth(0) {
            return Ok(());
        }
        let limit = max_growth(*self.input_nodes.get_or_insert_with(count_input));
        if self.nodes <= limit { Ok(()) } else { Err(Fault::too_large(limit)) }
    }
}

/// The scalars and containers in a value that is to stand inside `depth` containers.
///
/// # Errors
/// If it would nest past [`MAX_DEPTH`] there.
pub fn count_nodes(value: &Value, depth: usize) -> Result<usize, Fault> {
    tree::count_nodes(value, MAX_DEPTH.saturating_sub(depth)).ok_or_else(Fault::too_deep)
}
