use std::fmt;

use obj_support::Utf;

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
    Unicode(Utf),
    #[cfg(feature = "code-pages")]
    CodePage(code_page::CodePage),
}

impl Form {
    pub(super) const UTF_8: Form = Form::Unicode(Utf::Eight);
}

impl Encoding {
    /// UTF-8 with no byte-order mark.
    pub const UTF_8: Encoding = Encoding { form: Form::UTF_8, has_bom: false };

    /// The encoding of a name such as `utf-16le`, in any case. With the feature `code-pages`, also
    /// of every label in the WHATWG Encoding Standard, such as `windows-1252` or `shift_jis`.
    ///
    /// `us-ascii` and `latin-1` read as `windows-1252`, as that standard says, since files are often
    /// mislabelled so. They write only their own characters.
    pub fn for_label(label: &str) -> Option<Encoding> {
        let plain = |name: &str| name.replace(['-', '_'], "").to_ascii_uppercase();
        let wanted = plain(label);
        // With no byte order named, the one that Windows writes.
        let names = [format!("{wanted}LE"), wanted];
        let form =
            Utf::ALL.into_iter().find(|utf| names.contains(&plain(utf.name()))).map(Form::Unicode);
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
        match self.form {
            Form::Unicode(utf) => utf.name(),
            #[cfg(feature = "code-pages")]
            Form::CodePage(page) => page.name(),
        }
    }

    /// Whether the text starts with a byte-order mark.
    pub fn has_bom(self) -> bool {
        self.has_bom
    }

    /// The mark that the text starts with; empty if it has none.
    pub(super) fn bom(self) -> &'static [u8] {
        match self.form {
            Form::Unicode(utf) if self.has_bom => utf.bom(),
            _ => b"",
        }
    }

    /// Whether `start` is enough for [`detect`](Self::detect): waiting for more could stall a stream.
    pub(super) fn can_detect(start: &[u8]) -> bool {
        start.len() >= 4 || matches!(start, [1..0x80, 1..=0xFF, ..])
    }

    /// A byte-order mark wins over what was `given`. With neither, `guess` tells.
    pub(super) fn detect(bytes: &[u8], given: Option<Encoding>, guess: fn(&[u8]) -> Utf) -> Self {
        match (Utf::by_bom(bytes), given) {
            (Some(utf), _) => Encoding { form: Form::Unicode(utf), has_bom: true },
            (None, Some(given)) => Encoding { form: given.form, has_bom: false },
            (None, None) => Encoding { form: Form::Unicode(guess(bytes)), has_bom: false },
        }
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
