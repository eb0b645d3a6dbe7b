use std::collections::BTreeSet;

/// How far a [`Glob`](crate::Glob) has come along one path. It means something only to the glob
/// that made it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct GlobState {
    /// The first 64 nodes as bits: all that an ordinary glob has, so stepping allocates nothing.
    pub(super) low: u64,
    #[allow(clippy::box_collection, reason = "keeps the state to two words")]
    pub(super) high: Option<Box<BTreeSet<usize>>>,
}

/// Left to the compiler, each drop is a call, and a walk drops a state for each value.
impl Drop for GlobState {
    #[inline]
    fn drop(&mut self) {
        #[cold]
        fn free<T>(_: T) {}
        if let Some(high) = self.high.take() {
            free(high);
        }
    }
}

impl GlobState {
    #[inline]
    pub(super) fn insert(&mut self, node: usize) {
        if node < 64 { self.low |= 1 << node } else { self.insert_high(node) }
    }

    #[cold]
    fn insert_high(&mut self, node: usize) {
        self.high.get_or_insert_default().insert(node);
    }

    #[inline]
    pub(super) fn intersects(&self, other: &GlobState) -> bool {
        self.low & other.low != 0 || (self.high.is_some() && self.intersects_high(other))
    }

    #[cold]
    fn intersects_high(&self, other: &GlobState) -> bool {
        matches!((&self.high, &other.high), (Some(ours), Some(theirs)) if !ours.is_disjoint(theirs))
    }

    #[inline]
    pub(super) fn for_each(&self, mut visit: impl FnMut(usize)) {
        let mut bits = self.low;
        while bits != 0 {
            visit(bits.trailing_zeros() as usize);
            bits &= bits - 1;
        }
        if let Some(high) = &self.high {
            high.iter().copied().for_each(visit);
        }
    }

    /// The node, if there is exactly one.
    #[inline]
    pub(super) fn single(&self) -> Option<usize> {
        match &self.high {
            None => self.low.is_power_of_two().then(|| self.low.trailing_zeros() as usize),
            Some(high) => high.first().copied().filter(|_| self.low == 0 && high.len() == 1),
        }
    }
}
