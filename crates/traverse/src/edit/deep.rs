//! Editing below the levels that recursion handles, so that no depth overflows the stack. Each
//! container on the way down is taken out of its parent, and is put together again on the way up.

use std::iter::Enumerate;
use std::vec;

use obj_path::Key;
use serde_json::{Map, Value, map};

use super::editor::{Editor, Level, Next};

/// A key that outlives its place in the container.
enum OwnedKey {
    Name(String),
    Index(usize),
}

impl OwnedKey {
    fn as_key(&self) -> Key<'_> {
        match self {
            OwnedKey::Name(name) => Key::Name(name),
            OwnedKey::Index(index) => Key::Index(*index),
        }
    }
}

/// A container in two parts: the children that are done and stay, and those that are yet to come.
enum Parts {
    Object(Map<String, Value>, map::IntoIter),
    Array(Vec<Value>, Enumerate<vec::IntoIter<Value>>),
    Scalar(Value),
}

impl Parts {
    fn of(value: Value) -> Self {
        match value {
            Value::Object(members) => Parts::Object(Map::new(), members.into_iter()),
            Value::Array(elements) => Parts::Array(Vec::new(), elements.into_iter().enumerate()),
            scalar => Parts::Scalar(scalar),
        }
    }

    fn next_child(&mut self) -> Option<(OwnedKey, Value)> {
        match self {
            Parts::Object(_, rest) => rest.next().map(|(name, it)| (OwnedKey::Name(name), it)),
            Parts::Array(_, rest) => rest.next().map(|(index, it)| (OwnedKey::Index(index), it)),
            Parts::Scalar(_) => None,
        }
    }

    fn keep(&mut self, key: OwnedKey, child: Value) {
        match (self, key) {
            (Parts::Object(kept, _), OwnedKey::Name(name)) => _ = kept.insert(name, child),
            (Parts::Array(kept, _), _) => kept.push(child),
            _ => unreachable!("a child goes back to the container that it came from"),
        }
    }

    fn into_value(self) -> Value {
        match self {
            Parts::Object(kept, _) => Value::Object(kept),
            Parts::Array(kept, _) => Value::Array(kept),
            Parts::Scalar(scalar) => scalar,
        }
    }
}

impl Editor<'_> {
    /// Edits all that lies below `container`.
    #[cold]
    pub(super) fn edit_without_recursion(&mut self, container: &mut Value, top: &mut Level) {
        let mut parts = Parts::of(container.take());
        // For each entered container: its key, its level, and the parts of its parent.
        let mut open: Vec<(OwnedKey, Level, Parts)> = Vec::new();
        loop {
            if let Some((key, mut child)) = parts.next_child() {
                let parent = open.last_mut().map_or(&mut *top, |(_, level, _)| level);
                match self.reach(parent, key.as_key(), &mut child) {
                    Next::Keep => parts.keep(key, child),
                    Next::Remove => {}
                    Next::Enter(level) => {
                        open.push((key, level, std::mem::replace(&mut parts, Parts::of(child))));
                    }
                }
            } else if let Some((key, level, outer)) = open.pop() {
                let mut child = std::mem::replace(&mut parts, outer).into_value();
                if self.leave(&level, key.as_key(), &mut child) {
                    parts.keep(key, child);
                }
            } else {
                *container = parts.into_value();
                return;
            }
        }
    }
}
