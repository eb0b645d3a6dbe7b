#![doc = include_str!("../README.md")]
//!
//! # Depth
//!
//! A path has at most 1,000 segments, and a patch nests a value at most 1,000 levels deep. Nothing
//! else here has a limit on nesting, or can overflow the stack. But serde_json clones, prints,
//! deserializes and drops a value by recursion, so keep values that you build by hand within 1,000
//! levels.

mod compare;
#[cfg(feature = "futures")]
mod concurrent;
mod depth;
mod diff;
mod edit;
mod entries;
mod error;
mod finite;
mod flatten;
mod merge;
mod patch;
mod path_tree;
mod read;
mod reshape;
mod source;
mod unflatten;
mod view;

pub use compare::{CompareOptions, compare, compare_keys, contains, equals, same_value};
#[cfg(feature = "futures")]
pub use concurrent::each_concurrent;
pub use diff::merge_patch::{MergePatchError, diff_as_merge_patch};
pub use diff::pairing::pair_documents;
pub use diff::{Change, Diff, Difference, diff};
pub use edit::{del, generate, set, set_from, update};
pub use entries::{
    Entries, each, entries, every, find, find_key, find_value, for_each, key_of, reduce, some,
};
pub use error::{Error, ErrorKind};
pub use flatten::{flatten, flatten_with};
pub use merge::{ArrayMerge, MergeOptions, extend, merge, merge_shallow, merge_with};
pub use obj_path::{AsPath, AsSegment, Key, Path, Segment, path};
pub use patch::patch;
pub use read::{get, get_as, get_mut, get_or, has, has_exact_keys, has_keys, try_get, try_get_mut};
pub use reshape::{filter, map, map_keys, map_values, pick, pick_rename, pick_values, without};
pub use source::Source;
pub use unflatten::unflatten;
pub use view::View;

/// What our crates run on text. It is not public API, so they pin this crate's version.
#[doc(hidden)]
pub mod internal {
    pub use crate::compare::{Digests, pair_members, same_meaning};
    pub use crate::diff::align::{line_up, line_up_texts};
    pub use crate::diff::merge_patch::overrides;
    pub use crate::diff::print::shown_in_diff;
    pub use crate::finite::check_finite;
    pub use crate::flatten::Flattener;
    pub use crate::merge::rules::{Meeting, Partners, meeting, removes};
    pub use crate::patch::operation::{MalformedPatch, Operation, failed_test, operations};
    pub use crate::unflatten::Unflattened;
}
