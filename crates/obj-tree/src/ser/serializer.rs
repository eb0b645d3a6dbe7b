//! Building the tree of a serde value.

use std::any::type_name;
use std::borrow::Cow;
use std::collections::hash_map::Entry;

use foldhash::HashMap;
use obj_path::limits::MAX_DEPTH;
use obj_path::view::NodeView;
use obj_support::stack;
use serde_core::ser::{self, Error as _, Serialize, SerializeSeq};

use super::{Data, Error, Serialized, raw};
use crate::private::{DATETIME, JSON_NUMBER, RAW_JSON};

type Result<T = Serialized> = std::result::Result<T, Error>;
type Name = &'static str;

impl Serialized {
    pub fn of<T: Serialize + ?Sized>(value: &T) -> Result {
        Serializer { depth: 0 }.build(value)
    }
}

#[derive(Clone, Copy)]
struct Serializer {
    /// How many containers are around the value.
    depth: usize,
}

impl Serializer {
    fn build<T: Serialize + ?Sized>(self, value: &T) -> Result {
        let built = stack::level(|| value.serialize(self))?;
        Ok(Serialized { type_name: type_name::<T>(), ..built })
    }

    /// The serializer of the values in a container.
    fn inside(self) -> Result<Self> {
        if self.depth < MAX_DEPTH {
            Ok(Serializer { depth: self.depth + 1 })
        } else {
            Err(Error::TooDeep)
        }
    }

    fn open(self, form: Form) -> Result<Container> {
        let inside = match form {
            Form::Private(_) => self,
            Form::TupleVariant(_) | Form::StructVariant(_) => self.inside()?.inside()?,
            _ => self.inside()?,
        };
        Ok(Container { form, inside, children: Vec::new(), next_key: None })
    }
}

/// `json` is the float's shortest spelling that reads back as the same float of its own width.
fn float(float: f64, json: impl FnOnce() -> serde_json::Result<String>) -> Result {
    let data = match float {
        f64::INFINITY => Data::NotFinite("inf"),
        f64::NEG_INFINITY => Data::NotFinite("-inf"),
        _ if float.is_nan() => Data::NotFinite("NaN"),
        _ => Data::Number(json().map_err(Error::custom)?),
    };
    Ok(data.into())
}

fn variant(name: Name, content: Serialized) -> Serialized {
    Data::Variant(Box::new(Serialized { key: name.into(), ..content })).into()
}

fn tuple(elements: Vec<Serialized>) -> Serialized {
    Serialized { is_tuple: true, ..Data::List(elements).into() }
}

macro_rules! integers {
    ($($method:ident($type:ty))*) => {$(
        fn $method(self, integer: $type) -> Result {
            Ok(Data::Number(integer.to_string()).into())
        }
    )*};
}

impl ser::Serializer for Serializer {
    type Ok = Serialized;
    type Error = Error;
    type SerializeSeq = Container;
    type SerializeTuple = Container;
    type SerializeTupleStruct = Container;
    type SerializeTupleVariant = Container;
    type SerializeMap = Container;
    type SerializeStruct = Container;
    type SerializeStructVariant = Container;

