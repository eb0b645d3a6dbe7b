//! A spec's JSON as it was written. A `Value` would not do: it may sort keys and round numbers.

use obj_path::Shape;
use obj_path::limits::MAX_DEPTH;
use obj_path::view::{Content, NodeView, Str};
use obj_support::stack;
use serde_json::{Map, Number, Value};

use crate::ErrorKind;
use crate::spec::{Literal, Mistake};

pub(crate) enum Json {
    Null,
    Bool(bool),
    /// With its spelling.
    Number(Number, String),
    String(String),
    Array(Vec<Json>),
    Object(Vec<(String, Json)>),
    /// Something that no spec can hold. It is reported once its place is known.
    Refused(Mistake),
}

impl Json {
    /// Copies `node`, which stands in `depth` containers.
    pub(crate) fn of<'a>(node: impl NodeView<'a>, depth: usize) -> Json {
        Json::try_of(node, depth).unwrap_or_else(Json::Refused)
    }

    fn try_of<'a, N: NodeView<'a>>(node: N, depth: usize) -> Result<Json, Mistake> {
        let invalid = |message| Mistake::new(ErrorKind::InvalidRule, None, message);
        let string = |text: Str<'a>| match text.into_str() {
            Some(text) => Ok(text.into_owned()),
            None => Err(invalid("a string holds an unpaired surrogate, which is not a character")),
        };
        let child = |child: N| stack::level(|| Json::of(child, depth + 1));
        Ok(match node.content() {
            Content::Null => Json::Null,
            Content::Bool(flag) => Json::Bool(flag),
            Content::Number(number) => Json::Number(
                number.to_number().ok_or_else(|| invalid("a number is too large for an f64"))?,
                number.to_string(),
            ),
            Content::String(text) => Json::String(string(text)?),
            _ if depth >= MAX_DEPTH => return Err(Mistake::too_deep()),
            Content::Array(elements) => Json::Array(elements.map(child).collect()),
            Content::Object(members) => {
                let members = members.map(|(key, value)| Ok((string(key)?, child(value))));
                Json::Object(members.collect::<Result<_, _>>()?)
            }
        })
    }

    pub(super) fn shape(&self) -> Result<Shape, Mistake> {
        Ok(match self {
            Json::Null => Shape::Null,
            Json::Bool(_) => Shape::Bool,
            Json::Number(..) => Shape::Number,
            Json::String(_) => Shape::String,
            Json::Array(elements) => Shape::Array(elements.len()),
            Json::Object(_) => Shape::Object,
            Json::Refused(mistake) => return Err(mistake.clone()),
        })
    }

    /// The deepest nesting: 0 for a scalar.
    pub(super) fn depth(&self) -> usize {
        let deepest = stack::level(|| match self {
            Json::Array(elements) => elements.iter().map(Json::depth).max(),
            Json::Object(members) => members.iter().map(|(_, value)| value.depth()).max(),
            _ => None,
        });
        deepest.map_or(0, |depth| depth + 1)
    }

    /// Gives the numbers, in order, these spellings.
    pub(super) fn respell<'s>(&mut self, spellings: &mut impl Iterator<Item = &'s str>) {
        stack::level(|| match self {
            Json::Number(_, spelling) => *spelling = spellings.next().unwrap_or(spelling).into(),
            Json::Array(elements) => elements.iter_mut().for_each(|value| value.respell(spellings)),
            Json::Object(members) => members.iter_mut().for_each(|(_, v)| v.respell(spellings)),
            _ => {}
        });
    }

    pub(super) fn to_literal(&self) -> Result<Literal, Mistake> {
        let (value, mut text) = (self.to_value()?, String::new());
        self.write(&mut text);
        Ok(Literal { value, text: Some(text.into()) })
    }

    fn to_value(&self) -> Result<Value, Mistake> {
        Ok(match self {
            Json::Null => Value::Null,
            Json::Bool(flag) => Value::Bool(*flag),
            Json::Number(number, _) => Value::Number(number.clone()),
            Json::String(text) => Value::String(text.clone()),
            Json::Array(elements) => {
                elements.iter().map(Json::to_value).collect::<Result<_, _>>()?
            }
            Json::Object(members) => {
                let members = members.iter().map(|(key, value)| Ok((key, value.to_value()?)));
                members.collect::<Result<_, _>>()?
            }
            Json::Refused(mistake) => return Err(mistake.clone()),
        })
    }

    fn write(&self, out: &mut String) {
        match self {
            Json::Null | Json::Refused(_) => *out += "null",
            Json::Bool(flag) => *out += &flag.to_string(),
            Json::Number(_, spelling) => *out += spelling,
            Json::String(text) => *out += &Value::from(&**text).to_string(),
            Json::Array(elements) => {
                *out += "[";
                for (index, element) in elements.iter().enumerate() {
                    *out += if index == 0 { "" } else { "," };
                    element.write(out);
                }
                *out += "]";
            }
            Json::Object(members) => {
                // Through a `Map`, so that the keys and their order are those of the `Value`.
                let positions: Map<_, _> = members
                    .iter()
                    .enumerate()
                    .map(|(at, (key, _))| (key.clone(), at.into()))
                    .collect();
                *out += "{";
                for (index, at) in positions.values().filter_map(Value::as_u64).enumerate() {
                    let (key, value) = &members[at as usize];
                    *out +=
                        &format!("{}{}:", if index == 0 { "" } else { "," }, Value::from(&**key));
                    value.write(out);
                }
                *out += "}";
            }
        }
    }
}
