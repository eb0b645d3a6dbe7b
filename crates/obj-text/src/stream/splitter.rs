use std::borrow::Cow;

use crate::check::{Checker, Fault};
use crate::position::Origin;
use crate::{Document, Error, ErrorKind};

/// Cuts bytes into documents. Each takes the spacing and comments before it, and the line break
/// after it, so that together they are the input.
#[derive(Debug)]
pub(super) struct Splitter {
    pub(super) checker: Checker,
    /// Whether the last document was not followed by a line break.
    pub(super) is_mid_line: bool,
    is_unfinished: bool,
}

impl Splitter {
    pub(super) fn new(strict: bool) -> Self {
        Splitter { checker: Checker::new(strict), is_mid_line: false, is_unfinished: false }
    }

    /// The length of the first document of `bytes`. After a fault that wants more, call again with more.
    pub(super) fn split(&mut self, bytes: &[u8], is_last: bool) -> Result<usize, Fault> {
        if !self.is_unfinished {
            self.checker.reset();
        }
        let outcome = self.checker.check(bytes, is_last);
        self.is_unfinished = outcome.as_ref().is_err_and(|fault| fault.wants_more() && !is_last);
        outcome?;
        let root = self.checker.outline.root.clone();
        if self.checker.strict
            && self.is_mid_line
            && !bytes[..root.start].iter().any(|byte| b"\n\r".contains(byte))
        {
            return Err(Fault::not_strict(root.start, "a second value on one line"));
        }
        let blanks =
            bytes[root.end..].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        let line_break = match bytes[root.end + blanks..] {
            [b'\r', b'\n', ..] => 2,
            [b'\n', ..] | [b'\r', _, ..] => 1,
            _ => 0,
        };
        self.is_mid_line = line_break == 0;
        Ok(if self.is_mid_line { root.end } else { root.end + blanks + line_break })
    }

    /// The document just split off, whose text is `text`.
    pub(super) fn document<'t>(&'t self, text: &'t str, origin: Origin<'t>) -> Document<'t> {
        Document { text, outline: Cow::Borrowed(&self.checker.outline), origin }
    }
}

pub(super) fn as_text<'b>(bytes: &'b [u8], origin: Origin<'_>) -> Result<&'b str, Error> {
    simdutf8::compat::from_utf8(bytes).map_err(|error| not_utf8(bytes, error.valid_up_to(), origin))
}

pub(super) fn not_utf8(bytes: &[u8], at: usize, origin: Origin<'_>) -> Error {
    let guess = match bytes {
        [0x1F, 0x8B, ..] => "it is compressed with gzip",
        _ => "it may be saved in a legacy code page such as windows-1252",
    };
    let cause = format!("the text is not valid UTF-8 (byte 0x{:02X}): {guess}", bytes[at]);
    Error::new(ErrorKind::Encoding, cause).at(origin.locate(bytes, at))
}
