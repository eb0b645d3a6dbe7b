//! The limits that all objkit crates share. A later release may raise them.

/// The deepest nesting of containers, and the most segments in a path.
pub const MAX_DEPTH: usize = 1_000;

/// The most choices that the braces of one glob may expand to.
pub const MAX_GLOB_CHOICES: usize = 1_024;

/// Towards [`max_growth`], this many bytes of a string or a key count as one more node.
pub const BYTES_PER_NODE: usize = 64;

/// The most nodes that references, types or mirrors may grow `input_nodes` into.
///
/// ```
/// use obj_path::limits::max_growth;
///
/// assert_eq!(max_growth(10), 2_000_000);
/// assert_eq!(max_growth(1_000_000), 100_000_000);
/// ```
pub const fn max_growth(input_nodes: usize) -> usize {
    const FLOOR: usize = 2_000_000;
    let scaled = input_nodes.saturating_mul(100);
    if scaled > FLOOR { scaled } else { FLOOR }
}
