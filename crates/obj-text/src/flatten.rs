use std::io;

use obj_util::internal::{Flattener, unflatten_to_json};

use crate::format::Printer;
use crate::{Error, Format, Node, Printing};

impl Node<'_> {
    /// Writes one object of dotted path to leaf, which [`unflatten`](Self::unflatten) turns back.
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
    pub fn write_flattened(self, out: impl io::Write, format: Format) -> Result<(), Error> {
        self.print_flattened(out, format.into())
    }

    pub(crate) fn print_flattened(
        self,
        mut out: impl io::Write,
        printing: Printing,
    ) -> Result<(), Error> {
        let mut printer = Printer::new(&mut out, printing);
        printer.piece("{")?;
        let mut key = Vec::new();
        let give = |path: Option<&str>, node: Node<'_>| {
            let Some(path) = path else { return node.check_keys() };
            key.clear();
            serde_json::to_writer(&mut key, path).map_err(io::Error::from)?;
            printer.verbatim(&key)?;
            printer.piece(":")?;
            printer.node(node)?;
            Ok(printer.piece(",")?)
        };
        Flattener { should_traverse: |_, _| true, give }.flatten(self)?;
        Ok(printer.piece("}")?)
    }

    /// The compact JSON of the document whose paths and values this object lists, as
    /// [`obj_util::unflatten`] builds it.
    ///
    /// ```
    /// let flat = obj_text::Document::parse(r#"{"db.ports[0]": 5432}"#)?;
    /// assert_eq!(flat.root().unflatten()?, r#"{"db":{"ports":[5432]}}"#);
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    ///
    /// # Errors
    /// If this is not an object, a key is not a path, two keys claim one place, or an array would have a gap.
    pub fn unflatten(self) -> Result<String, Error> {
        if self.doc.outline.has_escaped_keys {
            self.check_keys()?;
        }
        unflatten_to_json(self).map_err(|(error, place)| Error::from(error).at(place.position()))
    }
}
