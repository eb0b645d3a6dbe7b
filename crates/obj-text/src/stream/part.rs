//! What each way of cutting bytes into documents gives.

use std::ops::Range;

use crate::check::Fault;

/// What the unread bytes start with.
pub(super) enum Part {
    /// A document, after text that holds none.
    Document(Range<usize>),
    /// This much good text that holds no document.
    Passed(usize),
    /// A line of this length that is not JSON.
    BadLine(usize, Fault),
}

/// For strict reading: `gap`, the text between two documents, must hold a line break.
pub(super) fn refuse_same_line(gap: &[u8]) -> Result<(), Fault> {
    if gap.iter().any(|byte| b"\n\r".contains(byte)) {
        return Ok(());
    }
    Err(Fault::not_strict(gap.len(), "a second value on one line"))
}
