use std::borrow::Cow;
use std::io::{self, Read};
use std::path::Path;

use obj_read::{Unicode, detect};
use obj_text::Encoding;
use obj_tree::{Fault, FaultKind};

use crate::content::Content;
use crate::json_copy::split_json;
use crate::{Error, File, Format};

/// How to read a [`File`], where its name and its first bytes do not tell enough.
///
/// ```
/// # #[cfg(feature = "yaml")] {
/// use obj_format::{Format, Options};
///
/// let (yaml, input) = (Options::new().format(Format::Yaml), "a: 1\na: 2\n".as_bytes());
/// assert_eq!(yaml.read("", input)?.json(), "{\"a\":2}\n");
/// assert!(yaml.strict(true).read("", input).is_err());
/// # }
/// # Ok::<(), obj_format::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Options {
    pub(crate) format: Option<Format>,
    pub(crate) strict: bool,
    pub(crate) encoding: Option<Encoding>,
}

impl Options {
    /// Lenient reading, in the format that the name tells.
    pub fn new() -> Self {
        Options::default()
    }

    /// The format, whatever the name.
    pub fn format(self, format: Format) -> Self {
        Options { format: Some(format), ..self }
    }

    /// Takes only what the format's standard does, and no key twice.
    pub fn strict(self, strict: bool) -> Self {
        Options { strict, ..self }
    }

    /// The encoding to assume if the input has no byte-order mark.
    pub fn encoding(self, encoding: Encoding) -> Self {
        Options { encoding: Some(encoding), ..self }
    }

    /// Reads the file at `path`.
    ///
    /// # Errors
    /// As [`read`](Self::read).
    pub fn open(self, path: impl AsRef<Path>) -> Result<File, Error> {
        let read = || self.read(&path, std::fs::File::open(&path)?);
        File::named(read(), path.as_ref())
    }

    /// Reads all of `source`. Unless a format was given, [`name` tells it](Format::from_path). An
    /// unknown name means JSON, and a text that is JSON is read as JSON under any name. Of a
    /// Markdown file, the front matter is read.
    ///
    /// # Errors
    /// If reading fails, the text is not in its format or its encoding, or it is past a limit.
    pub fn read(self, name: impl AsRef<Path>, mut source: impl Read) -> Result<File, Error> {
        let mut bytes = Vec::new();
        source.read_to_end(&mut bytes)?;
        self.read_bytes(name.as_ref(), bytes)
    }

    pub(crate) fn read_bytes(self, name: &Path, mut bytes: Vec<u8>) -> Result<File, Error> {
        let (text, encoding) = Encoding::decode(&bytes, self.encoding)?;
        // A large file is not held twice.
        let (text, saved) = match text {
            Cow::Owned(text) => (text, bytes),
            Cow::Borrowed(text) => {
                let mark = bytes.len() - text.len();
                bytes.drain(..mark);
                (String::from_utf8(bytes).map_err(io::Error::other)?, Vec::new())
            }
        };
        let content = self.content(name, text)?;
        let format = content.format;
        let is_standard = match format.details().strict_encodings {
            Unicode::Utf8WithoutMark => encoding == Encoding::UTF_8,
            Unicode::Any => true,
            Unicode::Utf8 => encoding.name() == Encoding::UTF_8.name(),
        };
        if self.strict && !is_standard {
            let mark = if encoding.has_bom() { " with a byte-order mark" } else { "" };
            let cause = format!("strict {format} is plain UTF-8, and this is {encoding}{mark}");
            return Err(Error::in_text(&Fault::new(FaultKind::Encoding, cause).at(0), ""));
        }
        Ok(File::new(content, encoding, saved.into()))
    }

    fn content(self, name: &Path, text: String) -> Result<Content, Error> {
        if self.format.is_none()
            && detect::may_be_json_instead(name, &text)
            && let Ok(documents) = split_json(&text, self.strict)
            && (detect::is_markdown(name) || !documents.is_empty())
        {
            return Ok(Content::json(text, documents));
        }
        let (format, data) = match self.format {
            Some(format) => (format, 0..text.len()),
            None => detect::data(name, &text)
                .map(|(notation, data)| (Format::of(notation), data))
                .map_err(|fault| Error::in_text(&fault, &text))?,
        };
        Content::read(format, text, data, self.strict)
    }
}
