//! The config's tree as a source for the deserializer. It answers probes, and notes what the type
//! shows of itself.

use std::cell::{Cell, RefCell};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::iter::Map;
use std::marker::PhantomData;
use std::mem::discriminant;
use std::slice::Iter;

use obj_path::internal::Spelling;
use obj_path::view::{Number, Str};
use obj_tree::de::{self, Deserializer, Request, Source};
use serde::Deserializer as _;
use serde::de::value::BoolDeserializer;
use serde::de::{DeserializeOwned, DeserializeSeed, Error as _, Expected, Visitor};
use serde_json::Value;

use super::item::{Data, Item, Route};
use super::mismatch::{Cause, Mismatch, PROBE, Wanted};
use crate::text::opens_json;

type Read<T> = Result<T, Mismatch>;

pub(super) fn read<T: DeserializeOwned>(tree: &Item, notes: &Notes) -> Read<T> {
    notes.read_value(Node::Value(tree), PhantomData)
}

/// What the type has shown of itself while it was read.
#[derive(Default)]
pub(super) struct Notes {
    /// How many values it has read.
    pub(super) values_read: Cell<usize>,
    /// How often it has asked for a value of any kind, as serde does to buffer one.
    buffered: Cell<usize>,
    /// The address of each item that it has read as a struct with `flatten`.
    flattened: RefCell<Vec<usize>>,
}

impl Notes {
    /// The objects that the type has read as structs with `flatten`, in the `tree` that it has read.
    pub(super) fn flattened_objects(&self, tree: &Item) -> Vec<Route> {
        let mut addresses = self.flattened.take();
        if addresses.is_empty() {
            return Vec::new();
        }
        addresses.sort_unstable();
        tree.find(&[], |item| addresses.binary_search(&address_of(item)).is_ok())
    }

    /// Notes a request for `item`.
    fn note(&self, item: Option<&Item>, request: Request, visitor: &dyn Expected) {
        match (request, item) {
            (Request::Any, _) => self.buffered.update(|count| count + 1),
            // A struct asks for a map only if it has `flatten`.
            (Request::Map, Some(item)) if visitor.to_string().starts_with("struct ") => {
                self.flattened.borrow_mut().push(address_of(item));
            }
            _ => {}
        }
    }
}

fn address_of(item: &Item) -> usize {
    std::ptr::from_ref(item).addr()
}

#[derive(Clone, Copy)]
pub(super) enum Node<'t> {
    Value(&'t Item),
    Key(&'t str),
}

impl<'t> Node<'t> {
    fn item(self) -> Option<&'t Item> {
        match self {
            Node::Value(item) => Some(item),
            Node::Key(_) => None,
        }
    }

    fn data(self) -> Option<&'t Data> {
        self.item().map(|item| &item.data)
    }
}

