//! Which layer, file or override a value comes from.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Arc;

use base_core::Node;
use base_core::internal::{heights, variables, written_at};
use obj_path::Path;
use obj_tree::Notation;
use obj_tree::de::list_items;

use super::{Placement, Stack};
use crate::file::File;
use crate::overrides::{Given, Override};
use crate::{Hint, hint, text};

impl Stack {
    /// The heights of the lowest and the highest layer that the value at `path` is made from. A
    /// reference on the way raises both to its own layer.
    pub(crate) fn heights(&self, path: &Path) -> RangeInclusive<usize> {
        let Some(mut node) = self.layers.top() else { return 0..=0 };
        let mut floor = 0;
        for key in path {
            if node.is_reference() {
                floor = floor.max(*heights(&node).end());
            }
            let Ok(next) = node.follow([key]) else { break };
            node = next;
        }
        let (lowest, highest) = heights(&node).into_inner();
        lowest.max(floor)..=highest.max(floor)
    }

    fn override_at(&self, height: usize) -> Option<(&Override, &Placement)> {
        self.placed_overrides().find(|(_, placement)| placement.height == Some(height))
    }

    pub(crate) fn file_at(&self, height: usize) -> Option<&Arc<File>> {
        self.layer_files.get(height.checked_sub(1)?)?.as_ref()
    }

    /// The nodes of the files that `node` is made from, highest first.
    pub(crate) fn written<'s>(
        &'s self,
        node: &Node<'s>,
    ) -> impl Iterator<Item = obj_tree::Node<'s>> + use<'s> {
        written_at(node).filter_map(|(height, id)| Some(self.file_at(height)?.tree.by_id(id)))
    }

    /// The text of the variable or the assignment that gave all of the value at `path`. If the value
    /// is an item of a list that was given as `a,b`, it is the text of that item.
    pub(crate) fn override_text(&self, path: &Path) -> Option<&str> {
        let (lowest, highest) = self.heights(path).into_inner();
        let (given, placement) = self.override_at(highest)?;
        if lowest != highest || !matches!(given.value, Given::Text(_)) {
            return None;
        }
        let text = given.text(placement.reads_file).ok()?;
        let keys: Vec<_> = path.segments().map(|key| key.with_str(str::to_owned)).collect();
        match keys.strip_prefix(&placement.keys[..])? {
            [] => Some(text),
            [index] if !text::opens_json(text) => list_items(text).nth(index.parse().ok()?),
            _ => None,
        }
    }

    /// Whether the value at `path` comes from an override, by a placeholder from a variable, or from
    /// a file that holds only text.
    pub(crate) fn is_from_outside(&self, path: &Path) -> bool {
        self.node(path).and_then(|node| node.origin().ok()).is_some_and(|origin| {
            let height = *heights(&origin).start();
            height > self.layer_files.len()
                || !variables(&origin).is_empty()
                || self.file_at(height).is_some_and(|file| file.tree.notation().has_only_text)
        })
    }

    /// The folder of the file that gave the value at `path`, if a file did.
    pub(crate) fn folder(&self, path: &Path) -> Option<&std::path::Path> {
        let height = *heights(&self.node(path)?.origin().ok()?).end();
        match self.file_at(height) {
            Some(file) => file.name.parent(),
            None => self.override_at(height)?.0.folder.as_deref(),
        }
    }

    pub(crate) fn may_have_tags(&self) -> bool {
        let mut trees = self.layer_files.iter().flatten().map(|file| &file.tree);
        trees.any(|tree| tree.notation().has_tags && tree.has_losses)
    }

    /// For each file in another format than `output`, the first thing that only its own can say.
    pub(crate) fn losses(&self, output: Notation) -> impl Iterator<Item = Hint> {
        let mut files: Vec<_> = self.layer_files.iter().flatten().collect();
        // Each document of a file is a layer.
        files.dedup_by_key(|file| Arc::as_ptr(file));
        files.retain(|file| file.tree.notation() != output);
        files.into_iter().filter_map(|file| {
            let node = file.tree.roots().find_map(|root| root.first_with_loss())?;
            hint::for_loss(file, node, self.layers.has_secrets())
        })
    }

    /// The files that secrets were read from.
    pub(crate) fn secret_files(&self) -> impl Iterator<Item = PathBuf> {
        let readers = self.placed_overrides().filter(|(_, placement)| placement.reads_file);
        readers.filter_map(|(given, _)| given.secret_file())
    }
}
