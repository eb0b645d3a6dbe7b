use serde_json::{Map, Value};

use crate::Source;
use crate::source::Split;

/// Copies the top-level entries of each of `others` into `doc`; a later value replaces an earlier
/// one in its place.
///
/// On either side, an array counts as an object keyed `"0"`, `"1"`, ... and a scalar as `{}`.
///
/// ```
/// use serde_json::json;
///
/// let mut doc = json!({"a": {"x": 1}});
/// obj_util::extend(&mut doc, [json!({"a": {"y": 2}}), json!({"b": 3})]);
/// assert_eq!(doc, json!({"a": {"y": 2}, "b": 3}));
/// ```
#[doc(alias = "assign")]
pub fn extend(doc: &mut Value, others: impl IntoIterator<Item: Source>) {
    if !doc.is_object() {
        *doc = merge_shallow([doc.take()]);
    }
    if let Value::Object(members) = doc {
        others.into_iter().for_each(|other| insert_entries(members, other));
    }
}

/// A new object of the top-level entries of all `docs`: [`extend`] on `{}`.
///
/// ```
/// use serde_json::json;
///
/// let (defaults, chosen) = (json!({"size": "M", "count": 1}), json!({"count": 2}));
/// assert_eq!(obj_util::merge_shallow([&defaults, &chosen]), json!({"size": "M", "count": 2}));
/// ```
#[doc(alias = "merge")]
#[must_use]
pub fn merge_shallow(docs: impl IntoIterator<Item: Source>) -> Value {
    let mut members = Map::new();
    docs.into_iter().for_each(|doc| insert_entries(&mut members, doc));
    Value::Object(members)
}

fn insert_entries(target: &mut Map<String, Value>, other: impl Source) {
    match other.split() {
        Split::Members(members) => {
            target.extend(members.map(|(key, value)| (key.into(), value.into_value())));
        }
        Split::Elements(items) => {
            target.extend(items.enumerate().map(|(at, item)| (at.to_string(), item.into_value())));
        }
        Split::Scalar => {}
    }
}
