//! `--to`: turning what a command prints, one compact document a line, into another format.

use std::io::{self, Write};

use objkit::format::Format;
use objkit::text::Document;

pub(super) struct Converter {
    format: Format,
    has_documents: bool,
    /// A format that holds only one document prints nothing until no second one can come.
    held: String,
}

impl Converter {
    pub(super) fn new(format: Format) -> Self {
        Converter { format, has_documents: false, held: String::new() }
    }

    pub(super) fn convert(&mut self, lines: &str, out: &mut impl Write) -> io::Result<()> {
        let mut ready = String::new();
        let outcome = lines.lines().try_for_each(|json| self.add(json, &mut ready));
        out.write_all(ready.as_bytes()).and(outcome)
    }

    /// Says whether there was one before.
    pub(super) fn count_document(&mut self) -> io::Result<bool> {
        let is_later = std::mem::replace(&mut self.has_documents, true);
        if is_later && self.format != Format::Yaml {
            let cause =
                format!("{} holds one document, and there are several to print", self.format);
            return Err(io::Error::other(cause));
        }
        Ok(is_later)
    }

    fn add(&mut self, json: &str, ready: &mut String) -> io::Result<()> {
        let is_later = self.count_document()?;
        let doc = Document::parse(json).map_err(io::Error::other)?;
        let text = self.format.write(doc.root()).map_err(io::Error::other)?;
        match self.format {
            Format::Yaml => ready.extend([if is_later { "---\n" } else { "" }, &text]),
            _ => self.held = text,
        }
        Ok(())
    }

    pub(super) fn held(&self) -> &str {
        &self.held
    }
}
