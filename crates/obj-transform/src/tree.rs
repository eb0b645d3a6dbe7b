//! Measuring and copying a `Value` whose depth nobody has checked.

use obj_path::limits::BYTES_PER_NODE;
use serde_json::{Map, Value};

/// `Value::clone` is the fastest copy, but takes too much stack to be trusted further down.
const CLONE_DEPTH: usize = 48;

/// What a value itself adds towards the limit on growth: one node, and more for long text.
fn own_nodes(value: &Value) -> usize {
    1 + match value {
        Value::String(text) => text.len() / BYTES_PER_NODE,
        Value::Object(map) => map.keys().map(|key| key.len() / BYTES_PER_NODE).sum(),
        _ => 0,
    }
}

/// The number of nodes in `value`, or `None` if it nests more than `room` containers.
pub(crate) fn count_nodes(value: &Value, room: usize) -> Option<usize> {
    let mut nodes = own_nodes(value);
    match value {
        Value::Array(items) => {
            let room = room.checked_sub(1)?;
            for item in items {
                nodes += count_nodes(item, room)?;
            }
        }
        Value::Object(map) => {
            let room = room.checked_sub(1)?;
            for member in map.values() {
                nodes += count_nodes(member, room)?;
            }
        }
        _ => {}
    }
    Some(nodes)
}

/// The number of nodes in `value`, at any depth.
pub(crate) fn count_all_nodes(value: &Value) -> usize {
    let (mut nodes, mut pending) = (0, vec![value]);
    while let Some(value) = pending.pop() {
        nodes += own_nodes(value);
        match value {
            Value::Array(items) => pending.extend(items),
            Value::Object(map) => pending.extend(map.values()),
            _ => {}
        }
    }
    nodes
}

/// A copy of `value`, or `None` if it nests more than `room` containers.
pub(crate) fn copy(value: &Value, room: usize) -> Option<Value> {
    match count_nodes(value, room.min(CLONE_DEPTH)) {
        Some(_) => Some(value.clone()),
        None => count_nodes(value, room).map(|_| copy_with_small_frames(value)),
    }
}

fn copy_with_small_frames(value: &Value) -> Value {
    match value {
        Value::Array(items) => {
            let mut copy = Vec::with_capacity(items.len());
            for item in items {
                copy.push(copy_with_small_frames(item));
            }
            Value::Array(copy)
        }
        Value::Object(map) => {
            let mut copy = Map::with_capacity(map.len());
            for (name, member) in map {
                copy.insert(name.clone(), copy_with_small_frames(member));
            }
            Value::Object(copy)
        }
        scalar => scalar.clone(),
    }
}
