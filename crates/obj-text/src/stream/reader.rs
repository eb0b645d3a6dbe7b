use std::fmt;
use std::io::{self, Read};
use std::panic::AssertUnwindSafe;

use obj_path::Path;

use obj_tree::FaultKind;

use super::elements::Elements;
use super::part::Part;
use super::splitter::{Framing, Splitter, as_text, not_utf8};
use super::window::{FIRST_READ, LARGEST_READ, Window};
use crate::check::Fault;
use crate::position::Origin;
use crate::{Document, Encoding, Error, ErrorKind};

/// Gives the documents of a stream one at a time: a single value, JSON Lines, or values one after
/// another, also with the separators of RFC 7464. It holds one document and a read's worth more,
/// and never waits for more than the document needs. UTF-8, UTF-16 and UTF-32 are recognized, with or without a byte-order mark.
///
/// ```
/// use obj_text::Reader;
///
/// let mut reader = Reader::new("{\"id\": 1}\n{\"id\": 2}\n".as_bytes());
/// let mut ids = Vec::new();
/// while let Some(doc) = reader.next_document()? {
///     ids.push(doc.try_get("id")?.deserialize::<u32>()?);
/// }
/// assert_eq!(ids, [1, 2]);
/// # Ok::<(), obj_text::Error>(())
/// ```
pub struct Reader<R> {
    pub(super) window: Window<R>,
    pub(super) splitter: Splitter,
    pub(super) skipped: Skipped,
    pub(super) has_documents: bool,
}

/// How many bad lines were passed over, and what is wrong with the first.
#[derive(Default)]
pub(super) struct Skipped(Option<(u64, AssertUnwindSafe<Error>)>);

impl Skipped {
    pub(super) fn add(&mut self, count: u64, first: impl FnOnce() -> Error) {
        self.0.get_or_insert_with(|| (0, AssertUnwindSafe(first()))).0 += count;
    }

    #[cfg(feature = "parallel")]
    pub(super) fn append(&mut self, later: Skipped) {
        if let Some((count, first)) = later.0 {
            self.add(count, || first.0);
        }
    }
}

impl<R: Read> Reader<R> {
    /// Reads from `source`, which needs no buffer of its own.
    pub fn new(source: R) -> Self {
        Reader {
            window: Window::new(source),
            splitter: Splitter::new(false, Framing::Values),
            skipped: Skipped::default(),
            has_documents: false,
        }
    }

    /// Takes the elements of the array at `path` as the documents, so that an array of any length
    /// needs the memory of one element. The text around it is checked, but not given out.
    ///
    /// Reading fails unless each value of the input has an array there. It also fails if the path
    /// counts from the end of an array or meets a repeated key, since neither is known in time.
    ///
    /// ```
    /// use obj_text::{Path, Reader};
    ///
    /// let page = r#"{"users": [{"id": 1}, {"id": 2}], "next": null}"#;
    /// let mut reader = Reader::new(page.as_bytes()).each(Path::parse("users")?);
    /// assert_eq!(reader.next_document()?.unwrap().as_str(), r#"{"id": 1}"#);
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    #[must_use]
    pub fn each(mut self, path: Path) -> Self {
        self.splitter.framing = Framing::Elements(Box::new(Elements::new(path)));
        self
    }

    /// Takes each line by itself, and passes over those that are not one JSON value, so that a line
    /// that is cut off costs only itself. This has no effect with [`each`](Self::each).
    ///
    /// ```
    /// let log = "{\"ms\": 4\nworker restarted\n{\"ms\": 9}\n";
    /// let mut reader = obj_text::Reader::new(log.as_bytes()).skip_bad_lines(true);
    /// assert_eq!(reader.next_document()?.unwrap().try_get("ms")?.as_json(), "9");
    /// let (count, first) = reader.skipped_lines().unwrap();
    /// assert_eq!((count, first.position().unwrap().line()), (2, 1));
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    #[must_use]
    pub fn skip_bad_lines(mut self, skip: bool) -> Self {
        if !matches!(self.splitter.framing, Framing::Elements(_)) {
            self.splitter.framing =
                if skip { Framing::Lines { searched: 0 } } else { Framing::Values };
        }
        self
    }

