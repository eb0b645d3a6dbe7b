//! Cutting bytes into documents.

use std::borrow::Cow;

use obj_tree::FaultKind;

use super::elements::Elements;
use super::events::Events;
use super::part::{Part, refuse_same_line};
use crate::check::{Checker, Fault};
use crate::position::Origin;
use crate::{Document, Error};

#[derive(Debug)]
pub(super) struct Splitter {
    pub(super) checker: Checker,
    pub(super) framing: Framing,
    /// Whether the last document was not followed by a line break.
    pub(super) is_mid_line: bool,
}

/// What counts as a document.
#[derive(Debug)]
pub(super) enum Framing {
    /// Each takes the spacing and comments before it, and the line break after it, so that
    /// together they are the input.
    Values,
    /// Each is one line, which may be bad. No line ends in the first `searched` bytes.
    Lines {
        searched: usize,
    },
    Elements(Box<Elements>),
    Events(Box<Events>),
}

impl Splitter {
    pub(super) fn new(strict: bool, framing: Framing) -> Self {
        Splitter { checker: Checker::new(strict), framing, is_mid_line: false }
    }

    /// The first part of `bytes`. After a fault that wants more, call again with more.
    #[inline]
    pub(super) fn split(&mut self, bytes: &[u8], is_last: bool) -> Result<Part, Fault> {
        match &mut self.framing {
            Framing::Values => self.value(bytes, is_last),
            Framing::Lines { searched } => {
                let len = line_len(bytes, searched, is_last)?;
                self.line(&bytes[..len])
            }
            Framing::Elements(elements) => elements.split(&mut self.checker, bytes, is_last),
            Framing::Events(events) => events.split(&mut self.checker, bytes, is_last),
        }
    }

    fn value(&mut self, bytes: &[u8], is_last: bool) -> Result<Part, Fault> {
        self.checker.check(bytes, is_last)?;
        let root = self.checker.outline.root.clone();
        if self.checker.strict && self.is_mid_line {
            refuse_same_line(&bytes[..root.start])?;
        }
        let blanks =
            bytes[root.end..].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        let line_break = match bytes[root.end + blanks..] {
            [b'\r', b'\n', ..] => 2,
            [b'\n', ..] | [b'\r', _, ..] => 1,
            _ => 0,
        };
        self.is_mid_line = line_break == 0;
        Ok(Part::Document(0..root.end + if self.is_mid_line { 0 } else { blanks + line_break }))
    }

    fn line(&mut self, line: &[u8]) -> Result<Part, Fault> {
        let outcome = match simdutf8::compat::from_utf8(line) {
            Ok(_) => self.checker.check(line, true),
            Err(error) => Err(not_utf8(line, error.valid_up_to())),
        };
        match outcome.and_then(|()| self.checker.check_nothing_follows(line, true)) {
            Ok(()) => Ok(Part::Document(0..line.len())),
            Err(fault) if fault.is_empty_input() => Ok(Part::Passed(line.len())),
            Err(fault) if fault.kind == FaultKind::OutOfMemory => Err(fault),
            Err(mut fault) => {
                // A line that is cut off is found out at its end, which is on the next line.
                fault.at = fault.at.min(Some(line.trim_ascii_end().len()));
                Ok(Part::BadLine(line.len(), fault))
            }
        }
    }

    /// The document just split off, whose text is `text`.
    #[inline]
    pub(super) fn document<'t>(&'t self, text: &'t str, origin: Origin<'t>) -> Document<'t> {
        Document { text, outline: Cow::Borrowed(&self.checker.outline), origin }
    }
}

/// The length of the first line, with its line break.
fn line_len(bytes: &[u8], searched: &mut usize, is_last: bool) -> Result<usize, Fault> {
    let from = std::mem::take(searched);
    let end = memchr::memchr2(b'\n', b'\r', &bytes[from..]).map_or(bytes.len(), |at| from + at);
    match bytes[end..] {
        [b'\r', b'\n', ..] => Ok(end + 2),
        [b'\n', ..] | [b'\r', _, ..] => Ok(end + 1),
        _ if is_last && !bytes.is_empty() => Ok(bytes.len()),
        _ => {
            *searched = end;
            Err(Fault::no_more_tokens(end))
        }
    }
}

pub(super) fn as_text<'b>(bytes: &'b [u8], origin: Origin<'_>) -> Result<&'b str, Error> {
    simdutf8::compat::from_utf8(bytes)
        .map_err(|error| Error::from_fault(not_utf8(bytes, error.valid_up_to()), origin, bytes))
}

pub(super) fn not_utf8(bytes: &[u8], at: usize) -> Fault {
    let guess = match bytes {
        [0x1F, 0x8B, ..] => "it is compressed with gzip",
        _ => "it may be saved in a legacy code page such as windows-1252",
    };
    let cause = format!("the text is not valid UTF-8 (byte 0x{:02X}): {guess}", bytes[at]);
    Fault::new(FaultKind::Encoding, cause).at(at)
}
