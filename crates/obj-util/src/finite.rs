//! Finding NaN and infinity in a serde value, which serde_json would silently write as null.

use serde::ser::{self, Error as _, Serialize, Serializer};
use serde_json::{Error, Result};

/// Refuses a value that holds a float which JSON cannot.
///
/// # Errors
/// For such a float, or if the value fails to serialize.
pub fn check_finite(value: &(impl Serialize + ?Sized)) -> Result<()> {
    value.serialize(FloatCheck)
}

struct FloatCheck;

/// Methods that accept whatever they are given.
macro_rules! accept {
    ($result:ty = $ok:expr; $($name:ident($($argument:ty),*);)*) => {
        $(fn $name(self $(, _: $argument)*) -> Result<$result> {
            Ok($ok)
        })*
    };
}

/// Methods whose last argument is a value to check.
macro_rules! look_inside {
    ($($name:ident($receiver:ty $(, $argument:ty)*);)*) => {
        $(fn $name<T: Serialize + ?Sized>(self: $receiver $(, _: $argument)*, inner: &T) -> Result<()> {
            check_finite(inner)
        })*
    };
}

macro_rules! containers {
    ($($container:ident { $($methods:tt)* })*) => {
        $(impl ser::$container for FloatCheck {
            type Ok = ();
            type Error = Error;

            look_inside!($($methods)*);
            accept!(() = (); end(););
        })*
    };
}

containers! {
    SerializeSeq { serialize_element(&mut Self); }
    SerializeTuple { serialize_element(&mut Self); }
    SerializeTupleStruct { serialize_field(&mut Self); }
    SerializeTupleVariant { serialize_field(&mut Self); }
    SerializeMap { serialize_key(&mut Self); serialize_value(&mut Self); }
    SerializeStruct { serialize_field(&mut Self, &str); }
    SerializeStructVariant { serialize_field(&mut Self, &str); }
}

impl Serializer for FloatCheck {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Self;
    type SerializeTuple = Self;
    type SerializeTupleStruct = Self;
    type SerializeTupleVariant = Self;
    type SerializeMap = Self;
    type SerializeStruct = Self;
    type SerializeStructVariant = Self;

    fn serialize_f32(self, float: f32) -> Result<()> {
        self.serialize_f64(float.into())
    }

    fn serialize_f64(self, float: f64) -> Result<()> {
        if float.is_finite() {
            Ok(())
        } else {
            Err(Error::custom(format_args!("{float} is not a JSON number")))
        }
    }

    look_inside! {
        serialize_some(Self);
        serialize_newtype_struct(Self, &str);
        serialize_newtype_variant(Self, &str, u32, &str);
    }

    accept! {
        () = ();
        serialize_bool(bool);
        serialize_i8(i8);
        serialize_i16(i16);
        serialize_i32(i32);
        serialize_i64(i64);
        serialize_i128(i128);
        serialize_u8(u8);
        serialize_u16(u16);
        serialize_u32(u32);
        serialize_u64(u64);
        serialize_u128(u128);
        serialize_char(char);
        serialize_str(&str);
        serialize_bytes(&[u8]);
        serialize_none();
        serialize_unit();
        serialize_unit_struct(&str);
        serialize_unit_variant(&str, u32, &str);
    }

    accept! {
        Self = FloatCheck;
        serialize_seq(Option<usize>);
        serialize_tuple(usize);
        serialize_tuple_struct(&str, usize);
        serialize_tuple_variant(&str, u32, &str, usize);
        serialize_map(Option<usize>);
        serialize_struct(&str, usize);
        serialize_struct_variant(&str, u32, &str, usize);
    }
}
