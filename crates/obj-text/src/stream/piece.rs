//! A stretch of a stream that one thread answers by itself.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use super::buffer::Buffer;
use super::elements::Elements;
use super::part::Part;
use super::reader::Skipped;
use super::splitter::{Framing, Splitter};
use crate::position::Origin;
use crate::{Document, Output, Position, scan};

pub(super) const PIECE_LEN: usize = 1 << 16;
const LONGEST_ANSWER: usize = 8 * PIECE_LEN;

/// Gives `None` if it fails.
pub(super) type Job<'j> = dyn Fn(&Document<'_>, &mut Output<'_>) -> Option<bool> + Sync + 'j;

pub(super) struct Piece {
    pub(super) buffer: Arc<Buffer>,
    pub(super) span: Range<usize>,
    pub(super) base: Position,
    pub(super) splitter: Splitter,
    /// How much of the text is answered.
    pub(super) done: usize,
    pub(super) answers: Vec<u8>,
    /// How many jobs said `true`.
    pub(super) count: u64,
    pub(super) skipped: Skipped,
}

impl Piece {
    pub(super) fn bytes(&self) -> &[u8] {
        &self.buffer.bytes()[self.span.clone()]
    }

    /// Answers documents up to the end or the first trouble: a wrong cut, an error, too long an
    /// answer or a panic. The reader then meets that trouble itself, in its turn.
    pub(super) fn answer(&mut self, job: &Job<'_>) {
        let mut out = Output::held(std::mem::take(&mut self.answers), LONGEST_ANSWER);
        let mut answered = 0;
        _ = catch_unwind(AssertUnwindSafe(|| {
            let text = simdutf8::basic::from_utf8(&self.buffer.bytes()[self.span.clone()]).ok()?;
            let origin = |at| Origin::After { base: self.base, before: &text.as_bytes()[..at] };
            while self.done < text.len() {
                let (rest, was_mid_line) = (&text[self.done..], self.splitter.is_mid_line);
                self.done += match self.splitter.split(rest.as_bytes(), true).ok()? {
                    Part::Document(span) => {
                        let is_mid_line =
                            std::mem::replace(&mut self.splitter.is_mid_line, was_mid_line);
                        let origin = origin(self.done + span.start);
                        let doc = self.splitter.document(&rest[span.clone()], origin);
                        self.count += u64::from(job(&doc, &mut out)?);
                        (answered, self.splitter.is_mid_line) = (out.buffer.len(), is_mid_line);
                        span.end
                    }
                    Part::Passed(_) if matches!(self.splitter.framing, Framing::Elements(_)) => {
                        break;
                    }
                    Part::Passed(len) => len,
                    Part::BadLine(len, fault) => {
                        self.skipped.add(1, || {
                            crate::Error::from_fault(fault, origin(self.done), rest.as_bytes())
                        });
                        len
                    }
                };
            }
            Some(())
        }));
        out.buffer.truncate(answered);
        self.answers = out.buffer;
    }
}

impl Splitter {
    /// Whether a [fork](Self::fork) would read on from here as this does.
    #[inline]
    pub(super) fn can_fork(&self) -> bool {
        match &self.framing {
            Framing::Elements(elements) => elements.is_after_an_element(),
            _ => !self.is_mid_line,
        }
    }

    /// A splitter for the text after a cut.
    pub(super) fn fork(&self) -> Splitter {
        let framing = match self.framing {
            // Events are read on one thread, and never come here.
            Framing::Values | Framing::Events(_) => Framing::Values,
            Framing::Lines { .. } => Framing::Lines { searched: 0 },
            Framing::Elements(_) => Framing::Elements(Box::new(Elements::after_an_element())),
        };
        Splitter::new(self.checker.strict, framing)
    }

    /// Where documents probably end, about a piece apart.
    pub(super) fn cuts(&self, bytes: &[u8]) -> Vec<usize> {
        if let Framing::Elements(_) = self.framing {
            let commas = scan::commas_between_elements(bytes, PIECE_LEN);
            return commas.into_iter().map(|at| bytes[..at].trim_ascii_end().len()).collect();
        }
        let is_cut = |&end: &usize| {
            matches!(self.framing, Framing::Lines { .. }) || ends_a_document(bytes, end)
        };
        let after = |start: &usize| {
            let from = (start + PIECE_LEN).min(bytes.len());
            let later = memchr::memchr_iter(b'\n', &bytes[from..]).map(|at| from + at + 1);
            let earlier =
                memchr::memrchr_iter(b'\n', &bytes[*start..from]).map(|at| start + at + 1);
            later.chain(earlier).find(is_cut)
        };
        std::iter::successors(after(&0), after).collect()
    }
}

/// A guess for the line that ends at `end`: it closes a value, and the next is not indented.
fn ends_a_document(bytes: &[u8], end: usize) -> bool {
    let last = bytes[..end - 1].iter().rfind(|byte| !matches!(byte, b' ' | b'\t' | b'\r'));
    last.is_some_and(|last| !matches!(last, b'\n' | b',' | b'{' | b'['))
        && bytes.get(end).is_some_and(|next| !matches!(next, b' ' | b'\t' | b'}' | b']'))
}
