//! Asking a Rust type whether it is a struct, before any data is read.

use std::cell::Cell;

use serde_core::de::value::Error;
use serde_core::de::{self, DeserializeOwned, DeserializeSeed, Error as _, MapAccess, Visitor};
use serde_core::forward_to_deserialize_any;

/// Whether `T` is a struct that can take nested keys. A map cannot tell that it wants them, and a
/// struct with a field such as `server.port` wants its keys whole.
pub fn wants_nested_keys<T: DeserializeOwned>() -> bool {
    let wants = Cell::new(false);
    // The probe has no data to give, so this fails once the type has said what it is.
    _ = T::deserialize(Probe { wants: &wants, is_for_key: false });
    wants.get()
}

#[derive(Clone, Copy)]
struct Probe<'p> {
    wants: &'p Cell<bool>,
    is_for_key: bool,
}

impl<'de> de::Deserializer<'de> for Probe<'_> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Error> {
        Err(Error::custom("there is no data"))
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.wants.set(!fields.iter().any(|field| field.contains('.')));
        self.deserialize_any(visitor)
    }

    /// A struct with a flattened field asks for a map too, but then for an identifier as its key.
    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.is_for_key { self.deserialize_any(visitor) } else { visitor.visit_map(self) }
    }

    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.wants.set(self.is_for_key);
        self.deserialize_any(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self)
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit
        unit_struct seq tuple tuple_struct enum ignored_any
    }
}

impl<'de> MapAccess<'de> for Probe<'_> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Error> {
        seed.deserialize(Probe { is_for_key: true, ..*self }).map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, _: S) -> Result<S::Value, Error> {
        Err(Error::custom("there is no data"))
    }
}
