use std::io::{self, Write};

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
}

impl<W: Write> Encoder<W> {
    /// Wraps `out`.
    pub fn new(out: W, encoding: Encoding) -> Self {
        Encoder { out, form: encoding.form, unwritten_bom: encoding.bom(), partial: Vec::new() }
    }

    /// Flushes, and gives the writer back.
    ///
    /// # Errors
    /// If the writer fails, or the text ended inside a character.
    pub fn finish(mut self) -> io::Result<W> {
        std::str::from_utf8(&self.partial).map_err(not_utf8)?;
        self.out.flush().map(|()| self.out)
    }

    fn encode(&self, text: &str) -> Vec<u8> {
        match self.form {
            Form::Utf8 => text.into(),
            Form::Utf16 { big_endian } => text
                .encode_utf16()
                .flat_map(if big_endian { u16::to_be_bytes } else { u16::to_le_bytes })
                .collect(),
            Form::Utf32 { big_endian } => text
                .chars()
                .map(u32::from)
                .flat_map(if big_endian { u32::to_be_bytes } else { u32::to_le_bytes })
                .collect(),
            #[cfg(feature = "code-pages")]
            Form::CodePage(page) => encode_page(page, text),
        }
    }
}

/// Some pages write a character that they lack as a look-alike, so each must also read back.
#[cfg(feature = "code-pages")]
fn encode_page(page: &'static encoding_rs::Encoding, text: &str) -> Vec<u8> {
    let exactly = |text: &str| {
        let bytes = page.encode(text).0;
        (page.decode_without_bom_handling(&bytes).0 == text).then(|| bytes.into_owned())
    };
    exactly(text).unwrap_or_else(|| {
        let mut escaped = String::new();
        for c in text.chars() {
            if c.is_ascii() || exactly(c.encode_utf8(&mut [0; 4])).is_some() {
                escaped.push(c);
            } else {
                escaped.extend(
                    c.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}")),
                );
            }
        }
        page.encode(&escaped).0.into_owned()
    })
}

fn not_utf8(error: std::str::Utf8Error) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, error)
}

impl<W: Write> Write for Encoder<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write_all(std::mem::take(&mut self.unwritten_bom))?;
        if self.form == Form::Utf8 {
            return self.out.write(bytes);
        }
        let taken = bytes.len().min(1 << 16);
        self.partial.extend_from_slice(&bytes[..taken]);
        let whole = match std::str::from_utf8(&self.partial) {
            Ok(text) => text.len(),
            Err(error) if error.error_len().is_none() => error.valid_up_to(),
            Err(error) => return Err(not_utf8(error)),
        };
        let encoded = self.encode(&String::from_utf8_lossy(&self.partial[..whole]));
        self.partial.drain(..whole);
        self.out.write_all(&encoded).map(|()| taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
