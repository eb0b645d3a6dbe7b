//! Giving a node its value, or another shape.

use std::sync::Arc;

use obj_path::internal::Size;
use obj_path::view::Number;
use serde_json::Value;

use super::Writer;
use super::layering::with_placeholders;
use crate::content::{Content, Shape, Text};
use crate::input::{Form, Input, in_range};
use crate::set::Live;
use crate::settings::LIST;
use crate::{NodeId, Result, Stored, Syntax};

impl Writer<'_> {
    /// An object takes the place of a scalar or an array, and merges with anything else.
    pub(super) fn make_object(&mut self, node: NodeId) -> Result<()> {
        let stored = self.stored(node)?;
        match Shape::of(stored) {
            Shape::Value(_) if stored.fields().next().is_some() => return Ok(()),
            Shape::Value(holder)
                if self.store.layering.overrides_references()
                    && holder.payload().as_link().is_some() =>
            {
                return self.override_reference(node, Content::Object);
            }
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

    pub(super) fn fill_scalar<'i>(&mut self, node: NodeId, input: impl Input<'i>) -> Result<()> {
        if input.syntax().replaces() {
            self.replace(node)?;
        }
        self.put_value(node, input)
    }

    #[inline]
    pub(super) fn put_value<'i>(&mut self, node: NodeId, input: impl Input<'i>) -> Result<()> {
        let content = self.content(node, input)?;
        if matches!(self.stored(node)?.payload(), Content::List) {
            self.put_setting(node, LIST, Content::Bool(true))?;
        }
        Ok(self.store.tree.set_payload(node, content)?)
    }

    #[inline]
    pub(super) fn content<'i>(&mut self, node: NodeId, input: impl Input<'i>) -> Result<Content> {
        Ok(match input.form() {
            Form::Text(text) => self.text_content(node, &text, input.syntax())?,
            Form::Number(number) => match number.as_str().and_then(small_integer) {
                Some(integer) => Content::Int(integer),
                None => other_number(number)?,
            },
            Form::Bool(flag) => Content::Bool(flag),
            Form::Null => Content::Null,
            _ => self.rare_content(input)?,
        })
    }

    #[inline(never)]
    fn text_content(&mut self, node: NodeId, text: &str, syntax: Syntax) -> Result<Content> {
        if syntax.is_reference(text) {
            return self.link(node, text, syntax);
        }
        let text = syntax.unescape_text(text);
        if syntax == Syntax::Expanded && text.contains("${") {
            let content = with_placeholders(text)?;
            if content.as_link().is_some() {
                self.store.layering.note_logic();
            }
            return Ok(content);
        }
        Ok(Content::text(text))
    }

    #[inline(never)]
    fn rare_content<'i>(&mut self, input: impl Input<'i>) -> Result<Content> {
        match input.form() {
            Form::Live(Live::Node(place)) => self.link_to_node(place),
            Form::Live(Live::Function(function)) => {
                Ok(Content::Function(Box::new(function.clone())))
            }
            Form::Live(_) | Form::HalfSurrogate => Err(input.unexpected("a value")),
            _ => self.opaque(input).map(Content::Json),
        }
    }

    fn opaque<'i>(&mut self, input: impl Input<'i>) -> Result<Arc<Value>> {
        let value = input.to_json(self.store.depth)?;
        self.store.largest_opaque = self.store.largest_opaque.max(Size::of(&value).nodes);
        Ok(Arc::new(value))
    }

    pub(super) fn put_raw<'i>(&mut self, node: NodeId, input: impl Input<'i>) -> Result<()> {
        let value = self.opaque(input).map_err(|error| self.locate(error, node))?;
        self.store.has_listing_rules = true;
        self.replace(node)?;
        Ok(self.store.tree.set_payload(node, Content::Raw(value))?)
    }
}

fn other_number(number: Number<'_>) -> Result<Content> {
    let read = in_range(number)?;
    let is_wide =
        |digits: &&str| read.is_f64() && *digits != "-0" && !digits.contains(['.', 'e', 'E']);
    Ok(match number.as_str().filter(is_wide) {
        Some(digits) => Content::Wide(Box::new(Text(digits.into()))),
        None => Content::number(&read),
    })
}

/// The integer, if that is all there is to the spelling of a JSON number.
#[inline]
fn small_integer(spelling: &str) -> Option<i64> {
    spelling.parse().ok().filter(|_| spelling != "-0")
}
