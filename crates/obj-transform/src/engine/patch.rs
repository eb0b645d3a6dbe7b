//! The plan for one container. It borrows from the spec and not from the document.

use std::borrow::Cow;
use std::cell::LazyCell;
use std::mem;

use foldhash::HashSet;
use obj_path::json::member;
use serde_json::{Map, Value};

use super::plan::Entry;
use crate::matcher::{Action, Addition, Fault, settle_names};

/// Edits in the order of the input. Added keys come last.
pub(super) type Patch<'t> = Vec<Edit<'t>>;

pub(super) struct Edit<'t> {
    pub(super) place: Place<'t>,
    pub(super) change: Change<'t>,
    /// The old name and the new.
    pub(super) rename: Option<(Cow<'t, str>, &'t str)>,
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

#[derive(Default)]
pub(super) enum Change<'t> {
    #[default]
    Keep,
    Remove,
    Replace(Value),
    Enter(Patch<'t>),
}

impl<'t> Change<'t> {
    #[inline]
    pub(super) fn enter(&mut self, patch: Patch<'t>) {
        if !patch.is_empty() {
            *self = Change::Enter(patch);
        }
    }

    /// Becomes the replacement by `new`, and lends it.
    #[inline]
    pub(super) fn replace(&mut self, new: Value) -> &mut Value {
        *self = Change::Replace(new);
        match self {
            Change::Replace(new) => new,
            _ => unreachable!("it was set on the line before"),
        }
    }
}

impl<'t> Edit<'t> {
    /// Adds the edit of an input key to `patch`, unless it would change nothing.
    #[inline]
    pub(super) fn record(patch: &mut Patch<'t>, action: &Action<'t>, entry: &mut Entry<'_, 't>) {
        let rename = action.rename().filter(|_| !action.removes()).map(|new| {
            let old =
                action.name.map_or_else(|| entry.key.with_str(str::to_owned).into(), Cow::Borrowed);
            (old, new)
        });
        if rename.is_some() || !matches!(entry.change, Change::Keep) {
            patch.push(Edit { place: entry.place, change: mem::take(&mut entry.change), rename });
        }
    }

    pub(super) fn append(patch: &mut Patch<'t>, entry: &mut Entry<'_, 't>) {
        patch.push(Edit { place: entry.place, change: mem::take(&mut entry.change), rename: None });
    }

    #[inline]
    pub(super) fn removes(&self) -> bool {
        matches!(self.change, Change::Remove)
    }

    #[inline]
    pub(super) fn names(&self) -> Option<(&str, &'t str)> {
        self.rename.as_ref().map(|(old, new)| (&**old, *new))
    }
}

/// Refuses colliding renames, and drops each addition whose name a rename supplies.
#[inline]
pub(super) fn check_names<'t>(
    patch: &[Edit<'t>],
    map: &Map<String, Value>,
    additions: &mut Vec<Addition<'t>>,
) -> Result<(), Fault> {
    let leaving = LazyCell::new(|| leaving_names(patch, map));
    let stays = |name: &str| member(map, name).is_some() && !leaving.contains(name);
    settle_names(patch.iter().filter_map(Edit::names), additions, stays)
}

#[cold]
fn leaving_names<'a>(patch: &'a [Edit<'_>], map: &'a Map<String, Value>) -> HashSet<&'a str> {
    let mut names = map.keys().enumerate();
    let leaving = patch.iter().filter(|edit| edit.removes() || edit.rename.is_some());
    leaving
        .filter_map(|edit| match edit.place {
            Place::Position(wanted) => names.find(|(at, _)| *at == wanted).map(|(_, name)| &**name),
            Place::Name(name) => Some(name),
            Place::Append(_) => None,
        })
        .collect()
}