    /// How many [bad lines](Self::skip_bad_lines) were passed over so far, and the error of the first.
    pub fn skipped_lines(&self) -> Option<(u64, &Error)> {
        self.skipped.0.as_ref().map(|(count, first)| (*count, &first.0))
    }

    /// Takes only what [`Document::parse_strict`] does, in UTF-8, each document on a new line.
    #[must_use]
    pub fn strict(mut self, strict: bool) -> Self {
        self.splitter.checker.strict = strict;
        self
    }

    /// The encoding to assume if the input has no byte-order mark.
    #[must_use]
    pub fn encoding(mut self, encoding: Encoding) -> Self {
        self.window.decoder.given = Some(encoding);
        self
    }

    /// About how many bytes the source has, as a file's length tells. It only makes reading
    /// faster, and may be wrong. The reader takes it that these bytes can be read without waiting.
    #[must_use]
    pub fn size_hint(mut self, bytes: u64) -> Self {
        self.window.expected_len = usize::try_from(bytes).unwrap_or(0);
        self
    }

    /// The encoding of the input, for which this may read its first bytes.
    ///
    /// # Errors
    /// If the source fails.
    pub fn detect_encoding(&mut self) -> Result<Encoding, Error> {
        Ok(self.window.decoder.encoding()?)
    }

