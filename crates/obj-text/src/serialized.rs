//! From a serde value to the entries of a draft.

use obj_edit::{Container, Entry, Value};
use obj_path::internal::Notation;
use obj_path::view::NodeView;
use obj_support::stack;
use obj_tree::ser::{self, Data, Serialized};
use obj_util::internal::check_finite;
use serde::Serialize;

use crate::{Error, ErrorKind, Item};

/// The tree of a value that is to be written in `notation`.
///
/// # Errors
/// If the value refuses, is nested too deep, or holds a NaN or an infinity and the format has none.
pub fn serialize<T: Serialize + ?Sized>(
    value: &T,
    notation: Notation,
) -> Result<Serialized, Error> {
    let serialized = Serialized::of(value).map_err(|error| match error {
        ser::Error::TooDeep => Error::new(ErrorKind::Limit, error),
        ser::Error::Other(cause) => Error::new(ErrorKind::WrongType, cause),
    })?;
    if notation.not_finite.is_none() && !notation.has_only_text {
        check_finite(value).map_err(|error| Error::new(ErrorKind::WrongType, error))?;
    }
    Ok(serialized)
}

/// An entry with no origin and no key, for a value that has been [spelled](Serialized::spell).
pub fn entry_of<'d>(value: &Serialized) -> Entry<Item<'d>> {
    let listing = |entries| Container::listing(value.kind(), None, entries).into();
    let member = |member: &Serialized| entry_of(member).named(&(*member.key).into());
    let plain = stack::level(|| match &value.data {
        Data::List(elements) => listing(elements.iter().map(entry_of).collect()),
        Data::Object(_) | Data::Variant(_) => {
            listing(value.children().iter().map(member).collect())
        }
        Data::Text(text) => Value::New(serde_json::Value::from(&**text).to_string().into()),
        _ => Value::copy_of(value),
    });
    Entry::new(match value.owned_spelling() {
        Some(spelling) => plain.spelled(spelling.clone()),
        None => plain,
    })
}
