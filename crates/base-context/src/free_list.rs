/// The vacant positions of a table that drops vacant positions from its end.
///
/// Dropped positions stay listed until they are met, so that dropping one is O(1). The table
/// grows only when the list is empty, so such a position never comes back into range.
#[derive(Clone, Debug, Default)]
pub(crate) struct FreeList(Vec<u32>);

impl FreeList {
    pub(crate) fn add(&mut self, position: u32) {
        self.0.push(position);
    }

    /// A vacant position of a table that now has `len` positions.
    #[inline]
    pub(crate) fn take(&mut self, len: usize) -> Option<u32> {
        std::iter::from_fn(|| self.0.pop()).find(|&position| (position as usize) < len)
    }

    pub(crate) fn shrink(&mut self, len: usize) {
        self.0.retain(|&position| (position as usize) < len);
        self.0.shrink_to_fit();
    }
}

/// Whether a table has so much unused room that giving it back pays for the copy.
#[inline]
pub(crate) fn is_sparse(len: usize, capacity: usize) -> bool {
    capacity > 64 && len < capacity / 4
}