impl<'de> Source<'de> for &Notes {
    type Node = Node<'de>;
    type Elements = Map<Iter<'de, Item>, fn(&'de Item) -> Node<'de>>;
    type Members = Map<Iter<'de, Item>, fn(&'de Item) -> (Str<'de>, Node<'de>)>;
    type Error = Mismatch;

    fn data(self, node: Node<'de>) -> de::Data<'de, Self> {
        let item = match node {
            Node::Value(item) => item,
            Node::Key(key) => return de::Data::Text(key.into()),
        };
        match &item.data {
            Data::Null | Data::Probe | Data::KeyProbe | Data::BoolKey => de::Data::Null,
            Data::Bool(flag) => de::Data::Bool(*flag),
            Data::Number(number) => de::Data::Number(number.into()),
            Data::Float(float) => de::Data::Float(*float),
            Data::Digits(digits) => de::Data::Number(Number::from_checked(digits)),
            Data::Text(text) => de::Data::Text(Str::from(&**text)),
            Data::List(elements) => de::Data::List(elements.iter().map(Node::Value as fn(_) -> _)),
            Data::Object(members) => {
                let with_key: fn(&'de Item) -> _ =
                    |member| (member.key().into(), Node::Value(member));
                de::Data::Object(members.iter().map(with_key))
            }
        }
    }

    fn is_null(self, node: Node<'de>) -> bool {
        matches!(node.data(), Some(Data::Null))
    }

    fn spelling(self, node: Node<'de>) -> Option<Spelling<'de>> {
        Some(node.item()?.spelling.as_ref()?.borrowed())
    }

    /// Any text may come from a variable, by a placeholder.
    fn is_untyped_text(self, _: Node<'de>) -> bool {
        true
    }

    fn locate(mut mismatch: Mismatch, position: usize) -> Mismatch {
        mismatch.route.insert(0, position);
        mismatch
    }

    fn read_value<S: DeserializeSeed<'de>>(self, node: Node<'de>, seed: S) -> Read<S::Value> {
        self.values_read.update(|count| count + 1);
        let buffered_before = self.buffered.get();
        seed.deserialize(Deserializer::new(self, node)).map_err(|mut mismatch| {
            let arose_here = mismatch.route.is_empty();
            mismatch.is_buffered |= arose_here && self.buffered.get() > buffered_before;
            mismatch
        })
    }

    fn read_key<S: DeserializeSeed<'de>>(
        self,
        _: Str<'de>,
        member: Node<'de>,
        seed: S,
    ) -> Read<S::Value> {
        let key = member.item().map_or("", Item::key);
        match member.data() {
            Some(Data::KeyProbe) => {
                // A derived type reads a key into an enum that has a variant for each field.
                let mut hasher = DefaultHasher::new();
                discriminant(&seed.deserialize(FieldName(key))?).hash(&mut hasher);
                Err(Cause::NamesField(hasher.finish()).into())
            }
            Some(Data::BoolKey) => seed.deserialize(BoolDeserializer::new(true)),
            _ => seed.deserialize(Deserializer::new(self, Node::Key(key))),
        }
    }

    fn answer<V: Visitor<'de>>(
        self,
        node: Node<'de>,
        request: Request,
        visitor: V,
        usual: impl FnOnce(V) -> Read<V::Value>,
    ) -> Read<V::Value> {
        self.note(node.item(), request, &visitor);
        let wants_list = matches!(request, Request::List | Request::Tuple);
        let wants_container = wants_list || matches!(request, Request::Map | Request::Struct(_));
        // A value that spells JSON is read anew after it has failed. A key has only this try.
        if let Node::Key(key) = node
            && wants_container
            && opens_json(key)
            && let Ok(json) = serde_json::from_str::<Value>(key)
        {
            return json.deserialize_any(visitor).map_err(Mismatch::custom);
        }
        match (node.data(), request) {
            (Some(Data::Probe), Request::Any) => visitor.visit_bytes(PROBE),
            (Some(Data::Probe | Data::KeyProbe), _) => {
                Err(Cause::Wants(wanted(request, &visitor)).into())
            }
            // Serde's buffer takes no 128 bits.
            (Some(Data::Digits(digits)), Request::Any) => {
                visitor.visit_f64(digits.parse().map_err(Mismatch::custom)?)
            }
            (Some(Data::Text(_)), _) if wants_container => {
                usual(visitor).map_err(|mut mismatch| {
                    if let Cause::Unexpected { wants_list: noted, .. } = &mut mismatch.cause {
                        *noted = wants_list;
                    }
                    mismatch
                })
            }
            _ => usual(visitor),
        }
    }
}

fn wanted(request: Request, visitor: &dyn Expected) -> Wanted {
    match request {
        Request::Any | Request::RawJson => Wanted::Anything,
        Request::Scalar => Wanted::Scalar,
        Request::List => Wanted::List,
        Request::Tuple => Wanted::Tuple,
        Request::Map => Wanted::Described(visitor.to_string()),
        Request::Struct(fields) => Wanted::Fields(fields),
        Request::Enum(variants) => Wanted::Variants(variants),
    }
}

/// A key that only the field of a struct can read, and not a map.
struct FieldName<'k>(&'k str);

impl<'de> serde::Deserializer<'de> for FieldName<'_> {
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
