//! Takes a spec's JSON from serde, or from text.

use std::borrow::Cow;
use std::fmt;

use obj_path::limits::MAX_DEPTH;
use obj_support::stack;
use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, MapAccess, SeqAccess};
use serde_json::Number;

use super::Json;
use crate::spec::Mistake;
use crate::{Error, ErrorKind, Path, Transform};

/// How a number arrives under serde_json's `arbitrary_precision`: as a map with this one key.
const NUMBER_KEY: &str = "$serde_json::private::Number";

impl<'de> Deserialize<'de> for Transform {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Reader { depth: 0 }.deserialize(deserializer)?.json.compile().map_err(de::Error::custom)
    }
}

impl std::str::FromStr for Transform {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut deserializer = serde_json::Deserializer::from_str(text);
        let read = Reader { depth: 0 }.deserialize(&mut deserializer);
        let mut json =
            read.and_then(|read| deserializer.end().map(|()| read.json)).map_err(unread)?;
        json.respell(&mut numbers(text));
        json.compile()
    }
}

fn unread(error: serde_json::Error) -> Error {
    let mut message = error.to_string();
    if message.starts_with("recursion limit") {
        message += "; `parse` has serde_json's limit of 127 levels, and `from_node` reads more";
    }
    Error::in_spec(ErrorKind::Syntax, Path::new(), message)
}

/// The numbers in valid JSON, as they are spelled.
fn numbers(text: &str) -> impl Iterator<Item = &str> {
    let (mut in_string, mut is_escaped) = (false, false);
    let runs = text.split(move |c| {
        in_string ^= c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        in_string || !matches!(c, '0'..='9' | '-' | '+' | '.' | 'e' | 'E')
    });
    // `true` and `false` leave an `e`.
    runs.filter(|run| !matches!(*run, "" | "e"))
}

/// Reads a value that stands in `depth` containers.
#[derive(Clone, Copy)]
struct Reader {
    depth: usize,
}

struct Read {
    json: Json,
    /// Whether it is a string that the input lent.
    is_borrowed: bool,
}

impl From<Json> for Read {
    fn from(json: Json) -> Self {
        Read { json, is_borrowed: false }
    }
}

impl Reader {
    fn inside<E: de::Error>(self) -> Result<Reader, E> {
        let inside = (self.depth < MAX_DEPTH).then_some(Reader { depth: self.depth + 1 });
        inside.ok_or_else(|| E::custom(Mistake::too_deep().message))
    }
}

impl<'de> DeserializeSeed<'de> for Reader {
    type Value = Read;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Read, D::Error> {
        stack::level(|| deserializer.deserialize_any(self))
    }
}

fn number<E: de::Error>(number: Option<Number>) -> Result<Read, E> {
    let number = number.ok_or_else(|| E::custom("the number is out of JSON's range"))?;
    let spelling = number.to_string();
    Ok(Json::Number(number, spelling).into())
}

impl<'de> de::Visitor<'de> for Reader {
    type Value = Read;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map of transform rules")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Read, A::Error> {
        let mut members = Vec::new();
        while let Some(key) = map.next_key_seed(KeyReader)? {
            let value = map.next_value_seed(self.inside()?)?;
            // serde_json lends its own key and not the digits. Data lends both or neither.
            if let (Cow::Borrowed(NUMBER_KEY), Json::String(digits)) = (&key, &value.json)
                && !value.is_borrowed
                && members.is_empty()
                && let Ok(found) = digits.parse()
            {
                return number(Some(found));
            }
            members.push((key.into_owned(), value.json));
        }
        Ok(Json::Object(members).into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Read, A::Error> {
        let mut elements = Vec::new();
        while let Some(element) = items.next_element_seed(self.inside()?)? {
            elements.push(element.json);
        }
        Ok(Json::Array(elements).into())
    }

    fn visit_unit<E>(self) -> Result<Read, E> {
        Ok(Json::Null.into())
    }

    fn visit_none<E>(self) -> Result<Read, E> {
        Ok(Json::Null.into())
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<Read, D::Error> {
        self.deserialize(deserializer)
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Read, E> {
        Ok(Json::Bool(flag).into())
    }

    fn visit_i64<E: de::Error>(self, integer: i64) -> Result<Read, E> {
        number(Some(integer.into()))
    }

    fn visit_u64<E: de::Error>(self, integer: u64) -> Result<Read, E> {
        number(Some(integer.into()))
    }

    fn visit_i128<E: de::Error>(self, integer: i128) -> Result<Read, E> {
        number(Number::from_i128(integer))
    }

    fn visit_u128<E: de::Error>(self, integer: u128) -> Result<Read, E> {
        number(Number::from_u128(integer))
    }

    /// An infinity or NaN is null, as in a `Value`.
    fn visit_f64<E: de::Error>(self, float: f64) -> Result<Read, E> {
        if float.is_finite() { number(Number::from_f64(float)) } else { self.visit_unit() }
    }

    fn visit_str<E>(self, text: &str) -> Result<Read, E> {
        Ok(Json::String(text.into()).into())
    }

    fn visit_borrowed_str<E>(self, text: &'de str) -> Result<Read, E> {
        Ok(Read { json: Json::String(text.into()), is_borrowed: true })
    }
}

/// Reads a key, which stays borrowed if the input lends it.
struct KeyReader;

impl<'de> DeserializeSeed<'de> for KeyReader {
    type Value = Cow<'de, str>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl<'de> de::Visitor<'de> for KeyReader {
    type Value = Cow<'de, str>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string")
    }

    fn visit_str<E>(self, key: &str) -> Result<Self::Value, E> {
        Ok(Cow::Owned(key.into()))
    }

    fn visit_borrowed_str<E>(self, key: &'de str) -> Result<Self::Value, E> {
        Ok(Cow::Borrowed(key))
    }
}
