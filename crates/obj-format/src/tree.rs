//! What every reader makes of its text: values, and where each is written.

use std::borrow::Cow;
use std::ops::{Index, Range};
use std::sync::Arc;

/// A node's place in [`Tree::nodes`].
pub(crate) type Id = usize;

/// `L` is what the format's editor must know of how a node is written.
pub(crate) struct Tree<'t, L> {
    pub(crate) nodes: Vec<Item<'t, L>>,
    pub(crate) roots: Vec<Id>,
}

pub(crate) struct Item<'t, L> {
    pub(crate) value: Value<'t>,
    pub(crate) span: Range<usize>,
    /// What JSON cannot say of this node, and where that is written.
    pub(crate) loss: Option<(usize, Arc<str>)>,
    pub(crate) layout: L,
}

pub(crate) enum Value<'t> {
    /// Null, a boolean or a number, as JSON.
    Literal(Cow<'t, str>),
    Text(Cow<'t, str>),
    Array(Vec<Entry<'t>>),
    /// Each key once.
    Object(Vec<Entry<'t>>),
    Alias(Id),
}

#[derive(Clone)]
pub(crate) struct Entry<'t> {
    /// Empty for an element.
    pub(crate) key: Cow<'t, str>,
    /// Where the key starts, or the element with its dash.
    pub(crate) start: usize,
    pub(crate) value: Id,
}

impl<'t, L> Tree<'t, L> {
    pub(crate) fn new() -> Self {
        Tree { nodes: Vec::new(), roots: Vec::new() }
    }

    pub(crate) fn add(&mut self, value: Value<'t>, span: Range<usize>, layout: L) -> Id {
        self.nodes.push(Item { value, span, loss: None, layout });
        self.nodes.len() - 1
    }

    /// The members or the elements; none for a scalar or an alias.
    pub(crate) fn entries(&self, id: Id) -> &[Entry<'t>] {
        match &self[id].value {
            Value::Array(entries) | Value::Object(entries) => entries,
            _ => &[],
        }
    }

    /// Adds an entry to a container.
    pub(crate) fn push(&mut self, container: Id, entry: Entry<'t>) {
        if let Value::Array(entries) | Value::Object(entries) = &mut self.nodes[container].value {
            entries.push(entry);
        }
    }

    /// What an alias stands for, or else the node itself.
    pub(crate) fn target(&self, id: Id) -> Id {
        if let Value::Alias(target) = self[id].value { target } else { id }
    }
}

impl<'t, L> Index<Id> for Tree<'t, L> {
    type Output = Item<'t, L>;

    fn index(&self, id: Id) -> &Item<'t, L> {
        &self.nodes[id]
    }
}
