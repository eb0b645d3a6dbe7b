//! Running jobs ahead of their turn. The reader's thread cuts the text where documents probably end,
//! queues the pieces, and writes their answers in order; while it waits, it answers pieces too.
//! A piece that is answered to its end proves that the next one starts right. At one that is not,
//! the reader takes back all that follows, so errors and their order are those of one thread.

use std::collections::VecDeque;
use std::io::{Read, Write};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, Scope};

use super::buffer::Buffer;
use super::piece::{Job, PIECE_LEN, Piece};
use super::reader::Skipped;
use super::window::LARGEST_READ;
use crate::{Error, Output, Reader};

/// This bounds the answers held to 12 MB, and so the threads that are of use.
const MOST_PIECES: usize = 24;

/// The pieces that no thread has started, each with the way back to the reader.
#[derive(Default)]
pub(super) struct Queue {
    state: Mutex<Waiting>,
    changed: Condvar,
}

#[derive(Default)]
struct Waiting {
    pieces: VecDeque<(Piece, SyncSender<Piece>)>,
    is_closed: bool,
}

impl Queue {
    fn lock(&self) -> MutexGuard<'_, Waiting> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Answers one piece, if there is one; with `waits`, if one comes before the queue is closed.
    fn work(&self, job: &Job<'_>, waits: bool) -> bool {
        let is_idle = |state: &mut Waiting| waits && state.pieces.is_empty() && !state.is_closed;
        let state = self.changed.wait_while(self.lock(), is_idle);
        let next = state.unwrap_or_else(PoisonError::into_inner).pieces.pop_front();
        let Some((mut piece, back)) = next else { return false };
        piece.answer(job);
        _ = back.send(piece);
        true
    }
}

pub(super) struct Ahead<'scope, 'env> {
    scope: &'scope Scope<'scope, 'env>,
    queue: &'env Queue,
    job: &'env Job<'env>,
    /// How many threads could be started, once that was tried.
    workers: Option<usize>,
    pending: VecDeque<Receiver<Piece>>,
    /// The offset up to which the reader goes on alone, so that no text is tried twice.
    alone_until: u64,
    spare_buffers: Vec<Buffer>,
    spare_answers: Vec<Vec<u8>>,
    /// How many jobs said `true`.
    pub(super) count: u64,
}

impl<'scope, 'env> Ahead<'scope, 'env> {
    pub(super) fn new(
        scope: &'scope Scope<'scope, 'env>,
        queue: &'env Queue,
        job: &'env Job<'env>,
    ) -> Self {
        Ahead {
            scope,
            queue,
            job,
            workers: None,
            pending: VecDeque::new(),
            alone_until: 0,
            spare_buffers: Vec::new(),
            spare_answers: Vec::new(),
            count: 0,
        }
    }

    /// Moves `reader` past all that can be answered without waiting for input.
    #[inline]
    pub(super) fn advance<R: Read>(
        &mut self,
        reader: &mut Reader<R>,
        out: &mut Output<'_>,
    ) -> Result<(), Error> {
        if reader.window.offset() < self.alone_until
            || reader.window.unread().len() < PIECE_LEN * 3 / 2
            || !reader.splitter.can_fork()
        {
            return Ok(());
        }
        while self.has_workers() {
            self.queue_unread(reader);
            self.collect(MOST_PIECES - LARGEST_READ / PIECE_LEN, reader, out)?;
            if reader.window.offset() < self.alone_until
                || reader.window.unread().len() > LARGEST_READ
                || !reader.window.read_ahead()
            {
                break;
            }
        }
        self.collect(0, reader, out)?;
        self.alone_until = reader.window.offset() + reader.window.unread().len() as u64;
        Ok(())
    }

