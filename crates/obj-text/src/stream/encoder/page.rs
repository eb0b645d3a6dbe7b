//! Writing a code page, in parts.

use std::fmt;
use std::io::{self, Read};

use super::original;
use crate::stream::encoding::code_page::CodePage;

pub(super) struct PageEncoder {
    page: CodePage,
    pub(super) escapes: bool,
    /// One for the whole text, since ISO-2022-JP has state.
    encoder: encoding_rs::Encoder,
    /// The bytes that are replaced, if encoding their text would not give them back.
    original: Option<Vec<u8>>,
    /// The text so far, which waits to be aligned with `original`.
    held: String,
}

impl PageEncoder {
    pub(super) fn new(page: CodePage) -> Self {
        let encoder = page.table.new_encoder();
        PageEncoder { page, escapes: true, encoder, original: None, held: String::new() }
    }

    pub(super) fn keep_bytes_of(&mut self, mut original: impl Read) -> io::Result<()> {
        if self.page.is_one_to_one() {
            return Ok(());
        }
        let mut bytes = Vec::new();
        original.read_to_end(&mut bytes)?;
        let comes_back = self.page.decode(&bytes).is_some_and(|text| {
            self.page.encode_exactly(&text).is_some_and(|again| *again == *bytes)
        });
        self.original = (!comes_back).then_some(bytes);
        Ok(())
    }

    pub(super) fn encode(&mut self, text: &str) -> io::Result<Vec<u8>> {
        if self.original.is_some() {
            self.held.push_str(text);
            return Ok(Vec::new());
        }
        let text = self.page.writable(text, self.escapes)?;
        Ok(self.convert(&text, false))
    }

    pub(super) fn finish(mut self) -> io::Result<Vec<u8>> {
        match &self.original {
            Some(bytes) => original::encode_like(bytes, &self.held, self.page, self.escapes),
            None => Ok(self.convert("", true)),
        }
    }

    fn convert(&mut self, mut text: &str, is_last: bool) -> Vec<u8> {
        let mut bytes = Vec::new();
        loop {
            bytes.reserve(text.len() + 16);
            match self.encoder.encode_from_utf8_to_vec(text, &mut bytes, is_last) {
                (encoding_rs::CoderResult::InputEmpty, ..) => return bytes,
                (_, used, _) => text = &text[used..],
            }
        }
    }
}

impl fmt::Debug for PageEncoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PageEncoder").field("page", &self.page).finish_non_exhaustive()
    }
}
