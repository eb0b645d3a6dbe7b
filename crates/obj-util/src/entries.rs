//! Going over the top level of a value, in document order.

use std::iter::{Enumerate, FusedIterator};

use obj_path::Key;
use serde_json::{Value, map};

use crate::equals;

/// The members of an object or the elements of an array, with their keys. A scalar has none.
///
/// ```
/// use obj_util::{Key, entries};
/// use serde_json::json;
///
/// assert_eq!(entries(&json!({"id": 7})).next(), Some((Key::Name("id"), &json!(7))));
/// assert_eq!(entries(&json!([7])).next(), Some((Key::Index(0), &json!(7))));
/// assert_eq!(entries(&json!(7)).len(), 0);
/// ```
#[doc(alias = "keys", alias = "values", alias = "getLength", alias = "isEmpty")]
#[inline]
pub fn entries(doc: &Value) -> Entries<'_> {
    Entries(match doc {
        Value::Object(map) => Inner::Members(map.iter()),
        Value::Array(items) => Inner::Elements(items.iter().enumerate()),
        _ => Inner::Elements([].iter().enumerate()),
    })
}

/// The iterator that [`entries`] gives.
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Entries<'a>(Inner<'a>);

#[derive(Clone, Debug)]
enum Inner<'a> {
    Members(map::Iter<'a>),
    Elements(Enumerate<std::slice::Iter<'a, Value>>),
}

fn keyed<'a>((key, value): (impl Into<Key<'a>>, &'a Value)) -> (Key<'a>, &'a Value) {
    (key.into(), value)
}

impl<'a> Iterator for Entries<'a> {
    type Item = (Key<'a>, &'a Value);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        match &mut self.0 {
            Inner::Members(members) => members.next().map(keyed),
            Inner::Elements(elements) => elements.next().map(keyed),
        }
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        match &self.0 {
            Inner::Members(members) => members.size_hint(),
            Inner::Elements(elements) => elements.size_hint(),
        }
    }
}

impl DoubleEndedIterator for Entries<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        match &mut self.0 {
            Inner::Members(members) => members.next_back().map(keyed),
            Inner::Elements(elements) => elements.next_back().map(keyed),
        }
    }
}

impl ExactSizeIterator for Entries<'_> {}

impl FusedIterator for Entries<'_> {}

#[inline]
pub(crate) fn is_container(value: &Value) -> bool {
    matches!(value, Value::Object(_) | Value::Array(_))
}

/// Calls `visit` on each entry.
///
/// ```
/// let mut lines = Vec::new();
/// let doc = serde_json::json!({"a": 1, "b": 2});
/// obj_util::for_each(&doc, |key, value| lines.push(format!("{key}={value}")));
/// assert_eq!(lines, ["a=1", "b=2"]);
/// ```
#[doc(alias = "forEach")]
pub fn for_each<'a>(doc: &'a Value, mut visit: impl FnMut(Key<'a>, &'a Value)) {
    entries(doc).for_each(|(key, value)| visit(key, value));
}

/// Runs `task` on each entry in turn, until one fails.
///
/// ```
/// let ports = serde_json::json!({"http": 80, "https": "443"});
/// let checked = obj_util::each(&ports, |key, port| if port.is_u64() { Ok(()) } else { Err(key) });
/// assert_eq!(checked.unwrap_err(), "https");
/// ```
///
/// # Errors
/// The first error of `task`.
#[doc(alias = "eachSync", alias = "try_for_each")]
pub fn each<'a, E>(
    doc: &'a Value,
    mut task: impl FnMut(Key<'a>, &'a Value) -> Result<(), E>,
) -> Result<(), E> {
    entries(doc).try_for_each(|(key, value)| task(key, value))
}

/// Whether every entry passes `test`; true if there are none.
///
/// ```
/// assert!(obj_util::every(&serde_json::json!({"a": 1, "b": 2}), |_, value| value.is_number()));
/// ```
#[doc(alias = "all")]
pub fn every<'a>(doc: &'a Value, mut test: impl FnMut(Key<'a>, &'a Value) -> bool) -> bool {
    entries(doc).all(|(key, value)| test(key, value))
}

/// Whether any entry passes `test`.
///
/// ```
/// assert!(obj_util::some(&serde_json::json!({"a": 1, "b": null}), |_, value| value.is_null()));
/// ```
#[doc(alias = "any")]
pub fn some<'a>(doc: &'a Value, test: impl FnMut(Key<'a>, &'a Value) -> bool) -> bool {
    find(doc, test).is_some()
}

/// Folds the entries into `initial`. To start from the first entry, use [`Iterator::reduce`] on
/// [`entries`].
///
/// ```
/// let stock = serde_json::json!({"bolts": 30, "nuts": 12});
/// assert_eq!(obj_util::reduce(&stock, 0, |sum, _, n| sum + n.as_u64().unwrap_or(0)), 42);
/// ```
#[doc(alias = "fold")]
pub fn reduce<'a, T>(
    doc: &'a Value,
    initial: T,
    mut combine: impl FnMut(T, Key<'a>, &'a Value) -> T,
) -> T {
    entries(doc).fold(initial, |so_far, (key, value)| combine(so_far, key, value))
}

/// The first entry that passes `test`.
///
/// ```
/// let doc = serde_json::json!({"a": 1, "b": "two"});
/// let (key, value) = obj_util::find(&doc, |_, value| value.is_string()).unwrap();
/// assert!(key == "b" && value == "two");
/// ```
pub fn find<'a>(
    doc: &'a Value,
    mut test: impl FnMut(Key<'a>, &'a Value) -> bool,
) -> Option<(Key<'a>, &'a Value)> {
    entries(doc).find(|&(key, value)| test(key, value))
}

/// The key of the first entry that passes `test`.
///
/// ```
/// let doc = serde_json::json!([1, "two"]);
/// assert_eq!(obj_util::find_key(&doc, |_, value| value.is_string()).unwrap(), 1);
/// ```
#[doc(alias = "findKey")]
pub fn find_key<'a>(
    doc: &'a Value,
    test: impl FnMut(Key<'a>, &'a Value) -> bool,
) -> Option<Key<'a>> {
    find(doc, test).map(|(key, _)| key)
}

/// The value of the first entry that passes `test`.
///
/// ```
/// let doc = serde_json::json!([1, "two"]);
/// assert_eq!(obj_util::find_value(&doc, |_, value| value.is_string()).unwrap(), "two");
/// ```
#[doc(alias = "findValue")]
pub fn find_value<'a>(
    doc: &'a Value,
    test: impl FnMut(Key<'a>, &'a Value) -> bool,
) -> Option<&'a Value> {
    find(doc, test).map(|(_, value)| value)
}

/// The key of the first entry whose value [`equals`] `wanted`.
///
/// ```
/// use serde_json::json;
///
/// let doc = json!({"a": "1", "b": 1});
/// assert_eq!(obj_util::key_of(&doc, &json!(1.0)).unwrap(), "b");
/// ```
#[doc(alias = "keyOf")]
pub fn key_of<'a>(doc: &'a Value, wanted: &Value) -> Option<Key<'a>> {
    find_key(doc, |_, value| equals(value, wanted))
}
