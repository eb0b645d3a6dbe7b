//! One way to read a JSON tree, whether it is a [`serde_json::Value`] or text. Code that is written
//! over [`NodeView`] runs on both.
//!
//! ```
//! use obj_path::view::{Content, NodeView};
//!
//! fn count_leaves<'a>(node: impl NodeView<'a>) -> usize {
//!     match node.content() {
//!         Content::Array(elements) => elements.map(count_leaves).sum(),
//!         Content::Object(members) => members.map(|(_, value)| count_leaves(value)).sum(),
//!         _ => 1,
//!     }
//! }
//! assert_eq!(count_leaves(&serde_json::json!({"a": [1, 2], "b": null})), 3);
//! ```

pub(crate) mod decimal;
pub(crate) mod json;
pub(crate) mod notation;
mod number;
pub(crate) mod sorted;
pub(crate) mod spelling;
pub(crate) mod string;
mod value;

use std::ops::Range;

use notation::Notation;
pub use number::Number;
use spelling::Spelling;
pub use string::Str;

use crate::{Segment, Shape};

#[doc(hidden)]
pub trait Sealed {}

/// A node of a JSON tree, to read: a `&Value`, or a `Node` or an `Item` of `obj-text`. Only objkit implements it.
pub trait NodeView<'a>: Sealed + Copy + 'a {
    /// The members of an object in order, each key once.
    type Members: Iterator<Item = (Str<'a>, Self)> + Clone;
    /// The elements of an array in order.
    type Elements: Iterator<Item = Self> + Clone;

    /// Whether [`child`](Self::child) and [`len`](Self::len) read through the container's entries.
    #[doc(hidden)]
    const SCANS: bool;

    /// What kind of value this is. It decodes and counts nothing.
    fn kind(self) -> Kind;

    /// The scalar, or the children.
    fn content(self) -> Content<'a, Self>;

    /// The member or element one step below. Text is searched from the start of the container.
    fn child(self, segment: Segment<'_>) -> Option<Self>;

    /// The number of children: 0 for a scalar. In text they are counted.
    fn len(self) -> usize;

    /// Whether there are no children.
    fn is_empty(self) -> bool;

    /// The value as compact JSON. Numbers and strings from text keep their spelling.
    fn to_json(self) -> String {
        let mut json = String::new();
        let Ok(()) = json::json_pieces(self, |piece| {
            json.push_str(piece);
            Ok::<(), std::convert::Infallible>(())
        });
        json
    }

    /// The value's bytes within its document, if it is text.
    fn span(self) -> Option<Range<usize>>;

    /// The value as it is written, with any spacing and comments inside, if it is JSON text.
    fn source(self) -> Option<&'a str>;

    /// How the value is written, if it is from a file that is not JSON.
    #[doc(hidden)]
    fn spelling(self) -> Option<Spelling<'a>> {
        None
    }

    /// How the value's key is written, if that is `key`, in a file of this format.
    #[doc(hidden)]
    fn key_spelling(self, _key: &Str<'_>, _notation: Notation) -> Option<&'a str> {
        None
    }

    /// A number that no other node in memory has, to key a table by. Through an alias, one node
    /// stands at several paths.
    #[doc(hidden)]
    fn address(self) -> usize;

    /// What tells the node from the others of its file: its offset in JSON text, or its number in a tree.
    #[doc(hidden)]
    fn id(self) -> usize {
        0
    }

    /// Whether this is text in which no key has an escape, so that a search for a key finds them all.
    #[doc(hidden)]
    fn has_plain_keys(self) -> bool {
        false
    }

    /// The members of an object in text as they stand, for a caller that sees to repeated keys itself.
    #[doc(hidden)]
    fn members_as_written(self) -> Option<Self::Members> {
        None
    }

    /// What an error says that it found. For an array, it counts the elements.
    fn shape(self) -> Shape {
        match self.kind() {
            Kind::Null => Shape::Null,
            Kind::Bool => Shape::Bool,
            Kind::Number => Shape::Number,
            Kind::String => Shape::String,
            Kind::Array => Shape::Array(self.len()),
            Kind::Object => Shape::Object,
        }
    }
}

/// The six kinds of JSON value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// `null`.
    Null,
    /// `true` or `false`.
    Bool,
    /// A number.
    Number,
    /// A string.
    String,
    /// An array.
    Array,
    /// An object.
    Object,
}

impl Kind {
    /// Whether this is an array or an object.
    #[inline]
    pub fn is_container(self) -> bool {
        matches!(self, Kind::Array | Kind::Object)
    }
}

/// What a node holds.
#[derive(Clone, Debug)]
pub enum Content<'a, N: NodeView<'a>> {
    /// `null`.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A number.
    Number(Number<'a>),
    /// A string.
    String(Str<'a>),
    /// The elements of an array.
    Array(N::Elements),
    /// The members of an object.
    Object(N::Members),
}
