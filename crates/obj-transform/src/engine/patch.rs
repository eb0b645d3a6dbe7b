//! The plan for a document. It borrows from the spec and not from the document.

use std::ops::Range;

use serde_json::Value;

use crate::matcher::Change;

/// The edits of one container, as a range in one list for all: in the order of the input, with added
/// keys last. The patches of its children come before it.
pub(super) type Patch = Range<usize>;

pub(super) struct Edit<'t> {
    pub(super) place: Place<'t>,
    pub(super) change: Change<Value, Patch>,
    /// The old name and the new.
    pub(super) rename: Option<(Box<str>, &'t str)>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place<'t> {
    /// The member or element that iteration yields at this position.
    Position(usize),
    /// A member of an object that was too wide to go through. Such edits are in no fixed order.
    Name(&'t str),
    /// A new member.
    Append(&'t str),
}

impl<'t> Edit<'t> {
    #[inline]
    pub(super) fn removes(&self) -> bool {
        matches!(self.change, Change::Remove)
    }

    #[inline]
    pub(super) fn names(&self) -> Option<(&str, &'t str)> {
        self.rename.as_ref().map(|(old, new)| (&**old, *new))
    }
}

/// The edits that may belong to the children of a container, and its own.
#[inline]
pub(super) fn split<'e, 't>(
    all: &'e mut [Edit<'t>],
    patch: Patch,
) -> (&'e mut [Edit<'t>], &'e mut [Edit<'t>]) {
    all[..patch.end].split_at_mut(patch.start)
}
