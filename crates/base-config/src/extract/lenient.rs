//! A deserializer that reads text as the number or boolean that the Rust type wants, since
//! variables are all text. It also answers probes.

use std::cell::{Cell, RefCell};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::marker::PhantomData;
use std::mem::discriminant;

use serde::de::value::{MapAccessDeserializer, StrDeserializer};
use serde::de::{
    DeserializeOwned, DeserializeSeed, Deserializer, Error as _, Expected, MapAccess, SeqAccess,
    Visitor,
};
use serde_json::{Number, Value};

use super::item::{Data, Item};
use super::mismatch::{Cause, Mismatch, PROBE, Wanted};
use crate::text::{opens_json, parse_bool, parse_float};

type Read<T> = Result<T, Mismatch>;

pub(super) fn read<T: DeserializeOwned>(tree: &Item, notes: &Notes) -> Read<T> {
    Lenient::read(&tree.data, notes, PhantomData)
}

/// What the type has shown of itself while it was read.
#[derive(Default)]
pub(super) struct Notes {
    pub(super) items: Cell<usize>,
    /// How often it has asked for a value of any kind, as serde does to buffer one.
    buffered: Cell<usize>,
    /// The address of each object that it has read as a struct with `flatten`.
    pub(super) flattened: RefCell<Vec<usize>>,
}

#[derive(Clone, Copy)]
struct Lenient<'de> {
    data: &'de Data,
    /// A key stands in for the data.
    key: Option<&'de str>,
    notes: &'de Notes,
}

