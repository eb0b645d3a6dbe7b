//! The rules by which a node fits a Rust type.

use std::iter;
use std::str::FromStr;

use serde_core::de::value::{MapAccessDeserializer, MapDeserializer, StrDeserializer};
use serde_core::de::{self, Error, IntoDeserializer, Unexpected, Visitor};

use super::children::{Members, visit_list};
use super::scalars::{
    digits_of, nearest_float, parse_bool, parse_float, visit_any_number, visit_number,
    visit_private, visit_text,
};
use super::{Data, Request, Source};
use crate::private::{DATETIME, DATETIME_FIELD, RAW_JSON};

/// One node of a [`Source`], as serde reads it.
#[allow(missing_debug_implementations, reason = "a value may be a secret")]
pub struct Deserializer<'de, S: Source<'de>> {
    source: S,
    node: S::Node,
    /// Whether the node's tag has named a variant already, so that this is the variant's content.
    is_tag_read: bool,
}

type Read<'de, S, V> = Result<<V as Visitor<'de>>::Value, <S as Source<'de>>::Error>;

impl<'de, S: Source<'de>> Deserializer<'de, S> {
    #[inline]
    pub fn new(source: S, node: S::Node) -> Self {
        Deserializer { source, node, is_tag_read: false }
    }

    #[inline]
    fn data(&self) -> Data<'de, S> {
        self.source.data(self.node)
    }

    /// Lets the source see the request before the `usual` answer is given.
    #[inline]
    fn answer<V: Visitor<'de>>(
        self,
        request: Request,
        visitor: V,
        usual: impl FnOnce(Self, V) -> Read<'de, S, V>,
    ) -> Read<'de, S, V> {
        self.source.answer(self.node, request, visitor, |visitor| usual(self, visitor))
    }

    /// Hands over `data` as it is. The visitor words the error if it wants something else.
    #[inline]
    fn visit<V: Visitor<'de>>(self, data: Data<'de, S>, visitor: V) -> Read<'de, S, V> {
        match data {
            Data::Null => visitor.visit_unit(),
            Data::Bool(flag) => visitor.visit_bool(flag),
            Data::Number(number) => visit_number(&digits_of(number), visitor),
            Data::Float(float) => visitor.visit_f64(float),
            Data::Text(text) => visit_text(text, visitor),
            _ if !S::HAS_CONTAINERS => visitor.visit_unit(),
            Data::List(elements) => visit_list(self.source, Some(elements), visitor),
            Data::Object(members) => visitor.visit_map(Members::new(self.source, Some(members))),
        }
    }

    #[inline]
    fn visit_as_it_is<V: Visitor<'de>>(self, visitor: V) -> Read<'de, S, V> {
        let data = self.data();
        self.visit(data, visitor)
    }

    /// Hands over a scalar of the type `T`, for which untyped text is parsed.
    #[inline]
    fn visit_parsed<T, V: Visitor<'de>>(
        self,
        parse: fn(&str) -> Option<T>,
        visit: fn(V, T) -> Read<'de, S, V>,
        visitor: V,
    ) -> Read<'de, S, V> {
        let data = self.data();
        if let Data::Text(text) = &data
            && self.source.is_untyped_text(self.node)
            && let Some(scalar) = text.as_str().and_then(parse)
        {
            return visit(visitor, scalar);
        }
        self.visit(data, visitor)
    }

    fn visit_float<F: FromStr + Copy + Into<f64>, V: Visitor<'de>>(
        self,
        visit: fn(V, F) -> Read<'de, S, V>,
        visitor: V,
    ) -> Read<'de, S, V> {
        let data = self.data();
        let float = match &data {
            Data::Number(number) => Some(nearest_float::<F, S::Error>(&digits_of(*number))?),
            Data::Float(float) => float.to_string().parse().ok(),
            // A tree holds an infinity or NaN as text that has no quotes.
            Data::Text(text) => text
                .as_str()
                .filter(|text| self.source.is_untyped_text(self.node) || self.is_written_as(text))
                .and_then(parse_float),
            _ => None,
        };
        match float {
            Some(float) => visit(visitor, float),
            None => self.visit(data, visitor),
        }
    }

    fn is_written_as(&self, text: &str) -> bool {
        self.source.spelling(self.node).is_some_and(|spelling| spelling.text == text)
    }

    /// Hands over text. Where scalars have no type of their own, `1.10` and `true` are text too.
    #[inline]
    fn visit_string<V: Visitor<'de>>(self, visitor: V) -> Read<'de, S, V> {
        let data = self.data();
        if let Data::Number(_) | Data::Bool(_) = data
            && let Some(spelling) = self.source.spelling(self.node)
            && spelling.notation.has_untyped_scalars
            && !spelling.text.is_empty()
            && spelling.tag == spelling.nuance.tag
        {
            return visitor.visit_borrowed_str(spelling.text);
        }
        self.visit(data, visitor)
    }

    fn visit_bytes<V: Visitor<'de>>(self, visitor: V) -> Read<'de, S, V> {
        match self.data() {
            Data::Text(text) => visitor.visit_bytes(text.as_bytes()),
            data => self.visit(data, visitor),
        }
    }

    /// Hands over a list, which is empty if its value was left out.
    #[inline]
    fn visit_list<V: Visitor<'de>>(self, visitor: V) -> Read<'de, S, V> {
        match self.data() {
            Data::Null if S::HAS_CONTAINERS && self.source.is_vacant(self.node) => {
                visit_list(self.source, None, visitor)
            }
            data => self.visit(data, visitor),
        }
    }

    /// Hands over an object, which is empty if its value was left out.
    #[inline]
    fn visit_object<V: Visitor<'de>>(self, visitor: V) -> Read<'de, S, V> {
        match self.data() {
            Data::Null if S::HAS_CONTAINERS && self.source.is_vacant(self.node) => {
                visitor.visit_map(Members::new(self.source, None))
            }
            data => self.visit(data, visitor),
        }
    }

    /// The name in a tag such as `!Variant`, unless it has been read.
    fn unread_tag(&self) -> Option<&'de str> {
        let tag = self.source.spelling(self.node).filter(|_| !self.is_tag_read)?.nuance.tag?;
        tag.strip_prefix('!').filter(|_| crate::is_custom_tag(tag))
    }

    /// The node as an object with one member, whose key is the `tag`.
    fn under_tag(
        self,
        tag: &'de str,
    ) -> MapDeserializer<'de, iter::Once<(&'de str, Self)>, S::Error> {
        MapDeserializer::new(iter::once((tag, Deserializer { is_tag_read: true, ..self })))
    }

    /// A variant is written as `Name`, `{Name: content}` or `!Name content`.
    fn visit_enum<V: Visitor<'de>>(
        self,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Read<'de, S, V> {
        let tag = self.unread_tag();
        if S::HAS_CONTAINERS
            && let Some(tag) = tag.filter(|tag| variants.contains(tag))
        {
            return visitor.visit_enum(MapAccessDeserializer::new(self.under_tag(tag)));
        }
        let is_variant = |name: Option<&str>| name.is_some_and(|name| variants.contains(&name));
        let names_variant = match self.data() {
            Data::Text(name) if tag.is_none() || is_variant(name.as_str()) => {
                return visitor.visit_enum(StrDeserializer::new(&name.to_string_lossy()));
            }
            Data::Object(mut members) => match (members.next(), members.next()) {
                (Some((name, _)), None) => tag.is_none() || is_variant(name.as_str()),
                _ => false,
            },
            _ => false,
        };
        match (self.data(), tag) {
            (Data::Object(members), _) if S::HAS_CONTAINERS && names_variant => {
                let access = Members::new(self.source, Some(members));
                visitor.visit_enum(MapAccessDeserializer::new(access))
            }
            (_, Some(tag)) => Err(Error::unknown_variant(tag, variants)),
            (Data::Object(_), None) => {
                Err(Error::invalid_value(Unexpected::Map, &"map with a single key"))
            }
            // A variant may be named like a number.
            (_, None) => match self.source.spelling(self.node).map(|spelling| spelling.text) {
                Some(name) if is_variant(Some(name)) => {
                    visitor.visit_enum(StrDeserializer::new(name))
                }
                _ => self.visit_as_it_is(visitor),
            },
        }
    }

    fn visit_datetime<V: Visitor<'de>>(self, visitor: V) -> Read<'de, S, V> {
        match self.data() {
            Data::Text(text) => visit_private(DATETIME_FIELD, &text.to_string_lossy(), visitor),
            data => self.visit(data, visitor),
        }
    }

    fn visit_any<V: Visitor<'de>>(self, visitor: V) -> Read<'de, S, V> {
        if S::HAS_CONTAINERS && self.source.shows_spelling() {
            return self.visit_as_spelled(visitor);
        }
        match self.data() {
            Data::Number(number) => visit_any_number(&digits_of(number), true, visitor),
            data => self.visit(data, visitor),
        }
    }

    /// Hands over what the spelling says and JSON does not: a variant, a date or any float.
    fn visit_as_spelled<V: Visitor<'de>>(self, visitor: V) -> Read<'de, S, V> {
        if let Some(tag) = self.unread_tag() {
            return visitor.visit_map(self.under_tag(tag));
        }
        let spelling = self.source.spelling(self.node);
        let spelling = spelling.filter(|spelling| spelling.nuance.ambiguous.is_some());
        match (self.data(), spelling) {
            (Data::Number(number), _) => visit_any_number(&digits_of(number), false, visitor),
            (Data::Text(_), Some(spelling)) if let Some(float) = parse_float(spelling.text) => {
                visitor.visit_f64(float)
            }
            (Data::Text(_), Some(spelling)) if spelling.notation.has_times => {
                self.visit_datetime(visitor)
            }
            (data, _) => self.visit(data, visitor),
        }
    }
}

