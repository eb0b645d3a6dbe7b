//! Carries a plan out on a copy, which never holds what is removed or replaced.

use std::mem;

use obj_path::limits::MAX_DEPTH;
use serde_json::{Map, Value};

use super::commit::append_members;
use super::patch::{Change, Edit, Patch, Place};
use crate::matcher::Fault;
use crate::tree;

/// Writes the patched copy of `value`, which stands in `depth` containers, to `out`.
pub(super) fn patched(
    value: &Value,
    mut patch: Patch<'_>,
    depth: usize,
    out: &mut Value,
) -> Result<(), Fault> {
    match value {
        Value::Object(map) if !patch.is_empty() => object(map, &mut patch, depth + 1, out),
        Value::Array(items) if !patch.is_empty() => array(items, &mut patch, depth + 1, out),
        _ => whole(value, depth, out),
    }
}

fn object(
    map: &Map<String, Value>,
    mut edits: &mut [Edit<'_>],
    depth: usize,
    out: &mut Value,
) -> Result<(), Fault> {
    let mut copy = Map::with_capacity(size_after(map.len(), edits));
    for (position, (name, old)) in map.iter().enumerate() {
        let edit = next_edit(&mut edits, position);
        if edit.as_ref().is_some_and(|edit| edit.removes()) {
            continue;
        }
        let new_name = edit.as_ref().and_then(|edit| edit.names()).map_or(&**name, |names| names.1);
        let new = copy.entry(new_name).or_insert(Value::Null);
        child(old, edit, depth, new).map_err(|fault| fault.within(name))?;
    }
    append_members(&mut copy, edits);
    *out = Value::Object(copy);
    Ok(())
}

fn array(
    items: &[Value],
    mut edits: &mut [Edit<'_>],
    depth: usize,
    out: &mut Value,
) -> Result<(), Fault> {
    let mut copy = Vec::with_capacity(size_after(items.len(), edits));
    for (index, old) in items.iter().enumerate() {
        let edit = next_edit(&mut edits, index);
        if !edit.as_ref().is_some_and(|edit| edit.removes()) {
            child(old, edit, depth, copy.push_mut(Value::Null)).map_err(|f| f.within(index))?;
        }
    }
    *out = Value::Array(copy);
    Ok(())
}

fn size_after(len: usize, edits: &[Edit<'_>]) -> usize {
    let added = edits.iter().filter(|edit| matches!(edit.place, Place::Append(_))).count();
    len + added - edits.iter().filter(|edit| edit.removes()).count()
}

#[inline]
fn next_edit<'e, 't>(edits: &mut &'e mut [Edit<'t>], position: usize) -> Option<&'e mut Edit<'t>> {
    let is_due = edits.first()?.place == Place::Position(position);
    if is_due { edits.split_off_first_mut() } else { None }
}

#[inline]
fn child(
    old: &Value,
    edit: Option<&mut Edit<'_>>,
    depth: usize,
    out: &mut Value,
) -> Result<(), Fault> {
    match edit.map(|edit| &mut edit.change) {
        Some(Change::Enter(patch)) => patched(old, mem::take(patch), depth, out),
        Some(Change::Replace(new)) => {
            mem::swap(out, new);
            Ok(())
        }
        _ => whole(old, depth, out),
    }
}

#[inline]
fn whole(value: &Value, depth: usize, out: &mut Value) -> Result<(), Fault> {
    *out = tree::copy(value, MAX_DEPTH.saturating_sub(depth)).ok_or_else(Fault::too_deep)?;
    Ok(())
}
