use obj_path::Key;
use serde_json::Value;

/// One member or element that a walk has reached. Its path comes from the [`Iter`](crate::Iter).
///
/// ```
/// let doc = serde_json::json!({"ports": [80]});
/// let entry = traverse::Walk::new().over(&doc).next().unwrap();
/// assert!(entry.key() == 0 && entry.value() == 80);
/// assert_eq!((entry.parent(), entry.depth()), (&doc["ports"], 2));
/// ```
#[doc(alias = "RecursionResult", alias = "TraverseJsonEntry")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry<'v> {
    pub(crate) key: Key<'v>,
    pub(crate) value: &'v Value,
    pub(crate) parent: &'v Value,
    pub(crate) depth: usize,
}

impl<'v> Entry<'v> {
    /// The name or position under which the parent holds the value.
    #[inline]
    pub fn key(&self) -> Key<'v> {
        self.key
    }

    /// The value.
    #[inline]
    pub fn value(&self) -> &'v Value {
        self.value
    }

    /// The object or array that holds the value. A scalar that was passed to
    /// [`Iter::extend`](crate::Iter::extend) has none, and gives null.
    #[inline]
    pub fn parent(&self) -> &'v Value {
        self.parent
    }

    /// The number of segments in the entry's path: 1 for a child of the root.
    #[inline]
    pub fn depth(&self) -> usize {
        self.depth
    }
}
