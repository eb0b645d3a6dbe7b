//! How this crate handles any depth of nesting on a small stack.

/// How many levels of a value are handled by recursion, which is the quickest way. Whatever lies
/// deeper waits in a list on the heap.
pub(crate) const RECURSION_LEVELS: usize = 16;
