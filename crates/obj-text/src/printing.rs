use std::io::{self, Write};

use crate::format::{Printer, Style};
use crate::{Document, Edited, Error, Format, Node};

/// A [`Format`] with more choices: any indent, tabs, and sorted keys.
///
/// ```
/// use obj_text::{Document, Format, Printing};
///
/// let doc = Document::parse(r#"{"b": [1.50], "a": {}}"#)?;
/// let mut out = Vec::new();
/// Printing::from(Format::Pretty).indent(1).sort_keys(true).write(doc.root(), &mut out)?;
/// assert_eq!(out, b"{\n \"a\": {},\n \"b\": [\n  1.50\n ]\n}");
/// # Ok::<(), obj_text::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Printing {
    /// `None` for one line.
    indent: Option<&'static str>,
    sort_keys: bool,
}

impl From<Format> for Printing {
    fn from(format: Format) -> Self {
        Printing { indent: (format == Format::Pretty).then_some("  "), sort_keys: false }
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
        let indent = str::from_utf8(&[b' '; u8::MAX as usize][..spaces.into()]).ok();
        Printing { indent, ..self }
    }

    /// Gives each entry a line, indented by a tab for each level.
    #[must_use]
    pub fn tabs(self) -> Self {
        Printing { indent: Some("\t"), ..self }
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
        let mut printer = Printer::new(&mut out, self.style());
        if self.sort_keys { printer.sorted(node) } else { printer.node(node) }
    }

    /// Writes the new value as [`Edited::write_formatted`] does.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_edited(self, edited: &Edited<'_>, out: impl Write) -> io::Result<()> {
        match self.as_format() {
            Some(format) => edited.write_formatted(out, format),
            None => self.write_again(&edited.to_string(), out),
        }
    }

    /// Writes the leaves of `node` as [`Node::write_flattened`] does.
    ///
    /// # Errors
    /// If `out` fails, or a key holds half a surrogate pair.
    pub fn write_flattened(self, node: Node<'_>, out: impl Write) -> Result<(), Error> {
        if let Some(format) = self.as_format() {
            return node.write_flattened(out, format);
        }
        let mut flat = Vec::new();
        node.write_flattened(&mut flat, Format::Compact)?;
        Ok(self.write_again(&String::from_utf8_lossy(&flat), out)?)
    }

    fn write_again(self, json: &str, out: impl Write) -> io::Result<()> {
        self.write(Document::parse(json).map_err(io::Error::other)?.root(), out)
    }

    fn as_format(self) -> Option<Format> {
        [Format::Compact, Format::Pretty].into_iter().find(|&format| self == format.into())
    }

    #[inline]
    fn style(self) -> Style<'static> {
        self.indent.map_or(Style::Compact, |indent| Style::Lines {
            line_end: "\n",
            margin: "",
            indent,
        })
    }
}
