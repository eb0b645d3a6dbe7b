//! Any serde value as a tree, which writers and edits read through the node view.
//!
//! Unlike a `serde_json::Value`, the tree keeps the order of fields, every digit, and what only some
//! formats can say: infinities, dates, variants and keys that are numbers.

mod raw;
mod serializer;
mod spell;
mod view;

use std::borrow::Cow;
use std::fmt;

use obj_path::internal::OwnedSpelling;
pub use spell::Conventions;

/// A value, with the key that it stands under.
#[derive(Clone, Debug)]
pub struct Serialized {
    /// Empty unless this is a member.
    pub key: Cow<'static, str>,
    pub data: Data,
    /// The name of its Rust type. Two values of one type have the same fields and aliases.
    pub type_name: &'static str,
    /// Whether the value is that of a `Some`.
    pub is_optional: bool,
    /// Whether the value is a list in which the position gives each element its meaning.
    pub is_tuple: bool,
    /// Whether the key is a number or a boolean in Rust.
    has_typed_key: bool,
    /// What [`spell`](Self::spell) has decided beyond the data.
    spelling: Option<Box<OwnedSpelling>>,
}

#[derive(Clone, Debug)]
pub enum Data {
    Null,
    /// A field of a struct that is `None`. It may be written as null, or left out.
    Unset,
    Bool(bool),
    /// As JSON spells it.
    Number(String),
    /// `inf`, `-inf` or `NaN`. The node view shows it as text.
    NotFinite(&'static str),
    /// A `toml_datetime::Datetime`. The node view shows it as text.
    Date(String),
    Text(String),
    List(Vec<Serialized>),
    Object(Vec<Serialized>),
    /// A variant with content, whose key is the variant's name. The node view shows it as an object.
    Variant(Box<Serialized>),
}

impl From<Data> for Serialized {
    fn from(data: Data) -> Self {
        Serialized {
            key: Cow::Borrowed(""),
            data,
            type_name: "",
            is_optional: false,
            is_tuple: false,
            has_typed_key: false,
            spelling: None,
        }
    }
}

impl Serialized {
    /// The same value under the same key, with other data.
    #[must_use]
    pub fn with_data(&self, data: Data) -> Self {
        Serialized { key: self.key.clone(), data, spelling: self.spelling.clone(), ..*self }
    }

    /// The elements, the members, or the content of a variant.
    pub fn children(&self) -> &[Serialized] {
        match &self.data {
            Data::List(children) | Data::Object(children) => children,
            Data::Variant(content) => std::slice::from_ref(content),
            _ => &[],
        }
    }
}

/// Why a value cannot be serialized.
#[derive(Debug)]
pub enum Error {
    /// It is nested past [`MAX_DEPTH`](obj_path::limits::MAX_DEPTH).
    TooDeep,
    Other(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::TooDeep => f.write_str(&crate::Fault::too_deep(0).cause),
            Error::Other(cause) => f.write_str(cause),
        }
    }
}

impl std::error::Error for Error {}

impl serde_core::ser::Error for Error {
    fn custom<T: fmt::Display>(cause: T) -> Self {
        Error::Other(cause.to_string())
    }
}
