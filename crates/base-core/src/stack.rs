//! Room for recursion. Serde and users' closures recurse by nature, so depth is limited instead,
//! and the stack is extended when a small one would not reach the limit.

const RED_ZONE: usize = 96 * 1024;
const SEGMENT: usize = 1024 * 1024;

/// Runs one level of a recursion.
#[inline]
pub(crate) fn level<R>(run: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(RED_ZONE, SEGMENT, run)
}

/// Runs foreign code that recurses `depth` levels deep.
pub(crate) fn levels<R>(depth: usize, run: impl FnOnce() -> R) -> R {
    let needed = RED_ZONE + depth * 16 * 1024;
    stacker::maybe_grow(needed, needed, run)
}

/// Runs foreign code that recurses over `value`.
pub(crate) fn json<R>(value: &serde_json::Value, run: impl FnOnce() -> R) -> R {
    let is_container = value.is_object() || value.is_array();
    if is_container { levels(obj_path::limits::MAX_DEPTH / 4, run) } else { run() }
}
