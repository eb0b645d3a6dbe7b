//! `..name` in text: only a container in whose bytes the quoted name occurs is entered.
//!
//! A hit is the offset of such an occurrence in the searched text. A container is entered with its
//! first hit, which its parent found, so no byte is searched twice.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use memchr::memmem::Finder;
use obj_path::Key;
use obj_path::internal::has_duplicate;
use obj_path::view::{NodeView, Str};

use super::children::{children_where, with_member_trail, with_room};
use super::select::member;
use super::{Flow, Run, Sink};
use crate::found::Trail;
use crate::syntax::Segment;

/// A wider object is read twice, rather than remembered.
const MOST_REMEMBERED: usize = 1 << 14;

impl<'a, N: NodeView<'a>> Run<'a, N> {
    pub(super) fn search(
        &self,
        name: &str,
        finder: &Finder<'_>,
        rest: &[Segment],
        node: N,
        trail: &Trail<'_>,
        sink: &mut Sink<'_, N>,
    ) -> Flow {
        let text = node.source().unwrap_or_default().as_bytes();
        let Some(hit) = finder.find(text) else { return Ok(()) };
        let (origin, hasher) = (node.id(), RandomState::default());
        let (hashes, pending) = (Vec::new(), Vec::new());
        Search { run: self, name, finder, rest, sink, text, origin, hasher, hashes, pending }
            .enter(Candidate { node, hit, bound: text.len() }, trail)
    }
}

/// A container that may hold the name.
#[derive(Clone, Copy)]
struct Candidate<N> {
    node: N,
    hit: usize,
    /// At its end, or a little further.
    bound: usize,
}

struct Search<'s, 'k, 'a, N> {
    run: &'s Run<'a, N>,
    name: &'s str,
    finder: &'s Finder<'s>,
    rest: &'s [Segment],
    sink: &'s mut Sink<'k, N>,
    text: &'a [u8],
    /// The address of `text`.
    origin: usize,
    hasher: RandomState,
    /// Of the keys of the object that is being read.
    hashes: Vec<u64>,
    /// The members still to enter, of all open objects; the next is the last.
    pending: Vec<(Str<'a>, Candidate<N>)>,
}

impl<'a, N: NodeView<'a>> Search<'_, '_, 'a, N> {
    fn enter(&mut self, container: Candidate<N>, trail: &Trail<'_>) -> Flow {
        self.run.visit(container.node)?;
        let outer = self.pending.len();
        let Some(named) = self.read_object(container) else {
            self.pending.truncate(outer);
            return self.enter_any(container, trail);
        };
        self.give(named, trail)?;
        self.pending[outer..].reverse();
        while self.pending.len() > outer
            && let Some((name, child)) = self.pending.pop()
        {
            with_member_trail(trail, &name, child.node, |trail| {
                with_room(trail, || self.enter(child, trail))
            })?;
        }
        Ok(())
    }

    /// In one pass, finds the member with the name and notes the members to enter. `None` for an
    /// array, and for an object that is too wide or may repeat a key.
    #[inline]
    fn read_object(&mut self, object: Candidate<N>) -> Option<Option<N>> {
        let (mut named, mut hit) = (None, object.hit);
        // A container's end is not known before the next member is.
        let mut unsettled = None;
        self.hashes.clear();
        for (name, value) in object.node.members_as_written()? {
            if let Some(last) = unsettled.take() {
                self.settle(last, value.id() - self.origin, &mut hit, object.bound);
            }
            if self.hashes.len() == MOST_REMEMBERED {
                return None;
            }
            self.hashes.push(self.hasher.hash_one(name.as_bytes()));
            if name.as_bytes() == self.name.as_bytes() {
                named = Some(value);
            }
            if value.kind().is_container() {
                unsettled = Some((name, value));
            }
        }
        if let Some(last) = unsettled {
            self.settle(last, object.bound, &mut hit, object.bound);
        }
        (!has_duplicate(&mut self.hashes)).then_some(named)
    }

    /// Notes a member if it has a hit before `bound`. `hit` moves on towards `limit`.
    #[inline]
    fn settle(&mut self, (name, node): (Str<'a>, N), bound: usize, hit: &mut usize, limit: usize) {
        let start = node.id() - self.origin;
        if *hit < start {
            *hit = self.find(start, limit).unwrap_or(usize::MAX);
        }
        if *hit < bound {
            self.pending.push((name, Candidate { node, hit: *hit, bound }));
        }
    }

    /// The way that suits every container. Repeated keys may bring the children out of order.
    fn enter_any(&mut self, container: Candidate<N>, trail: &Trail<'_>) -> Flow {
        self.give(member(container.node, self.name), trail)?;
        let is_container = |child: N| Ok(child.kind().is_container());
        children_where(container.node, trail, is_container, |node, trail| {
            let start = node.id() - self.origin;
            let bound = start + node.span().map_or(0, |span| span.len());
            let hit = match container.hit {
                first if first >= start => (first < bound).then_some(first),
                _ => self.find(start, bound),
            };
            hit.map_or(Ok(()), |hit| {
                with_room(trail, || self.enter(Candidate { node, hit, bound }, trail))
            })
        })
    }

    #[inline]
    fn find(&self, start: usize, end: usize) -> Option<usize> {
        self.finder.find(&self.text[start..end]).map(|offset| start + offset)
    }

    #[inline]
    fn give(&mut self, named: Option<N>, trail: &Trail<'_>) -> Flow {
        named.map_or(Ok(()), |value| {
            self.run.follow(self.rest, value, &trail.to(Key::Name(self.name), value), self.sink)
        })
    }
}
