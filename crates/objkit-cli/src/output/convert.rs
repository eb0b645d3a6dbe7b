//! `--to`: joining the documents that a command prints in another format than JSON.

use std::io::{self, Write};

use objkit::format::Format;

/// No format has it in its text.
pub(super) const END_OF_DOCUMENT: u8 = 0;

/// Starts a line of text that stands among the documents, and is none itself.
pub(super) const BARE_LINE: char = '\u{1}';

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

    pub(super) fn convert(&mut self, documents: &str, out: &mut impl Write) -> io::Result<()> {
        let mut ready = String::new();
        let outcome = documents
            .split_terminator(char::from(END_OF_DOCUMENT))
            .try_for_each(|text| self.add(text, &mut ready));
        out.write_all(ready.as_bytes()).and(outcome)
    }

    /// Says whether there was one before.
    pub(super) fn count_document(&mut self) -> io::Result<bool> {
        let is_later = std::mem::replace(&mut self.has_documents, true);
        if is_later && self.format.notation().document_separator.is_none() {
            let cause =
                format!("{} holds one document, and there are several to print", self.format);
            return Err(io::Error::other(cause));
        }
        Ok(is_later)
    }

    fn add(&mut self, text: &str, ready: &mut String) -> io::Result<()> {
        if let Some(line) = text.strip_prefix(BARE_LINE) {
            ready.push_str(line);
            return Ok(());
        }
        let is_later = self.count_document()?;
        match self.format.notation().document_separator {
            Some(_) => {
                ready.extend([if is_later { self.format.separator_before(text) } else { "" }, text])
            }
            None => self.held = text.into(),
        }
        Ok(())
    }

    pub(super) fn held(&self) -> &str {
        &self.held
    }
}
