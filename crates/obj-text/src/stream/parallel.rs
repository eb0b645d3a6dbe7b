//! Running jobs ahead of their turn. The unread text is cut where documents probably end, and each
//! piece is worked on alone. A piece's answers count only if the reader later arrives exactly at
//! its start. A worker stops at any trouble (a wrong cut, an error, too long an answer) and leaves
//! that document to the reader, so errors and their order are those of a run on one thread.

use std::collections::VecDeque;
use std::io::{self, Read, Write};
use std::ops::Range;

use rayon::prelude::*;

use super::splitter::Splitter;
use crate::position::Origin;
use crate::{Document, Output, Position, Reader, lex};

const PIECE_LEN: usize = 1 << 16;

/// With `LONGEST_ANSWER`, this bounds the answers held to 12 MB.
const MOST_PIECES: usize = 24;
const LONGEST_ANSWER: usize = 1 << 19;

type Job<'j> = dyn Fn(&Document<'_>, &mut Output<'_>) -> Option<bool> + Sync + 'j;

#[derive(Default)]
pub(super) struct Ahead {
    done: VecDeque<Piece>,
    /// The offset up to which the text has been cut, so that none is tried twice.
    cut_to: u64,
    spare_buffers: Vec<Vec<u8>>,
}

struct Piece {
    offset: u64,
    /// The length of the documents that were answered.
    len: usize,
    answers: Vec<u8>,
    count: u64,
    is_mid_line: bool,
}

impl Ahead {
    /// Moves `reader` past all that can be answered ahead, and counts the jobs that said `true`.
    pub(super) fn advance<R: Read>(
        &mut self,
        reader: &mut Reader<R>,
        out: &mut Output<'_>,
        job: &Job<'_>,
    ) -> io::Result<u64> {
        if reader.offset() >= self.cut_to && !reader.splitter.is_mid_line {
            self.work(reader, job);
        }
        let mut count = 0;
        while let Some(mut piece) = self.done.pop_front_if(|piece| piece.offset <= reader.offset())
        {
            if piece.offset == reader.offset() {
                out.write_all(&piece.answers)?;
                count += piece.count;
                reader.start += piece.len;
                reader.splitter.is_mid_line = piece.is_mid_line;
            }
            piece.answers.clear();
            self.spare_buffers.push(piece.answers);
        }
        Ok(count)
    }

    fn work<R: Read>(&mut self, reader: &Reader<R>, job: &Job<'_>) {
        let (bytes, offset, strict) =
            (reader.unread(), reader.offset(), reader.splitter.checker.strict);
        let spans = cut(bytes);
        if spans.len() < 2 {
            self.cut_to = offset + bytes.len() as u64;
            return;
        }
        self.cut_to = offset + spans[spans.len() - 1].end as u64;
        let tasks: Vec<_> = spans
            .into_iter()
            .map(|span| (span, self.spare_buffers.pop().unwrap_or_default()))
            .collect();
        let (base, buffer, start) = (reader.base, reader.buffered(), reader.start);
        self.done.par_extend(tasks.into_par_iter().with_max_len(1).map(|(span, answers)| {
            let mut piece = Piece {
                offset: offset + span.start as u64,
                len: 0,
                answers,
                count: 0,
                is_mid_line: false,
            };
            piece.answer(&buffer[..start + span.end], start + span.start, base, strict, job);
            piece
        }));
    }
}

impl Piece {
    /// Answers the documents of `buffer[start..]`; the buffer itself starts at `base`.
    fn answer(&mut self, buffer: &[u8], start: usize, base: Position, strict: bool, job: &Job<'_>) {
        let Ok(text) = simdutf8::basic::from_utf8(&buffer[start..]) else { return };
        let mut splitter = Splitter::new(strict);
        let mut out = Output::held(std::mem::take(&mut self.answers), LONGEST_ANSWER);
        while let Ok(len) = splitter.split(&text.as_bytes()[self.len..], false) {
            let origin = Origin::After { base, before: &buffer[..start + self.len] };
            let answered = out.buffer.len();
            let Some(said) =
                job(&splitter.document(&text[self.len..self.len + len], origin), &mut out)
            else {
                out.buffer.truncate(answered);
                break;
            };
            self.len += len;
            self.count += u64::from(said);
            self.is_mid_line = splitter.is_mid_line;
        }
        self.answers = out.buffer;
    }
}

fn cut(bytes: &[u8]) -> Vec<Range<usize>> {
    let mut spans = Vec::new();
    let mut start = 0;
    while spans.len() < MOST_PIECES && start + PIECE_LEN / 2 < bytes.len() {
        let from = (start + PIECE_LEN).min(bytes.len());
        let later = memchr::memchr_iter(b'\n', &bytes[from..]).map(|at| from + at + 1);
        let earlier = memchr::memrchr_iter(b'\n', &bytes[start..from]).map(|at| start + at + 1);
        let Some(end) = later.chain(earlier).find(|&end| ends_a_document(bytes, end)) else {
            break;
        };
        spans.push(start..end);
        start = end;
    }
    spans
}

/// A guess for the line that ends at `end`: it closes a value, and the next is not indented.
fn ends_a_document(bytes: &[u8], end: usize) -> bool {
    let line = bytes[..end - 1].strip_suffix(b"\r").unwrap_or(&bytes[..end - 1]);
    line.last().is_some_and(|&last| !lex::is_space(last) && !matches!(last, b',' | b'{' | b'['))
        && !matches!(bytes.get(end), Some(b' ' | b'\t' | b'}' | b']'))
}
