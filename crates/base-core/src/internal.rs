//! What `base-config` needs of a store. It is not public API, so that crate pins this one's version.

use std::ops::RangeInclusive;

use obj_path::view::{Kind, NodeView};
use serde_json::Value;

use crate::content::{Content, Shape, value_of};
pub use crate::lines::Locator;
pub use crate::read::secrets::MASK;
use crate::read::{Dependency, Mask};
pub use crate::write::{Giver, Layers, Mark};
use crate::{Node, Result, Stored, settings};

/// The type of the computed value; null for a required one, and for a reference with no answer.
pub fn kind(node: &Node<'_>) -> Kind {
    let Ok(origin) = node.origin() else { return Kind::Null };
    match Shape::of(origin.cursor.node()) {
        Shape::Object => Kind::Object,
        Shape::List => Kind::Array,
        Shape::Value(holder) => match holder.payload() {
            Content::Link(_) => Kind::String,
            Content::Json(json) | Content::Raw(json) => (&**json).kind(),
            content => content.to_scalar().as_ref().map_or(Kind::Null, NodeView::kind),
        },
    }
}

/// The lowest and the highest layer that the node is made from, counted from 1.
pub fn heights(node: &Node<'_>) -> RangeInclusive<usize> {
    let node = node.cursor.node();
    height(node.layers().last().unwrap_or(node))..=height(node)
}

fn height(node: Stored<'_>) -> usize {
    settings::owners(node).last().map_or(0, |root| root.chain().count())
}

/// Each place in a text that the node is made from, highest first: the [height](heights) of its
/// layer, and the offset that the layer's [`Locator`] takes. A value has at most one.
pub fn written_at<'s>(node: &Node<'s>) -> impl Iterator<Item = (usize, usize)> + use<'s> {
    let (node, holder) = (node.cursor.node(), Shape::of(node.cursor.node()).holder());
    let layers = node.layers().filter(move |&layer| holder.is_none_or(|holder| layer == holder));
    layers.filter_map(|at| Some((height(at), settings::lines(at)?.offset_of(at.id())? as usize)))
}

/// The digits of an integer that is rounded in the computed value.
pub fn digits(node: &Node<'_>) -> Option<String> {
    value_of(node.origin().ok()?.cursor.node())?.as_digits().map(String::from)
}

/// The computed value, with `"***"` for all that is made from an environment variable.
///
/// # Errors
/// As [`Node::compute`].
pub fn without_variables(node: &Node<'_>) -> Result<Value> {
    let mut view = node.computed();
    view.mask = Some(Mask::Variables);
    view.to_value()
}

/// The values that the node's own placeholders read.
pub fn parts<'s>(node: &Node<'s>) -> Vec<Node<'s>> {
    let dependencies = node.reader().dependencies(&node.cursor).into_iter();
    let parts = dependencies.filter_map(|dependency| match dependency {
        Dependency::Node(at) => node.with(at).origin().ok(),
        _ => None,
    });
    parts.collect()
}

/// The variables that the node's own placeholders read.
pub fn variables<'s>(node: &Node<'s>) -> Vec<&'s str> {
    let dependencies = node.reader().dependencies(&node.cursor).into_iter();
    let names = dependencies.filter_map(|dependency| match dependency {
        Dependency::Variable(name) => node.store.layering.variable(name).map(|_| name),
        _ => None,
    });
    names.collect()
}
