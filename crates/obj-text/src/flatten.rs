use std::io;

use crate::format::Printer;
use crate::walk::Notation;
use crate::{Error, Format, Node, Walk};

impl Node<'_> {
    /// Writes one object of dotted path to leaf, which `obj_util::unflatten` turns back.
    /// Empty containers are leaves; a root that is a scalar or `[]` stands under the key `""`.
    ///
    /// ```
    /// use obj_text::{Document, Format};
    ///
    /// let doc = Document::parse(r#"{"db": {"ports": [5432], "a.b": {}}}"#)?;
    /// let mut flat = Vec::new();
    /// doc.root().write_flattened(&mut flat, Format::Compact)?;
    /// assert_eq!(flat, br#"{"db.ports[0]":5432,"db[\"a.b\"]":{}}"#);
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `out` fails, or a key holds half a surrogate pair.
    pub fn write_flattened(self, mut out: impl io::Write, format: Format) -> Result<(), Error> {
        let mut printer = Printer::new(&mut out, format.into());
        printer.piece("{")?;
        if !self.is_object() && self.is_empty() {
            printer.piece(r#""":"#)?;
            printer.node(self)?;
        }
        let (walk, mut key) = (Walk::new(), Vec::new());
        let mut leaves = walk.over(self).with_notation(Notation::Dotted);
        while let Some(leaf) = leaves.next_entry()? {
            key.clear();
            serde_json::to_writer(&mut key, leaf.path).map_err(io::Error::from)?;
            printer.verbatim(&key)?;
            printer.piece(":")?;
            printer.node(leaf.value())?;
            printer.piece(",")?;
        }
        Ok(printer.piece("}")?)
    }
}
