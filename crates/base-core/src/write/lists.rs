//! `$append` and `$mergeBy`, which change the list below instead of replacing it.

use std::collections::VecDeque;

use hashbrown::HashMap;
use obj_path::Key;
use obj_path::internal::Decimal;
use serde_json::Value;

use super::Writer;
use crate::content::{Content, Shape, link_of, value_of};
use crate::input::{Form, Input};
use crate::{Error, ErrorKind, NodeId, Result, Stored};

/// The value by which two elements are paired.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Bool(bool),
    Number(Decimal),
    Text(String),
    /// A reference is not known before the last layer, so it pairs with the same spelling.
    Link(String),
}

impl Writer<'_> {
    pub(super) fn append<'i>(&mut self, node: NodeId, items: impl Input<'i>) -> Result<()> {
        let len = self.open_list(node)?;
        self.add_elements(node, len, items)
    }

    /// Merges each item into the element that has its value under `key`; those that share a value
    /// pair off in order. Other items are appended.
    pub(super) fn merge_by<'i>(
        &mut self,
        node: NodeId,
        key: &str,
        items: impl Input<'i>,
    ) -> Result<()> {
        let mut len = self.open_list(node)?;
        let list = self.stored(node)?;
        let mut unpaired = HashMap::<_, VecDeque<_>>::new();
        for index in 0..len {
            if let Some(identity) =
                list.field(index).and_then(|it| identity(value_of(it.field(key)?)?))
            {
                unpaired.entry(identity).or_default().push_back(index);
            }
        }
        let rules = self.rules(node)?;
        for item in items.elements() {
            let value = item.entries().find(|(name, _)| item.syntax().unescape_key(name) == key);
            let content = match value.map(|(_, value)| (value.form(), value)) {
                None | Some((Form::Object | Form::Array, _)) => Content::Empty,
                Some((_, scalar)) => self.content(node, scalar)?,
            };
            let paired = identity(&content).and_then(|it| unpaired.get_mut(&it)?.pop_front());
            self.set_field(node, Key::Index(paired.unwrap_or(len)), item, rules)?;
            len += usize::from(paired.is_none());
        }
        self.close_gaps(node, len)
    }

    /// Makes the node a list that keeps the elements below it, and gives their number.
    fn open_list(&mut self, node: NodeId) -> Result<usize> {
        if link_of(self.stored(node)?).is_some() {
            self.override_reference(node, Content::List)?;
        }
        let stored = self.stored(node)?;
        let is_unset = |layer: Stored<'_>| match layer.payload() {
            Content::Empty => layer.own_fields().next().is_none(),
            content => matches!(content, Content::Null | Content::Required(_)),
        };
        let indices = stored.fields().filter_map(Stored::key_as_index);
        let len = indices.max().map_or(0, |last| last + 1);
        match Shape::of(stored) {
            Shape::List => self.watch_list(node)?,
            _ if stored.layers().all(is_unset) => self.replace(node)?,
            _ => {
                let message = "there is no array to add to: the layers below give another type";
                return Err(Error::new(ErrorKind::WrongType, message));
            }
        }
        self.store.tree.set_payload(node, Content::List)?;
        Ok(len)
    }

    /// Moves the elements up to where others were removed.
    fn close_gaps(&mut self, node: NodeId, len: usize) -> Result<()> {
        let list = self.stored(node)?;
        let kept: Vec<_> = (0..len).filter(|&index| list.field(index).is_some()).collect();
        for (to, from) in kept.into_iter().enumerate().filter(|(to, from)| to != from) {
            self.store.tree.rename(node, from, to)?;
        }
        Ok(())
    }
}

fn identity(content: &Content) -> Option<Identity> {
    if let Some(link) = content.as_link() {
        return link.as_written().map(|text| Identity::Link(text.into()));
    }
    match content.to_scalar()? {
        Value::Bool(flag) => Some(Identity::Bool(flag)),
        Value::Number(number) => Decimal::parse(&number.to_string()).map(Identity::Number),
        Value::String(text) => Some(Identity::Text(text)),
        _ => None,
    }
}
