//! A file that has been read, and the way from a node of the config back to its place in it.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::PathBuf;

use base_core::Syntax;
use base_core::internal::Layers;
use obj_path::view::NodeView;
use obj_tree::{Node, Tree};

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
}

impl File {
    pub(crate) fn new(name: PathBuf, tree: Tree) -> Self {
        File { name, tree, adder: None }
    }

    /// A container is found at its key, since in YAML it starts a line later.
    pub(crate) fn position_of(&self, node: Node<'_>) -> Position {
        let is_at_key = self.tree.notation().spelling_matters
            && node.kind().is_container()
            && node.key().is_some();
        self.position(if is_at_key { node.entry_start() } else { node.target().range().start })
    }

    pub(crate) fn position(&self, at: usize) -> Position {
        self.tree.position(at)
    }
}
