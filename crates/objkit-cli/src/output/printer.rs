//! Printing one answer after another, as the options ask.

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::Path;

use objkit::format::Format;
use objkit::format::internal::Entry;
use objkit::path::internal::Sorted;
use objkit::path::view::{Content, Kind, NodeView};
use objkit::text::{self, Document, Editor, Item, Output, Position, Printing};

use super::convert::{BARE_LINE, END_OF_DOCUMENT};
use crate::args::Options;
use crate::failure::{Failure, Result};
use crate::names::{self, Named};
use crate::notes;

pub(crate) struct Style {
    printing: Printing,
    one_line: Printing,
    raw: bool,
    sorts_keys: bool,
    /// Whether a value keeps its comments and its layout.
    as_written: bool,
    /// Whether the line and the column follow the prefix.
    has_places: bool,
    /// What stands before each answer, and after it.
    prefix: Vec<u8>,
    end: u8,
    /// The format, if it is not JSON.
    to: Option<Format>,
    /// What starts each name in .env output.
    env_prefix: String,
    input: String,
}

impl Style {
    pub(crate) fn new(options: &Options) -> Self {
        let (printing, one_line) = (options.printing(), options.one_line());
        let end = if options.nul { b'\0' } else { b'\n' };
        Style {
            printing,
            one_line,
            raw: options.raw,
            sorts_keys: options.sort_keys,
            as_written: options.prints_as_written(),
            has_places: options.lines,
            prefix: Vec::new(),
            end,
            to: options.converts_to(),
            env_prefix: options.prefix.clone().unwrap_or_default(),
            input: String::new(),
        }
    }

    /// For answers about the input at `path`.
    pub(crate) fn for_input(options: &Options, path: &Path) -> Self {
        let mut style = Style { input: names::name(path), ..Style::new(options) };
        if options.with_filename || options.names_files || options.lines {
            let name = if names::is_stdin(path) { Path::new(names::STDIN) } else { path };
            style.prefix = [name.as_os_str().as_encoded_bytes(), b":"].concat();
        }
        style
    }

    /// Warns if the output for `item` lacks something that the input says.
    #[inline]
    pub(crate) fn warn_of_loss(&self, item: Item<'_>) {
        self.warn_of_source(Named { item, file: &self.input });
    }

    /// For an `item` of which only parts are printed, and as JSON.
    #[inline]
    pub(crate) fn warn_of_loss_within(&self, item: Item<'_>) {
        notes::warn_of_loss(Named { item, file: &self.input }, Format::Json, false);
    }

    /// For an `item` whose values get other keys: whether the output keeps their tags and dates.
    /// A format of only text has none, and may lose lines that are not part of its data.
    fn keeps_spelling_or_warns(&self, item: Item<'_>) -> bool {
        let keeps_spelling = self.to.zip(item.as_tree_node()).is_some_and(|(to, node)| {
            let notation = node.tree().notation();
            to.notation() == notation && !notation.has_only_text && !node.has_loss_beside_values()
        });
        if !keeps_spelling {
            notes::warn_of_loss(Named { item, file: &self.input }, Format::Json, true);
        }
        keeps_spelling
    }

    #[inline]
    pub(crate) fn warn_of_source(&self, value: Named<'_>) {
        notes::warn_of_loss(value, self.to.unwrap_or(Format::Json), true);
    }

    #[inline]
    fn write(printing: Printing, item: Item<'_>, out: impl Write) -> io::Result<()> {
        match item.as_node() {
            Some(node) => printing.write(node, out),
            None => printing.write_view(item, out),
        }
    }
}

pub(crate) struct Printer<'p, 'w> {
    pub(crate) out: &'p mut Output<'w>,
    pub(crate) style: &'p Style,
    /// The place of the next answer, for `--lines`.
    place: Option<Position>,
}

impl<'p, 'w> Printer<'p, 'w> {
    #[inline]
    pub(crate) fn new(out: &'p mut Output<'w>, style: &'p Style) -> Self {
        Printer { out, style, place: None }
    }

