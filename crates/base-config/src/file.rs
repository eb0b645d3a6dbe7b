//! A file that has been read, and the way from a node of the config back to its place in it.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use base_core::Syntax;
use base_core::internal::Layers;
use obj_path::view::NodeView;
use obj_read::{Node, Notation, Tree};

/// Finding a position reads at most about this many bytes.
const CHECKPOINT_DISTANCE: usize = 512;

/// A line and a column. Both start at 1.
pub(crate) type Position = (u64, u64);

/// Adds a file's only layer, under this name.
pub(crate) type Adder = Box<
    dyn Fn(&mut Layers, &str, Syntax) -> Result<(), base_core::Error>
        + Send
        + Sync
        + UnwindSafe
        + RefUnwindSafe,
>;

pub(crate) struct File {
    /// As it was given.
    pub(crate) name: PathBuf,
    pub(crate) tree: Tree,
    /// Stands in for the tree, which is then empty.
    pub(crate) adder: Option<Adder>,
    checkpoints: OnceLock<Vec<Position>>,
}

/// One document of a file, which is one layer.
#[derive(Clone)]
pub(crate) struct Page {
    pub(crate) file: Arc<File>,
    pub(crate) nth: usize,
}

impl Page {
    /// The node that the config knows by `offset`. That of the root is 0.
    pub(crate) fn node(&self, offset: usize) -> Node<'_> {
        self.file.tree.past_root(self.nth, offset)
    }
}

impl File {
    pub(crate) fn new(name: PathBuf, tree: Tree) -> Self {
        File { name, tree, adder: None, checkpoints: OnceLock::new() }
    }

    /// A container is found at its key, since in YAML it starts a line later.
    pub(crate) fn position_of(&self, node: Node<'_>) -> Position {
        let is_at_key = self.tree.notation() != Notation::Json
            && node.kind().is_container()
            && node.key().is_some();
        self.position(if is_at_key { node.entry_start() } else { node.target().range().start })
    }

    pub(crate) fn position(&self, at: usize) -> Position {
        let text = self.tree.text().as_bytes();
        let checkpoints = self.checkpoints.get_or_init(|| {
            let mut all = vec![(1, 1)];
            for end in (CHECKPOINT_DISTANCE..=text.len()).step_by(CHECKPOINT_DISTANCE) {
                all.push(advance(all[all.len() - 1], &text[..end], end - CHECKPOINT_DISTANCE));
            }
            all
        });
        let passed = at / CHECKPOINT_DISTANCE;
        advance(checkpoints[passed], &text[..at], passed * CHECKPOINT_DISTANCE)
    }
}

/// The position at the end of `text`, given the one at `from`. Lines end at LF, CRLF or CR.
pub(crate) fn advance(position: Position, text: &[u8], from: usize) -> Position {
    (from..text.len()).fold(position, |(line, column), at| match text[at] {
        b'\n' if text[..at].ends_with(b"\r") => (line, column),
        b'\n' | b'\r' => (line + 1, 1),
        0x80..0xC0 => (line, column),
        _ => (line, column + 1),
    })
}
