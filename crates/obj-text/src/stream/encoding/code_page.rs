//! A legacy code page, and which characters it may write.

use std::borrow::Cow;
use std::io;

use encoding_rs::{WINDOWS_874, WINDOWS_1252, WINDOWS_1254};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::stream) struct CodePage {
    pub(in crate::stream) table: &'static encoding_rs::Encoding,
    subset: Option<Subset>,
}

/// The WHATWG standard reads ASCII and three ISO pages as the Windows pages that extend them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Subset {
    name: &'static str,
    /// The bytes from 0x80 to this one are the extension.
    last_foreign_byte: u8,
}

impl CodePage {
    pub(super) fn for_label(label: &str) -> Option<CodePage> {
        let label = label.trim().to_ascii_lowercase();
        let label = label.replace("latin-", "latin").replace("latin_", "latin");
        let table = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())?;
        let iso_pages = [
            (WINDOWS_1252, "1252", "ISO-8859-1"),
            (WINDOWS_1254, "1254", "ISO-8859-9"),
            (WINDOWS_874, "874", "ISO-8859-11"),
        ];
        let subset = if label.ends_with("ascii") || label.starts_with("ansi_x3.4") {
            Some(Subset { name: "US-ASCII", last_foreign_byte: 0xFF })
        } else {
            iso_pages
                .into_iter()
                .find(|(windows, number, _)| *windows == table && !label.ends_with(number))
                .map(|(.., name)| Subset { name, last_foreign_byte: 0x9F })
        };
        Some(CodePage { table, subset })
    }

    pub(in crate::stream) fn name(self) -> &'static str {
        self.subset.map_or(self.table.name(), |subset| subset.name)
    }

    /// Whether any text that is read is written as the same bytes.
    pub(in crate::stream) fn is_one_to_one(self) -> bool {
        self.table.is_single_byte() && self.subset.is_none()
    }

    pub(in crate::stream) fn decode(self, bytes: &[u8]) -> Option<Cow<'_, str>> {
        self.table.decode_without_bom_handling_and_without_replacement(bytes)
    }

    /// Some pages write a character that they lack as a look-alike, so it must also read back.
    pub(in crate::stream) fn encode_exactly(self, text: &str) -> Option<Cow<'_, [u8]>> {
        let bytes = self.table.encode(text).0;
        let is_foreign = self.subset.is_some_and(|subset| {
            bytes.iter().any(|byte| (0x80..=subset.last_foreign_byte).contains(byte))
        });
        (!is_foreign && self.decode(&bytes)? == text).then_some(bytes)
    }

    /// `text` with a JSON escape, or else an error, for each character that the page lacks.
    pub(in crate::stream) fn writable(self, text: &str, escapes: bool) -> io::Result<Cow<'_, str>> {
        if self.encode_exactly(text).is_some() {
            return Ok(text.into());
        }
        let mut escaped = String::new();
        for c in text.chars() {
            if c.is_ascii_graphic() || self.encode_exactly(c.encode_utf8(&mut [0; 4])).is_some() {
                escaped.push(c);
            } else if escapes {
                let mut units = [0; 2];
                escaped.extend(c.encode_utf16(&mut units).iter().map(|u| format!("\\u{u:04x}")));
            } else {
                let cause = format!("{} has no {c:?} (U+{:04X})", self.name(), u32::from(c));
                return Err(io::Error::new(io::ErrorKind::InvalidData, cause));
            }
        }
        Ok(escaped.into())
    }
}
