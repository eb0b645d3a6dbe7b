//! Shows a document to an [`Editor`] and carries out what it decides.

use obj_path::Key;
use serde_json::{Map, Value};

use super::editor::{Editor, Fate};

/// Editing in place needs recursion. Below this many levels, containers are rebuilt instead, which
/// is slower but needs none.
const RECURSION_LIMIT: usize = 128;

pub(super) fn children(editor: &mut Editor<'_>, root: &mut Value) {
    in_place(editor, root, RECURSION_LIMIT);
}

fn in_place(editor: &mut Editor<'_>, container: &mut Value, levels: usize) {
    if levels == 0 {
        *container = rebuild(editor, container.take());
        return;
    }
    let mut stays = |key: Key<'_>, child: &mut Value| match editor.arrive(key, child) {
        Fate::Keep => true,
        Fate::Remove => false,
        Fate::Enter => {
            in_place(editor, child, levels - 1);
            editor.leave(key, child)
        }
    };
    match container {
        Value::Object(members) => members.retain(|name, child| stays(name.into(), child)),
        Value::Array(items) => {
            let mut index = 0;
            items.retain_mut(|child| {
                index += 1;
                stays(Key::Index(index - 1), child)
            });
        }
        _ => {}
    }
}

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

/// A container whose children are being moved into a new one.
struct Rebuilding {
    waiting: Box<dyn Iterator<Item = (OwnedKey, Value)>>,
    kept: Value,
}

impl Rebuilding {
    fn new(container: Value) -> Self {
        match container {
            Value::Object(members) => Rebuilding {
                waiting: Box::new(members.into_iter().map(|(k, child)| (OwnedKey::Name(k), child))),
                kept: Value::Object(Map::new()),
            },
            Value::Array(items) => Rebuilding {
                waiting: Box::new((0..).map(OwnedKey::Index).zip(items)),
                kept: Value::Array(Vec::new()),
            },
            scalar => Rebuilding { waiting: Box::new(std::iter::empty()), kept: scalar },
        }
    }

    fn keep(&mut self, key: OwnedKey, child: Value) {
        match (&mut self.kept, key) {
            (Value::Object(members), OwnedKey::Name(name)) => _ = members.insert(name, child),
            (Value::Array(items), _) => items.push(child),
            _ => unreachable!("a key goes back into the kind of container that it came from"),
        }
    }
}

fn rebuild(editor: &mut Editor<'_>, container: Value) -> Value {
    let mut current = Rebuilding::new(container);
    let mut above = Vec::new();
    loop {
        if let Some((key, mut child)) = current.waiting.next() {
            match editor.arrive(key.as_key(), &mut child) {
                Fate::Keep => current.keep(key, child),
                Fate::Remove => {}
                Fate::Enter => {
                    above.push((current, key));
                    current = Rebuilding::new(child);
                }
            }
            continue;
        }
        let mut finished = current.kept;
        let Some((parent, key)) = above.pop() else { return finished };
        current = parent;
        if editor.leave(key.as_key(), &mut finished) {
            current.keep(key, finished);
        }
    }
}
