use std::sync::Arc;

use serde::{Serialize, Serializer};
use serde_json::{Number, Value};

use crate::Stored;
use crate::callback::Function;
use crate::link::Link;
use crate::setting_value::Setting;

const SHORT: usize = 14;

/// The payload of a node, in 16 bytes: what is common is inline, the rest behind a thin pointer.
#[derive(Clone, Default)]
pub(crate) enum Content {
    /// No value of its own.
    #[default]
    Empty,
    /// No value of its own, and set from an array.
    List,
    /// Set from an object in a syntax where that replaces: no value, not even an inherited one.
    Object,
    /// A root that was removed. It reads as null, which its instances do not inherit.
    Removed,
    Null,
    Bool(bool),
    Int(i64),
    Unsigned(u64),
    Float(f64),
    /// The digits of an integer that serde_json would round. In a `Value` it is that float.
    Wide(Box<Text>),
    Short(u8, [u8; SHORT]),
    Text(Box<Text>),
    /// An opaque container, or a number that no primitive spells the same way.
    Json(Arc<Value>),
    /// A raw slot, which listings leave out.
    Raw(Arc<Value>),
    Link(Box<Link>),
    Function(Box<Function>),
    /// A later layer must give the value. The text is the author's message, and may be empty.
    Required(Box<Text>),
    /// Only inside an annex.
    Setting(Box<Setting>),
}

const _: () = assert!(size_of::<Content>() == 16);

#[derive(Clone)]
pub(crate) struct Text(pub(crate) Box<str>);

impl Content {
    #[inline]
    pub(crate) fn text(text: &str) -> Content {
        let mut bytes = [0; SHORT];
        match bytes.get_mut(..text.len()) {
            Some(used) => {
                used.copy_from_slice(text.as_bytes());
                Content::Short(text.len() as u8, bytes)
            }
            None => Content::Text(Box::new(Text(text.into()))),
        }
    }

    /// Under `arbitrary_precision` numbers compare by spelling, so `1.10` is not taken for `1.1`.
    #[inline]
    pub(crate) fn number(number: &Number) -> Content {
        let same = |other: Number| other == *number;
        if let Some(int) = number.as_i64().filter(|&int| same(int.into())) {
            Content::Int(int)
        } else if let Some(int) = number.as_u64().filter(|&int| same(int.into())) {
            Content::Unsigned(int)
        } else if let Some(float) =
            number.as_f64().filter(|&f| Number::from_f64(f).is_some_and(same))
        {
            Content::Float(float)
        } else {
            Content::Json(Arc::new(Value::Number(number.clone())))
        }
    }

    pub(crate) fn as_digits(&self) -> Option<&str> {
        if let Content::Wide(digits) = self { Some(&digits.0) } else { None }
    }

    #[inline]
    pub(crate) fn as_str(&self) -> Option<&str> {
        match self {
            Content::Short(len, bytes) => str::from_utf8(&bytes[..usize::from(*len)]).ok(),
            Content::Text(text) => Some(&text.0),
            _ => None,
        }
    }

    pub(crate) fn as_link(&self) -> Option<&Link> {
        if let Content::Link(link) = self { Some(link) } else { None }
    }

    pub(crate) fn as_setting(&self) -> Option<&Setting> {
        if let Content::Setting(setting) = self { Some(setting) } else { None }
    }

    #[inline]
    pub(crate) fn is_value(&self) -> bool {
        !matches!(self, Content::Empty | Content::List | Content::Object | Content::Removed)
    }

    /// Writes null, a boolean or a number that a primitive holds, or gives the serializer back.
    #[inline]
    pub(crate) fn write_primitive<S: Serializer>(
        &self,
        out: S,
    ) -> Result<Result<S::Ok, S::Error>, S> {
        Ok(match self {
            Content::Null | Content::Removed => out.serialize_unit(),
            Content::Bool(flag) => out.serialize_bool(*flag),
            Content::Int(int) => out.serialize_i64(*int),
            Content::Unsigned(int) => out.serialize_u64(*int),
            Content::Float(float) => out.serialize_f64(*float),
            Content::Wide(_) => self.to_allocated_scalar().serialize(out),
            _ => return Err(out),
        })
    }

    /// The value, if it is a scalar that needs no computing.
    #[inline]
    pub(crate) fn to_scalar(&self) -> Option<Value> {
        Some(match self {
            Content::Null | Content::Removed => Value::Null,
            Content::Bool(flag) => Value::Bool(*flag),
            Content::Int(int) => Value::from(*int),
            Content::Unsigned(int) => Value::from(*int),
            Content::Float(float) => Value::from(*float),
            _ => return self.to_allocated_scalar(),
        })
    }

    #[inline(never)]
    fn to_allocated_scalar(&self) -> Option<Value> {
        Some(match self {
            Content::Json(json) | Content::Raw(json) if !json.is_object() && !json.is_array() => {
                Value::clone(json)
            }
            Content::Wide(digits) => Value::from(digits.0.parse::<f64>().ok()?),
            _ => Value::from(self.as_str()?),
        })
    }
}

impl From<Setting> for Content {
    fn from(setting: Setting) -> Content {
        Content::Setting(Box::new(setting))
    }
}

/// What a node is, with all that it inherits.
#[derive(Clone, Copy)]
pub(crate) enum Shape<'s> {
    /// It has the value that this layer holds, and maybe fields too.
    Value(Stored<'s>),
    List,
    Object,
}

impl<'s> Shape<'s> {
    #[inline]
    pub(crate) fn of(node: Stored<'s>) -> Self {
        let mut shape = Shape::Object;
        for layer in node.layers() {
            match layer.payload() {
                Content::Empty => {}
                Content::List => shape = Shape::List,
                Content::Object => break,
                Content::Removed if layer != node => break,
                _ => return Shape::Value(layer),
            }
        }
        shape
    }

    #[inline]
    pub(crate) fn holder(self) -> Option<Stored<'s>> {
        if let Shape::Value(holder) = self { Some(holder) } else { None }
    }
}

#[inline]
pub(crate) fn value_of(node: Stored<'_>) -> Option<&Content> {
    let own = node.payload();
    if own.is_value() { Some(own) } else { Shape::of(node).holder().map(Stored::payload) }
}

pub(crate) fn link_of(node: Stored<'_>) -> Option<&Link> {
    value_of(node)?.as_link()
}

pub(crate) fn is_raw(node: Stored<'_>) -> bool {
    matches!(value_of(node), Some(Content::Raw(_)))
}
