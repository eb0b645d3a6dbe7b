//! Any serde value as JSON text, which keeps the order of fields and every digit.

use obj_tree::{Node, Notation, Tree};
use serde::ser::{self, Serialize, Serializer};

/// Text that holds exactly one value.
pub(crate) struct Document(Tree);

impl Document {
    pub(crate) fn root(&self) -> Node<'_> {
        self.0.root(0).expect("it was counted")
    }
}

pub(crate) fn parse(text: impl Into<String>) -> Result<Document, String> {
    let text = text.into();
    let all = 0..text.len();
    let tree = obj_read::read(Notation::JSON, text.into(), all, false)
        .map_err(|fault| fault.cause.clone())?;
    if tree.roots().len() == 1 { Ok(Document(tree)) } else { Err("expected one value".into()) }
}

pub(crate) fn of(value: &(impl Serialize + ?Sized)) -> Result<String, String> {
    serde_json::to_string(&Spelled(value)).map_err(|error| error.to_string())
}

/// A value or a serializer in which an infinity or NaN is text, as it is in YAML and TOML.
/// serde_json alone would write null.
struct Spelled<T>(T);

impl<T: Serialize + ?Sized> Serialize for Spelled<&T> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(Spelled(out))
    }
}

macro_rules! scalars {
    ($($method:ident($($name:ident: $type:ty),*))*) => {$(
        fn $method(self $(, $name: $type)*) -> Result<S::Ok, S::Error> {
            self.0.$method($($name),*)
        }
    )*};
}

macro_rules! floats {
    ($($method:ident($type:ty))*) => {$(
        fn $method(self, float: $type) -> Result<S::Ok, S::Error> {
            if float.is_finite() { self.0.$method(float) } else { self.0.collect_str(&float) }
        }
    )*};
}

/// Methods whose last argument is a value.
macro_rules! holders {
    ($receiver:ty => $ok:ty; $($method:ident($($name:ident: $type:ty),*))*) => {$(
        fn $method<T: Serialize + ?Sized>(self: $receiver $(, $name: $type)*, value: &T) -> Result<$ok, S::Error> {
            self.0.$method($($name,)* &Spelled(value))
        }
    )*};
}

macro_rules! containers {
    ($($container:ident $start:ident($($name:ident: $type:ty),*) { $($parts:tt)* })*) => {
        $(impl<S: ser::$container> ser::$container for Spelled<S> {
            type Ok = S::Ok;
            type Error = S::Error;

            holders!(&mut Self => (); $($parts)*);
            scalars!(end());
        })*

        impl<S: Serializer> Serializer for Spelled<S> {
            type Ok = S::Ok;
            type Error = S::Error;

            $(type $container = Spelled<S::$container>;

            fn $start(self $(, $name: $type)*) -> Result<Self::$container, S::Error> {
                self.0.$start($($name),*).map(Spelled)
            })*

            floats!(serialize_f32(f32) serialize_f64(f64));
            holders! { Self => S::Ok;
                serialize_some() serialize_newtype_struct(name: Name)
                serialize_newtype_variant(name: Name, nth: u32, variant: Name)
            }
            scalars! {
                serialize_bool(it: bool) serialize_char(it: char) serialize_str(it: &str)
                serialize_i8(it: i8) serialize_i16(it: i16) serialize_i32(it: i32)
                serialize_i64(it: i64) serialize_i128(it: i128) serialize_u8(it: u8)
                serialize_u16(it: u16) serialize_u32(it: u32) serialize_u64(it: u64)
                serialize_u128(it: u128) serialize_bytes(it: &[u8]) serialize_none() serialize_unit()
                serialize_unit_struct(name: Name) serialize_unit_variant(name: Name, nth: u32, variant: Name)
            }
        }
    };
}

type Name = &'static str;

containers! {
    SerializeSeq serialize_seq(len: Option<usize>) { serialize_element() }
    SerializeTuple serialize_tuple(len: usize) { serialize_element() }
    SerializeTupleStruct serialize_tuple_struct(name: Name, len: usize) { serialize_field() }
    SerializeTupleVariant serialize_tuple_variant(name: Name, nth: u32, variant: Name, len: usize) { serialize_field() }
    SerializeMap serialize_map(len: Option<usize>) { serialize_key() serialize_value() }
    SerializeStruct serialize_struct(name: Name, len: usize) { serialize_field(key: Name) }
    SerializeStructVariant serialize_struct_variant(name: Name, nth: u32, variant: Name, len: usize) { serialize_field(key: Name) }
}
