//! The mutable walk.

mod deep;
mod editor;
mod trail;

use std::panic::{self, AssertUnwindSafe};

use obj_path::{Key, Path};
use serde_json::Value;

use crate::Walk;
use trail::Trail;

/// What [`Walk::edit`] does with an entry.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit {
    /// Leaves it, and goes on.
    #[default]
    Keep,
    /// Puts this value in its place. The new value is not walked.
    Replace(Value),
    /// Takes it out of its container. The others keep their order.
    Remove,
    /// Leaves it, and does not go below it.
    SkipSubtree,
    /// Leaves it, and ends the walk. Earlier edits stay.
    Stop,
}

/// One member or element that [`Walk::edit`] has reached.
///
/// Its key and path are those that it had before the walk, whatever has been removed since.
#[derive(Debug)]
pub struct EntryMut<'e> {
    key: Key<'e>,
    value: &'e mut Value,
    trail: &'e Trail,
    was_lent: bool,
}

impl<'e> EntryMut<'e> {
    /// The name or position under which the parent holds the value.
    pub fn key(&self) -> Key<'e> {
        self.key
    }

    /// The value.
    pub fn value(&self) -> &Value {
        self.value
    }

    /// The value, to change in place. If the walk was about to enter it, it enters what is left.
    pub fn value_mut(&mut self) -> &mut Value {
        self.was_lent = true;
        self.value
    }

    /// The number of segments in the entry's path: 1 for a child of the root.
    pub fn depth(&self) -> usize {
        self.trail.len()
    }

    /// The entry's RFC 6901 pointer.
    pub fn pointer(&self) -> &'e str {
        self.trail.pointer()
    }

    /// The entry's path.
    pub fn path(&self) -> Path {
        self.trail.to_path()
    }
}

impl Walk<'_> {
    /// Asks `decide` what to do with each entry of the walk, and gives the number of entries that
    /// were replaced or removed. A removal makes the walk skip nothing.
    ///
    /// **Containers are offered only under [`nested`](Self::nested).** Set it when you remove
    /// secrets, or one that is an object or an array stays.
    ///
    /// Under [`contents_first`](Self::contents_first), a container is seen with its children
    /// already edited. Of what [`read_entry`](Self::read_entry) lists, an edit takes those that are
    /// the container's own children, in document order and under their own keys.
    ///
    /// ```
    /// use serde_json::json;
    /// use traverse::{Edit, Walk};
    ///
    /// let mut doc = json!({"a": {"b": [null, null]}, "c": [null, 5]});
    /// let bottom_up = Walk::new().nested(true).contents_first(true);
    /// bottom_up.edit(&mut doc, |entry| {
    ///     let is_blank = [json!(null), json!([]), json!({})].contains(entry.value());
    ///     if is_blank { Edit::Remove } else { Edit::Keep }
    /// });
    /// assert_eq!(doc, json!({"c": [5]}));
    /// ```
    ///
    /// # Panics
    ///
    /// If `decide` panics, the walk ends as for [`Edit::Stop`] and the panic goes on: `doc` is
    /// whole, with the earlier edits. If a closure of the walk itself panics, such as a filter,
    /// `doc` may have lost entries and should be dropped.
    pub fn edit(
        &self,
        doc: &mut Value,
        mut decide: impl FnMut(&mut EntryMut<'_>) -> Edit,
    ) -> usize {
        // Unwinding through a container that is half rewritten would lose its other children.
        let mut caught = None;
        let mut guarded = |entry: &mut EntryMut<'_>| {
            panic::catch_unwind(AssertUnwindSafe(|| decide(entry))).unwrap_or_else(|payload| {
                caught = Some(payload);
                Edit::Stop
            })
        };
        let edits = editor::edit(self, doc, &mut guarded);
        caught.map_or(edits, |payload| panic::resume_unwind(payload))
    }
}
