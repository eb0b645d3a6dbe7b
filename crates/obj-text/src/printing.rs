use std::io::{self, Write};

use obj_path::internal::{Sorted, json_pieces};
use obj_path::view::NodeView;

use crate::flatten::print_flattened;
use crate::format::Printer;
use crate::scan::Indent;
use crate::{Edited, Error, Format, Node};

/// A [`Spacing`](crate::Spacing) with more choices: any indent, tabs, and sorted keys.
///
/// ```
/// use obj_text::{Document, Printing, Spacing};
///
/// let doc = Document::parse(r#"{"b": [1.50], "a": {}}"#)?;
/// let mut out = Vec::new();
/// Printing::from(Spacing::Pretty).indent(1).sort_keys(true).write(doc.root(), &mut out)?;
/// assert_eq!(out, b"{\n \"a\": {},\n \"b\": [\n  1.50\n ]\n}");
/// # Ok::<(), obj_text::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Printing {
    /// `None` for one line.
    pub(crate) indent: Option<Indent>,
    pub(crate) sort_keys: bool,
}

impl From<Format> for Printing {
    #[inline]
    fn from(format: Format) -> Self {
        let compact = Printing { indent: None, sort_keys: false };
        if format == Format::Pretty { compact.indent(2) } else { compact }
    }
}

impl Default for Printing {
    fn default() -> Self {
        Format::default().into()
    }
}

impl Printing {
    /// Gives each entry a line, indented by this many spaces for each level.
    #[must_use]
    pub fn indent(self, spaces: u8) -> Self {
        Printing { indent: Some(Indent { byte: b' ', width: spaces.into() }), ..self }
    }

    /// Gives each entry a line, indented by a tab for each level.
    #[must_use]
    pub fn tabs(self) -> Self {
        Printing { indent: Some(Indent { byte: b'\t', width: 1 }), ..self }
    }

    /// Orders the members of every object by the code points of their keys.
    #[must_use]
    pub fn sort_keys(self, sort_keys: bool) -> Self {
        Printing { sort_keys, ..self }
    }

    /// Writes `node` as [`Node::write_formatted`] does.
    ///
    /// # Errors
    /// If `out` fails.
    #[inline]
    pub fn write(self, node: Node<'_>, mut out: impl Write) -> io::Result<()> {
        if !node.is_container() {
            return out.write_all(node.as_json().as_bytes());
        }
        Printer::new(&mut out, self).node(node)
    }

    /// Writes a `&Value`, an [`Item`](crate::Item) or any other node as [`write`](Self::write) does.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_view<'a>(self, node: impl NodeView<'a>, out: impl Write) -> io::Result<()> {
        if self.sort_keys {
            self.write_in_order(Sorted(node), out)
        } else {
            self.write_in_order(node, out)
        }
    }

    /// Writes the members of each object in the order that `node` gives them.
    fn write_in_order<'a>(self, node: impl NodeView<'a>, mut out: impl Write) -> io::Result<()> {
        let mut printer = Printer::new(&mut out, self);
        json_pieces(node, |piece| match piece.as_bytes() {
            [b'{' | b'[' | b'}' | b']' | b',' | b':'] => printer.piece(piece),
            token => printer.verbatim(token),
        })
    }

    /// Writes the new value as [`Edited::write_formatted`] does.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_edited(self, edited: &Edited<'_>, out: impl Write) -> io::Result<()> {
        edited.print(out, self)
    }

    /// Writes the leaves of `node` as [`Node::write_flattened`] does.
    ///
    /// # Errors
    /// If `out` fails, or a key holds half a surrogate pair.
    pub fn write_flattened(self, node: Node<'_>, out: impl Write) -> Result<(), Error> {
        print_flattened(node, out, self, Node::check_keys)
    }
}
