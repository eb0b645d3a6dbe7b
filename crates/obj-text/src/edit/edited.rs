use std::{fmt, io};

use obj_edit::Splices;

use crate::format::{self, Printer};
use crate::{Document, Format, Printing, lex};

/// A document with changes laid over it. It holds only the changes, so writing it out copies
/// nothing. `Display` gives the whole new text, in which all else keeps its bytes.
///
/// ```
/// use obj_text::{Document, Format, Printing};
///
/// let doc = Document::parse("{ \"a\": 1 } // one\n")?;
/// let edited = doc.set("b", 2)?;
/// assert_eq!(edited.to_string(), "{ \"a\": 1, \"b\": 2 } // one\n");
/// assert_eq!(edited.format(Format::Compact), r#"{"a":1,"b":2}"#);
/// # Ok::<(), obj_text::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "the document itself is never changed"]
pub struct Edited<'d> {
    doc: &'d Document<'d>,
    splices: Splices,
}

impl<'d> Edited<'d> {
    pub(super) fn new(doc: &'d Document<'d>, splices: Splices) -> Self {
        Edited { doc, splices: splices.sorted() }
    }

    /// Whether the new text differs from the old.
    pub fn is_changed(&self) -> bool {
        self.splices.iter().any(|(old, new)| self.doc.bytes()[old] != *new.as_bytes())
    }

    /// Writes the whole new text.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_to(&self, mut out: impl io::Write) -> io::Result<()> {
        self.whole(|piece| out.write_all(piece.as_bytes()))
    }

    /// Writes the new value as standard JSON, as [`Node::write_formatted`](crate::Node::write_formatted) does.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_formatted(&self, out: impl io::Write, format: Format) -> io::Result<()> {
        self.print(out, format.into())
    }

    pub(crate) fn print(&self, mut out: impl io::Write, printing: Printing) -> io::Result<()> {
        let outline = &self.doc.outline;
        let root = outline.root.clone();
        if printing.sort_keys || self.doc.has_duplicates(root.clone()) {
            // Splices cannot be sorted or merged, so the new text is read as a document of its own.
            let text = self.to_string();
            return printing.write(Document::parse(&text).map_err(io::Error::other)?.root(), out);
        }
        // New text is spaced like the old, so a compact document stays compact.
        if printing.indent.is_none() && !outline.has_layout {
            return self
                .splices
                .pieces(self.doc.text, root, |piece| out.write_all(piece.as_bytes()));
        }
        let mut printer = Printer::new(&mut out, printing);
        self.splices.pieces(self.doc.text, root, |piece| printer.piece(piece))
    }

    /// What [`write_formatted`](Self::write_formatted) writes.
    pub fn format(&self, format: Format) -> String {
        format::to_string(|out| self.write_formatted(out, format))
    }

    /// Lends the whole new text. Documents may touch, as in `{}{}`, but two numbers may not, so a new
    /// root gets the spaces that keep it apart.
    fn whole<E>(&self, mut take: impl FnMut(&str) -> Result<(), E>) -> Result<(), E> {
        let (text, root) = (self.doc.text, &self.doc.outline.root);
        let new = match self.splices.iter().next() {
            Some((old, new)) if old == *root && self.splices.iter().len() == 1 => new,
            _ => return self.splices.pieces(text, 0..text.len(), take),
        };
        let (before, after) = (&text[..root.start], &text[root.end..]);
        let joins = |text: &str| text.bytes().next().is_some_and(|byte| !lex::ends_bare_word(byte));
        let start = if before.is_empty() { new } else { before };
        let lead = if joins(start) && self.doc.origin.touches_document() { " " } else { "" };
        let tail = if joins(new) && joins(after) { " " } else { "" };
        [lead, before, new, tail, after].into_iter().try_for_each(&mut take)
    }
}

impl fmt::Display for Edited<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.whole(|piece| f.write_str(piece))
    }
}