impl<'de> Lenient<'de> {
    fn read<S: DeserializeSeed<'de>>(
        data: &'de Data,
        notes: &'de Notes,
        seed: S,
    ) -> Read<S::Value> {
        notes.items.update(|count| count + 1);
        let before = notes.buffered.get();
        seed.deserialize(Lenient { data, key: None, notes }).map_err(|mut mismatch| {
            mismatch.is_buffered |= mismatch.route.is_empty() && notes.buffered.get() > before;
            mismatch
        })
    }

    fn text(self) -> Option<&'de str> {
        if let Data::Text(text) = self.data { Some(text) } else { self.key }
    }

    /// Hands over the value as it is, to a type that has asked for `wanted`.
    fn visit<V: Visitor<'de>>(self, wanted: Wanted, visitor: V) -> Read<V::Value> {
        match self.data {
            Data::Null => match self.key {
                Some(key) => visitor.visit_borrowed_str(key),
                None => visitor.visit_unit(),
            },
            Data::Text(text) => visitor.visit_borrowed_str(text),
            Data::Bool(flag) => visitor.visit_bool(*flag),
            Data::Number(number) => visit_number(number, visitor),
            Data::Float(float) => visitor.visit_f64(*float),
            Data::Digits(digits) => match (digits.parse(), digits.parse()) {
                (Ok(integer), _) => visitor.visit_u128(integer),
                (_, integer) => visitor.visit_i128(integer.map_err(Mismatch::custom)?),
            },
            Data::Object(members) => visitor.visit_map(self.children(members)),
            Data::List(items) => {
                let mut elements = self.children(items);
                let read = visitor.visit_seq(&mut elements)?;
                if elements.next < items.len() {
                    return Err(Mismatch::invalid_length(items.len(), &"fewer elements"));
                }
                Ok(read)
            }
            Data::Probe | Data::KeyProbe => Err(Cause::Wants(wanted).into()),
        }
    }

    fn visit_container<V: Visitor<'de>>(self, wanted: Wanted, visitor: V) -> Read<V::Value> {
        // A value that spells JSON is read anew after it has failed. A key has only this try.
        let json = self.key.filter(|key| opens_json(key));
        if let Some(json) = json.and_then(|json| serde_json::from_str::<Value>(json).ok()) {
            return json.deserialize_any(visitor).map_err(Mismatch::custom);
        }
        let is_list = matches!(wanted, Wanted::List | Wanted::Tuple);
        self.visit(wanted, visitor).map_err(|mut mismatch| {
            if let (Cause::Unexpected { wants_list, .. }, Data::Text(_)) =
                (&mut mismatch.cause, self.data)
            {
                *wants_list = is_list;
            }
            mismatch
        })
    }

    /// The digits to read a float from. Those of an `f64` spare an `f32` being rounded twice.
    fn float<F: std::str::FromStr>(self) -> Option<F> {
        match self.data {
            Data::Number(number) => number.as_f64().and_then(|_| number.to_string().parse().ok()),
            Data::Float(float) => float.to_string().parse().ok(),
            Data::Digits(digits) => digits.parse().ok(),
            _ => parse_float(self.text()?),
        }
    }

    fn children(self, items: &'de [Item]) -> Children<'de> {
        Children { items, next: 0, notes: self.notes }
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

/// Methods that hand over what `$parse` makes of the value, or else the value as it is.
macro_rules! scalars {
    ($parse:expr => $($method:ident $visit:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
            match $parse(self) {
                Some(scalar) => visitor.$visit(scalar),
                None => self.visit(Wanted::Scalar, visitor),
            }
        }
    )*};
}

macro_rules! forward {
    ($to:ident($wanted:expr): $($method:ident($($ignored:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $(_: $ignored,)* visitor: V) -> Read<V::Value> {
            self.$to($wanted, visitor)
        }
    )*};
}

impl<'de> Deserializer<'de> for Lenient<'de> {
    type Error = Mismatch;

    scalars! { |it: Self| it.text()?.trim().parse().ok() =>
        deserialize_u8 visit_u8 deserialize_u16 visit_u16 deserialize_u32 visit_u32
        deserialize_u64 visit_u64 deserialize_u128 visit_u128 deserialize_i8 visit_i8
        deserialize_i16 visit_i16 deserialize_i32 visit_i32 deserialize_i64 visit_i64
        deserialize_i128 visit_i128
    }
    scalars! { Self::float => deserialize_f32 visit_f32 deserialize_f64 visit_f64 }
    scalars! { |it: Self| parse_bool(it.text()?) => deserialize_bool visit_bool }

    forward! { visit(Wanted::Scalar):
        deserialize_char() deserialize_str() deserialize_string() deserialize_identifier()
        deserialize_bytes() deserialize_byte_buf() deserialize_unit() deserialize_unit_struct(&'static str)
    }
    forward! { visit_container(Wanted::List): deserialize_seq() }
    forward! { visit_container(Wanted::Tuple):
        deserialize_tuple(usize) deserialize_tuple_struct(&'static str, usize)
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        self.notes.buffered.update(|count| count + 1);
        match self.data {
            Data::Probe => visitor.visit_bytes(PROBE),
            // Under `arbitrary_precision`, only serde_json can hand a `Value` every digit.
            Data::Number(number) if !number.is_u64() && !number.is_i64() => {
                number.clone().deserialize_any(visitor).map_err(Mismatch::custom)
            }
            // Neither a `Value` nor serde's buffer takes 128 bits.
            Data::Digits(_) => self.deserialize_f64(visitor),
            _ => self.visit(Wanted::Anything, visitor),
        }
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        let expected = (&visitor as &dyn Expected).to_string();
        if expected.starts_with("struct ") {
            self.notes.flattened.borrow_mut().push(std::ptr::from_ref(self.data).addr());
        }
        self.visit_container(Wanted::Described(expected), visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        match (self.data, self.key) {
            (Data::Null, None) => visitor.visit_none(),
            _ => visitor.visit_some(self),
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
        self.visit_container(Wanted::Fields(fields), visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Read<V::Value> {
        match (self.text(), self.data) {
            (Some(text), _) => visitor.visit_enum(StrDeserializer::new(text)),
            (_, Data::Object(members)) if members.len() == 1 => {
                visitor.visit_enum(MapAccessDeserializer::new(self.children(members)))
            }
            (_, Data::Object(_)) => Err(Cause::SeveralVariants.into()),
            _ => self.visit(Wanted::Variants(variants), visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_unit()
    }
}

/// The elements of a list or the members of an object.
struct Children<'de> {
    items: &'de [Item],
    next: usize,
    notes: &'de Notes,
}

impl Children<'_> {
    fn at_last(&self, mut mismatch: Mismatch) -> Mismatch {
        mismatch.route.insert(0, self.next - 1);
        mismatch
    }
}

impl<'de> SeqAccess<'de> for Children<'de> {
    type Error = Mismatch;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        if self.next == self.items.len() {
            return Ok(None);
        }
        self.next += 1;
        self.next_value_seed(seed).map(Some)
    }

    fn size_hint(&self) -> Option<usize> {
        MapAccess::size_hint(self)
    }
}

impl<'de> MapAccess<'de> for Children<'de> {
    type Error = Mismatch;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        let Some(member) = self.items.get(self.next) else { return Ok(None) };
        self.next += 1;
        if let Data::KeyProbe = member.data {
            // A derived type reads a key into an enum that has a variant for each field.
            let mut hasher = DefaultHasher::new();
            discriminant(&seed.deserialize(FieldName(member.key()))?).hash(&mut hasher);
            return Err(Cause::Names(hasher.finish()).into());
        }
        let key = Lenient { data: &Data::Null, key: Some(member.key()), notes: self.notes };
        seed.deserialize(key).map(Some).map_err(|mismatch| self.at_last(mismatch))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Read<S::Value> {
        let item = self.items[..self.next].last();
        let item = item.ok_or_else(|| Mismatch::custom("a value was read before its key"))?;
        Lenient::read(&item.data, self.notes, seed).map_err(|mismatch| self.at_last(mismatch))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.items.len() - self.next)
    }
}

/// A key that only the field of a struct can read, and not a map.
struct FieldName<'k>(&'k str);

impl<'de> Deserializer<'de> for FieldName<'_> {
    type Error = Mismatch;

    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_str(self.0)
    }

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Read<V::Value> {
        Err(Cause::Wants(Wanted::Anything).into())
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map struct enum ignored_any
    }
}
