//! Counting against the growth limit.

use hashbrown::HashSet;
use obj_path::limits::{BYTES_PER_NODE, max_growth};
use serde_json::Value;

use crate::{Error, NodeId, Result, Store};

/// What tells one stored text from another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum TextId {
    Address(usize),
    /// For text that nodes share in memory though the input spelled it for each, as with keys.
    Of(NodeId),
}

impl TextId {
    pub(super) fn at<T: ?Sized>(stored: &T) -> Self {
        TextId::Address(std::ptr::from_ref(stored).addr())
    }
}

/// How much one read has made of its input, in nodes.
pub(super) struct Budget {
    input: usize,
    spent: usize,
    /// The long texts that `input` includes. The store keeps no total, so they join it when met.
    texts: HashSet<TextId>,
}

impl Budget {
    pub(super) fn new(store: &Store) -> Self {
        Budget { input: store.len() + store.largest_opaque, spent: 0, texts: HashSet::new() }
    }

    #[inline]
    pub(super) fn spend(&mut self, nodes: usize) {
        self.spent = self.spent.saturating_add(nodes);
    }

    #[inline]
    pub(super) fn spend_on_text(&mut self, id: TextId, bytes: usize) {
        let nodes = bytes / BYTES_PER_NODE;
        if nodes > 0 && !self.is_spent() && self.texts.insert(id) {
            self.input += nodes;
        }
        self.spend(nodes);
    }

    pub(super) fn limit(&self) -> usize {
        max_growth(self.input)
    }

    /// Once true, it stays true.
    #[inline]
    pub(super) fn is_spent(&self) -> bool {
        self.spent > self.limit()
    }

    #[inline]
    pub(super) fn check(&self) -> Result<()> {
        if self.is_spent() { Err(Error::too_large(self.limit())) } else { Ok(()) }
    }
}

/// The bytes of a scalar that can be long. Under `arbitrary_precision`, a number can.
pub(super) fn text_len(scalar: &Value) -> usize {
    const NUMBERS_ARE_TEXT: bool = std::mem::needs_drop::<serde_json::Number>();
    match scalar {
        Value::String(text) => text.len(),
        Value::Number(number) if NUMBERS_ARE_TEXT => number.to_string().len(),
        _ => 0,
    }
}
