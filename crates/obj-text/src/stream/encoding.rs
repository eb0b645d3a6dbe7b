use std::fmt;

#[cfg(feature = "code-pages")]
pub(super) mod code_page;

/// A text encoding, and whether its byte-order mark is used.
///
/// ```
/// use obj_text::Encoding;
///
/// assert_eq!(Encoding::for_label("utf-16be").map(Encoding::name), Some("UTF-16BE"));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Encoding {
    pub(super) form: Form,
    pub(super) has_bom: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Form {
    Utf8,
    Utf16 {
        big_endian: bool,
    },
    Utf32 {
        big_endian: bool,
    },
    #[cfg(feature = "code-pages")]
    CodePage(code_page::CodePage),
}

/// UTF-32LE comes before UTF-16LE, whose mark is the start of its own.
const UNICODE: [(Form, &str, &[u8]); 5] = [
    (Form::Utf8, "UTF-8", b"\xEF\xBB\xBF"),
    (Form::Utf32 { big_endian: false }, "UTF-32LE", b"\xFF\xFE\0\0"),
    (Form::Utf32 { big_endian: true }, "UTF-32BE", b"\0\0\xFE\xFF"),
    (Form::Utf16 { big_endian: false }, "UTF-16LE", b"\xFF\xFE"),
    (Form::Utf16 { big_endian: true }, "UTF-16BE", b"\xFE\xFF"),
];

impl Encoding {
    /// UTF-8 with no byte-order mark.
    pub const UTF_8: Encoding = Encoding { form: Form::Utf8, has_bom: false };

    /// The encoding of a name such as `utf-16le`, in any case. With the feature `code-pages`, also
    /// of every label in the WHATWG Encoding Standard, such as `windows-1252` or `shift_jis`.
    ///
    /// `us-ascii` and `latin-1` read as `windows-1252`, as that standard says, since files are often
    /// mislabelled so. They write only their own characters.
    pub fn for_label(label: &str) -> Option<Encoding> {
        let plain = |name: &str| name.replace(['-', '_'], "").to_ascii_uppercase();
        let wanted = plain(label);
        // With no byte order named, the one that Windows writes.
        let known = UNICODE
            .iter()
            .find(|(_, name, _)| [wanted.clone(), format!("{wanted}LE")].contains(&plain(name)));
        let form = known.map(|(form, ..)| *form);
        #[cfg(feature = "code-pages")]
        if form.is_none() {
            let page = code_page::CodePage::for_label(label)?;
            if page.table.output_encoding() == encoding_rs::UTF_8 {
                return Encoding::for_label(page.name());
            }
            return Some(Encoding { form: Form::CodePage(page), has_bom: false });
        }
        form.map(|form| Encoding { form, has_bom: false })
    }

    /// The standard name.
    pub fn name(self) -> &'static str {
        #[cfg(feature = "code-pages")]
        if let Form::CodePage(page) = self.form {
            return page.name();
        }
        UNICODE.iter().find(|(form, ..)| *form == self.form).map_or("", |(_, name, _)| name)
    }

    /// Whether the text starts with a byte-order mark.
    pub fn has_bom(self) -> bool {
        self.has_bom
    }

    /// The mark that the text starts with; empty if it has none.
    pub(super) fn bom(self) -> &'static [u8] {
        UNICODE
            .iter()
            .find(|(form, ..)| self.has_bom && *form == self.form)
            .map_or(b"", |(.., bom)| bom)
    }

    /// Whether `start` is enough for [`detect`](Self::detect): waiting for more could stall a stream.
    pub(super) fn can_detect(start: &[u8]) -> bool {
        start.len() >= 4 || matches!(start, [1..0x80, 1..=0xFF, ..])
    }

    /// A mark wins over what was `given`. With neither, the NULs tell, as JSON starts with ASCII.
    pub(super) fn detect(start: &[u8], given: Option<Encoding>) -> Encoding {
        if let Some((form, ..)) = UNICODE.iter().find(|(.., bom)| start.starts_with(bom)) {
            return Encoding { form: *form, has_bom: true };
        }
        let by_nuls = match start {
            [0, 0, 0, 1..0x80, ..] => Form::Utf32 { big_endian: true },
            [1..0x80, 0, 0, 0, ..] => Form::Utf32 { big_endian: false },
            [0, 1..0x80, ..] => Form::Utf16 { big_endian: true },
            [1..0x80, 0, ..] => Form::Utf16 { big_endian: false },
            _ => Form::Utf8,
        };
        Encoding { form: given.map_or(by_nuls, |given| given.form), has_bom: false }
    }

    /// As [`detect`](Self::detect), for a whole text whose first character need not be ASCII.
    pub(super) fn detect_whole(bytes: &[u8], given: Option<Encoding>) -> Encoding {
        let by_start = Encoding::detect(bytes, given);
        let sample = &bytes[..bytes.len().min(4096)];
        if by_start.has_bom || given.is_some() || !sample.contains(&0) {
            return by_start;
        }
        // A stray NUL in UTF-8 looks like one ASCII character at most.
        let wide_forms = UNICODE[1..].iter().map(|(form, ..)| (form.ascii_bytes(sample), *form));
        match wide_forms.filter(|(bytes, _)| *bytes > 2).max_by_key(|(bytes, _)| *bytes) {
            Some((_, form)) => Encoding { form, has_bom: false },
            None => by_start,
        }
    }
}

impl Form {
    /// How many of `bytes` spell ASCII characters other than NUL, in UTF-16 or UTF-32.
    fn ascii_bytes(self, bytes: &[u8]) -> usize {
        let (width, big_endian) = match self {
            Form::Utf16 { big_endian } => (2, big_endian),
            Form::Utf32 { big_endian } => (4, big_endian),
            _ => return 0,
        };
        let is_ascii = |unit: &&[u8]| {
            let low = if big_endian { unit.split_last() } else { unit.split_first() };
            matches!(low, Some((1..0x80, rest)) if rest.iter().all(|&byte| byte == 0))
        };
        bytes.chunks_exact(width).filter(is_ascii).count() * width
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
