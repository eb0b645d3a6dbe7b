//! Carries a plan out on a copy, which never holds what is removed or replaced.
//! Cloning and then editing in place took 5.7 times as long for a spec that keeps two keys of a record.

use obj_path::internal::Size;
use obj_path::limits::MAX_DEPTH;
use obj_support::stack;
use serde_json::{Map, Value};

use super::commit::append_members;
use super::patch::{Edit, Patch, Place, split};
use crate::matcher::{Change, Fault};

/// The patched copy of `value`, which stands in `depth` containers.
pub(super) fn patched(
    value: &Value,
    all: &mut [Edit<'_>],
    patch: Patch,
    depth: usize,
) -> Result<Value, Fault> {
    if patch.is_empty() {
        return whole(value, depth);
    }
    let (below, patch) = split(all, patch);
    let added = patch.iter().filter(|edit| matches!(edit.place, Place::Append(_))).count();
    let removed = patch.iter().filter(|edit| edit.removes()).count();
    let mut edits = patch.iter_mut().peekable();
    let mut copy_child = |position, old| {
        let edit = edits.next_if(|edit| edit.place == Place::Position(position));
        let new_name = edit.as_ref().and_then(|edit| Some(edit.names()?.1));
        let new = match edit.map(|edit| &mut edit.change) {
            None | Some(Change::Keep) => whole(old, depth + 1),
            Some(Change::Remove) => return Ok(None),
            Some(Change::Replace(new)) => Ok(new.take()),
            Some(Change::Enter(patch)) => {
                stack::level(|| patched(old, below, patch.clone(), depth + 1))
            }
        };
        new.map(|new| Some((new_name, new)))
    };
    match value {
        Value::Object(map) => {
            let mut copy = Map::with_capacity(map.len() + added - removed);
            for (position, (name, old)) in map.iter().enumerate() {
                if let Some((new_name, new)) =
                    copy_child(position, old).map_err(|f| f.within(name))?
                {
                    copy.insert(new_name.unwrap_or(name).to_owned(), new);
                }
            }
            append_members(&mut copy, patch);
            Ok(Value::Object(copy))
        }
        Value::Array(items) => {
            let mut copy = Vec::with_capacity(items.len() - removed);
            for (index, old) in items.iter().enumerate() {
                copy.extend(
                    copy_child(index, old).map_err(|f| f.within(index))?.map(|(_, new)| new),
                );
            }
            Ok(Value::Array(copy))
        }
        _ => whole(value, depth),
    }
}

#[inline]
fn whole(value: &Value, depth: usize) -> Result<Value, Fault> {
    if !value.is_object() && !value.is_array() {
        return Ok(value.clone());
    }
    match Size::of(value).depth {
        levels if depth + levels > MAX_DEPTH => Err(Fault::too_deep()),
        levels => Ok(stack::levels(levels, || value.clone())),
    }
}
