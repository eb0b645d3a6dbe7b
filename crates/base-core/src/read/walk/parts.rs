//! What a [`Walk`] hands to the serializer for each part of a node.

use obj_support::stack;
use serde::{Serialize, Serializer};
use serde_json::Value;

use super::{Mode, Walk};
use crate::content::{Content, Shape};
use crate::read::budget::{TextId, text_len};
use crate::read::listing::below;
use crate::{Cursor, Stored};

/// A field, which gets a cursor only if it needs one.
pub(super) struct Field<'w, 'v, 's> {
    pub(super) walk: &'w Walk<'v, 's>,
    pub(super) parent: &'w Cursor<'s>,
    pub(super) node: Stored<'s>,
    pub(super) depth: usize,
}

impl Serialize for Field<'_, '_, '_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let Field { walk, parent, node, depth } = *self;
        let shape = Shape::of(node);
        let is_empty = |layer: Stored<'_>| layer.own_fields().next().is_none();
        let is_leaf = |_: &_| walk.view.mode == Mode::Computed || node.layers().all(is_empty);
        let written =
            match shape.holder().filter(|holder| walk.view.mask.is_none() && is_leaf(holder)) {
                Some(holder) => walk.scalar(holder.payload(), out),
                None => Err(out),
            };
        written.unwrap_or_else(|out| walk.node(&below(parent, node), shape, depth, out))
    }
}

/// The value of a node, beside its fields.
pub(super) struct Val<'w, 'v, 's> {
    pub(super) walk: &'w Walk<'v, 's>,
    pub(super) at: &'w Cursor<'s>,
    pub(super) content: &'w Content,
    pub(super) depth: usize,
}

impl Serialize for Val<'_, '_, '_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        self.walk.value(self.at, self.content, self.depth, out)
    }
}

/// JSON inside one node. It counts against the limits like the nodes around it.
pub(super) struct Opaque<'w, 'v, 's> {
    pub(super) walk: &'w Walk<'v, 's>,
    pub(super) at: &'w Cursor<'s>,
    pub(super) json: &'w Value,
    pub(super) depth: usize,
}

impl Serialize for Opaque<'_, '_, '_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let Opaque { walk, at, json, depth } = *self;
        let inner = |json| Opaque { walk, at, json, depth: depth + 1 };
        let enter = |len| walk.enter::<S>(at, depth, len);
        match json {
            Value::Array(items) => {
                enter(items.len())?;
                stack::level(|| out.collect_seq(items.iter().map(inner)))
            }
            Value::Object(map) => {
                enter(map.len())?;
                map.keys()
                    .try_for_each(|key| walk.count_text::<S>(at, TextId::at(&**key), key.len()))?;
                stack::level(|| out.collect_map(map.iter().map(|(key, json)| (key, inner(json)))))
            }
            scalar => {
                walk.count_text::<S>(at, TextId::at(scalar), text_len(scalar))?;
                scalar.serialize(out)
            }
        }
    }
}