    /// Says which value of the input the next answers are about.
    #[inline]
    pub(crate) fn at(&mut self, item: Item<'_>) -> &mut Self {
        if self.style.has_places {
            self.place = Some(item.position());
        }
        self
    }

    /// One answer in JSON or as plain text, which `write` gives.
    #[inline]
    pub(crate) fn answer(
        &mut self,
        write: impl FnOnce(&mut Output<'_>) -> io::Result<()>,
    ) -> Result<()> {
        if !self.style.prefix.is_empty() {
            self.out.write_all(&self.style.prefix)?;
            if let Some(place) = self.place {
                write!(self.out, "{}:{}:", place.line(), place.column())?;
            }
        }
        write(self.out)?;
        Ok(self.out.write_all(&[self.style.end])?)
    }

    /// A value of the input.
    #[inline]
    pub(crate) fn item(&mut self, item: Item<'_>) -> Result<()> {
        let style = self.style;
        style.warn_of_loss(item);
        match (self.bare(item)?, item.as_node()) {
            (None, None) if style.as_written => self.drafted(Entry::kept(item)),
            (Some(text), _) if style.as_written => self.line_among_documents(&text),
            (Some(text), _) => self.answer(|out| out.write_all(text.as_bytes())),
            (None, Some(node)) if style.to.is_none() => {
                self.answer(|out| style.printing.write(node, out))
            }
            (None, _) => self.view(item),
        }
    }

    /// A value that an edit or a filter has made, whose parts know where they are from.
    pub(crate) fn drafted(&mut self, value: Entry<Item<'_>>) -> Result<()> {
        match self.style.to.filter(|_| self.style.as_written) {
            Some(_) if self.style.raw && value.view().kind() == Kind::String => {
                self.json(&value.view().to_json())
            }
            Some(format) => self.document(&format.excerpt_of(value)?),
            None => self.view(value.view()),
        }
    }

    /// A bare string, which gets no separator of documents before it.
    fn line_among_documents(&mut self, text: &str) -> Result<()> {
        if text.contains(char::from(END_OF_DOCUMENT)) {
            return Err(Failure::new("the string holds NUL").advise("leave out --raw or -y"));
        }
        self.document(&format!("{BARE_LINE}{text}\n"))
    }

    fn document(&mut self, text: &str) -> Result<()> {
        self.out.write_all(text.as_bytes())?;
        Ok(self.out.write_all(&[END_OF_DOCUMENT])?)
    }

    /// Any value. In its own format it keeps its spelling.
    pub(crate) fn view<'a>(&mut self, value: impl NodeView<'a>) -> Result<()> {
        let style = self.style;
        match style.to {
            Some(format) if style.sorts_keys => self.converted(format, Sorted(value)),
            Some(format) => self.converted(format, value),
            None if style.raw && value.kind() == Kind::String => self.json(&value.to_json()),
            None => self.answer(|out| style.printing.write_view(value, out)),
        }
    }

