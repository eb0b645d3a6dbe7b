//! A short way to serialize layers of plain data. With no reference or type, the output is no larger
//! or deeper than the input, so it needs none of the cursors and counts of a [`Walk`](super::walk::Walk).

use obj_support::stack;
use serde::ser::{SerializeMap, SerializeSeq};
use serde::{Serialize, Serializer};

use crate::Stored;
use crate::content::{Content, Shape};

pub(super) struct PlainData<'s>(pub(super) Stored<'s>);

impl Serialize for PlainData<'_> {
    #[inline]
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match Shape::of(self.0) {
            Shape::Value(holder) => match holder.payload() {
                Content::Json(number) => number.serialize(out),
                content => content
                    .write_primitive(out)
                    .unwrap_or_else(|out| content.as_str().serialize(out)),
            },
            shape => stack::level(|| container(self.0, shape, out)),
        }
    }
}

fn container<S: Serializer>(node: Stored<'_>, shape: Shape<'_>, out: S) -> Result<S::Ok, S::Error> {
    let mut fields = node.fields();
    let len = Some(fields.clone().count());
    if let Shape::List = shape {
        let mut list = out.serialize_seq(len)?;
        fields.try_for_each(|field| list.serialize_element(&PlainData(field)))?;
        return list.end();
    }
    let mut map = out.serialize_map(len)?;
    for field in fields {
        map.serialize_entry(&*field.key().unwrap_or_default(), &PlainData(field))?;
    }
    map.end()
}
