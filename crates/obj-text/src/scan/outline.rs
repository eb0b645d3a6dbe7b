//! What the check of a document leaves for later reading.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::AtomicUsize;

use obj_tree::LineIndex;

use super::skip::value_end;

/// Reading through a container shorter than this costs little more than looking up its end.
pub(crate) const SHORTEST_NOTED: usize = 513;

/// Bounds the outline of any document to 5 MB.
const MOST_NOTED: usize = 1 << 18;

/// What checking a document learned, so that later reading can jump instead of scan.
#[derive(Clone, Debug, Default)]
pub(crate) struct Outline {
    pub(crate) root: Range<usize>,
    /// Whether the root holds spacing, comments or trailing commas.
    pub(crate) has_layout: bool,
    /// Whether it may hold comments or trailing commas.
    pub(crate) is_loose: bool,
    pub(crate) has_escaped_keys: bool,
    pub(crate) duplicates: Duplicates,
    pub(crate) lines: LineIndex,
    /// The long containers, by start.
    spans: Vec<Range<usize>>,
    /// How often the outline was full, and `SHORTEST_NOTED` doubled.
    doublings: u32,
    /// For each stretch of `1 << stretch_bits` bytes, how many spans start before it. There are about
    /// as many stretches as spans, so a search takes a step or two. Empty if the spans are few.
    before_stretch: Vec<u32>,
    stretch_bits: u32,
}

/// A container that is still open.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Noted {
    pub(crate) start: usize,
    /// Its place among the spans, unless they were thinned out since.
    index: usize,
}

impl Outline {
    #[inline]
    pub(crate) fn clear(&mut self) {
        (self.has_layout, self.is_loose, self.has_escaped_keys) = (false, false, false);
        self.spans.clear();
        self.before_stretch.clear();
        self.doublings = 0;
        self.duplicates = Duplicates::default();
        self.lines = LineIndex::default();
    }

    #[inline]
    pub(crate) fn open(&mut self, start: usize) -> Noted {
        self.spans.push(start..usize::MAX);
        Noted { start, index: self.spans.len() - 1 }
    }

    #[inline]
    pub(crate) fn close(&mut self, noted: Noted, end: usize) {
        if end - noted.start < SHORTEST_NOTED << self.doublings {
            // All inside it was shorter still, so it is the last.
            self.spans.pop();
        } else if self.doublings == 0 && self.spans.len() < self.spans.capacity() / 8 * 7 {
            self.spans[noted.index].end = end;
        } else {
            self.close_when_crowded(noted, end);
        }
    }

    #[inline(never)]
    fn close_when_crowded(&mut self, noted: Noted, end: usize) {
        let index = match self.spans.get(noted.index) {
            Some(span) if span.start == noted.start => noted.index,
            _ => self.spans.partition_point(|span| span.start < noted.start),
        };
        self.spans[index].end = end;
        // Room for the deepest nesting is kept, so that `open` need not ask for memory.
        let room = 2 * obj_path::limits::MAX_DEPTH;
        if self.spans.len() > room
            && (self.spans.len() + room > MOST_NOTED || self.spans.try_reserve(room).is_err())
        {
            self.doublings += 1;
            self.spans.retain(|span| span.len() >= SHORTEST_NOTED << self.doublings);
        }
    }

    /// Prepares for searches, once the root has closed.
    #[inline]
    pub(crate) fn finish(&mut self) {
        if self.spans.len() > 16 {
            self.index_stretches();
        }
    }

    fn index_stretches(&mut self) {
        self.stretch_bits = (self.root.end / self.spans.len()).ilog2() + 1;
        let stretches = (self.root.end >> self.stretch_bits) + 2;
        if self.before_stretch.try_reserve_exact(stretches).is_ok() {
            self.before_stretch.resize(stretches, 0);
            for span in &self.spans {
                self.before_stretch[(span.start >> self.stretch_bits) + 1] += 1;
            }
            let mut sum = 0;
            for count in &mut self.before_stretch {
                sum += *count;
                *count = sum;
            }
        }
    }

    /// The end of the container that opens at `start`, if it is a long one.
    #[inline]
    pub(crate) fn end_of(&self, start: usize) -> Option<usize> {
        self.spans
            .get(self.spans_before(start))
            .filter(|span| span.start == start)
            .map(|span| span.end)
    }

    /// An offset by which the container that opens at `start` has ended.
    #[inline]
    pub(crate) fn latest_end(&self, start: usize) -> usize {
        self.end_of(start).unwrap_or(start + (SHORTEST_NOTED << self.doublings))
    }

    #[inline]
    pub(crate) fn spans_before(&self, start: usize) -> usize {
        let stretch = start >> self.stretch_bits;
        let near = match self.before_stretch.get(stretch..stretch + 2) {
            Some(&[from, to]) => from as usize..to as usize,
            _ => 0..self.spans.len(),
        };
        near.start + self.spans[near].partition_point(|span| span.start < start)
    }

    /// The end of the container that opens at `start`, if it ends by `limit`; a short one that
    /// comes close may be missed.
    /// `passed` counts the spans before it, for a caller that goes forward through the text.
    #[inline]
    pub(crate) fn end_by(
        &self,
        bytes: &[u8],
        start: usize,
        limit: usize,
        passed: &mut usize,
    ) -> Option<usize> {
        *passed = self.spans_before(start);
        match self.spans.get(*passed) {
            Some(span) if span.start == start => Some(span.end).filter(|&end| end <= limit),
            _ => (start + (SHORTEST_NOTED << self.doublings) <= limit)
                .then(|| value_end(bytes, start)),
        }
    }

    /// Whether both say the same of all that the scanner finds.
    #[cfg(any(test, fuzzing))]
    pub(crate) fn is_like(&self, other: &Outline) -> bool {
        (&self.root, &self.spans, self.has_layout, self.has_escaped_keys)
            == (&other.root, &other.spans, other.has_layout, other.has_escaped_keys)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Duplicates {
    /// The starts, in order, of the objects that may repeat a key. If they do not fit in memory,
    /// this holds `None`, and any object may.
    pub(crate) all: OnceLock<Option<Vec<usize>>>,
    /// What single answers have cost, in bytes. Threads may lose each other's updates, at no harm.
    pub(crate) spent: AtomicUsize,
}

impl Clone for Duplicates {
    fn clone(&self) -> Self {
        Duplicates { all: self.all.clone(), spent: AtomicUsize::new(0) }
    }
}

impl Duplicates {
    pub(crate) fn of(mut starts: Vec<usize>) -> Self {
        starts.sort_unstable();
        Duplicates { all: Some(starts).into(), spent: AtomicUsize::new(0) }
    }

    #[inline]
    pub(crate) fn known(&self) -> Option<&[usize]> {
        self.all.get()?.as_deref()
    }
}
