//! Room for recursion: the one way in which objkit survives deep nesting. A function that calls
//! itself for each container does so through [`level`], which adds stack when little is left.

/// The most that runs between two levels. Unoptimized, the vector scanner alone takes 550 kB.
const RED_ZONE: usize = if cfg!(debug_assertions) { 768 * 1024 } else { 96 * 1024 };
const SEGMENT: usize = RED_ZONE + 1024 * 1024;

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
