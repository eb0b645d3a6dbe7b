use std::fmt;
use std::io::{self, Read};

use super::buffer::Buffer;
use super::decoder::Decoder;
use super::splitter::{Splitter, as_text, not_utf8};
use crate::check::Fault;
use crate::position::Origin;
use crate::{Document, Encoding, Error, ErrorKind, Position};

/// Reads grow from the first size to the second while the source fills them, so that a small input costs little.
const FIRST_READ: usize = 1 << 14;
const LARGEST_READ: usize = 1 << 20;

/// Gives the documents of a stream one at a time: a single value, JSON Lines, or values one after
/// another. It holds one document and a read's worth more, and never waits for more than the
/// document needs. UTF-8, UTF-16 and UTF-32 are recognized, with or without a byte-order mark.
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
    decoder: Decoder<R>,
    pub(super) splitter: Splitter,
    buffer: Buffer,
    expected_len: usize,
    /// `buffer[start..filled]` has not been given out.
    pub(super) start: usize,
    filled: usize,
    /// How many bytes were dropped from the front of the buffer, and the position after them.
    dropped: u64,
    pub(super) base: Position,
    next_read: usize,
    at_end: bool,
    has_documents: bool,
}

impl<R: Read> Reader<R> {
    /// Reads from `source`, which needs no buffer of its own.
    pub fn new(source: R) -> Self {
        Reader {
            decoder: Decoder::new(source),
            splitter: Splitter::new(false),
            buffer: Buffer::Heap(Vec::new()),
            expected_len: 0,
            start: 0,
            filled: 0,
            dropped: 0,
            base: Position::START,
            next_read: FIRST_READ,
            at_end: false,
            has_documents: false,
        }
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
        self.decoder.given = Some(encoding);
        self
    }

    /// About how many bytes the source has, as a file's length tells. It only makes a large
    /// document faster to read, and may be wrong.
    #[must_use]
    pub fn size_hint(mut self, bytes: u64) -> Self {
        self.expected_len = usize::try_from(bytes).unwrap_or(0);
        self
    }

    /// The encoding of the input, for which this may read its first bytes.
    ///
    /// # Errors
    /// If the source fails.
    pub fn detect_encoding(&mut self) -> Result<Encoding, Error> {
        Ok(self.decoder.encoding()?)
    }

