//! A deserializer that reads text as whatever the Rust type wants, since variables are all text.

use serde::de::value::{MapAccessDeserializer, StrDeserializer};
use serde::de::{DeserializeSeed, Deserializer, Error as _, MapAccess, SeqAccess, Visitor};
use serde_json::{Number, Value, map};

use super::mismatch::Mismatch;

type Read<T> = Result<T, Mismatch>;

#[derive(Clone, Copy)]
pub(super) enum Lenient<'v> {
    /// A string or a key.
    Text(&'v str),
    Other(&'v Value),
}

pub(crate) fn parse_bool(text: &str) -> Option<bool> {
    let is_any = |words: [&str; 2]| words.iter().any(|word| word.eq_ignore_ascii_case(text.trim()));
    (is_any(["true", "1"]) || is_any(["false", "0"])).then(|| is_any(["true", "1"]))
}

impl<'v> Lenient<'v> {
    pub(super) fn of(value: &'v Value) -> Self {
        value.as_str().map_or(Lenient::Other(value), Lenient::Text)
    }

    fn text(self) -> Option<&'v str> {
        if let Lenient::Text(text) = self { Some(text) } else { None }
    }

    /// Hands over the value as it is.
    fn visit<'de, V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        match self {
            Lenient::Text(text) => visitor.visit_str(text),
            Lenient::Other(Value::String(text)) => visitor.visit_str(text),
            Lenient::Other(Value::Null) => visitor.visit_unit(),
            Lenient::Other(Value::Bool(flag)) => visitor.visit_bool(*flag),
            Lenient::Other(Value::Number(number)) => visit_number(number, visitor),
            Lenient::Other(Value::Object(map)) => visitor.visit_map(Members(map.iter(), None)),
            Lenient::Other(Value::Array(items)) => {
                let mut elements = Elements(items, 0);
                let read = visitor.visit_seq(&mut elements)?;
                if elements.1 < items.len() {
                    return Err(Mismatch::invalid_length(items.len(), &"fewer elements"));
                }
                Ok(read)
            }
        }
    }

    /// For a type that wants a container, which text may spell as JSON.
    fn visit_container<'de, V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        let json = self.text().filter(|text| text.trim_start().starts_with(['[', '{']));
        match json.and_then(|json| serde_json::from_str(json).ok()) {
            Some(value) => Lenient::of(&value).visit(visitor),
            None => self.visit(visitor),
        }
    }
}

fn visit_number<'de, V: Visitor<'de>>(number: &Number, visitor: V) -> Read<V::Value> {
    match (number.as_u64(), number.as_i64(), number.as_u128(), number.as_i128()) {
        (Some(integer), ..) => visitor.visit_u64(integer),
        (_, Some(integer), ..) => visitor.visit_i64(integer),
        (_, _, Some(integer), _) => visitor.visit_u128(integer),
        (.., Some(integer)) => visitor.visit_i128(integer),
        _ => visitor
            .visit_f64(number.as_f64().ok_or_else(|| Mismatch::custom("number out of range"))?),
    }
}

macro_rules! numbers {
    ($($method:ident $visit:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
            match self.text().and_then(|text| text.trim().parse().ok()) {
                Some(number) => visitor.$visit(number),
                None => self.visit(visitor),
            }
        }
    )*};
}

macro_rules! forward {
    ($to:ident: $($method:ident($($ignored:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $(_: $ignored,)* visitor: V) -> Read<V::Value> {
            self.$to(visitor)
        }
    )*};
}

impl<'de> Deserializer<'de> for Lenient<'_> {
    type Error = Mismatch;

    numbers! {
        deserialize_u8 visit_u8 deserialize_u16 visit_u16 deserialize_u32 visit_u32
        deserialize_u64 visit_u64 deserialize_u128 visit_u128 deserialize_i8 visit_i8
        deserialize_i16 visit_i16 deserialize_i32 visit_i32 deserialize_i64 visit_i64
        deserialize_i128 visit_i128 deserialize_f32 visit_f32 deserialize_f64 visit_f64
    }

    forward! { visit:
        deserialize_char() deserialize_str() deserialize_string() deserialize_identifier()
        deserialize_bytes() deserialize_byte_buf() deserialize_unit() deserialize_unit_struct(&'static str)
    }

    forward! { visit_container:
        deserialize_seq() deserialize_map() deserialize_tuple(usize)
        deserialize_tuple_struct(&'static str, usize)
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        match self {
            // Under `arbitrary_precision`, only serde_json can hand a `Value` every digit.
            Lenient::Other(Value::Number(number)) if !number.is_u64() && !number.is_i64() => {
                number.clone().deserialize_any(visitor).map_err(Mismatch::custom)
            }
            _ => self.visit(visitor),
        }
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        match self.text().and_then(parse_bool) {
            Some(flag) => visitor.visit_bool(flag),
            None => self.visit(visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        if let Lenient::Other(Value::Null) = self {
            visitor.visit_none()
        } else {
            visitor.visit_some(self)
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Read<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Read<V::Value> {
        self.visit_container(visitor).map_err(|mismatch| match self {
            Lenient::Other(Value::Object(map)) => {
                mismatch.beside(map.keys().filter(|key| !fields.contains(&key.as_str())))
            }
            _ => mismatch,
        })
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Read<V::Value> {
        match self {
            Lenient::Text(text) => visitor.visit_enum(StrDeserializer::new(text)),
            Lenient::Other(Value::Object(map)) if map.len() == 1 => {
                visitor.visit_enum(MapAccessDeserializer::new(Members(map.iter(), None)))
            }
            _ => self.visit(visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_unit()
    }
}

/// The elements, and the index of the next.
struct Elements<'v>(&'v [Value], usize);

impl<'de> SeqAccess<'de> for Elements<'_> {
    type Error = Mismatch;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        let Elements(items, index) = *self;
        let Some(item) = items.get(index) else { return Ok(None) };
        self.1 += 1;
        seed.deserialize(Lenient::of(item)).map(Some).map_err(|error| error.under(index))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.0.len() - self.1)
    }
}

/// The members to come, and the one whose key was read last.
struct Members<'v>(map::Iter<'v>, Option<(&'v String, &'v Value)>);

impl<'de> MapAccess<'de> for Members<'_> {
    type Error = Mismatch;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        self.1 = self.0.next();
        let Some((key, _)) = self.1 else { return Ok(None) };
        seed.deserialize(Lenient::Text(key)).map(Some).map_err(|error| error.under(key))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Read<S::Value> {
        let (key, value) =
            self.1.ok_or_else(|| Mismatch::custom("a value was read before its key"))?;
        seed.deserialize(Lenient::of(value)).map_err(|error| error.under(key))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.0.len())
    }
}
