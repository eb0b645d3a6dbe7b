use std::collections::BTreeSet;
use std::ops::Range;

/// Reading through a container shorter than this costs little more than looking up its end.
const SHORTEST_NOTED: usize = 256;

/// Bounds the outline of any document to 4 MB.
const MOST_NOTED: usize = 1 << 18;

/// What checking a document learned, so that later reading can jump instead of scan.
#[derive(Clone, Debug, Default)]
pub(crate) struct Outline {
    pub(crate) root: Range<usize>,
    /// Whether the root holds spacing, comments or trailing commas.
    pub(crate) has_layout: bool,
    pub(crate) has_escaped_keys: bool,
    /// The long containers, by start.
    spans: Vec<Range<usize>>,
    /// How often the outline was full, and `SHORTEST_NOTED` doubled.
    doublings: u32,
    /// The starts of the objects that may repeat a key.
    duplicates: BTreeSet<usize>,
}

impl Outline {
    pub(super) fn clear(&mut self) {
        (self.has_layout, self.has_escaped_keys) = (false, false);
        self.spans.clear();
        self.doublings = 0;
        self.duplicates.clear();
    }

    #[inline]
    pub(super) fn open(&mut self, start: usize) {
        self.spans.push(start..usize::MAX);
    }

    #[inline]
    pub(super) fn close(&mut self, start: usize, end: usize) {
        if end - start < SHORTEST_NOTED << self.doublings {
            // All inside it was shorter still, so it is the last.
            self.spans.pop();
        } else {
            self.keep(start, end);
        }
    }

    fn keep(&mut self, start: usize, end: usize) {
        // It is nearly always among the last few, so the search widens from the end.
        let mut reach = 4;
        while reach < self.spans.len() && self.spans[self.spans.len() - reach].start > start {
            reach *= 8;
        }
        let from = self.spans.len().saturating_sub(reach);
        let found = from + self.spans[from..].partition_point(|span| span.start < start);
        self.spans[found].end = end;
        if self.spans.len() >= MOST_NOTED - obj_path::limits::MAX_DEPTH {
            self.doublings += 1;
            self.spans.retain(|span| span.len() >= SHORTEST_NOTED << self.doublings);
        }
    }

    pub(super) fn note_duplicates(&mut self, object: usize) {
        self.duplicates.insert(object);
    }

    /// The end of the container that opens at `start`, if it is a long one.
    #[inline]
    pub(crate) fn end_of(&self, start: usize) -> Option<usize> {
        let found = self.spans.binary_search_by_key(&start, |span| span.start).ok()?;
        Some(self.spans[found].end)
    }

    pub(crate) fn spans_before(&self, start: usize) -> usize {
        self.spans.partition_point(|span| span.start < start)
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
        *passed += self.spans[*passed..].iter().take_while(|span| span.start < start).count();
        match self.spans.get(*passed) {
            Some(span) if span.start == start => Some(span.end).filter(|&end| end <= limit),
            _ => (start + (SHORTEST_NOTED << self.doublings) <= limit)
                .then(|| crate::lex::value_end(bytes, start)),
        }
    }

    /// Whether an object that opens within `span` may repeat a key.
    #[inline]
    pub(crate) fn has_duplicates(&self, span: Range<usize>) -> bool {
        !self.duplicates.is_empty() && self.duplicates.range(span).next().is_some()
    }
}
