//! The rules of merging, for a `Value` and for text alike.

use std::collections::VecDeque;

use foldhash::HashMap;
use obj_path::Segment;
use obj_path::view::{Content, Kind, NodeView};

use super::{ArrayMerge, MergeOptions};
use crate::compare::{Digests, same_value};

/// What happens where their value meets ours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meeting {
    /// Theirs wins whole.
    Replace,
    /// Their children are merged with ours.
    Enter,
    /// Their members are merged into `{}`, by which RFC 7396 drops the null ones.
    EnterEmpty,
}

/// The rule for two values `level` levels below the root. Where we have none, `ours` is null.
#[inline]
pub fn meeting(options: &MergeOptions, ours: Kind, theirs: Kind, level: usize) -> Meeting {
    match (ours, theirs) {
        _ if options.depth.is_some_and(|depth| level >= depth) => Meeting::Replace,
        (Kind::Object, Kind::Object) => Meeting::Enter,
        (Kind::Array, Kind::Array) if !matches!(options.arrays, ArrayMerge::Replace) => {
            Meeting::Enter
        }
        (_, Kind::Object) if options.null_deletes => Meeting::EnterEmpty,
        _ => Meeting::Replace,
    }
}

/// Whether their member of this kind removes ours.
#[inline]
pub fn removes(options: &MergeOptions, theirs: Kind) -> bool {
    options.null_deletes && theirs == Kind::Null
}

/// For their first elements, the position of ours that each merges into. The rest are appended.
pub fn partners<'o, 't>(
    options: &MergeOptions,
    ours: impl ExactSizeIterator<Item: NodeView<'o>>,
    theirs: impl NodeView<'t>,
) -> Vec<Option<usize>> {
    match (&options.arrays, theirs.content()) {
        (ArrayMerge::Index, Content::Array(theirs)) => {
            (0..ours.len()).zip(theirs).map(|(index, _)| Some(index)).collect()
        }
        (ArrayMerge::Key(name), Content::Array(theirs)) => {
            let (mut digests, mut waiting) =
                (Digests::default(), HashMap::<_, VecDeque<_>>::default());
            for (index, id) in ours.enumerate().filter_map(|(at, item)| Some((at, id(item, name)?)))
            {
                waiting.entry(digests.of(id)).or_default().push_back((index, id));
            }
            let mut partner = |wanted| {
                let alike = waiting.get_mut(&digests.of(wanted))?;
                let first = alike.iter().position(|&(_, id)| same_value(id, wanted))?;
                alike.remove(first).map(|(index, _)| index)
            };
            theirs.map(|item| partner(id(item, name)?)).collect()
        }
        _ => Vec::new(),
    }
}

fn id<'a, N: NodeView<'a>>(element: N, name: &str) -> Option<N> {
    (element.kind() == Kind::Object).then(|| element.child(Segment::Key(name)))?
}