    /// The next document, or `None` after the last.
    ///
    /// # Errors
    /// If the source fails, the text is not JSON, or the input holds no document at all.
    /// The reader does not go past a bad document. One that does not fit in memory gives an
    /// [`io_error`](Error::io_error) of the kind [`OutOfMemory`](io::ErrorKind::OutOfMemory).
    pub fn next_document(&mut self) -> Result<Option<Document<'_>>, Error> {
        match self.find_next(&mut || Ok(()))? {
            Some(len) => self.take(len).map(Some),
            None => Ok(None),
        }
    }

    /// The rest of the input as one document, whatever [`each`](Self::each) and
    /// [`skip_bad_lines`](Self::skip_bad_lines) say.
    ///
    /// # Errors
    /// As [`next_document`](Self::next_document), and unless exactly one document is left.
    pub fn only_document(&mut self) -> Result<Document<'_>, Error> {
        self.splitter.framing = Framing::Values;
        let len = self.find_next(&mut || Ok(()))?;
        len.ok_or_else(|| Error::new(ErrorKind::Empty, "no document is left"))?;
        loop {
            // Reading on in doubling steps refuses a long stream early, and a long tail stays linear.
            let wanted = 2 * self.window.unread().len() + FIRST_READ;
            while !self.window.at_end && self.window.unread().len() < wanted {
                self.window.fill()?;
            }
            match self
                .splitter
                .checker
                .check_nothing_follows(self.window.unread(), self.window.at_end)
            {
                Ok(()) if self.window.at_end => return self.take(self.window.unread().len()),
                Err(fault) if self.window.at_end || !fault.wants_more() => {
                    return Err(self.explain(fault));
                }
                _ => {}
            }
        }
    }

    /// The spacing and comments after the last document, once it has been read. After an error of
    /// the kind [`Empty`](ErrorKind::Empty), that is the whole input.
    pub fn remainder(&self) -> &str {
        if self.window.at_end {
            std::str::from_utf8(self.window.unread()).unwrap_or_default()
        } else {
            ""
        }
    }

    pub(super) fn take(&mut self, len: usize) -> Result<Document<'_>, Error> {
        let (text, origin) = self.window.take_text(len)?;
        self.has_documents = true;
        Ok(self.splitter.document(text, origin))
    }

    /// The length of the next document. Reading may block, so `before_read` is called first.
    pub(super) fn find_next(
        &mut self,
        before_read: &mut dyn FnMut() -> io::Result<()>,
    ) -> Result<Option<usize>, Error> {
        if !self.has_documents && self.splitter.checker.strict {
            self.refuse_loose_encoding()?;
        }
        loop {
            match self.splitter.split(self.window.unread(), self.window.at_end) {
                Ok(Part::Document(span)) => {
                    if span.start > 0 {
                        self.window.take_text(span.start)?;
                    }
                    return Ok(Some(span.len()));
                }
                Ok(Part::Passed(len)) => {
                    self.window.take_text(len)?;
                    self.has_documents |= matches!(self.splitter.framing, Framing::Elements(_));
                }
                Ok(Part::BadLine(len, fault)) => {
                    let (line, origin) = self.window.take(len);
                    self.skipped.add(1, || Error::from_fault(fault, origin, line));
                    self.has_documents = true;
                }
                Err(fault) if fault.wants_more() && !self.window.at_end => {
                    before_read()?;
                    self.fill_enough()?;
                }
                Err(fault) if fault.is_empty_input() && self.has_documents => {
                    return as_text(self.window.unread(), self.window.origin()).map(|_| None);
                }
                Err(fault) => return Err(self.explain(fault)),
            }
        }
    }

    fn refuse_loose_encoding(&mut self) -> Result<(), Error> {
        let found = match self.detect_encoding()? {
            Encoding::UTF_8 => return Ok(()),
            encoding if encoding.name() == Encoding::UTF_8.name() => "a byte-order mark",
            encoding => encoding.name(),
        };
        Err(Error::from_fault(Fault::not_strict(0, found), Origin::START, &[]))
    }

    /// An unfinished token is checked again from its start. To keep that linear, a very long one
    /// waits until it has doubled, or the text so far could be the end of a document.
    fn fill_enough(&mut self) -> Result<(), Error> {
        let checked = self.splitter.checker.checked_len();
        let unchecked = self.window.unread().len() - checked;
        #[cfg(feature = "parallel")]
        if matches!(self.splitter.framing, Framing::Values)
            && checked >= LARGEST_READ
            && let Some(check) = self.splitter.checker.feeder()
        {
            self.window.read_while(checked, check);
            if self.window.at_end || self.window.unread().len() > checked + unchecked {
                return Ok(());
            }
        }
        loop {
            let new = self.window.fill()?;
            let unread = self.window.unread();
            let may_end =
                matches!(unread[unread.len() - new..].trim_ascii_end(), [.., b'}' | b']' | b'"']);
            if self.window.at_end
                || unchecked < LARGEST_READ
                || may_end
                || unread.len() - checked >= 2 * unchecked
            {
                return Ok(());
            }
        }
    }

    /// The error for `fault`, unless a wrong encoding is the cause behind it.
    fn explain(&self, mut fault: Fault) -> Error {
        let (bytes, origin) = (self.window.unread(), self.window.origin());
        let at = fault.at.unwrap_or(0);
        if let Err(error) = std::str::from_utf8(&bytes[..bytes.len().min(at + 4)])
            && error.error_len().is_some()
        {
            return Error::from_fault(not_utf8(bytes, error.valid_up_to()), origin, bytes);
        }
        // In JSON Lines, a record that is cut short is found out only on a later line.
        if let Some(root) = self.splitter.checker.unfinished_root()
            && matches!(self.splitter.framing, Framing::Values)
            && fault.kind == FaultKind::Syntax
            && bytes[root..at].contains(&b'\n')
            && (self.has_documents || (bytes[at - 1] == b'\n' && bytes[at] == bytes[root]))
        {
            fault.cause.push_str("; this is inside the record that starts");
            fault.see = Some(root);
        }
        Error::from_fault(fault, origin, bytes)
    }
}

impl<R> fmt::Debug for Reader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader")
            .field("strict", &self.splitter.checker.strict)
            .finish_non_exhaustive()
    }
}
