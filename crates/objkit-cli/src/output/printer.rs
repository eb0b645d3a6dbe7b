//! Printing one answer after another, as the options ask.

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::Path;

use objkit::format::File;
use objkit::text::{Document, Edited, Format, Node, Output, Printing};

use crate::args::Options;
use crate::failure::{Failure, Result};
use crate::{input, notes};

pub(crate) struct Style<'s> {
    printing: Printing,
    one_line: Printing,
    raw: bool,
    /// What stands before each answer, and after it.
    prefix: Vec<u8>,
    end: u8,
    /// The input, if it holds something that JSON cannot say.
    lossy: Option<(&'s Path, &'s File)>,
}

impl<'s> Style<'s> {
    pub(crate) fn new(options: &Options) -> Self {
        let (printing, one_line) = (options.printing(), options.one_line());
        let end = if options.nul { b'\0' } else { b'\n' };
        Style { printing, one_line, raw: options.raw, prefix: Vec::new(), end, lossy: None }
    }

    /// For answers about the input at `path`, which is `file` unless it is JSON.
    pub(crate) fn for_input(options: &Options, path: &'s Path, file: Option<&'s File>) -> Self {
        let mut style = Style::new(options);
        if options.with_filename {
            let name = if input::is_stdin(path) { Path::new(input::STDIN) } else { path };
            style.prefix = [name.as_os_str().as_encoded_bytes(), b":"].concat();
        }
        style.lossy = file.filter(|file| file.loss().is_some()).map(|file| (path, file));
        style
    }

    /// Warns if the output for `node` lacks something that the input says.
    #[inline]
    pub(crate) fn warn_of_loss(&self, node: Node<'_>) {
        if let Some((path, file)) = self.lossy
            && !notes::LOSS.is_said()
            && let Some(loss) = file.loss_in(node)
        {
            notes::LOSS.say(format_args!("{}: {loss}", input::name(path)));
        }
    }

    /// For nodes that are not part of the input's own documents.
    pub(crate) fn without_warnings(self) -> Self {
        Style { lossy: None, ..self }
    }
}

pub(crate) struct Printer<'p, 'w> {
    pub(crate) out: &'p mut Output<'w>,
    pub(crate) style: &'p Style<'p>,
}