    fn converted<'a>(&mut self, format: Format, value: impl NodeView<'a>) -> Result<()> {
        let text = match format.notation().holds_variables {
            true => Format::write_env(value, &self.style.env_prefix, !self.style.raw),
            false => format.write(value),
        };
        self.document(&text?)
    }

    /// Whether compact text is printed as it is.
    pub(crate) fn is_compact(&self) -> bool {
        !self.style.raw
            && self.style.to.is_none()
            && self.style.printing == Printing::from(text::Format::Compact)
    }

    /// A value that a command has made as compact text.
    pub(crate) fn json(&mut self, json: &str) -> Result<()> {
        if self.is_compact() {
            return self.answer(|out| out.write_all(json.as_bytes()));
        }
        self.item(Document::parse(json)?.root().into())
    }

    /// Only output that serde_json cannot write as it goes is held whole.
    pub(crate) fn serialized(&mut self, value: &impl serde::Serialize) -> Result<()> {
        let (printing, compact) = (self.style.printing, Printing::from(text::Format::Compact));
        if self.is_compact() {
            self.answer(|out| Ok(serde_json::to_writer(out, value)?))
        } else if !self.style.raw && printing == compact.indent(2) {
            self.answer(|out| Ok(serde_json::to_writer_pretty(out, value)?))
        } else {
            self.json(&serde_json::to_string(value).map_err(io::Error::from)?)
        }
    }

    #[inline]
    pub(crate) fn edited(&mut self, editor: &Editor<'_>) -> Result<()> {
        let style = self.style;
        if style.as_written {
            return self.drafted(editor.checked_draft()?.root.clone());
        } else if style.raw || style.to.is_some() || editor.original().as_node().is_none() {
            return self.view(editor.checked_draft()?.root.view());
        }
        let edited = editor.finish()?;
        self.answer(|out| style.printing.write_edited(&edited, out))
    }

    pub(crate) fn flattened(&mut self, item: Item<'_>) -> Result<()> {
        let (style, keeps_spelling) = (self.style, self.style.keeps_spelling_or_warns(item));
        if style.to.is_some() {
            return self.view(item.to_flattened(keeps_spelling)?.view());
        }
        self.out.write_all(&style.prefix)?;
        item.write_flattened(&mut *self.out, style.printing)?;
        Ok(self.out.write_all(&[style.end])?)
    }

    pub(crate) fn unflattened(&mut self, item: Item<'_>) -> Result<()> {
        let keeps_spelling = self.style.keeps_spelling_or_warns(item);
        match item.as_node() {
            Some(node) if self.style.to.is_none() => self.json(&node.unflatten()?),
            _ => self.view(item.to_unflattened(keeps_spelling)?.view()),
        }
    }

    /// A line of pointer, tab and value.
    pub(crate) fn entry(&mut self, pointer: &str, node: Item<'_>) -> Result<()> {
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
                None => Style::write(style.one_line, node, out),
            }
        })
    }

    /// A line of `["pointer",value]`.
    pub(crate) fn entry_as_json(&mut self, pointer: &str, node: Item<'_>) -> Result<()> {
        let style = self.style;
        style.warn_of_loss(node);
        self.answer(|out| {
            out.write_all(b"[")?;
            write_quoted(pointer, out)?;
            out.write_all(b",")?;
            Style::write(style.one_line, node, &mut *out)?;
            out.write_all(b"]")
        })
    }

    /// A line of tab-separated values. `row` is scratch space, so that an error prints no half row.
    pub(crate) fn row<'d>(
        &mut self,
        cells: impl Iterator<Item = Option<Item<'d>>>,
        row: &mut Vec<u8>,
    ) -> Result<()> {
        row.clear();
        for cell in cells {
            if let Some(node) = cell.filter(|node| node.kind() != Kind::Null) {
                self.style.warn_of_loss(node);
                match text_of(node)? {
                    Some(text) => write_cell(&text, row),
                    None => Style::write(self.style.one_line, node, &mut *row)?,
                }
            }
            row.push(b'\t');
        }
        row.pop();
        self.answer(|out| out.write_all(row))
    }

    /// The text of `node`, if it is a string that is to be printed bare.
    #[inline]
    fn bare<'d>(&self, node: Item<'d>) -> Result<Option<Cow<'d, str>>> {
        let Some(text) = (if self.style.raw { text_of(node)? } else { None }) else {
            return Ok(None);
        };
        if self.style.end == b'\0' && text.contains('\0') {
            let cause = "the string holds NUL, which -0 puts between outputs";
            return Err(Failure::new(cause).at(node).advise("leave out --raw"));
        }
        Ok(Some(text))
    }
}

#[inline]
fn text_of(item: Item<'_>) -> Result<Option<Cow<'_, str>>> {
    Ok(match (item.as_node(), item.content()) {
        (Some(node), Content::String(_)) => Some(node.to_str()?),
        (None, Content::String(text)) => text.into_str(),
        _ => None,
    })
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
