use std::fmt;

/// A place in a text. Lines end at LF, CRLF or CR; columns count characters. Both start at 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    line: u64,
    column: u64,
}

impl Position {
    pub(crate) const START: Position = Position { line: 1, column: 1 };

    /// The line.
    pub fn line(self) -> u64 {
        self.line
    }

    /// The column.
    pub fn column(self) -> u64 {
        self.column
    }

    /// The position at the end of `bytes`, which start here.
    pub(crate) fn after(self, bytes: &[u8]) -> Position {
        let Some(last_break) = memchr::memrchr2(b'\n', b'\r', bytes) else {
            return Position { line: self.line, column: self.column + chars(bytes) };
        };
        let lone_returns =
            memchr::memchr_iter(b'\r', bytes).filter(|&at| bytes.get(at + 1) != Some(&b'\n'));
        let breaks = memchr::memchr_iter(b'\n', bytes).count() + lone_returns.count();
        Position { line: self.line + breaks as u64, column: 1 + chars(&bytes[last_break + 1..]) }
    }
}

/// Sums of bytes vectorize, which matters when a whole file is one line.
fn chars(line: &[u8]) -> u64 {
    let starts = |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(byte & 0xC0 != 0x80)).sum::<u8>();
    line.chunks(192).map(|chunk| u64::from(starts(chunk))).sum()
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}

/// Where a document starts. Lines are counted only when an error needs them.
#[derive(Clone, Copy)]
pub(crate) struct Origin<'t> {
    pub(crate) base: Position,
    /// The text between `base` and the document.
    pub(crate) before: &'t [u8],
}

impl Origin<'_> {
    pub(crate) const START: Origin<'static> = Origin { base: Position::START, before: &[] };

    pub(crate) fn locate(self, bytes: &[u8], at: usize) -> Position {
        self.base.after(self.before).after(&bytes[..at])
    }
}
