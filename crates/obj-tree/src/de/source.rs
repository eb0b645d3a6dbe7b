//! What the deserializer needs of a tree.

use obj_path::internal::Spelling;
use obj_path::view::{Number, Str};
use serde_core::de::{self, DeserializeSeed, Visitor};

use super::Deserializer;
use super::text::Text;

/// A tree to read into a Rust type.
pub trait Source<'de>: Copy {
    type Node: Copy;
    type Elements: Iterator<Item = Self::Node>;
    type Members: Iterator<Item = (Str<'de>, Self::Node)>;
    type Error: de::Error;

    /// With `false`, the compiler leaves out the code that reads lists and objects, which it would
    /// otherwise make once more for each of a program's types.
    const HAS_CONTAINERS: bool = true;

    fn data(self, node: Self::Node) -> Data<'de, Self>;

    /// Whether [`data`](Self::data) would give null. This decodes no text.
    fn is_null(self, node: Self::Node) -> bool;

    /// How the value is written in its file, if that says more than its data.
    fn spelling(self, node: Self::Node) -> Option<Spelling<'de>>;

    /// Whether this null stands for a value that was left out, as in YAML's `tags:`.
    fn is_vacant(self, node: Self::Node) -> bool {
        self.spelling(node).is_some_and(|spelling| spelling.text.is_empty())
    }

    /// Whether this text is read as a number or a boolean where the type wants one.
    fn is_untyped_text(self, node: Self::Node) -> bool;

    /// Whether a type that takes anything is given tags, dates and infinities. Otherwise it is
    /// given what JSON would make of them.
    fn shows_spelling(self) -> bool {
        false
    }

    /// Notes on `error` that it arose in the child at `position` of a container.
    fn locate(error: Self::Error, position: usize) -> Self::Error;

    /// Reads an element, or the value of a member.
    fn read_value<S: DeserializeSeed<'de>>(
        self,
        node: Self::Node,
        seed: S,
    ) -> Result<S::Value, Self::Error> {
        seed.deserialize(Deserializer::new(self, node))
    }

    /// Reads the key of `member`.
    #[inline]
    fn read_key<S: DeserializeSeed<'de>>(
        self,
        key: Str<'de>,
        _member: Self::Node,
        seed: S,
    ) -> Result<S::Value, Self::Error> {
        seed.deserialize(Text::deserializer(&key))
    }

    /// Sees each request of the type, and may answer it in place of the `usual` answer.
    #[inline]
    fn answer<V: Visitor<'de>>(
        self,
        _node: Self::Node,
        _request: Request,
        visitor: V,
        usual: impl FnOnce(V) -> Result<V::Value, Self::Error>,
    ) -> Result<V::Value, Self::Error> {
        usual(visitor)
    }
}

/// What a node holds.
#[allow(missing_debug_implementations, reason = "a value may be a secret")]
pub enum Data<'de, S: Source<'de>> {
    Null,
    Bool(bool),
    Number(Number<'de>),
    /// A float that need not be finite.
    Float(f64),
    Text(Str<'de>),
    List(S::Elements),
    Object(S::Members),
}

/// What a type has asked the deserializer for.
#[derive(Clone, Copy, Debug)]
pub enum Request {
    /// Whatever is there. Serde asks so for what it buffers: all under `flatten`, and the content
    /// of an enum that has a `tag` or is `untagged`.
    Any,
    Scalar,
    List,
    Tuple,
    Map,
    /// A struct with these fields.
    Struct(&'static [&'static str]),
    /// An enum with these variants.
    Enum(&'static [&'static str]),
    /// The value's JSON, for a `RawValue`.
    RawJson,
}
