use std::fmt;
use std::io::Write;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use obj_text::{Document, Encoder, Encoding, Locate, Node, Position};

use crate::error::Fault;
use crate::view::View;
use crate::{Error, ErrorKind, Format, Options};

/// The text of a file in any format, and the same data as JSON.
///
/// ```
/// # #[cfg(feature = "toml")] {
/// use obj_format::{File, Format};
///
/// let file = File::parse("[db]\nport = 5_432\n", Format::Toml)?;
/// assert_eq!(file.json(), "{\"db\":{\"port\":5432}}\n");
/// # }
/// # Ok::<(), obj_format::Error>(())
/// ```
#[derive(Clone)]
pub struct File {
    format: Format,
    encoding: Encoding,
    /// The bytes that were read, unless they were UTF-8. A code page may spell a character in two ways.
    pub(crate) saved: Arc<[u8]>,
    pub(crate) view: Arc<View>,
    parts: Vec<Part>,
}

/// One document of a view.
#[derive(Clone)]
struct Part {
    view: Arc<View>,
    json: Range<usize>,
}

impl Locate for Part {
    fn locate(&self, at: usize) -> Position {
        self.view.locate(self.json.start + at)
    }
}

impl File {
    pub(crate) fn new(format: Format, encoding: Encoding, saved: Arc<[u8]>, view: View) -> Self {
        let view = Arc::new(view);
        let part = |json: &Range<usize>| Part { view: view.clone(), json: json.clone() };
        File { format, encoding, saved, parts: view.documents.iter().map(part).collect(), view }
    }

    /// Reads the file at `path`, in the format that its name tells. [`Options`] has more choices.
    ///
    /// ```no_run
    /// let file = obj_format::File::open("values.yaml")?;
    /// let replicas: u32 = file.document()?.try_get("replicas")?.deserialize()?;
    /// # Ok::<(), obj_format::Error>(())
    /// ```
    ///
    /// # Errors
    /// If reading fails, the text is not in its format or its encoding, or it is past a limit.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Options::new().open(path)
    }

    /// Reads `text`.
    ///
    /// # Errors
    /// If it is not in `format`, or is past a limit.
    pub fn parse(text: impl AsRef<str>, format: Format) -> Result<Self, Error> {
        Options::new().format(format).encoding(Encoding::UTF_8).read("", text.as_ref().as_bytes())
    }

    /// The format that the text was read in.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The encoding that the text was read in.
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// The text, without a byte-order mark.
    pub fn text(&self) -> &str {
        &self.view.text
    }

    /// The data as JSON, one document a line, with every digit and the order of the keys.
    /// For a JSON file this is its own text.
    pub fn json(&self) -> &str {
        self.view.as_json()
    }

    /// The documents. The positions of their nodes, keys and errors are those in the file.
    ///
    /// ```
    /// # #[cfg(feature = "yaml")] {
    /// let file = obj_format::File::parse("kind: A\n---\nkind: B\n", obj_format::Format::Yaml)?;
    /// let second = file.documents().nth(1).unwrap();
    /// assert_eq!(second.try_get("kind")?.position().to_string(), "line 3, column 7");
    /// # }
    /// # Ok::<(), obj_format::Error>(())
    /// ```
    pub fn documents(&self) -> impl ExactSizeIterator<Item = Document<'_>> {
        self.parts.iter().map(|part| {
            let parsed = Document::parse(&self.json()[part.json.clone()]);
            parsed.expect("a file holds only checked JSON").located_by(part)
        })
    }

    /// The only document. It is null if the file has only comments.
    ///
    /// # Errors
    /// If there are several.
    pub fn document(&self) -> Result<Document<'_>, Error> {
        if let Some(second) = self.parts.get(1) {
            let cause = "expected one document, and a second starts here";
            let at = self.view.offset_in_text(second.json.start);
            let at = crate::lines::skip_blank(self.text(), at);
            return Err(Fault::new(ErrorKind::Unsupported, cause).at(at).in_text(self.text()));
        }
        Ok(self.documents().next().map_or_else(|| Document::parse("null"), Ok)?)
    }

    /// The position of the value that starts at `offset` in [`json`](Self::json).
    #[doc(hidden)]
    pub fn position(&self, offset: usize) -> Position {
        self.view.locate(offset)
    }

    /// The position of that value's key. In a JSON file, and for an element, it is the value's own.
    #[doc(hidden)]
    pub fn key_position(&self, offset: usize) -> Position {
        let has_key = self.format != Format::Json && self.json()[..offset].ends_with(':');
        self.view.locate(offset - usize::from(has_key))
    }

    /// The first thing in the file that JSON cannot say.
    pub fn loss(&self) -> Option<Loss> {
        self.first_loss(0..self.json().len())
    }

    /// The first thing that JSON cannot say in `node`, which is from one of this file's documents.
    pub fn loss_in(&self, node: Node<'_>) -> Option<Loss> {
        self.first_loss(self.span_of(node)?)
    }

    pub(crate) fn span_of(&self, node: Node<'_>) -> Option<Range<usize>> {
        let start = node.as_json().as_ptr().addr().checked_sub(self.json().as_ptr().addr())?;
        Some(start..start + node.as_json().len())
    }

    fn first_loss(&self, json: Range<usize>) -> Option<Loss> {
        let lost = self.view.losses(json).first()?;
        Some(Loss { position: self.view.position(lost.at), what: lost.what.to_string() })
    }

    /// The text in its own encoding, with its byte-order mark if it had one.
    ///
    /// # Errors
    /// If an edit brought in a character that the file's code page lacks.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        let encode = || {
            let encoder = Encoder::replacing(Vec::new(), self.encoding, &self.saved[..])?;
            let mut encoder = encoder.escape(self.format == Format::Json);
            encoder.write_all(self.text().as_bytes())?;
            encoder.finish()
        };
        encode().map_err(|error| Fault::new(ErrorKind::Encoding, error.to_string()).in_text(""))
    }
}

impl fmt::Debug for File {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut file = f.debug_struct("File");
        file.field("format", &self.format).field("documents", &self.parts.len());
        file.finish_non_exhaustive()
    }
}

/// Something that JSON cannot say: a tag, which is dropped, or a date, an infinity or NaN, which
/// becomes text. `Display` gives a warning.
///
/// ```
/// # #[cfg(feature = "yaml")] {
/// let file = obj_format::File::parse("Bucket: !Ref Store\n", obj_format::Format::Yaml)?;
/// let warning = file.loss().unwrap().to_string();
/// assert_eq!(warning, "line 1, column 9: the tag `!Ref` is dropped");
/// # }
/// # Ok::<(), obj_format::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Loss {
    position: Position,
    what: String,
}

impl Loss {
    /// The place in the file.
    pub fn position(&self) -> Position {
        self.position
    }
}

impl fmt::Display for Loss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.position, self.what)
    }
}
