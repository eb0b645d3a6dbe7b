use std::borrow::Cow;
use std::cmp::Ordering;
use std::iter::FusedIterator;

use obj_path::Key;
use serde_json::Value;

use crate::{entries, equals};

/// The entries of an object or an array in a stable order, whatever order the document has.
///
/// An object's keys are sorted by UTF-16 code unit, as JavaScript sorts them: `"10"` comes before
/// `"9"`, and `"B"` before `"a"`. An array keeps its order. A scalar counts as an empty object.
///
/// ```
/// use obj_util::View;
/// use serde_json::json;
///
/// let stock = json!({"nuts": 12, "washers": 0, "bolts": 30});
/// let labels = View::new(&stock)
///     .filter(|_, count| *count != 0)
///     .map(|name, count| format!("{count} {name}"));
///
/// assert_eq!(labels.index_of(&json!("12 nuts")).unwrap(), "nuts");
/// assert_eq!(labels.into_value().to_string(), r#"{"bolts":"30 bolts","nuts":"12 nuts"}"#);
/// ```
#[doc(alias = "object_iteration")]
#[derive(Clone, Debug)]
#[must_use]
pub struct View<'a> {
    entries: Vec<(Key<'a>, Cow<'a, Value>)>,
    is_array: bool,
}

impl<'a> View<'a> {
    /// The entries of `doc` in the default order. No value is cloned.
    pub fn new(doc: &'a Value) -> Self {
        let entries = entries(doc).map(|(key, value)| (key, Cow::Borrowed(value))).collect();
        View { entries, is_array: doc.is_array() }.sort_by(|left, right| match (left.0, right.0) {
            (Key::Name(left), Key::Name(right)) => left.encode_utf16().cmp(right.encode_utf16()),
            (left, right) => left.cmp(&right),
        })
    }

    /// Reorders by comparing `(key, value)` pairs. Ties keep their order.
    ///
    /// ```
    /// let doc = serde_json::json!({"a": 1, "b": 2});
    /// let reversed = obj_util::View::new(&doc).sort_by(|(left, _), (right, _)| right.cmp(&left));
    /// assert_eq!(reversed.reduce(String::new(), |keys, key, _| format!("{keys}{key}")), "ba");
    /// ```
    ///
    /// # Panics
    /// As [`slice::sort_by`], it may if `order` is not a total order.
    #[doc(alias = "sort")]
    pub fn sort_by(
        mut self,
        mut order: impl FnMut((Key<'a>, &Value), (Key<'a>, &Value)) -> Ordering,
    ) -> Self {
        self.entries.sort_by(|left, right| order((left.0, &left.1), (right.0, &right.1)));
        self
    }

    /// Replaces each value by what `change` gives. Keys and order stay.
    pub fn map<V: Into<Value>>(mut self, mut change: impl FnMut(Key<'a>, &Value) -> V) -> Self {
        for (key, value) in &mut self.entries {
            *value = Cow::Owned(change(*key, value).into());
        }
        self
    }

    /// Keeps the entries that pass `test`, under the keys that they had.
    pub fn filter(mut self, mut test: impl FnMut(Key<'a>, &Value) -> bool) -> Self {
        self.entries.retain(|(key, value)| test(*key, value));
        self
    }

    /// The entries, in order.
    pub fn iter(
        &self,
    ) -> impl DoubleEndedIterator<Item = (Key<'a>, &Value)> + ExactSizeIterator + FusedIterator + Clone
    {
        self.entries.iter().map(|(key, value)| (*key, &**value))
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Calls `visit` on each entry.
    #[doc(alias = "forEach")]
    pub fn for_each<'s>(&'s self, mut visit: impl FnMut(Key<'a>, &'s Value)) {
        self.iter().for_each(|(key, value)| visit(key, value));
    }

    /// Whether any entry passes `test`.
    pub fn some(&self, mut test: impl FnMut(Key<'a>, &Value) -> bool) -> bool {
        self.iter().any(|(key, value)| test(key, value))
    }

    /// Whether every entry passes `test`; true if there are none.
    pub fn every(&self, mut test: impl FnMut(Key<'a>, &Value) -> bool) -> bool {
        self.iter().all(|(key, value)| test(key, value))
    }

    /// Folds the entries into `initial`, from the first to the last.
    pub fn reduce<'s, T>(
        &'s self,
        initial: T,
        mut combine: impl FnMut(T, Key<'a>, &'s Value) -> T,
    ) -> T {
        self.iter().fold(initial, |so_far, (key, value)| combine(so_far, key, value))
    }

    /// Folds the entries into `initial`, from the last to the first.
    #[doc(alias = "reduceRight")]
    pub fn reduce_right<'s, T>(
        &'s self,
        initial: T,
        mut combine: impl FnMut(T, Key<'a>, &'s Value) -> T,
    ) -> T {
        self.iter().rfold(initial, |so_far, (key, value)| combine(so_far, key, value))
    }

    /// The first key whose value [`equals`] `wanted`.
    #[doc(alias = "indexOf")]
    pub fn index_of(&self, wanted: &Value) -> Option<Key<'a>> {
        self.iter().find(|(_, value)| equals(value, wanted)).map(|(key, _)| key)
    }

    /// The last key whose value [`equals`] `wanted`.
    #[doc(alias = "lastIndexOf")]
    pub fn last_index_of(&self, wanted: &Value) -> Option<Key<'a>> {
        self.iter().rfind(|(_, value)| equals(value, wanted)).map(|(key, _)| key)
    }

    /// An array if the view began as one, otherwise an object. An object keeps the view's order
    /// only under serde_json's `preserve_order`.
    #[must_use]
    pub fn into_value(self) -> Value {
        let entries = self.entries.into_iter();
        if self.is_array {
            entries.map(|(_, value)| value.into_owned()).collect()
        } else {
            entries.map(|(key, value)| (key.with_str(str::to_owned), value.into_owned())).collect()
        }
    }
}

impl From<View<'_>> for Value {
    fn from(view: View<'_>) -> Self {
        view.into_value()
    }
}