    fn has_workers(&mut self) -> bool {
        let (scope, queue, job) = (self.scope, self.queue, self.job);
        let start = |_: &usize| {
            thread::Builder::new()
                .spawn_scoped(scope, move || while queue.work(job, true) {})
                .is_ok()
        };
        *self
            .workers
            .get_or_insert_with(|| (1..threads().min(MOST_PIECES)).take_while(start).count())
            > 0
    }

    fn queue_unread<R: Read>(&mut self, reader: &mut Reader<R>) {
        let bytes = reader.window.unread();
        let bytes = &bytes[..bytes.len().min(2 * LARGEST_READ)];
        let (mut len, mut base) = (0, reader.window.origin().locate(&[], 0));
        let mut spans = Vec::new();
        for end in reader.splitter.cuts(bytes).into_iter().take(MOST_PIECES - self.pending.len()) {
            spans.push((len..end, base));
            (len, base) = (end, base.after(&bytes[len..end]));
        }
        if len == 0 {
            return;
        }
        let spare = self.spare_buffers.pop().unwrap_or_default();
        let Some((buffer, start)) = reader.window.hand_over(len, base, spare) else { return };
        let buffer = Arc::new(buffer);
        for (span, base) in spans {
            let piece = Piece {
                buffer: Arc::clone(&buffer),
                span: start + span.start..start + span.end,
                base,
                splitter: reader.splitter.fork(),
                done: 0,
                answers: self.spare_answers.pop().unwrap_or_default(),
                count: 0,
                skipped: Skipped::default(),
            };
            let (back, answered) = sync_channel(1);
            self.queue.lock().pieces.push_back((piece, back));
            self.pending.push_back(answered);
        }
        self.queue.changed.notify_all();
    }

    /// Writes the answers of all but the last `left` pieces.
    fn collect<R: Read>(
        &mut self,
        left: usize,
        reader: &mut Reader<R>,
        out: &mut Output<'_>,
    ) -> Result<(), Error> {
        while self.pending.len() > left
            && let Some(mut piece) = self.next_answered()
        {
            out.write_all(&piece.answers)?;
            self.count += piece.count;
            reader.skipped.append(std::mem::take(&mut piece.skipped));
            reader.splitter.is_mid_line = piece.splitter.is_mid_line;
            if piece.done < piece.span.len() {
                return self.take_back(&piece, reader);
            }
            piece.answers.clear();
            self.spare_answers.push(piece.answers);
            self.spare_buffers.extend(Arc::into_inner(piece.buffer));
        }
        Ok(())
    }

    fn next_answered(&mut self) -> Option<Piece> {
        let answered = self.pending.pop_front()?;
        loop {
            if let Ok(piece) = answered.try_recv() {
                return Some(piece);
            }
            if !self.queue.work(self.job, false) {
                return answered.recv().ok();
            }
        }
    }

    /// Gives the reader the rest of `troubled`, and all the pieces after it.
    fn take_back<R: Read>(
        &mut self,
        troubled: &Piece,
        reader: &mut Reader<R>,
    ) -> Result<(), Error> {
        self.queue.lock().pieces.drain(..).for_each(|(piece, back)| _ = back.send(piece));
        let later: Vec<Piece> = std::iter::from_fn(|| self.next_answered()).collect();
        let (done, rest) = troubled.bytes().split_at(troubled.done);
        let parts: Vec<&[u8]> = [rest].into_iter().chain(later.iter().map(Piece::bytes)).collect();
        self.alone_until = reader.window.offset();
        reader.window.take_back(&parts, troubled.base.after(done))
    }
}

impl Drop for Ahead<'_, '_> {
    fn drop(&mut self) {
        *self.queue.lock() = Waiting { pieces: VecDeque::new(), is_closed: true };
        self.queue.changed.notify_all();
    }
}

/// How many threads may work, the caller's among them.
pub(super) fn threads() -> usize {
    let asked = std::env::var("RAYON_NUM_THREADS").ok().and_then(|count| count.parse().ok());
    asked.or_else(|| thread::available_parallelism().ok()).map_or(1, std::num::NonZero::get)
}
