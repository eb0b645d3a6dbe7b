use std::ops::Range;

use crate::lines;

/// Replacements in a text whose last line has a line break. New text has LF for its line breaks.
pub(crate) struct Splices<'t> {
    pub(crate) text: &'t str,
    /// The length of the text as it was saved, which may have been without that line break.
    saved_len: usize,
    all: Vec<(Range<usize>, String)>,
}

impl<'t> Splices<'t> {
    pub(crate) fn new(text: &'t str, saved_len: usize) -> Self {
        Splices { text, saved_len, all: Vec::new() }
    }

    pub(crate) fn replace(&mut self, old: Range<usize>, new: impl Into<String>) {
        let new = new.into();
        if !old.is_empty() || !new.is_empty() {
            self.all.push((old, new));
        }
    }

    /// Insertions at one place keep their order.
    pub(crate) fn insert(&mut self, at: usize, new: impl Into<String>) {
        self.replace(at..at, new);
    }

    pub(crate) fn delete(&mut self, old: Range<usize>) {
        self.replace(old, "");
    }

    /// Deletes the whole lines that `span` touches.
    pub(crate) fn delete_lines(&mut self, span: Range<usize>) {
        self.delete(lines::start(self.text, span.start)..lines::next(self.text, span.end));
    }

    /// A test of whether the byte at an offset is replaced.
    pub(crate) fn coverage(&self) -> impl Fn(usize) -> bool + use<> {
        let old = self.all.iter().map(|(old, _)| old.clone());
        let mut covered: Vec<_> = old.filter(|old| !old.is_empty()).collect();
        covered.sort_by_key(|old| old.start);
        move |at| {
            let started = &covered[..covered.partition_point(|old| old.start <= at)];
            started.last().is_some_and(|old| at < old.end)
        }
    }

    /// The new text. A splice that starts inside another takes effect at that one's end.
    pub(crate) fn apply(mut self) -> String {
        self.all.sort_by_key(|(old, _)| (old.start, old.end));
        let (line_break, mut out, mut at) = (lines::line_break(self.text), String::new(), 0);
        for (old, new) in &self.all {
            out.push_str(&self.text[at..old.start.max(at)]);
            out.push_str(&new.replace('\n', line_break));
            at = at.max(old.end);
        }
        // Lines that come or go at the very end need the line break.
        let ends_with_lines = at > self.saved_len
            || self
                .all
                .last()
                .is_some_and(|(old, new)| old.end == self.saved_len && new.contains('\n'));
        out + &self.text[at..if ends_with_lines { self.text.len() } else { self.saved_len }]
    }
}
