//! `..name` in text: only a container in whose bytes the quoted name occurs is entered.

use memchr::memmem::Finder;
use obj_path::view::NodeView;

use super::select::{children_where, with_room};
use super::{Flow, Run, Sink};
use crate::found::Trail;
use crate::syntax::{Segment, Step};

impl<'a, N: NodeView<'a>> Run<'a, N> {
    pub(super) fn search(
        &self,
        name: &Step,
        finder: &Finder<'_>,
        rest: &[Segment],
        node: N,
        trail: &Trail<'_>,
        sink: &mut Sink<'_, N>,
    ) -> Flow {
        let mut search = Search { run: self, name, finder, rest, sink };
        search.first_hit(node, None).map_or(Ok(()), |hit| search.enter(node, hit, trail))
    }
}

struct Search<'s, 'k, 'a, N> {
    run: &'s Run<'a, N>,
    name: &'s Step,
    finder: &'s Finder<'s>,
    rest: &'s [Segment],
    sink: &'s mut Sink<'k, N>,
}

impl<'a, N: NodeView<'a>> Search<'_, '_, 'a, N> {
    fn enter(&mut self, node: N, hit: usize, trail: &Trail<'_>) -> Flow {
        let run = self.run;
        run.step(self.name, self.rest, node, trail, self.sink)?;
        children_where(
            node,
            trail,
            |child| run.visit(child).map(|()| child.kind().is_container()),
            |child, trail| match self.first_hit(child, Some(hit)) {
                Some(hit) => with_room(trail, || self.enter(child, hit, trail)),
                None => Ok(()),
            },
        )
    }

    /// The address of the first occurrence in `node`. Knowing its parent's, no byte is searched twice.
    fn first_hit(&self, node: N, in_parent: Option<usize>) -> Option<usize> {
        let (start, text) = (node.address(), node.source()?);
        match in_parent {
            Some(hit) if hit >= start => (hit < start + text.len()).then_some(hit),
            _ => self.finder.find(text.as_bytes()).map(|offset| start + offset),
        }
    }
}
