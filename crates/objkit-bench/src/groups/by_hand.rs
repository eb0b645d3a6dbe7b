//! The library's work as one would write it by hand with serde_json.

use objkit::path::{Path, Segment};
use serde_json::Value;

pub(super) enum Step {
    Key(String),
    Index(usize),
}

pub(super) fn steps(path: &Path) -> Vec<Step> {
    let step = |segment: Segment<'_>| match segment {
        Segment::Index(index) => Step::Index(index),
        key => Step::Key(key.with_str(str::to_owned)),
    };
    path.segments().map(step).collect()
}

pub(super) fn get<'v>(doc: &'v Value, steps: &[Step]) -> Option<&'v Value> {
    steps.iter().try_fold(doc, |value, step| match step {
        Step::Key(key) => value.get(key),
        Step::Index(index) => value.get(index),
    })
}

pub(super) fn leaves(value: &Value, visit: &mut impl FnMut(&Value)) {
    match value {
        Value::Object(map) if !map.is_empty() => map.values().for_each(|v| leaves(v, visit)),
        Value::Array(items) if !items.is_empty() => items.iter().for_each(|v| leaves(v, visit)),
        leaf => visit(leaf),
    }
}

/// Each leaf with its pointer, built in one buffer.
pub(super) fn pointers(value: &Value, pointer: &mut String, visit: &mut impl FnMut(&str, &Value)) {
    let len = pointer.len();
    match value {
        Value::Object(map) if !map.is_empty() => {
            for (key, child) in map {
                pointer.push('/');
                if key.bytes().any(|byte| matches!(byte, b'~' | b'/')) {
                    pointer.push_str(&key.replace('~', "~0").replace('/', "~1"));
                } else {
                    pointer.push_str(key);
                }
                pointers(child, pointer, visit);
                pointer.truncate(len);
            }
        }
        Value::Array(items) if !items.is_empty() => {
            for (index, child) in items.iter().enumerate() {
                pointer.push('/');
                pointer.push_str(itoa::Buffer::new().format(index));
                pointers(child, pointer, visit);
                pointer.truncate(len);
            }
        }
        leaf => visit(pointer, leaf),
    }
}

pub(super) fn remove_everywhere(value: &mut Value, key: &str) {
    match value {
        Value::Object(map) => {
            map.shift_remove(key);
            map.values_mut().for_each(|child| remove_everywhere(child, key));
        }
        Value::Array(items) => items.iter_mut().for_each(|child| remove_everywhere(child, key)),
        _ => {}
    }
}

/// The transform of the records, written the obvious way that keeps the order of keys.
pub(super) fn edit_record(record: &mut Value) {
    let Some(map) = record.as_object_mut() else { return };
    map.shift_remove("source_file");
    map.shift_remove("tags");
    if let Some(support) = map.get_mut("support").and_then(Value::as_object_mut) {
        support.shift_remove("ie");
    }
    if let Some(position) = map.keys().position(|key| key == "feature")
        && let Some(value) = map.shift_remove("feature")
    {
        map.shift_insert(position, "id".into(), value);
    }
}

/// The same in one pass, and with a rename that shifts no other key.
pub(super) fn edit_record_tuned(record: &mut Value) {
    let Some(map) = record.as_object_mut() else { return };
    map.retain(|key, value| {
        if key == "support"
            && let Some(support) = value.as_object_mut()
        {
            support.retain(|key, _| key != "ie");
        }
        key != "source_file" && key != "tags"
    });
    if let Some((_, value)) = map.iter_mut().find(|(key, _)| *key == "feature") {
        let value = value.take();
        map.insert("id".into(), value);
        map.swap_remove("feature");
    }
}
