//! RFC 6902 patches, as steps of an editor.

use obj_edit::{Entry, Incoming, Origin, Placing};
use obj_path::Path;
use obj_path::internal::{Growth, Size};
use obj_path::limits::BYTES_PER_NODE;
use obj_util::internal::{MalformedPatch, Operation, failed_test, operations};
use obj_util::same_value;

use super::editor::blocked;
use crate::{Document, Edited, Editor, Error, ErrorKind, Item, Node};

impl Document<'_> {
    /// Applies an RFC 6902 patch: all of it, or on an error nothing. Layout and comments stay.
    ///
    /// ```
    /// use obj_text::Document;
    ///
    /// let doc = Document::parse(r#"{"port": 80 /* http */}"#)?;
    /// let patch = Document::parse(r#"[{"op": "replace", "path": "/port", "value": 8080}]"#)?;
    /// assert_eq!(doc.patch(patch.root())?.to_string(), r#"{"port": 8080 /* http */}"#);
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the patch is malformed, an operation fails, or copies pass the
    /// [growth limit](obj_path::limits::max_growth). The error names the operation and its path.
    pub fn patch(&self, patch: Node<'_>) -> Result<Edited<'_>, Error> {
        let mut editor = self.edit();
        editor.apply_patch(patch.into(), Entry::copy_of)?;
        editor.finish()
    }
}

impl<'d> Editor<'d> {
    /// Applies an RFC 6902 patch, as [`Document::patch`] does. Its values keep their spelling.
    ///
    /// # Errors
    /// As [`Document::patch`].
    pub fn patch(&mut self, patch: Item<'d>) -> Result<&mut Self, Error> {
        let before = self.draft.root.clone();
        self.apply_patch(patch, Entry::kept).inspect_err(|_| self.draft.root = before)?;
        Ok(self)
    }

    fn apply_patch<'p>(
        &mut self,
        patch: Item<'p>,
        to_entry: fn(Item<'p>) -> Entry<Item<'d>>,
    ) -> Result<(), Error> {
        let all = operations(patch).map_err(malformed)?;
        self.draft.creates_parents = false;
        let mut patcher = Patcher { editor: self, growth: Growth::default(), patch, to_entry };
        let outcome = all.enumerate().try_for_each(|(index, node)| {
            patcher.apply(node).map_err(|error| error.during(Operation::label(node, index)))
        });
        self.draft.creates_parents = true;
        outcome
    }
}

struct Patcher<'e, 'd, 'p> {
    editor: &'e mut Editor<'d>,
    growth: Growth,
    patch: Item<'p>,
    to_entry: fn(Item<'p>) -> Entry<Item<'d>>,
}

impl<'p> Patcher<'_, '_, 'p> {
    fn apply(&mut self, operation: Item<'p>) -> Result<(), Error> {
        let incoming = |node| Incoming { node, to_entry: self.to_entry, is_verbatim: false };
        match Operation::read(operation).map_err(malformed)? {
            Operation::Add { path, value } => {
                self.editor.put(&path, incoming(value), Placing::Insert).map(drop)
            }
            Operation::Remove { path } => self.editor.del(&path).map(drop),
            Operation::Replace { path, value } => {
                self.editor.draft.find(&path).map_err(blocked)?;
                self.editor.put(&path, incoming(value), Placing::Replace).map(drop)
            }
            Operation::Move { from, path } => self.editor.move_to(from, &path).map(drop),
            Operation::Copy { from, path } => self.copy(&from, &path),
            Operation::Test { path, value } => self.test(&path, value),
        }
    }

    fn copy(&mut self, from: &Path, to: &Path) -> Result<(), Error> {
        let copy = self.editor.draft.find(from).map_err(blocked)?.clone();
        let count_input = || Size::of(self.editor.draft.old).nodes + Size::of(self.patch).nodes;
        let text_len = copy.view().origin().map_or(0, |origin| origin.extent().len());
        // A copy has the comments too, so text that is nearly all comments counts by its length.
        let nodes = Size::of(copy.view()).nodes.max(text_len / (4 * BYTES_PER_NODE));
        self.growth.charge(nodes, count_input).map_err(|limit| {
            Error::new(
                ErrorKind::Limit,
                format_args!("the copies are past the limit of {limit} nodes"),
            )
        })?;
        self.editor.check_depth(to, copy.view())?;
        self.editor.draft.copy_to(to, copy).map_err(blocked)
    }

    fn test(&mut self, path: &Path, wanted: Item<'_>) -> Result<(), Error> {
        let found = self.editor.draft.find(path).map_err(blocked)?.view();
        if same_value(found, wanted) {
            return Ok(());
        }
        Err(Error::new(ErrorKind::TestFailed, failed_test(found, wanted)))
    }
}

fn malformed(error: MalformedPatch) -> Error {
    match error {
        MalformedPatch::Pointer(error) => error.into(),
        MalformedPatch::Structure(cause) => Error::new(ErrorKind::InvalidPatch, cause),
    }
}
