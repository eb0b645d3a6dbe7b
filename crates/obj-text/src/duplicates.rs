//! Which objects repeat a key. Few do, and most commands look at few objects, so the scanner does
//! not find out. Each question is answered by itself, until the answers have cost about as much as
//! a pass over the whole document; then that pass is made, and answers all the rest.

use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use foldhash::fast::RandomState;
use obj_path::internal::has_duplicate;

use crate::children::InText;
use crate::scan::{self, Level, Outline};
use crate::{Document, Node};

/// Going past one member costs about as much as this many bytes of the pass.
const MEMBER_COST: usize = 32;

/// And this is what it costs to start the pass.
const PASS_COST: usize = 1024;

/// Who lists an object is likely to go on to the rest, so that is charged more.
const SURCHARGE: usize = 8;

impl Outline {
    fn find_duplicates(&self, bytes: &[u8], span: Range<usize>) -> Option<Vec<usize>> {
        scan::objects_that_repeat_keys(Level::new(), bytes, span, self.has_escaped_keys).ok()
    }

    fn all_duplicates(&self, bytes: &[u8]) -> Option<&[usize]> {
        self.duplicates
            .all
            .get_or_init(|| self.find_duplicates(bytes, self.root.clone()))
            .as_deref()
    }

    pub(crate) fn has_any_duplicates(&self, bytes: &[u8]) -> bool {
        self.all_duplicates(bytes).is_none_or(|starts| !starts.is_empty())
    }

    /// How much more may be spent on single answers.
    #[inline]
    fn allowance(&self) -> usize {
        self.root.len().saturating_sub(self.duplicates.spent.load(Relaxed))
    }

    /// Notes the `cost` of an answer, if it is allowed.
    #[inline]
    fn spend(&self, cost: usize) -> bool {
        let is_allowed = cost < self.allowance() && self.duplicates.all.get().is_none();
        if is_allowed {
            self.duplicates.spent.store(self.duplicates.spent.load(Relaxed) + cost, Relaxed);
        }
        is_allowed
    }
}

#[inline]
fn has_start_in(starts: &[usize], span: Range<usize>) -> bool {
    starts
        .get(starts.partition_point(|&start| start < span.start))
        .is_some_and(|&start| start < span.end)
}

impl Document<'_> {
    /// Whether an object within `span`, which is one whole value, may repeat a key.
    #[inline]
    pub(crate) fn has_duplicates(&self, span: Range<usize>) -> bool {
        match self.outline.duplicates.known() {
            Some(starts) => has_start_in(starts, span),
            None => self.finds_duplicates(span),
        }
    }

    fn finds_duplicates(&self, span: Range<usize>) -> bool {
        let (outline, bytes) = (&self.outline, self.bytes());
        if !bytes[span.clone()].contains(&b',') {
            false
        } else if outline.spend(2 * span.len() + MEMBER_COST) {
            outline.find_duplicates(bytes, span).is_none_or(|starts| !starts.is_empty())
        } else {
            outline.all_duplicates(bytes).is_none_or(|starts| has_start_in(starts, span))
        }
    }
}

impl Node<'_> {
    /// Whether this very object may repeat a key.
    #[inline]
    pub(crate) fn repeats_keys(self) -> bool {
        match self.doc.outline.duplicates.known() {
            Some(starts) => has_start_in(starts, self.start..self.start + 1),
            None => self.is_object() && self.finds_repeated_keys(),
        }
    }

    fn finds_repeated_keys(self) -> bool {
        let (outline, hasher) = (&self.doc.outline, RandomState::default());
        let cost = MEMBER_COST * SURCHARGE;
        // In a short document, not even a few members are worth a look of their own.
        let most = (outline.allowance() / cost).min(1 << 16);
        if most > 16 {
            let members = InText::new(self).take(most);
            let mut hashes: Vec<u64> =
                members.map(|key| hasher.hash_one(key.name_bytes())).collect();
            if hashes.len() < most && outline.spend(hashes.len() * cost) {
                return has_duplicate(&mut hashes);
            }
        }
        let starts = outline.all_duplicates(self.doc.bytes());
        starts.is_none_or(|starts| starts.binary_search(&self.start).is_ok())
    }

    /// Whether this object is known to have each key once.
    #[inline]
    pub(crate) fn has_unique_keys(self) -> bool {
        self.doc.outline.duplicates.known().is_some() && !self.repeats_keys()
    }

    /// Notes that a lookup went past this many `members` to see if one of them repeats its key.
    #[inline]
    pub(crate) fn charge_lookup(self, members: usize) {
        let outline = &self.doc.outline;
        let spent = outline.duplicates.spent.load(Relaxed);
        // The pass would not help the lookup that is done, and a record may get no other.
        if spent > outline.root.len() + PASS_COST {
            outline.all_duplicates(self.doc.bytes());
        }
        outline.duplicates.spent.store(spent + members * MEMBER_COST, Relaxed);
    }
}
