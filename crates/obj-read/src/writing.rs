//! What the writers of all formats share.

use std::borrow::Cow;
use std::cell::OnceCell;

use obj_edit::Origin;
use obj_path::internal::{Notation, Size, Spelling};
use obj_path::limits::{BYTES_PER_NODE, max_growth};
use obj_path::view::{Content, NodeView, Str};
use obj_text::Item;
use obj_tree::{Fault, FaultKind, Node};

pub(crate) fn unicode<'a>(text: Str<'a>, node: impl NodeView<'a>) -> Result<Cow<'a, str>, Fault> {
    let cause = "only JSON can hold half a surrogate pair";
    text.into_str().ok_or_else(|| Fault::unwritable(node, cause))
}

/// For a format that holds only text: a string's text, or else the JSON of the value.
pub(crate) fn scalar_text<'a>(
    node: impl NodeView<'a>,
    notation: Notation,
) -> Result<Cow<'a, str>, Fault> {
    match node.content() {
        Content::Null => Err(Fault::unwritable(node, format!("there is no null in {notation}"))),
        Content::String(text) => unicode(text, node),
        _ => Ok(node.to_json().into()),
    }
}

pub(crate) fn spelling_in<'a>(notation: Notation, node: impl NodeView<'a>) -> Option<Spelling<'a>> {
    node.spelling().filter(|spelling| spelling.notation == notation)
}

/// Holds to the growth limit the keys that a writer repeats for everything below them.
pub(crate) struct Repeats<N> {
    root: N,
    bytes: usize,
    limit: OnceCell<usize>,
}

impl<'a, N: NodeView<'a>> Repeats<N> {
    pub(crate) fn new(root: N) -> Self {
        Repeats { root, bytes: 0, limit: OnceCell::new() }
    }

    pub(crate) fn count(&mut self, keys: &str) -> Result<(), Fault> {
        self.bytes += keys.len().saturating_sub(BYTES_PER_NODE);
        let limit = || *self.limit.get_or_init(|| max_growth(Size::of(self.root).nodes));
        // A key counts by the byte, since it is all new text.
        if self.bytes / 8 > max_growth(0) && self.bytes / 8 > limit() {
            let cause = "repeating a long key would grow the text past its limit";
            return Err(Fault::new(FaultKind::Limit, cause));
        }
        Ok(())
    }
}

pub(crate) fn tree_node_in(notation: Notation, item: Item<'_>) -> Option<Node<'_>> {
    item.as_tree_node().filter(|_| item.notation() == notation)
}
