//! `[start:end:step]`.

use obj_path::view::{Content, Kind, NodeView};

use super::Flow;
use crate::syntax::Slice;

impl Slice {
    /// Hands over the selected elements of `node`, with their indices.
    pub(super) fn for_each<'a, N: NodeView<'a>>(
        &self,
        node: N,
        mut take: impl FnMut(usize, N) -> Flow,
    ) -> Flow {
        if node.kind() != Kind::Array || self.step == 0 {
            return Ok(());
        }
        // Counting text means reading it, and most slices do without.
        let needs_len = self.step < 0 || self.start.unwrap_or(0) < 0 || self.end.unwrap_or(0) < 0;
        let (first, end) = self.bounds(if needs_len { node.len() as i64 } else { i64::MAX });
        let Content::Array(elements) = node.content() else { return Ok(()) };
        let size = |number: i64| usize::try_from(number).unwrap_or(usize::MAX);
        let mut selected =
            elements.enumerate().take(size(end)).skip(size(first)).step_by(size(self.step.abs()));
        if self.step > 0 {
            return selected.try_for_each(|(index, element)| take(index, element));
        }
        // Text can only be read forwards.
        let selected: Vec<_> = selected.collect();
        selected.into_iter().rev().try_for_each(|(index, element)| take(index, element))
    }

    /// The lowest selected index, and one that is past the highest.
    fn bounds(&self, len: i64) -> (i64, i64) {
        let from_start = |index: i64| if index < 0 { len + index } else { index };
        if self.step > 0 {
            let bound = |index| from_start(index).clamp(0, len);
            return (self.start.map_or(0, bound), self.end.map_or(len, bound));
        }
        let bound = |index| from_start(index).clamp(-1, len - 1);
        let (highest, below) = (self.start.map_or(len - 1, bound), self.end.map_or(-1, bound));
        if highest <= below {
            return (0, 0);
        }
        (below + 1 + (highest - below - 1) % -self.step, highest + 1)
    }
}
