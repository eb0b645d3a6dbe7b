//! Checking an edit: its new text is read back, and compared with the draft.
//!
//! `values` compares the two entry by entry: data, spelling, tags and the place of each comment.
//! `comment_counts` compares the comments of the two texts, whichever entry the draft gave them to.

mod comment_counts;
mod comment_places;
mod values;

use obj_path::view::NodeView;

pub use self::values::satisfies;
use crate::{Draft, Origin};

/// Why the new text of an edit is not the wanted one.
#[derive(Debug)]
pub struct Mismatch {
    pub cause: String,
    /// The nearest place in the old text.
    pub offset: usize,
    /// The address of the draft's value that reads back as another, unless that is the root.
    pub address: Option<usize>,
}

impl Mismatch {
    fn lost_comment(offset: usize) -> Self {
        let cause = "the edit would cost this entry its comment".into();
        Mismatch { cause, offset, address: None }
    }
}

/// `found` is the root of the new text. `has_anchors` says whether either text has an anchor.
pub fn check<'a, 'f, N: Origin<'a>, F: Origin<'f>>(
    draft: &Draft<N>,
    found: F,
    has_anchors: bool,
) -> Result<(), Mismatch> {
    values::compare(draft, found, has_anchors).map_err(|mismatch| Mismatch {
        address: mismatch.address.filter(|&address| address != draft.root.view().address()),
        ..mismatch
    })?;
    comment_counts::compare(draft, found)
}
