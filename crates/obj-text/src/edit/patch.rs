//! RFC 6902 patches, as steps of an editor.

use obj_edit::{Entry, Incoming, Origin, Placing};
use obj_path::internal::{Growth, Size, printable};
use obj_path::limits::BYTES_PER_NODE;
use obj_path::view::{Content, Kind, NodeView};
use obj_path::{Path, Segment, Shape};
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
        if patch.kind() != Kind::Array {
            return Err(invalid(format!(
                "a patch is an array of operations, not {}",
                patch.shape()
            )));
        }
        self.draft.creates_parents = false;
        let mut patcher = Patcher { editor: self, growth: Growth::default(), patch, to_entry };
        let outcome = patch.children().zip(1..).try_for_each(|(operation, nth)| {
            patcher.apply(operation).map_err(|error| {
                let what =
                    ["op", "path"].map(|key| text_of(operation, key).ok()).into_iter().flatten();
                let what = printable(&what.collect::<Vec<_>>().join(" "));
                let what = if what.is_empty() { what } else { format!(" ({})", what.trim_end()) };
                error.during(format!("operation {nth}{what}"))
            })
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
        let (op, path) = (text_of(operation, "op")?, pointer(operation, "path")?);
        let value = || {
            field(operation, "value").map(|node| Incoming {
                node,
                to_entry: self.to_entry,
                is_verbatim: false,
            })
        };
        match &*op {
            "add" => self.editor.put(&path, value()?, Placing::Insert).map(drop),
            "remove" => self.editor.del(&path).map(drop),
            "replace" => {
                self.editor.draft.find(&path).map_err(blocked)?;
                self.editor.put(&path, value()?, Placing::Replace).map(drop)
            }
            "move" => self.editor.move_to(pointer(operation, "from")?, &path).map(drop),
            "copy" => self.copy(&pointer(operation, "from")?, &path),
            "test" => self.test(&path, value()?.node),
            _ => Err(invalid("`op` must be add, remove, replace, move, copy or test".into())),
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
        let shown = |json: String, shape: Shape| match json.len() {
            ..=60 => printable(&json),
            _ => shape.to_string(),
        };
        let (found, wanted) =
            (shown(found.to_json(), found.shape()), shown(wanted.to_json(), wanted.shape()));
        Err(Error::new(
            ErrorKind::TestFailed,
            format_args!("found {found}, which is not the wanted value, {wanted}"),
        ))
    }
}

fn field<'p>(operation: Item<'p>, key: &str) -> Result<Item<'p>, Error> {
    match operation.shape() {
        Shape::Object => operation.get([key]).ok_or_else(|| invalid(format!("it has no `{key}`"))),
        found => Err(invalid(format!("expected an object, found {found}"))),
    }
}

fn text_of(operation: Item<'_>, key: &str) -> Result<String, Error> {
    let text = match field(operation, key)?.content() {
        Content::String(text) => text.into_str(),
        _ => None,
    };
    text.map(String::from).ok_or_else(|| invalid(format!("`{key}` must be a string")))
}

fn pointer(operation: Item<'_>, key: &str) -> Result<Path, Error> {
    let text = text_of(operation, key)?;
    let path =
        (text.is_empty() || text.starts_with('/')).then(|| Path::parse(&text)).transpose()?;
    path.filter(|path| path.segments().all(|segment| matches!(segment, Segment::Key(_))))
        .ok_or_else(|| invalid(format!("`{key}` must be a JSON pointer, such as /users/0/name")))
}

fn invalid(cause: String) -> Error {
    Error::new(ErrorKind::InvalidPatch, cause)
}
