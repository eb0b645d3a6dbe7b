//! RFC 6902 patches, as steps of an editor.

use obj_path::internal::{Growth, Size, printable};
use obj_path::{Path, Segment, Shape};
use obj_util::same_value;

use super::splicer::Splicer;
use crate::{Document, Edited, Editor, Error, ErrorKind, Format, Node};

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
        if patch.first_byte() != b'[' {
            return Err(invalid(format!(
                "a patch is an array of operations, not {}",
                patch.shape()
            )));
        }
        let mut patcher = Patcher {
            editor: self.edit(),
            reader: Splicer::new(self),
            growth: Growth::default(),
            patch,
        };
        patcher.editor.draft.creates_parents = false;
        for (nth, (_, operation)) in patch.entries().enumerate() {
            patcher.apply(operation).map_err(|error| {
                let what =
                    ["op", "path"].map(|key| text_of(operation, key).ok()).into_iter().flatten();
                let what = printable(&what.collect::<Vec<_>>().join(" "));
                let what = if what.is_empty() { what } else { format!(" ({})", what.trim_end()) };
                error.during(format!("operation {}{what}", nth + 1))
            })?;
        }
        patcher.editor.finish()
    }
}

struct Patcher<'d, 'p> {
    editor: Editor<'d>,
    /// Renders the values that `test` and `copy` read.
    reader: Splicer<'d>,
    growth: Growth,
    patch: Node<'p>,
}

impl Patcher<'_, '_> {
    fn apply(&mut self, operation: Node<'_>) -> Result<(), Error> {
        let (op, path) = (text_of(operation, "op")?, pointer(operation, "path")?);
        let value = || field(operation, "value");
        match &*op {
            "add" => self.editor.insert_node(&path, value()?).map(drop),
            "remove" => self.editor.del(&path).map(drop),
            "replace" => self
                .editor
                .draft
                .find(&path)
                .and_then(|_| self.editor.set_node(&path, value()?))
                .map(drop),
            "move" => self.editor.move_to(pointer(operation, "from")?, &path).map(drop),
            "copy" => self.copy(&pointer(operation, "from")?, &path),
            "test" => self.test(&path, value()?),
            _ => Err(invalid("`op` must be add, remove, replace, move, copy or test".into())),
        }
    }

    fn copy(&mut self, from: &Path, to: &Path) -> Result<(), Error> {
        let json = self.read(from)?;
        let (copy, input) = (Document::parse(&json)?, [self.reader.doc.root(), self.patch]);
        let count_input = || input.map(|node| Size::of(node).nodes).iter().sum();
        self.growth.charge(Size::of(copy.root()).nodes, count_input).map_err(|limit| {
            Error::new(
                ErrorKind::Limit,
                format_args!("the copies are past the limit of {limit} nodes"),
            )
        })?;
        self.editor.insert_node(to, copy.root()).map(drop)
    }

    fn test(&mut self, path: &Path, wanted: Node<'_>) -> Result<(), Error> {
        let json = self.read(path)?;
        let found = Document::parse(&json)?;
        if same_value(found.root(), wanted) {
            return Ok(());
        }
        let [found, wanted] =
            [found.root(), wanted].map(|node| match node.format(Format::Compact) {
                short if short.len() <= 60 => printable(&short),
                _ => node.shape().to_string(),
            });
        Err(Error::new(
            ErrorKind::TestFailed,
            format_args!("found {found}, which is not the wanted value, {wanted}"),
        ))
    }

    fn read(&mut self, path: &Path) -> Result<String, Error> {
        let slot = self.editor.draft.find(path)?;
        self.editor.draft.json(&mut self.reader, slot)
    }
}

fn field<'p>(operation: Node<'p>, key: &str) -> Result<Node<'p>, Error> {
    match operation.shape() {
        Shape::Object => operation.get([key]).ok_or_else(|| invalid(format!("it has no `{key}`"))),
        found => Err(invalid(format!("expected an object, found {found}"))),
    }
}

fn text_of(operation: Node<'_>, key: &str) -> Result<String, Error> {
    let text = field(operation, key)?
        .to_str()
        .map_err(|_| invalid(format!("`{key}` must be a string")))?;
    Ok(text.into_owned())
}

fn pointer(operation: Node<'_>, key: &str) -> Result<Path, Error> {
    let text = text_of(operation, key)?;
    let path =
        (text.is_empty() || text.starts_with('/')).then(|| Path::parse(&text)).transpose()?;
    path.filter(|path| path.segments().all(|segment| matches!(segment, Segment::Key(_))))
        .ok_or_else(|| invalid(format!("`{key}` must be a JSON pointer, such as /users/0/name")))
}

fn invalid(cause: String) -> Error {
    Error::new(ErrorKind::InvalidPatch, cause)
}
