use std::mem;

use obj_path::json;
use serde_json::Value;

use super::loose::same_when_coerced;
use crate::entries::is_container;
use crate::{entries, equals};

/// Whether `doc` has all that `expected` has, at the same paths. It may have more: extra keys, and
/// extra elements at the end of an array. [`CompareOptions`] has the variants.
///
/// ```
/// use obj_util::compare;
/// use serde_json::json;
///
/// let response = json!({"status": 200, "body": {"id": 7, "name": "Ada"}});
/// assert!(compare(&response, &json!({"body": {"id": 7}})));
/// assert!(!compare(&response, &json!({"id": 7})));
/// ```
#[must_use]
pub fn compare(doc: &Value, expected: &Value) -> bool {
    CompareOptions::new().compare(doc, expected)
}

/// Whether `doc` has every path that `expected` has, whatever the values. An index counts as a key.
/// For a plain list of keys, use [`has_keys`](crate::has_keys).
///
/// ```
/// use obj_util::compare_keys;
/// use serde_json::json;
///
/// let english = json!({"menu": {"open": "Open", "quit": "Quit"}});
/// assert!(compare_keys(&json!({"menu": {"open": "Ouvrir", "quit": "Quitter"}}), &english));
/// assert!(!compare_keys(&json!({"menu": {"open": "Öffnen"}}), &english));
/// ```
#[doc(alias = "compareKeys")]
#[must_use]
pub fn compare_keys(doc: &Value, expected: &Value) -> bool {
    CompareOptions::new().compare_keys(doc, expected)
}

/// Variants of [`compare`] and [`compare_keys`].
///
/// ```
/// use obj_util::CompareOptions;
/// use serde_json::json;
///
/// let options = CompareOptions::new().bidirectional(true).strict(false);
/// assert!(options.compare(&json!({"port": "80"}), &json!({"port": 80})));
/// assert!(!options.compare(&json!({"port": 80, "tls": true}), &json!({"port": 80})));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[must_use]
pub struct CompareOptions {
    is_bidirectional: bool,
    is_loose: bool,
}

impl CompareOptions {
    /// One-way and strict.
    pub const fn new() -> Self {
        CompareOptions { is_bidirectional: false, is_loose: false }
    }

    /// Whether to refuse keys and elements that only the document has. Off by default.
    pub const fn bidirectional(mut self, yes: bool) -> Self {
        self.is_bidirectional = yes;
        self
    }

    /// Whether scalars must be of one type. On by default.
    ///
    /// When off, scalars of different types compare as numbers, as under JavaScript's `==`: a
    /// boolean is 0 or 1; a string is trimmed, is 0 if blank, and may be decimal or (up to 128 bits)
    /// `0x`, `0o` or `0b`. Null equals only null.
    #[doc(alias = "loose")]
    pub const fn strict(mut self, yes: bool) -> Self {
        self.is_loose = !yes;
        self
    }

    /// [`compare`] under these options.
    #[must_use]
    pub fn compare(&self, doc: &Value, expected: &Value) -> bool {
        self.all_pairs(doc, expected, |found, wanted| {
            if is_container(wanted) {
                mem::discriminant(found) == mem::discriminant(wanted)
            } else {
                equals(found, wanted) || (self.is_loose && same_when_coerced(found, wanted))
            }
        })
    }

    /// [`compare_keys`] under these options.
    #[must_use]
    pub fn compare_keys(&self, doc: &Value, expected: &Value) -> bool {
        self.all_pairs(doc, expected, |_, _| true)
    }

    /// Whether each node of `expected` has a counterpart in `doc` that `agrees` with it.
    fn all_pairs(
        &self,
        doc: &Value,
        expected: &Value,
        agrees: impl Fn(&Value, &Value) -> bool,
    ) -> bool {
        let mut pending = vec![(doc, expected)];
        while let Some((found, wanted)) = pending.pop() {
            let children = entries(wanted);
            let has_extra = self.is_bidirectional && entries(found).len() > children.len();
            if has_extra || !agrees(found, wanted) {
                return false;
            }
            for (key, wanted) in children {
                let Some(found) = json::child(found, key.into()) else { return false };
                pending.push((found, wanted));
            }
        }
        true
    }
}
