use std::fmt;
use std::io::Write;
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, LazyLock};

use obj_edit::Origin;
use obj_path::AsPath;
use obj_path::view::{Kind, NodeView};
use obj_text::{Document, Encoder, Encoding, Item, Node, Position};
use obj_tree::{Fault, FaultKind};
use obj_tree::{Unread, UnreadLine};
use serde::de::DeserializeOwned;

use crate::content::Content;
use crate::json_copy::Part;
use crate::{Change, Error, Format, Options};

/// The text of a file in any format, to read and to edit. A clone is cheap.
///
/// ```
/// # #[cfg(feature = "toml")] {
/// use obj_format::{File, Format};
///
/// let file = File::parse("[db]\nport = 5_432\n", Format::Toml)?;
/// assert_eq!(file.get::<u16>("db.port")?, 5432);
/// assert_eq!(file.json(), "{\"db\":{\"port\":5432}}\n");
/// # }
/// # Ok::<(), obj_format::Error>(())
/// ```
#[derive(Clone)]
pub struct File {
    pub(crate) content: Arc<Content>,
    encoding: Encoding,
    /// The bytes that were read, unless they were UTF-8. A code page may spell a character in two ways.
    saved: Arc<[u8]>,
    /// The text that was read, before any edit.
    opened: Arc<String>,
    /// The path that it was opened by.
    pub(crate) name: Option<Arc<Path>>,
}

impl File {
    pub(crate) fn new(content: Content, encoding: Encoding, saved: Arc<[u8]>) -> Self {
        let opened = content.text.clone();
        File { content: Arc::new(content), encoding, saved, opened, name: None }
    }

    pub(crate) fn named(read: Result<File, Error>, name: &Path) -> Result<File, Error> {
        let file = read.map_err(|error| error.in_file(Some(name)))?;
        Ok(File { name: Some(name.into()), ..file })
    }

    pub(crate) fn with(&self, content: Content) -> File {
        File { content: Arc::new(content), ..self.clone() }
    }

    /// `error`, with the file's name.
    pub(crate) fn blame(&self, error: impl Into<Error>) -> Error {
        error.into().in_file(self.name.as_deref())
    }

