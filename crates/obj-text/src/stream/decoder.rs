//! From bytes in any encoding to UTF-8.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::io::{self, Read};

use obj_support::Utf;

use super::encoding::{Encoding, Form};
use super::splitter::as_text;
use crate::position::Origin;
use crate::{Error, ErrorKind, Position};

impl Encoding {
    /// A whole input as text, without its byte-order mark, and the encoding that it was in. As in a
    /// [`Reader`](crate::Reader), a mark wins over the `given` encoding, and with neither, UTF-8,
    /// UTF-16 and UTF-32 are recognized. The text need not be JSON.
    ///
    /// ```
    /// use obj_text::Encoding;
    ///
    /// let (text, encoding) = Encoding::decode(b"\xE9\0=\x001\0", None)?;
    /// assert_eq!((&*text, encoding.name()), ("é=1", "UTF-16LE"));
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a character is malformed or cut off.
    pub fn decode(
        bytes: &[u8],
        given: Option<Encoding>,
    ) -> Result<(Cow<'_, str>, Encoding), Error> {
        let encoding = Encoding::detect(bytes, given, Utf::by_sample);
        let bytes = &bytes[encoding.bom().len()..];
        if encoding.form == Form::UTF_8 {
            return Ok((as_text(bytes, Origin::START)?.into(), encoding));
        }
        let mut decoder = Decoder { found: Some(encoding), ..Decoder::new(bytes) };
        let (mut text, mut part) = (Vec::new(), vec![0; 1 << 14]);
        loop {
            match decoder.read(&mut part).map_err(|error| error.at(Position::START.after(&text)))? {
                0 => return Ok((as_text(&text, Origin::START)?.to_owned().into(), encoding)),
                len => text.extend_from_slice(&part[..len]),
            }
        }
    }
}

pub(super) struct Decoder<R> {
    source: R,
    pub(super) given: Option<Encoding>,
    found: Option<Encoding>,
    /// Read, and not yet decoded.
    raw: Vec<u8>,
    scratch: Vec<u8>,
    /// Decoded, and not yet given out.
    decoded: VecDeque<u8>,
    source_ended: bool,
    /// The next bytes are malformed; the text before them is given out first.
    is_stuck: bool,
    #[cfg(feature = "code-pages")]
    page_decoder: Option<encoding_rs::Decoder>,
}

impl<R: Read> Decoder<R> {
    pub(super) fn new(source: R) -> Self {
        Decoder {
            source,
            given: None,
            found: None,
            raw: Vec::new(),
            scratch: Vec::new(),
            decoded: VecDeque::new(),
            source_ended: false,
            is_stuck: false,
            #[cfg(feature = "code-pages")]
            page_decoder: None,
        }
    }

    pub(super) fn encoding(&mut self) -> io::Result<Encoding> {
        if let Some(found) = self.found {
            return Ok(found);
        }
        while !self.source_ended && !Encoding::can_detect(&self.raw) {
            self.read_raw(4096)?;
        }
        let found = Encoding::detect(&self.raw, self.given, Utf::by_first_character);
        self.raw.drain(..found.bom().len());
        Ok(*self.found.insert(found))
    }

    /// Gives as much text as has come and fits, and its length: 0 at the end. UTF-8 is passed on unchecked.
    pub(super) fn read(&mut self, into: &mut [u8]) -> Result<usize, Error> {
        let encoding = self.encoding()?;
        loop {
            if !self.decoded.is_empty() {
                return Ok(self.decoded.read(into)?);
            }
            if encoding.form == Form::UTF_8 && self.raw.is_empty() && !self.source_ended {
                return Ok(read_some(&mut self.source, into)?);
            }
            if !self.is_stuck {
                let mut text = Vec::new();
                self.decode(encoding.form, &mut text);
                self.decoded = text.into();
            }
            if !self.decoded.is_empty() {
                continue;
            }
            if self.is_stuck || (self.source_ended && !self.raw.is_empty()) {
                let cause = format!(
                    "the text is not valid {encoding}: a character is malformed or cut off"
                );
                return Err(Error::new(ErrorKind::Encoding, cause));
            }
            if self.source_ended {
                return Ok(0);
            }
            self.read_raw(into.len())?;
        }
    }

    fn read_raw(&mut self, wanted: usize) -> io::Result<()> {
        if self.scratch.len() < wanted {
            self.scratch = vec![0; wanted];
        }
        let len = read_some(&mut self.source, &mut self.scratch)?;
        self.raw.extend_from_slice(&self.scratch[..len]);
        self.source_ended = len == 0;
        Ok(())
    }

    /// Moves the whole characters of `raw` to `out`.
    fn decode(&mut self, form: Form, out: &mut Vec<u8>) {
        let (text, used) = match form {
            Form::UTF_8 => return out.append(&mut self.raw),
            Form::Unicode(utf) => utf.decode(&self.raw),
            #[cfg(feature = "code-pages")]
            Form::CodePage(page) => return self.decode_page(page.table, out),
        };
        out.extend_from_slice(text.as_bytes());
        self.raw.drain(..used);
        // No character is longer than this, so more bytes would not help.
        self.is_stuck = self.raw.len() >= 4;
    }

    #[cfg(feature = "code-pages")]
    fn decode_page(&mut self, page: &'static encoding_rs::Encoding, out: &mut Vec<u8>) {
        let mut decoder =
            self.page_decoder.take().unwrap_or_else(|| page.new_decoder_without_bom_handling());
        let filled = out.len();
        out.resize(
            filled
                + decoder.max_utf8_buffer_length_without_replacement(self.raw.len()).unwrap_or(0),
            0,
        );
        let (result, used, written) = decoder.decode_to_utf8_without_replacement(
            &self.raw,
            &mut out[filled..],
            self.source_ended,
        );
        out.truncate(filled + written);
        self.raw.drain(..used);
        self.is_stuck = result != encoding_rs::DecoderResult::InputEmpty;
        // A decoder that has seen the end must not be used again.
        self.page_decoder = (!self.source_ended).then_some(decoder);
    }
}

fn read_some(source: &mut impl Read, into: &mut [u8]) -> io::Result<usize> {
    loop {
        match source.read(into) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            outcome => return outcome,
        }
    }
}
