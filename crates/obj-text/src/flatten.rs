//! Between a nested value and one object of dotted path to leaf.

use std::io;

use obj_edit::{Container, Entry, Origin, Value};
use obj_path::Segment;
use obj_path::view::{Kind, NodeView};
use obj_support::stack;
use obj_util::internal::{Flattener, Unflattened};

use crate::format::Printer;
use crate::item::Place;
use crate::{Error, Format, Item, Node, Position, Printing};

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
        Ok(unflattened(self, Some(self), Node::position)?.to_json())
    }
}

/// Follows the keys of `flat`, which is `json` if it is JSON text. Only there can a key fail to be text.
fn unflattened<'a, N: NodeView<'a>>(
    flat: N,
    json: Option<Node<'_>>,
    position: fn(N) -> Position,
) -> Result<Unflattened<N>, Error> {
    json.filter(|node| node.doc.outline.has_escaped_keys).map_or(Ok(()), Node::check_keys)?;
    Unflattened::of(flat).map_err(|(error, place)| Error::from(error).at(position(place)))
}

/// For the command, which takes every format.
#[doc(hidden)]
impl<'a> Item<'a> {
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

    /// The flattened form, for a writer of any format. With `keeps_spelling`, a value that JSON
    /// cannot say, or that readers disagree on, stays as it is written. So a container that has a
    /// tag is a leaf.
    ///
    /// # Errors
    /// If a key holds half a surrogate pair.
    pub fn to_flattened(self, keeps_spelling: bool) -> Result<Entry<Self>, Error> {
        let mut members = Vec::new();
        let give = |path: Option<&str>, item: Item<'a>| match path {
            Some(path) => {
                members.push(item.leaf(keeps_spelling).named(&path.into()));
                Ok(())
            }
            None => item.as_node().map_or(Ok(()), Node::check_keys),
        };
        let should_traverse = |_, item: Item<'a>| !(keeps_spelling && item.has_loss());
        Flattener { should_traverse, give }.flatten(self)?;
        Ok(listing(Kind::Object, members))
    }

    /// As [`Node::unflatten`], and with `keeps_spelling` as for [`to_flattened`](Self::to_flattened).
    ///
    /// # Errors
    /// As the former.
    pub fn to_unflattened(self, keeps_spelling: bool) -> Result<Entry<Self>, Error> {
        let unflattened = unflattened(self, self.as_node(), Item::position)?;
        Ok(unflattened.build(|item| item.leaf(keeps_spelling), container))
    }

    fn has_loss(self) -> bool {
        self.as_tree_node().is_some_and(|node| node.target().loss().is_some())
    }

    /// This value as plain data, but for the parts that `keeps_spelling` is about.
    fn leaf(self, keeps_spelling: bool) -> Entry<Self> {
        let is_ambiguous = self.spelling().is_some_and(|it| it.nuance.ambiguous.is_some());
        if self.as_node().is_some() || (keeps_spelling && (self.has_loss() || is_ambiguous)) {
            return Entry::new(Value::Kept(self));
        } else if !self.kind().is_container() {
            return Entry::copy_of(self);
        }
        let part = |child: Self| match (stack::level(|| child.leaf(keeps_spelling)), child.key()) {
            (entry, Some(key)) => entry.named(&key),
            (entry, None) => entry,
        };
        listing(self.kind(), self.children().map(part).collect())
    }
}

fn container<'a>(kind: Kind, children: Vec<(Segment<'_>, Entry<Item<'a>>)>) -> Entry<Item<'a>> {
    let named = |(step, entry): (Segment<'_>, Entry<Item<'a>>)| match step {
        Segment::Key(key) => entry.named(&key.into()),
        _ => entry,
    };
    listing(kind, children.into_iter().map(named).collect())
}

fn listing<'a>(kind: Kind, entries: Vec<Entry<Item<'a>>>) -> Entry<Item<'a>> {
    Entry::new(Container::listing(kind, None, entries).into())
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