    /// The next document, or `None` after the last.
    ///
    /// # Errors
    /// If the source fails, the text is not JSON, or the input holds no document at all.
    /// The reader does not go past a bad document.
    pub fn next_document(&mut self) -> Result<Option<Document<'_>>, Error> {
        match self.find_next(&mut || Ok(()))? {
            Some(len) => self.take(len).map(Some),
            None => Ok(None),
        }
    }

    /// The rest of the input as one document.
    ///
    /// # Errors
    /// As [`next_document`](Self::next_document), and unless exactly one document is left.
    pub fn only_document(&mut self) -> Result<Document<'_>, Error> {
        let len = self.find_next(&mut || Ok(()))?;
        len.ok_or_else(|| Error::new(ErrorKind::Empty, "no document is left"))?;
        loop {
            // Reading on in doubling steps refuses a long stream early, and a long tail stays linear.
            let wanted = 2 * self.unread().len() + FIRST_READ;
            while !self.at_end && self.unread().len() < wanted {
                self.fill()?;
            }
            match self.splitter.checker.check_nothing_follows(self.unread(), self.at_end) {
                Ok(()) if self.at_end => return self.take(self.unread().len()),
                Err(fault) if self.at_end || !fault.wants_more() => return Err(self.explain(fault)),
                _ => {}
            }
        }
    }

    /// All the input that was not given out yet, decoded but not checked as JSON.
    #[doc(hidden)]
    pub fn read_text(&mut self) -> Result<&str, Error> {
        if !self.has_documents && self.splitter.checker.strict {
            self.refuse_loose_encoding()?;
        }
        while !self.at_end {
            self.fill()?;
        }
        as_text(self.unread(), self.origin())
    }

    /// The spacing and comments after the last document, once it has been read. After an error of
    /// the kind [`Empty`](ErrorKind::Empty), that is the whole input.
    pub fn remainder(&self) -> &str {
        if self.at_end { std::str::from_utf8(self.unread()).unwrap_or_default() } else { "" }
    }

    pub(super) fn unread(&self) -> &[u8] {
        &self.buffered()[self.start..]
    }

    pub(super) fn buffered(&self) -> &[u8] {
        &self.buffer.bytes()[..self.filled]
    }

    /// How many bytes of text were given out.
    #[cfg_attr(not(feature = "parallel"), allow(dead_code))]
    pub(super) fn offset(&self) -> u64 {
        self.dropped + self.start as u64
    }

    pub(super) fn origin(&self) -> Origin<'_> {
        Origin::After { base: self.base, before: &self.buffer.bytes()[..self.start] }
    }

    pub(super) fn take(&mut self, len: usize) -> Result<Document<'_>, Error> {
        let origin = Origin::After { base: self.base, before: &self.buffer.bytes()[..self.start] };
        let text = as_text(&self.buffer.bytes()[self.start..self.start + len], origin)?;
        self.start += len;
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
            match self.splitter.split(&self.buffer.bytes()[self.start..self.filled], self.at_end) {
                Ok(len) => return Ok(Some(len)),
                Err(fault) if fault.wants_more() && !self.at_end => {}
                Err(fault) if fault.is_empty_input() && self.has_documents => {
                    return as_text(self.unread(), self.origin()).map(|_| None);
                }
                Err(fault) => return Err(self.explain(fault)),
            }
            before_read()?;
            self.fill_enough()?;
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
        let unchecked = self.unread().len() - checked;
        loop {
            let new = self.fill()?;
            let unread = self.unread();
            let may_end =
                matches!(unread[unread.len() - new..].trim_ascii_end(), [.., b'}' | b']' | b'"']);
            if self.at_end
                || unchecked < LARGEST_READ
                || may_end
                || unread.len() - checked >= 2 * unchecked
            {
                return Ok(());
            }
        }
    }

    /// Drops what was given out, reads once, and says how many bytes came.
    fn fill(&mut self) -> Result<usize, Error> {
        if self.start > 0 {
            self.base = self.base.after(&self.buffer.bytes()[..self.start]);
            self.dropped += self.start as u64;
            self.buffer.bytes_mut().copy_within(self.start..self.filled, 0);
            (self.start, self.filled) = (0, self.filled - self.start);
        }
        let room = self.filled..self.filled + self.next_read;
        self.buffer.grow(room.end, room.start, self.expected_len);
        let new =
            self.decoder.read(&mut self.buffer.bytes_mut()[room]).map_err(|error| {
                match error.kind() {
                    ErrorKind::Io => error,
                    _ => error.at(self.base.after(self.unread())),
                }
            })?;
        self.filled += new;
        self.at_end = new == 0;
        self.next_read = self.next_read.max(new * 4).min(LARGEST_READ);
        Ok(new)
    }

    /// The error for `fault`, unless a wrong encoding is the cause behind it.
    fn explain(&self, mut fault: Fault) -> Error {
        let (bytes, origin) = (self.unread(), self.origin());
        let at = fault.0.at;
        if let Err(error) = std::str::from_utf8(&bytes[..bytes.len().min(at + 4)])
            && error.error_len().is_some()
        {
            return not_utf8(bytes, error.valid_up_to(), origin);
        }
        // In JSON Lines, a record that is cut short is found out only on a later line.
        if let Some(root) = self.splitter.checker.unfinished_root()
            && fault.0.kind == ErrorKind::Syntax
            && bytes[root..at].contains(&b'\n')
            && (self.has_documents || (bytes[at - 1] == b'\n' && bytes[at] == bytes[root]))
        {
            fault.0.cause.push_str("; this is inside the record that starts");
            fault.0.see = Some(root);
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
