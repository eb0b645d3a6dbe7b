//! Giving a node its value, or another shape.

use std::sync::Arc;

use serde_json::Value;

use super::Writer;
use crate::content::{Content, Shape};
use crate::input::{Form, Input};
use crate::set::Live;
use crate::settings::LIST;
use crate::{Error, ErrorKind, NodeId, Result, Stored};

impl Writer<'_> {
    /// An object takes the place of a scalar or an array, and merges with anything else.
    pub(super) fn make_object(&mut self, node: NodeId) -> Result<()> {
        let stored = self.stored(node)?;
        match Shape::of(stored) {
            Shape::Value(_) if stored.fields().next().is_some() => return Ok(()),
            Shape::Value(_) | Shape::List => self.replace(node)?,
            Shape::Object => {}
        }
        Ok(self.store.tree.set_payload(node, Content::Object)?)
    }

    /// Empties a node where it stands, so that it keeps its place and its settings.
    #[inline]
    pub(super) fn replace(&mut self, node: NodeId) -> Result<()> {
        self.store.tree.seal(node)?;
        for field in self.stored(node)?.own_fields().map(Stored::id).collect::<Vec<_>>() {
            self.remove(field)?;
        }
        if !matches!(self.stored(node)?.payload(), Content::Empty) {
            self.store.tree.set_payload(node, Content::Empty)?;
        }
        Ok(())
    }

    pub(super) fn fill_scalar(&mut self, node: NodeId, input: &Input<'_>) -> Result<()> {
        if input.syntax.replaces() {
            self.replace(node)?;
        }
        self.put_value(node, input)
    }

    #[inline(always)]
    pub(super) fn put_value(&mut self, node: NodeId, input: &Input<'_>) -> Result<()> {
        let content = match input.form {
            Form::Text(text) if !input.syntax.is_reference(text) => {
                Content::text(input.syntax.unescape_text(text))
            }
            Form::Number(number) => Content::number(number),
            Form::Bool(flag) => Content::Bool(flag),
            Form::Null => Content::Null,
            _ => self.rare_content(node, *input)?,
        };
        if matches!(self.stored(node)?.payload(), Content::List) {
            self.put_setting(node, LIST, Content::Bool(true))?;
        }
        Ok(self.store.tree.set_payload(node, content)?)
    }

    #[inline(never)]
    fn rare_content(&mut self, node: NodeId, input: Input<'_>) -> Result<Content> {
        match input.form {
            Form::Text(text) => self.link(node, text, input.syntax),
            Form::Live(Live::Node(place)) => self.link_to_node(place),
            Form::Live(Live::Function(function)) => {
                Ok(Content::Function(Box::new(function.clone())))
            }
            Form::Live(other) => {
                let message = format!("expected a value, found {}", other.describe());
                Err(Error::new(ErrorKind::InvalidSetting, message))
            }
            _ => self.opaque(input).map(Content::Json),
        }
    }

    fn opaque(&mut self, input: Input<'_>) -> Result<Arc<Value>> {
        let value = input.to_json(self.store.depth)?;
        let (mut entries, mut unseen) = (0, vec![&value]);
        while let Some(value) = unseen.pop() {
            entries += 1;
            unseen.extend(value.as_array().into_iter().flatten());
            unseen.extend(value.as_object().into_iter().flat_map(|map| map.values()));
        }
        self.store.largest_opaque = self.store.largest_opaque.max(entries);
        Ok(Arc::new(value))
    }

    pub(super) fn put_raw(&mut self, node: NodeId, input: Input<'_>) -> Result<()> {
        let value = self.opaque(input).map_err(|error| self.locate(error, node))?;
        self.store.has_listing_rules = true;
        self.replace(node)?;
        Ok(self.store.tree.set_payload(node, Content::Raw(value))?)
    }
}
