//! Carries a plan out in place. Nothing here can fail.

use std::mem;

use foldhash::HashMap;
use obj_path::json::{member, member_mut, remove_member};
use obj_support::stack;
use serde_json::{Map, Value};

use super::patch::{Edit, Patch, Place, split};
use crate::matcher::Change;

pub(super) fn commit(value: &mut Value, all: &mut [Edit<'_>], patch: Patch) {
    let (below, patch) = split(all, patch);
    match value {
        _ if patch.is_empty() => {}
        Value::Object(map) => {
            change_members(map, below, patch);
            remove_members(map, patch);
            rename_members(map, patch);
            append_members(map, patch);
        }
        Value::Array(items) => {
            for edit in &mut *patch {
                if let Place::Position(index) = edit.place {
                    change(&mut items[index], below, &mut edit.change);
                }
            }
            if let Some(mut stays) = survivors(patch) {
                items.retain(|_| stays());
            }
        }
        _ => {}
    }
}

#[inline]
fn change(value: &mut Value, below: &mut [Edit<'_>], change: &mut Change<Value, Patch>) {
    match change {
        Change::Replace(new) => mem::swap(value, new),
        Change::Enter(patch) => stack::level(|| commit(value, below, patch.clone())),
        Change::Keep | Change::Remove => {}
    }
}

fn change_members(map: &mut Map<String, Value>, below: &mut [Edit<'_>], patch: &mut [Edit<'_>]) {
    if let Place::Name(_) = patch[0].place {
        for edit in patch {
            if let (Place::Name(name), Change::Replace(_) | Change::Enter(_)) =
                (edit.place, &edit.change)
                && let Some(value) = map.get_mut(name)
            {
                change(value, below, &mut edit.change);
            }
        }
        return;
    }
    let (mut values, mut passed) = (map.values_mut(), 0);
    for edit in patch {
        if let (Place::Position(at), Change::Replace(_) | Change::Enter(_)) =
            (edit.place, &edit.change)
            && let Some(value) = values.nth(at - passed)
        {
            passed = at + 1;
            change(value, below, &mut edit.change);
        }
    }
}

/// Tells, for each position in turn, whether it stays. `None` if all do.
#[inline]
fn survivors(patch: &[Edit<'_>]) -> Option<impl FnMut() -> bool> {
    let mut removed = patch.iter().filter_map(|edit| match edit.place {
        Place::Position(at) if edit.removes() => Some(at),
        _ => None,
    });
    let (mut next, mut at) = (Some(removed.next()?), 0);
    Some(move || {
        let stays = next != Some(at);
        if !stays {
            next = removed.next();
        }
        at += 1;
        stays
    })
}

fn remove_members(map: &mut Map<String, Value>, patch: &[Edit<'_>]) {
    if let Some(mut stays) = survivors(patch) {
        return map.retain(|_, _| stays());
    }
    for edit in patch {
        if let (Place::Name(name), true) = (edit.place, edit.removes()) {
            remove_member(map, name);
        }
    }
}

fn rename_members(map: &mut Map<String, Value>, patch: &[Edit<'_>]) {
    let mut renames = patch.iter().filter_map(Edit::names);
    while let Some((old, new)) = renames.next() {
        if member(map, new).is_some() {
            return rename_at_once(map, renames.chain([(old, new)]).collect());
        }
        if let Some(value) = member_mut(map, old).map(Value::take) {
            rename_member(map, old, new, value);
        }
    }
}

/// Puts `value` under the free name `new`, in the position of `old`, which goes.
#[inline]
pub(super) fn rename_member(map: &mut Map<String, Value>, old: &str, new: &str, value: Value) {
    // Under `preserve_order`, `remove` fills the gap with the last member: so nothing shifts.
    map.insert(new.to_owned(), value);
    map.remove(old);
}

/// For swaps and chains, where a new name is still held by a key that is yet to be renamed.
#[cold]
fn rename_at_once(map: &mut Map<String, Value>, renames: HashMap<&str, &str>) {
    let renamed = |name: String| renames.get(&*name).map_or(name, |&new| new.to_owned());
    *map = mem::take(map).into_iter().map(|(name, value)| (renamed(name), value)).collect();
}

pub(super) fn append_members(map: &mut Map<String, Value>, patch: &mut [Edit<'_>]) {
    for edit in patch {
        if let (Place::Append(name), Change::Replace(value)) = (edit.place, &mut edit.change) {
            map.insert(name.to_owned(), value.take());
        }
    }
}
