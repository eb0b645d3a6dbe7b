//! Room for recursion: the one way in which objkit survives deep nesting. A function that calls
//! itself for each container does so through [`level`], which adds stack when little is left.

const RED_ZONE: usize = 96 * 1024;
const SEGMENT: usize = 1024 * 1024;

/// Runs one level of a recursion.
#[inline]
pub fn level<R>(run: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(RED_ZONE, SEGMENT, run)
}

/// Runs foreign code that recurses `depth` levels deep, such as serde's.
pub fn levels<R>(depth: usize, run: impl FnOnce() -> R) -> R {
    let needed = RED_ZONE + depth * 16 * 1024;
    stacker::maybe_grow(needed, needed, run)
}
