//! The rules of merging, for a `Value` and for text alike.

use std::mem;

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

/// Finds the elements of our array that those of theirs merge into. It may serve one array through
/// many layers, and reads each of our elements once.
#[derive(Debug, Default)]
pub struct Partners {
    digests: Digests,
    /// The positions of our first `indexed` elements, by the digest of their key.
    positions: HashMap<u64, Vec<usize>>,
    indexed: usize,
}

impl Partners {
    /// Whether any element of theirs may have one.
    pub fn are_sought(options: &MergeOptions) -> bool {
        matches!(options.arrays, ArrayMerge::Index | ArrayMerge::Key(_))
    }

    /// For their first elements, the position that each merges into. The rest are appended.
    pub fn find<'o, 't, O: NodeView<'o>>(
        &mut self,
        options: &MergeOptions,
        len: usize,
        ours: impl Fn(usize) -> O,
        theirs: impl NodeView<'t>,
    ) -> Vec<Option<usize>> {
        match (&options.arrays, theirs.content()) {
            (ArrayMerge::Index, Content::Array(theirs)) => {
                (0..len).zip(theirs).map(|(at, _)| Some(at)).collect()
            }
            (ArrayMerge::Key(name), Content::Array(theirs)) => {
                let unread = mem::replace(&mut self.indexed, len)..len;
                for (at, id) in unread.filter_map(|at| Some((at, id(ours(at), name)?))) {
                    self.positions.entry(self.digests.of(id)).or_default().push(at);
                }
                let mut unpaired = HashMap::default();
                let mut partner = |wanted| {
                    let digest = self.digests.of(wanted);
                    let alike = unpaired
                        .entry(digest)
                        .or_insert(self.positions.get(&digest)?.iter().copied());
                    alike.find(|&at| id(ours(at), name).is_some_and(|id| same_value(id, wanted)))
                };
                theirs.map(|item| partner(id(item, name)?)).collect()
            }
            _ => Vec::new(),
        }
    }
}

fn id<'a, N: NodeView<'a>>(element: N, name: &str) -> Option<N> {
    (element.kind() == Kind::Object).then(|| element.child(Segment::Key(name)))?
}
