//! Skipping containers whose text lacks the key that a glob ends with.

use memchr::memmem::Finder;
use obj_path::Glob;

use crate::Node;

#[derive(Clone, Debug)]
pub(super) struct LastKey(Box<Finder<'static>>);

impl LastKey {
    pub(super) fn of(glob: &Glob) -> Option<Self> {
        // Digits may be an index, which is not in the text.
        let key = glob.last_key().filter(|key| key.parse::<usize>().is_err())?;
        Some(LastKey(Box::new(Finder::new(&format!("\"{key}\"")).into_owned())))
    }
}

#[derive(Debug)]
pub(super) struct Search<'w> {
    key: &'w LastKey,
    /// The start of the last container asked about, and the key's next occurrence from there.
    at: usize,
    next_hit: usize,
    passed_spans: usize,
    end: usize,
}

impl<'w> Search<'w> {
    /// `None` if some key is written with escapes, as the wanted one could be.
    pub(super) fn new(key: &'w LastKey, root: Node<'_>) -> Option<Self> {
        let outline = &root.doc.outline;
        let passed_spans = outline.spans_before(root.start);
        (!outline.has_escaped_keys).then(|| Search {
            key,
            at: 0,
            next_hit: 0,
            passed_spans,
            end: root.end(),
        })
    }

    /// The end of `container`, if the walk can jump there.
    #[inline]
    pub(super) fn skips(&mut self, container: Node<'_>) -> Option<usize> {
        let start = container.start;
        // Duplicate keys send a walk back and forth, and searching again each time would be quadratic.
        if start < self.at {
            return None;
        }
        self.at = start;
        if start >= self.next_hit {
            let found = self.key.0.find(&container.doc.bytes()[start..self.end]);
            self.next_hit = found.map_or(usize::MAX, |offset| start + offset);
        }
        container.doc.outline.end_by(
            container.doc.bytes(),
            start,
            self.next_hit,
            &mut self.passed_spans,
        )
    }
}
