//! The one measure of size, and the one count against the growth limit.

use crate::limits::{BYTES_PER_NODE, max_growth};
use crate::view::{Content, NodeView};

/// How large a value is.
#[derive(Clone, Copy, Debug, Default)]
pub struct Size {
    /// Scalars and containers, and one more for each [`BYTES_PER_NODE`] of a key or a scalar.
    pub nodes: usize,
    /// The deepest nesting: 0 for a scalar.
    pub depth: usize,
}

impl Size {
    /// Measures `node`.
    pub fn of<'a>(node: impl NodeView<'a>) -> Size {
        let (mut size, mut pending) = (Size::default(), Vec::new());
        let mut next = Some((node, 1));
        while let Some((node, depth)) = next {
            size.add(node, |child| pending.push((child, depth + 1)));
            if node.kind().is_container() {
                size.depth = size.depth.max(depth);
            }
            next = pending.pop();
        }
        size
    }

    /// Counts `node` with the scalars in it, and hands over the containers in it.
    fn add<'a, N: NodeView<'a>>(&mut self, node: N, mut later: impl FnMut(N)) {
        let mut add_child = |key_len: usize, child: N| {
            self.nodes += key_len / BYTES_PER_NODE;
            if child.kind().is_container() { later(child) } else { self.nodes += scalar(child) }
        };
        match node.content() {
            Content::Array(elements) => elements.for_each(|element| add_child(0, element)),
            Content::Object(members) => {
                members.for_each(|(key, value)| add_child(key.as_bytes().len(), value));
            }
            _ => return self.nodes += scalar(node),
        }
        self.nodes += 1;
    }
}

fn scalar<'a>(node: impl NodeView<'a>) -> usize {
    1 + match node.content() {
        Content::String(text) => text.as_bytes().len() / BYTES_PER_NODE,
        Content::Number(number) => number.as_str().map_or(0, str::len) / BYTES_PER_NODE,
        _ => 0,
    }
}

/// Counts the nodes that copies bring into one document.
#[derive(Clone, Debug, Default)]
pub struct Growth {
    nodes: usize,
    input_nodes: Option<usize>,
}

impl Growth {
    /// Adds `nodes` to the count. `count_input` runs at most once, when the count is in the millions.
    ///
    /// # Errors
    /// The limit, if the count is past it.
    #[inline]
    pub fn charge(
        &mut self,
        nodes: usize,
        count_input: impl FnOnce() -> usize,
    ) -> Result<(), usize> {
        self.nodes = self.nodes.saturating_add(nodes);
        if self.nodes <= max_growth(0) {
            return Ok(());
        }
        let limit = max_growth(*self.input_nodes.get_or_insert_with(count_input));
        if self.nodes <= limit { Ok(()) } else { Err(limit) }
    }
}