    integers! {
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64) serialize_u128(u128)
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64) serialize_i128(i128)
    }

    fn serialize_bool(self, flag: bool) -> Result {
        Ok(Data::Bool(flag).into())
    }

    fn serialize_f32(self, value: f32) -> Result {
        float(value.into(), || serde_json::to_string(&value))
    }

    fn serialize_f64(self, value: f64) -> Result {
        float(value, || serde_json::to_string(&value))
    }

    fn serialize_char(self, letter: char) -> Result {
        Ok(Data::Text(letter.into()).into())
    }

    fn serialize_str(self, text: &str) -> Result {
        Ok(Data::Text(text.into()).into())
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result {
        self.collect_seq(bytes)
    }

    fn serialize_none(self) -> Result {
        Ok(Data::Unset.into())
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result {
        Ok(Serialized { is_optional: true, ..value.serialize(self)?.with_null_for_unset() })
    }

    fn serialize_unit(self) -> Result {
        Ok(Data::Null.into())
    }

    fn serialize_unit_struct(self, _: Name) -> Result {
        self.serialize_unit()
    }

    fn serialize_unit_variant(self, _: Name, _: u32, name: Name) -> Result {
        self.serialize_str(name)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: Name, value: &T) -> Result {
        // Unlike an `Option`, a newtype around one is an error to serde if its field is missing.
        Ok(value.serialize(self)?.with_null_for_unset())
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: Name,
        _: u32,
        name: Name,
        value: &T,
    ) -> Result {
        Ok(variant(name, self.inside()?.build(value)?.with_null_for_unset()))
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Container> {
        self.open(Form::List)
    }

    fn collect_seq<I: IntoIterator<Item: Serialize>>(self, items: I) -> Result {
        let mut list = self.open(Form::List)?;
        items.into_iter().try_for_each(|item| list.serialize_element(&item))?;
        // Two equal hash sets list their items in different orders, which must not look like a
        // change. Serde does not tell a set from a list, so only the type's name can.
        let outer_type = type_name::<I>().split('<').next().unwrap_or_default();
        if outer_type.ends_with("HashSet") || outer_type.ends_with("BinaryHeap") {
            list.children.sort_by_cached_key(|item| item.to_json());
        }
        list.finish()
    }

    fn serialize_tuple(self, _: usize) -> Result<Container> {
        self.open(Form::Tuple)
    }

    fn serialize_tuple_struct(self, _: Name, _: usize) -> Result<Container> {
        self.open(Form::Tuple)
    }

    fn serialize_tuple_variant(self, _: Name, _: u32, name: Name, _: usize) -> Result<Container> {
        self.open(Form::TupleVariant(name))
    }

    fn serialize_map(self, len: Option<usize>) -> Result<Container> {
        // Serde writes a struct with `flatten` as a map of unknown length.
        self.open(if len.is_some() { Form::Map } else { Form::FlatStruct })
    }

    fn serialize_struct(self, name: Name, _: usize) -> Result<Container> {
        let is_private = [DATETIME, JSON_NUMBER, RAW_JSON].contains(&name);
        self.open(if is_private { Form::Private(name) } else { Form::Struct })
    }

    fn serialize_struct_variant(self, _: Name, _: u32, name: Name, _: usize) -> Result<Container> {
        self.open(Form::StructVariant(name))
    }
}

impl Serialized {
    /// For a place where `None` cannot be left out.
    fn with_null_for_unset(self) -> Self {
        match self.data {
            Data::Unset => Serialized { data: Data::Null, ..self },
            _ => self,
        }
    }
}

#[derive(Clone, Copy)]
enum Form {
    List,
    Tuple,
    Map,
    Struct,
    FlatStruct,
    TupleVariant(Name),
    StructVariant(Name),
    /// A type with a [private](crate::private) name.
    Private(Name),
}

/// A container that is still being filled.
struct Container {
    form: Form,
    inside: Serializer,
    children: Vec<Serialized>,
    next_key: Option<Data>,
}

impl Container {
    fn push<T: Serialize + ?Sized>(&mut self, key: Cow<'static, str>, value: &T) -> Result<()> {
        let child = Serialized { key, ..self.inside.build(value)? };
        self.children.push(match self.form {
            Form::Struct | Form::FlatStruct | Form::StructVariant(_) => child,
            _ => child.with_null_for_unset(),
        });
        Ok(())
    }

    fn finish(mut self) -> Result {
        Ok(match self.form {
            Form::List => Data::List(self.children).into(),
            Form::Tuple => tuple(self.children),
            Form::Struct => Data::Object(self.children).into(),
            Form::Map | Form::FlatStruct => Data::Object(without_repeats(self.children)).into(),
            Form::TupleVariant(name) => variant(name, tuple(self.children)),
            Form::StructVariant(name) => variant(name, Data::Object(self.children).into()),
            Form::Private(name) => match (name, self.children.pop().map(|field| field.data)) {
                (DATETIME, Some(Data::Text(date))) => Data::Date(date).into(),
                (JSON_NUMBER, Some(Data::Text(digits))) => Data::Number(digits).into(),
                (_, Some(Data::Text(json))) => raw::take_value(&mut &*json, self.inside.depth)?,
                _ => return Err(Error::custom(format_args!("{name} holds no text"))),
            },
        })
    }
}

/// Of a key that comes twice, the last value wins, in the place of the first.
pub(super) fn without_repeats(members: Vec<Serialized>) -> Vec<Serialized> {
    let mut places = HashMap::default();
    let mut unique: Vec<Serialized> = Vec::with_capacity(members.len());
    for member in members {
        match places.entry(member.key.clone()) {
            Entry::Occupied(place) => unique[*place.get()] = member,
            Entry::Vacant(place) => {
                place.insert(unique.len());
                unique.push(member);
            }
        }
    }
    unique
}

/// The traits of the containers whose children have no keys.
macro_rules! lists {
    ($($container:ident::$method:ident)*) => {$(
        impl ser::$container for Container {
            type Ok = Serialized;
            type Error = Error;

            fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
                self.push("".into(), value)
            }

            fn end(self) -> Result {
                self.finish()
            }
        }
    )*};
}

lists! {
    SerializeSeq::serialize_element
    SerializeTuple::serialize_element
    SerializeTupleStruct::serialize_field
    SerializeTupleVariant::serialize_field
}

/// The traits of the containers whose children are fields.
macro_rules! structs {
    ($($container:ident)*) => {$(
        impl ser::$container for Container {
            type Ok = Serialized;
            type Error = Error;

            fn serialize_field<T: Serialize + ?Sized>(&mut self, key: Name, value: &T) -> Result<()> {
                self.push(key.into(), value)
            }

            fn end(self) -> Result {
                self.finish()
            }
        }
    )*};
}

structs! { SerializeStruct SerializeStructVariant }

impl ser::SerializeMap for Container {
    type Ok = Serialized;
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        self.next_key = Some(self.inside.build(key)?.data);
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let (key, has_typed_key) = match self.next_key.take() {
            Some(Data::Text(text) | Data::Date(text)) => (text, false),
            Some(Data::Number(digits)) => (digits, true),
            Some(Data::Bool(flag)) => (flag.to_string(), true),
            _ => return Err(Error::custom("key must be a string")),
        };
        self.push(key.into(), value)?;
        if let Some(member) = self.children.last_mut() {
            member.has_typed_key = has_typed_key;
        }
        Ok(())
    }

    fn end(self) -> Result {
        self.finish()
    }
}
