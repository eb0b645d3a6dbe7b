use obj_path::{Key, Path, Segment};

/// The way to the place being edited. It owns its text, since the keys are borrowed mutably.
#[derive(Debug, Default)]
pub(super) struct Trail {
    pointer: String,
    /// Where each segment starts in the pointer, and its index if it is one.
    steps: Vec<(usize, Option<usize>)>,
}

impl Trail {
    pub(super) fn len(&self) -> usize {
        self.steps.len()
    }

    pub(super) fn pointer(&self) -> &str {
        &self.pointer
    }

    /// Moves to the place that `key` names below the first `depth - 1` segments.
    pub(super) fn go_to(&mut self, depth: usize, key: Key<'_>) -> &Self {
        if let Some(&(start, _)) = self.steps.get(depth - 1) {
            self.pointer.truncate(start);
            self.steps.truncate(depth - 1);
        }
        self.steps.push((self.pointer.len(), key.as_index()));
        Segment::from(key).append_to_pointer(&mut self.pointer);
        self
    }

    pub(super) fn to_path(&self) -> Path {
        let mut path = Path::new();
        for (token, (_, index)) in self.pointer.split('/').skip(1).zip(&self.steps) {
            match index {
                Some(index) => path.push(index),
                None => path.push(token.replace("~1", "/").replace("~0", "~")),
            }
        }
        path
    }
}
