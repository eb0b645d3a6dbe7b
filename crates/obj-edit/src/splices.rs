//! Replacements in a text.

use std::cmp::Reverse;
use std::ops::Range;

/// Replacements in a text. One that starts inside another takes effect at that one's end, unless
/// all that it replaces is gone already.
#[derive(Clone, Debug, Default)]
pub struct Splices {
    /// Each replacement, as a range of the old text and a range of `inserted`.
    all: Vec<(Range<usize>, Range<usize>)>,
    inserted: String,
}

impl Splices {
    #[inline]
    pub fn replace(&mut self, old: Range<usize>, new: &str) {
        // Growing from nothing takes reallocs, for which threads wait on each other.
        if self.all.is_empty() {
            self.all.reserve(16);
            self.inserted.reserve(128);
        }
        let start = self.inserted.len();
        self.inserted.push_str(new);
        self.all.push((old, start..self.inserted.len()));
    }

    /// Makes an empty insertion at `at`, and gives the index by which to [`fill`](Self::fill) it.
    pub fn reserve(&mut self, at: usize) -> usize {
        self.replace(at..at, "");
        self.all.len() - 1
    }

    pub fn fill(&mut self, index: usize, new: &str) {
        let start = self.inserted.len();
        self.inserted.push_str(new);
        self.all[index].1 = start..self.inserted.len();
    }

    /// Puts the replacements in the order of the text. Of two insertions at one place, the earlier stays first.
    #[must_use]
    pub fn sorted(mut self) -> Self {
        self.all.sort_by_key(|(old, _)| (old.start, !old.is_empty(), Reverse(old.end)));
        let mut covered = 0;
        self.all.retain(|(old, _)| {
            let is_void = !old.is_empty() && old.end <= covered;
            covered = covered.max(old.end);
            !is_void
        });
        self
    }

    pub fn iter(
        &self,
    ) -> impl ExactSizeIterator<Item = (Range<usize>, &str)> + DoubleEndedIterator {
        self.all.iter().map(|(old, new)| (old.clone(), &self.inserted[new.clone()]))
    }

    /// Gives `take` the new text of `span`, piece by piece. The replacements must be [`sorted`](Self::sorted).
    #[inline]
    pub fn pieces<E>(
        &self,
        text: &str,
        span: Range<usize>,
        mut take: impl FnMut(&str) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut at = span.start;
        for (old, new) in self.iter() {
            if old.start.min(span.end) > at {
                take(&text[at..old.start.min(span.end)])?;
            }
            if !new.is_empty() {
                take(new)?;
            }
            at = at.max(old.end).min(span.end);
        }
        take(&text[at..span.end])
    }

    /// The new text of `span`.
    pub fn apply(self, text: &str, span: Range<usize>) -> String {
        let mut new = String::with_capacity(span.len() + self.inserted.len());
        let Ok(()) = self.sorted().pieces(text, span, |piece| {
            new.push_str(piece);
            Ok::<(), std::convert::Infallible>(())
        });
        new
    }
}