impl<'w> Printer<'_, 'w> {
    /// One answer, which `write` gives.
    #[inline]
    pub(crate) fn answer(
        &mut self,
        write: impl FnOnce(&mut Output<'w>) -> io::Result<()>,
    ) -> Result<()> {
        if !self.style.prefix.is_empty() {
            self.out.write_all(&self.style.prefix)?;
        }
        write(self.out)?;
        Ok(self.out.write_all(&[self.style.end])?)
    }

    /// A value of the input.
    #[inline]
    pub(crate) fn node(&mut self, node: Node<'_>) -> Result<()> {
        self.style.warn_of_loss(node);
        self.made(node)
    }

    /// A value that is not from the input.
    #[inline]
    pub(crate) fn made(&mut self, node: Node<'_>) -> Result<()> {
        let style = self.style;
        match self.bare(node)? {
            Some(text) => self.answer(|out| out.write_all(text.as_bytes())),
            None => self.answer(|out| style.printing.write(node, out)),
        }
    }

    /// Whether compact text is printed as it is.
    pub(crate) fn is_compact(&self) -> bool {
        !self.style.raw && self.style.printing == Printing::from(Format::Compact)
    }

    /// A value that a command has made as compact text.
    pub(crate) fn json(&mut self, json: &str) -> Result<()> {
        if self.is_compact() {
            return self.answer(|out| out.write_all(json.as_bytes()));
        }
        self.made(Document::parse(json)?.root())
    }

    /// Only output that serde_json cannot write as it goes is held whole.
    pub(crate) fn serialized(&mut self, value: &impl serde::Serialize) -> Result<()> {
        let (printing, compact) = (self.style.printing, Printing::from(Format::Compact));
        if self.is_compact() {
            self.answer(|out| Ok(serde_json::to_writer(out, value)?))
        } else if !self.style.raw && printing == compact.indent(2) {
            self.answer(|out| Ok(serde_json::to_writer_pretty(out, value)?))
        } else {
            self.json(&serde_json::to_string(value).map_err(io::Error::from)?)
        }
    }

    pub(crate) fn edited(&mut self, edited: &Edited<'_>) -> Result<()> {
        let style = self.style;
        match style.raw {
            true => self.json(&edited.to_string()),
            false => self.answer(|out| style.printing.write_edited(edited, out)),
        }
    }

    pub(crate) fn flattened(&mut self, node: Node<'_>) -> Result<()> {
        let style = self.style;
        style.warn_of_loss(node);
        self.out.write_all(&style.prefix)?;
        style.printing.write_flattened(node, &mut *self.out)?;
        Ok(self.out.write_all(&[style.end])?)
    }

    /// A line of pointer, tab and value.
    pub(crate) fn entry(&mut self, pointer: &str, node: Node<'_>) -> Result<()> {
        let (style, bare) = (self.style, self.bare(node)?);
        style.warn_of_loss(node);
        self.answer(|out| {
            match has_control(pointer) {
                true => write_quoted(pointer, out)?,
                false => out.write_all(pointer.as_bytes())?,
            }
            out.write_all(b"\t")?;
            match bare {
                Some(text) => out.write_all(text.as_bytes()),
                None => style.one_line.write(node, out),
            }
        })
    }

    /// A line of `["pointer",value]`.
    pub(crate) fn entry_as_json(&mut self, pointer: &str, node: Node<'_>) -> Result<()> {
        let style = self.style;
        style.warn_of_loss(node);
        self.answer(|out| {
            out.write_all(b"[")?;
            write_quoted(pointer, out)?;
            out.write_all(b",")?;
            style.one_line.write(node, &mut *out)?;
            out.write_all(b"]")
        })
    }

    /// A line of tab-separated values. `row` is scratch space, so that an error prints no half row.
    pub(crate) fn row<'d>(
        &mut self,
        cells: impl Iterator<Item = Option<Node<'d>>>,
        row: &mut Vec<u8>,
    ) -> Result<()> {
        row.clear();
        for cell in cells {
            if let Some(node) = cell.filter(|node| !input::is_null(*node)) {
                self.style.warn_of_loss(node);
                match node.is_string() {
                    true => write_cell(&node.to_str()?, row),
                    false => self.style.one_line.write(node, &mut *row)?,
                }
            }
            row.push(b'\t');
        }
        row.pop();
        self.answer(|out| out.write_all(row))
    }

    /// The text of `node`, if it is a string that is to be printed bare.
    #[inline]
    fn bare<'d>(&self, node: Node<'d>) -> Result<Option<Cow<'d, str>>> {
        if !self.style.raw || !node.is_string() {
            return Ok(None);
        }
        let text = node.to_str()?;
        if self.style.end == b'\0' && text.contains('\0') {
            let cause = "the string holds NUL, which -0 puts between outputs";
            return Err(Failure::new(cause).at(node).mend("leave out --raw"));
        }
        Ok(Some(text))
    }
}

fn write_cell(text: &str, row: &mut Vec<u8>) {
    for byte in text.bytes() {
        match byte {
            b'\t' => row.extend(br"\t"),
            b'\n' => row.extend(br"\n"),
            b'\r' => row.extend(br"\r"),
            b'\0' => row.extend(br"\0"),
            b'\\' => row.extend(br"\\"),
            _ => row.push(byte),
        }
    }
}

fn has_control(text: &str) -> bool {
    // The first test vectorizes, and clears all printable ASCII.
    text.bytes().fold(false, |found, byte| found | !(0x20..0x7F).contains(&byte))
        && text.contains(char::is_control)
}

fn write_quoted(text: &str, out: &mut Output<'_>) -> io::Result<()> {
    if !has_control(text) {
        return Ok(serde_json::to_writer(out, text)?);
    }
    // serde_json leaves DEL and the C1 controls as they are, and a terminal would obey them.
    serde_json::to_string(text)?.chars().try_for_each(|c| match c.is_control() {
        true => write!(out, "\\u{:04x}", u32::from(c)),
        false => write!(out, "{c}"),
    })
}
