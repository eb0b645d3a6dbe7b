//! Between a nested value and one object of dotted path to leaf.

use std::io;

use obj_path::view::NodeView;
use obj_util::internal::{Flattener, unflatten_to_json};

use crate::format::Printer;
use crate::item::Place;
use crate::{Error, Format, Item, Node, Printing};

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
        Printing::from(format).write_flattened(self, out)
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

/// For the command, which takes every format.
#[doc(hidden)]
impl Item<'_> {
    /// As [`Printing::write_flattened`].
    ///
    /// # Errors
    /// As that.
    pub fn write_flattened(self, out: impl io::Write, printing: Printing) -> Result<(), Error> {
        match self.0 {
            Place::Json(child) => printing.write_flattened(child.value, out),
            // Every key of a tree is text.
            Place::Tree(node) => print_flattened(node, out, printing, |_| Ok(())),
        }
    }

    /// As [`Node::unflatten`].
    ///
    /// # Errors
    /// As that.
    pub fn unflatten(self) -> Result<String, Error> {
        match self.0 {
            Place::Json(child) => child.value.unflatten(),
            Place::Tree(node) => unflatten_to_json(node)
                .map_err(|(error, place)| Error::from(error).at(Item::from(place).position())),
        }
    }
}

/// Prints the leaves of `root`. `refuse_keys` words the error for an object with a key that is not text.
pub(crate) fn print_flattened<'a, N: NodeView<'a>>(
    root: N,
    mut out: impl io::Write,
    printing: Printing,
    refuse_keys: impl Fn(N) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut printer = Printer::new(&mut out, printing);
    let mut key = Vec::new();
    printer.piece("{")?;
    let mut print_leaf = |path: &str, leaf: N| -> io::Result<()> {
        key.clear();
        serde_json::to_writer(&mut key, path)?;
        printer.verbatim(&key)?;
        printer.piece(":")?;
        match leaf.source().filter(|_| !leaf.kind().is_container()) {
            Some(json) => printer.verbatim(json.as_bytes())?,
            None => printer.verbatim(leaf.to_json().as_bytes())?,
        }
        printer.piece(",")
    };
    let mut unsorted = Vec::new();
    let give = |path: Option<&str>, node: N| match path {
        None => refuse_keys(node),
        Some(path) if printing.sort_keys => {
            unsorted.push((path.to_owned(), node));
            Ok(())
        }
        Some(path) => Ok(print_leaf(path, node)?),
    };
    Flattener { should_traverse: |_, _| true, give }.flatten(root)?;
    unsorted.sort_unstable_by(|(left, _), (right, _)| left.cmp(right));
    unsorted.iter().try_for_each(|(path, leaf)| print_leaf(path, *leaf))?;
    Ok(printer.piece("}")?)
}
