use std::fmt;
use std::panic::RefUnwindSafe;

use crate::scan::{self, Level};
use crate::{Document, Node};

/// A place in a text. Lines end at LF, CRLF or CR; columns count characters. Both start at 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    line: u64,
    column: u64,
}

impl Position {
    #[doc(hidden)]
    pub const START: Position = Position { line: 1, column: 1 };

    #[doc(hidden)]
    pub fn at((line, column): (u64, u64)) -> Self {
        Position { line, column }
    }

    /// The line.
    pub fn line(self) -> u64 {
        self.line
    }

    /// The column.
    pub fn column(self) -> u64 {
        self.column
    }

    /// The position of a line and a column in a text that starts here.
    pub(crate) fn advanced_to(self, (line, column): (u64, u64)) -> Position {
        match line {
            1 => Position { line: self.line, column: self.column + column - 1 },
            _ => Position { line: self.line + line - 1, column },
        }
    }

    /// The position at the end of `bytes`, which start here.
    #[doc(hidden)]
    pub fn after(self, bytes: &[u8]) -> Position {
        match scan::line_breaks(Level::new(), bytes) {
            (0, chars) => Position { line: self.line, column: self.column + chars },
            (breaks, chars) => Position { line: self.line + breaks, column: 1 + chars },
        }
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}

/// Maps offsets in JSON that was converted from another format to places in the original.
#[doc(hidden)]
pub trait Locate: Sync + RefUnwindSafe {
    fn locate(&self, at: usize) -> Position;

    /// How many documents of the file come before this one.
    fn document_index(&self) -> Option<usize> {
        None
    }
}

/// Where a document starts. Lines are counted only when an error needs them.
#[derive(Clone, Copy)]
pub(crate) enum Origin<'t> {
    /// After `before`, which starts at `base`.
    After {
        base: Position,
        before: &'t [u8],
    },
    Converted(&'t dyn Locate),
}

impl Origin<'_> {
    pub(crate) const START: Origin<'static> = Origin::After { base: Position::START, before: &[] };

    pub(crate) fn locate(self, bytes: &[u8], at: usize) -> Position {
        match self {
            Origin::After { base, before } => base.after(before).after(&bytes[..at]),
            Origin::Converted(map) => map.locate(at),
        }
    }

    /// How many documents come before this one. A stream does not count them.
    pub(crate) fn document_index(self) -> Option<usize> {
        match self {
            Origin::After { base: Position::START, before: [] } => Some(0),
            Origin::After { .. } => None,
            Origin::Converted(map) => map.document_index(),
        }
    }

    /// Whether another document may end right where this text starts.
    pub(crate) fn touches_document(self) -> bool {
        match self {
            Origin::After { before: [.., last], .. } => {
                matches!(last, b'}' | b']' | b'"') || last.is_ascii_alphanumeric()
            }
            Origin::After { base, .. } => base.column > 1,
            Origin::Converted(_) => false,
        }
    }
}

impl<'t> Document<'t> {
    /// Makes nodes and errors give their places by `map`.
    #[doc(hidden)]
    #[must_use]
    pub fn located_by(self, map: &'t dyn Locate) -> Self {
        Document { origin: Origin::Converted(map), ..self }
    }
}

impl Node<'_> {
    /// How many documents of its file come before the node's, if that is known.
    #[doc(hidden)]
    pub fn document_index(self) -> Option<usize> {
        self.doc.origin.document_index()
    }

    /// Where this object's `key` is written.
    ///
    /// ```
    /// let doc = obj_text::Document::parse("{\n  \"port\": 80\n}")?;
    /// assert_eq!(doc.root().key_position("port").unwrap().to_string(), "line 2, column 3");
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    pub fn key_position(self, key: &str) -> Option<Position> {
        let member = self.entry(obj_path::Segment::Key(key)).filter(|_| self.is_object())?;
        Some(self.doc.locate(member.start))
    }
}