/// Methods that read an integer.
macro_rules! integers {
    ($($method:ident => $visit:ident,)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Read<'de, S, V> {
            self.answer(Request::Scalar, visitor, |this, visitor| {
                this.visit_parsed(|text| text.trim().parse().ok(), V::$visit, visitor)
            })
        }
    )*};
}

/// Methods that make a `$request`, and whose usual answer is the method `$usual`.
macro_rules! requests {
    ($($method:ident($($ignored:ty),*) => $request:ident, $usual:ident;)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, $(_: $ignored,)* visitor: V) -> Read<'de, S, V> {
            self.answer(Request::$request, visitor, Self::$usual)
        }
    )*};
}

impl<'de, S: Source<'de>> de::Deserializer<'de> for Deserializer<'de, S> {
    type Error = S::Error;

    integers! {
        deserialize_u8 => visit_u8,
        deserialize_u16 => visit_u16,
        deserialize_u32 => visit_u32,
        deserialize_u64 => visit_u64,
        deserialize_u128 => visit_u128,
        deserialize_i8 => visit_i8,
        deserialize_i16 => visit_i16,
        deserialize_i32 => visit_i32,
        deserialize_i64 => visit_i64,
        deserialize_i128 => visit_i128,
    }

    requests! {
        deserialize_any() => Any, visit_any;
        deserialize_char() => Scalar, visit_string;
        deserialize_str() => Scalar, visit_string;
        deserialize_string() => Scalar, visit_string;
        deserialize_identifier() => Scalar, visit_string;
        deserialize_bytes() => Scalar, visit_bytes;
        deserialize_byte_buf() => Scalar, visit_bytes;
        deserialize_unit() => Scalar, visit_as_it_is;
        deserialize_unit_struct(&'static str) => Scalar, visit_as_it_is;
        deserialize_seq() => List, visit_list;
        deserialize_tuple(usize) => Tuple, visit_list;
        deserialize_tuple_struct(&'static str, usize) => Tuple, visit_list;
        deserialize_map() => Map, visit_object;
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Read<'de, S, V> {
        self.answer(Request::Scalar, visitor, |this, visitor| {
            this.visit_parsed(parse_bool, V::visit_bool, visitor)
        })
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Read<'de, S, V> {
        self.answer(Request::Scalar, visitor, |this, visitor| {
            this.visit_float(V::visit_f32, visitor)
        })
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Read<'de, S, V> {
        self.answer(Request::Scalar, visitor, |this, visitor| {
            this.visit_float(V::visit_f64, visitor)
        })
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Read<'de, S, V> {
        // A tag with nothing after it, as `!Off`, is a variant.
        let is_variant = || self.source.is_vacant(self.node) && self.unread_tag().is_some();
        if self.source.is_null(self.node) && !is_variant() {
            visitor.visit_none()
        } else {
            visitor.visit_some(self)
        }
    }

    #[inline]
    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Read<'de, S, V> {
        if name == RAW_JSON {
            return self.answer(Request::RawJson, visitor, |this, visitor| {
                visitor.visit_newtype_struct(this)
            });
        }
        visitor.visit_newtype_struct(self)
    }

    #[inline]
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Read<'de, S, V> {
        if name == DATETIME {
            return self.answer(Request::Scalar, visitor, Self::visit_datetime);
        }
        self.answer(Request::Struct(fields), visitor, Self::visit_object)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Read<'de, S, V> {
        self.answer(Request::Enum(variants), visitor, |this, visitor| {
            this.visit_enum(variants, visitor)
        })
    }

    #[inline]
    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Read<'de, S, V> {
        visitor.visit_unit()
    }
}

impl<'de, S: Source<'de>> IntoDeserializer<'de, S::Error> for Deserializer<'de, S> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
