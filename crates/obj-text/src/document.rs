use std::borrow::Cow;
use std::fmt;

use obj_path::AsPath;

use crate::check::Checker;
use crate::position::Origin;
use crate::scan::Outline;
use crate::{Error, Node, Position};

/// Past this offset, the lines are indexed once and not counted for each position.
const LONGEST_COUNTED: usize = 4096;

/// One JSON document as text whose syntax has been checked, with the spacing and comments around it.
///
/// ```
/// use obj_text::Document;
///
/// let doc = Document::parse(r#"{"db": {"port": 5432 /* the default */}}"#)?;
/// assert_eq!(doc.try_get("db.port")?.deserialize::<u16>()?, 5432);
/// assert!(doc.get("db.host").is_none());
/// # Ok::<(), obj_text::Error>(())
/// ```
#[derive(Clone)]
pub struct Document<'t> {
    pub(crate) text: &'t str,
    pub(crate) outline: Cow<'t, Outline>,
    pub(crate) origin: Origin<'t>,
}

impl<'t> Document<'t> {
    /// Checks `text`, which may have comments, trailing commas, duplicate keys and a byte-order mark.
    ///
    /// # Errors
    /// Unless it holds exactly one document, nested at most [`MAX_DEPTH`](obj_path::limits::MAX_DEPTH) deep.
    pub fn parse(text: &'t str) -> Result<Self, Error> {
        Document::check(text, Checker::new(false))
    }

    /// Checks `text` by RFC 8259.
    ///
    /// # Errors
    /// As [`parse`](Self::parse), and for comments, trailing commas, duplicate keys and a byte-order mark.
    pub fn parse_strict(text: &'t str) -> Result<Self, Error> {
        Document::check(text, Checker::new(true))
    }

    fn check(text: &'t str, mut checker: Checker) -> Result<Self, Error> {
        let bytes = text.as_bytes();
        let outcome =
            checker.check(bytes, true).and_then(|()| checker.check_nothing_follows(bytes, true));
        outcome.map_err(|fault| Error::from_fault(fault, Origin::START, bytes))?;
        Ok(Document { text, outline: Cow::Owned(checker.outline), origin: Origin::START })
    }

    /// The whole text.
    pub fn as_str(&self) -> &'t str {
        self.text
    }

    /// The top value.
    #[inline]
    pub fn root(&self) -> Node<'_> {
        Node { doc: self, start: self.outline.root.start, known_end: self.outline.root.end }
    }

    /// The value at `path`; `None` if it is absent or the path is malformed.
    pub fn get(&self, path: impl AsPath) -> Option<Node<'_>> {
        self.root().get(path)
    }

    /// The value at `path`.
    ///
    /// # Errors
    /// If the path is malformed or leads nowhere; the error names the segment and what it met.
    pub fn try_get(&self, path: impl AsPath) -> Result<Node<'_>, Error> {
        self.root().try_get(path)
    }

    #[inline]
    pub(crate) fn bytes(&self) -> &'t [u8] {
        self.text.as_bytes()
    }

    pub(crate) fn locate(&self, at: usize) -> Position {
        match self.origin {
            Origin::After { .. } if at > LONGEST_COUNTED => {
                self.origin.locate(&[], 0).advanced_to(self.outline.lines.of(self.text, at))
            }
            _ => self.origin.locate(self.bytes(), at),
        }
    }
}

impl fmt::Display for Document<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text)
    }
}

impl fmt::Debug for Document<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Document").field(&self.text).finish()
    }
}