    /// Reads the file at `path`, in the format that its name tells. [`Options`] has more choices.
    ///
    /// ```no_run
    /// let file = obj_format::File::open("values.yaml")?;
    /// let replicas: u32 = file.get("replicas")?;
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
        self.content.format
    }

    /// The encoding that the text was read in.
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// The text, without a byte-order mark.
    pub fn text(&self) -> &str {
        &self.content.text
    }

    /// The value at `path` in the only document, as a `T`. [`Item::deserialize`] has the rules. A file
    /// of only comments reads as an empty list or struct.
    ///
    /// # Errors
    /// If there is [no such value](Error::is_absent), it does not fit `T`, or there are several documents.
    pub fn get<T: DeserializeOwned>(&self, path: impl AsPath) -> Result<T, Error> {
        let root = self.root()?;
        let path = &*path.to_path().map_err(|error| self.blame(obj_text::Error::from(error)))?;
        if self.nests_keys::<T>(path)
            && let Some(value) = self.get_nested(path)?
        {
            return Ok(value);
        }
        let read = || {
            let item = root.try_get(path)?;
            let has_data = self.content.count() > 0;
            if has_data { item.deserialize() } else { Item::deserialize_nothing() }
        };
        read().map_err(|error| self.blame(error))
    }

    /// The root of each document, with its spelling, tags and comments.
    ///
    /// ```
    /// # #[cfg(feature = "yaml")] {
    /// let file = obj_format::File::parse("kind: A\n---\nkind: B\n", obj_format::Format::Yaml)?;
    /// let kinds = file.roots().map(|root| root.try_get("kind")?.deserialize());
    /// assert_eq!(kinds.collect::<Result<Vec<String>, _>>()?, ["A", "B"]);
    /// # }
    /// # Ok::<(), obj_format::Error>(())
    /// ```
    pub fn roots(&self) -> impl ExactSizeIterator<Item = Item<'_>> + Clone {
        (0..self.content.count()).map(|nth| self.content.root(nth).expect("it was counted"))
    }

    /// The root of the only document. It is null if the file has only comments.
    ///
    /// # Errors
    /// If there are several.
    pub fn root(&self) -> Result<Item<'_>, Error> {
        static NULL: LazyLock<Document<'_>> =
            LazyLock::new(|| Document::parse("null").expect("it is JSON"));
        self.require_one_document()?;
        Ok(self.content.root(0).unwrap_or_else(|| NULL.root().into()))
    }

    /// Whether `root` is a YAML document with no data, as between two `---`. Such a document is not
    /// picked, numbered, compared or layered.
    #[inline]
    pub fn is_blank(root: Item<'_>) -> bool {
        let is_root = root.as_tree_node().is_some_and(|node| node.parent().is_none());
        is_root && root.notation().skips_empty_documents && root.kind() == Kind::Null
    }

    pub(crate) fn require_one_document(&self) -> Result<(), Error> {
        if self.content.count() < 2 {
            return Ok(());
        }
        let at = match self.content.tree().and_then(|tree| tree.root(1)) {
            Some(second) => second.range().start,
            None => {
                let second = self.content.parts().all[1].parse();
                self.span_of(second.root()).map_or(0, |span| span.start)
            }
        };
        let cause = "expected one document, and a second starts here";
        Err(self
            .blame(Error::in_text(&Fault::new(FaultKind::Unsupported, cause).at(at), self.text())))
    }

    /// The data as JSON, one document a line, with every digit and the order of the keys.
    /// For a JSON file this is its own text.
    pub fn json(&self) -> &str {
        self.content.parts().json.text()
    }

    /// The documents as JSON. The positions of their nodes, keys and errors are those in the file.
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
        self.content.parts().all.iter().map(Part::parse)
    }

    /// The only document as JSON. It is null if the file has only comments.
    ///
    /// # Errors
    /// If there are several.
    pub fn document(&self) -> Result<Document<'_>, Error> {
        self.require_one_document()?;
        Ok(self.documents().next().map_or_else(|| Document::parse("null"), Ok)?)
    }

    /// The position of the value that starts at `offset` in [`json`](Self::json).
    #[doc(hidden)]
    pub fn position(&self, offset: usize) -> Position {
        self.content.parts().json.locate(offset)
    }

    /// For the layers of a config.
    ///
    /// # Errors
    /// If JSON holds half a surrogate pair, or is past a limit.
    #[doc(hidden)]
    pub fn into_tree(self) -> Result<obj_tree::Tree, Error> {
        self.content.into_tree()
    }

    /// The first thing in the file that JSON cannot say.
    pub fn loss(&self) -> Option<Loss> {
        self.content.tree()?.roots().find_map(|root| Loss::first_in(root.into(), false))
    }

    /// The first thing that JSON cannot say in `node`, which is from one of this file's documents.
    pub fn loss_in(&self, node: Node<'_>) -> Option<Loss> {
        let (position, what) = self.content.parts().json.first_loss(self.span_of(node)?)?;
        Some(Loss { position, what: what.into() })
    }

    fn span_of(&self, node: Node<'_>) -> Option<Range<usize>> {
        let start = node.as_json().as_ptr().addr().checked_sub(self.json().as_ptr().addr())?;
        Some(start..start + node.as_json().len())
    }

    /// The text in its own encoding, with its byte-order mark if it had one.
    ///
    /// # Errors
    /// If an edit brought in a character that the file's code page lacks.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        self.encode(self.text())
    }

    /// What the edits so far have done to the file since it was opened: a dry run.
    ///
    /// ```
    /// let mut file = obj_format::File::parse("[1]\n", obj_format::Format::Json)?;
    /// file.set("[0]", 2)?;
    /// assert!(file.change()?.unified_diff().ends_with(b"@@ -1,1 +1,1 @@\n-[1]\n+[2]\n"));
    /// # Ok::<(), obj_format::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`to_bytes`](Self::to_bytes).
    pub fn change(&self) -> Result<Change, Error> {
        let old = if self.saved.is_empty() {
            self.encode(&self.opened)?.into()
        } else {
            self.saved.clone()
        };
        Ok(Change::of(self.name.as_deref().unwrap_or(Path::new("-")).into(), old, self.to_bytes()?))
    }

    /// Takes the present text, which has been saved as `bytes`, for the one that was opened.
    #[cfg(feature = "save")]
    pub(crate) fn reopen(&mut self, bytes: &[u8]) {
        self.opened = self.content.text.clone();
        if !self.saved.is_empty() {
            self.saved = bytes.into();
        }
    }

    fn encode(&self, text: &str) -> Result<Vec<u8>, Error> {
        let encode = || {
            let encoder = Encoder::replacing(Vec::new(), self.encoding, &self.saved[..])?;
            let mut encoder = encoder.escape(self.format().is_streamed());
            encoder.write_all(text.as_bytes())?;
            encoder.finish()
        };
        encode().map_err(|error| self.blame(Error::new(FaultKind::Encoding, error.to_string())))
    }
}

impl fmt::Debug for File {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut file = f.debug_struct("File");
        file.field("format", &self.format()).field("documents", &self.content.count());
        file.finish_non_exhaustive()
    }
}

/// Something that JSON cannot say: a tag or a leading zero, which is dropped, or a date, an infinity or NaN, which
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
    /// A value may be a secret, so only `shows_value` lets one into the warning.
    #[doc(hidden)]
    pub fn on_the_way(item: Item<'_>, to: Format, shows_value: bool) -> Option<Loss> {
        let is_converted = item.notation() != to.notation();
        let in_data = is_converted.then(|| Loss::first_in(item, shows_value)).flatten();
        // What is printed in its own format keeps its lines, and in an edit a repeated key does.
        in_data.or_else(|| {
            let root = item.as_tree_node().filter(|_| is_converted || !shows_value)?;
            let is_lost = |line: &UnreadLine<'_>| is_converted || line.kind == Unread::NoValue;
            let line = root.unread_lines().into_iter().find(is_lost)?;
            let what = match line.kind {
                Unread::NoValue => "a key with no value is not part of the data",
                Unread::RepeatedKey(_) => "this key is repeated, and only its last value is taken",
                Unread::RepeatedHeader => {
                    "this section is repeated, and its parts are taken as one"
                }
            };
            Some(Loss {
                position: Position::at(root.tree().position(line.start)),
                what: what.into(),
            })
        })
    }

    fn first_in(item: Item<'_>, shows_value: bool) -> Option<Loss> {
        let node = item.as_tree_node()?.first_with_loss()?;
        let (at, what) = node.describe_loss(shows_value)?;
        Some(Loss { position: Position::at(node.tree().position(at)), what })
    }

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
