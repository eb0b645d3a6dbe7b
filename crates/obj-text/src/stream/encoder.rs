#[cfg(feature = "code-pages")]
mod original;
#[cfg(feature = "code-pages")]
mod page;

use std::io::{self, Read, Write};

#[cfg(feature = "code-pages")]
use self::page::PageEncoder;
use super::encoding::{Encoding, Form};

/// A writer that takes JSON in UTF-8 and writes it in another [`Encoding`], byte-order mark first.
/// A character that a code page lacks is written as a JSON escape.
///
/// ```
/// use std::io::Write;
/// use obj_text::{Encoder, Reader};
///
/// let saved = b"\xFF\xFE[\x001\x00]\x00";
/// let encoding = Reader::new(&saved[..]).detect_encoding()?;
/// let mut out = Encoder::new(Vec::new(), encoding);
/// out.write_all(b"[2]")?;
/// assert_eq!(out.finish()?, b"\xFF\xFE[\x002\x00]\x00");
/// # Ok::<(), obj_text::Error>(())
/// ```
#[derive(Debug)]
pub struct Encoder<W> {
    out: W,
    form: Form,
    unwritten_bom: &'static [u8],
    /// The start of a character that the last write split.
    partial: Vec<u8>,
    #[cfg(feature = "code-pages")]
    page: Option<PageEncoder>,
}

impl<W: Write> Encoder<W> {
    /// Wraps `out`. To save an edited file, use [`replacing`](Self::replacing).
    pub fn new(out: W, encoding: Encoding) -> Self {
        Encoder {
            out,
            form: encoding.form,
            unwritten_bom: encoding.bom(),
            partial: Vec::new(),
            #[cfg(feature = "code-pages")]
            page: match encoding.form {
                Form::CodePage(page) => Some(PageEncoder::new(page)),
                _ => None,
            },
        }
    }

    /// Wraps `out`, to write an edited version of `original` in which untouched text keeps its
    /// bytes. Some code pages read characters that they do not write, or have two spellings of one.
    /// Only for those is `original` read, and if it has such a character, nothing is written before
    /// [`finish`](Self::finish).
    ///
    /// ```
    /// # #[cfg(feature = "code-pages")] {
    /// use std::io::Write;
    /// use obj_text::{Encoder, Encoding};
    ///
    /// let saved = b"1 // caf\x8F\xAB\xB1";
    /// let (text, encoding) = Encoding::decode(saved, Encoding::for_label("euc-jp"))?;
    /// let mut out = Encoder::replacing(Vec::new(), encoding, &saved[..])?;
    /// out.write_all(text.replace('1', "2").as_bytes())?;
    /// assert_eq!(out.finish()?, b"2 // caf\x8F\xAB\xB1");
    /// # }
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    ///
    /// # Errors
    /// If reading `original` fails.
    #[cfg_attr(not(feature = "code-pages"), allow(unused_mut, unused_variables))]
    pub fn replacing(out: W, encoding: Encoding, original: impl Read) -> io::Result<Self> {
        let mut encoder = Encoder::new(out, encoding);
        #[cfg(feature = "code-pages")]
        if let Some(page) = &mut encoder.page {
            page.keep_bytes_of(original)?;
        }
        Ok(encoder)
    }

    /// Whether a character that a code page lacks is written as a JSON escape, which is the
    /// default, or is an error. Turn it off for text that is not JSON.
    #[must_use]
    #[cfg_attr(not(feature = "code-pages"), allow(unused_mut, unused_variables))]
    pub fn escape(mut self, escape: bool) -> Self {
        #[cfg(feature = "code-pages")]
        if let Some(page) = &mut self.page {
            page.escapes = escape;
        }
        self
    }

    /// Writes what is left, flushes, and gives the writer back.
    ///
    /// # Errors
    /// If the writer fails, the text ended inside a character, or the untouched text of an original
    /// cannot keep its bytes.
    pub fn finish(mut self) -> io::Result<W> {
        std::str::from_utf8(&self.partial).map_err(not_utf8)?;
        #[cfg(feature = "code-pages")]
        if let Some(page) = self.page {
            self.out.write_all(&page.finish()?)?;
        }
        self.out.flush().map(|()| self.out)
    }

    fn encode(&mut self, text: &str) -> io::Result<Vec<u8>> {
        match self.form {
            Form::Unicode(utf) => Ok(utf.encode(text)),
            #[cfg(feature = "code-pages")]
            Form::CodePage(page) => {
                self.page.get_or_insert_with(|| PageEncoder::new(page)).encode(text)
            }
        }
    }
}

fn not_utf8(error: std::str::Utf8Error) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, error)
}

impl<W: Write> Write for Encoder<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write_all(std::mem::take(&mut self.unwritten_bom))?;
        if self.form == Form::UTF_8 {
            return self.out.write(bytes);
        }
        let taken = bytes.len().min(1 << 16);
        self.partial.extend_from_slice(&bytes[..taken]);
        let whole = match std::str::from_utf8(&self.partial) {
            Ok(text) => text.len(),
            Err(error) if error.error_len().is_none() => error.valid_up_to(),
            Err(error) => return Err(not_utf8(error)),
        };
        let text: Vec<u8> = self.partial.drain(..whole).collect();
        let encoded = self.encode(&String::from_utf8_lossy(&text))?;
        self.out.write_all(&encoded).map(|()| taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
