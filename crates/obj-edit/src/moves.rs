//! Letting comments follow their values.
//!
//! A patch says that an entry moves. A filter or a transform only puts a value in one place and
//! removes it from another. This file recognises the second as a move too.

use std::borrow::Cow;
use std::cell::OnceCell;

use obj_support::stack;

use crate::census::{Census, inherited_members};
use crate::{Draft, Entry, Origin, PlanStep, Value};

impl<'a, N: Origin<'a>> Draft<N> {
    /// The draft with each removed entry's comments given to the first new place of its value.
    pub fn with_moves(&self) -> Cow<'_, Self> {
        let has_arrival = |entry: &Entry<N>| entry.arriving_node(self.old).is_some();
        if !self.root.any_inside(&has_arrival) {
            return Cow::Borrowed(self);
        }
        let (mut census, mut draft) = (Census::of(self), self.clone());
        // The root has no line of its own, so it cannot take an entry's comments.
        draft.root.follow_moves_inside(self.old, &mut census);
        Cow::Owned(draft)
    }
}

impl<'a, N: Origin<'a>> Entry<N> {
    /// The node of the edited document that this entry has the value of, but not the comments.
    fn arriving_node(&self, old_root: N) -> Option<N> {
        let node = self.view().origin().filter(|_| self.moved_from.is_none())?;
        // A member that a `<<` brings has no comments, even once it is assigned its own value.
        let may_be_inherited = self.is_assigned && self.view().kept().is_some();
        let has_comments_already =
            !may_be_inherited && self.origin.is_some_and(|origin| origin.is(node));
        let is_entry = node.shares_document_with(old_root) && !node.is(old_root);
        (is_entry && !has_comments_already).then_some(node)
    }

    fn follow_moves_inside(&mut self, old_root: N, census: &mut Census<N>) {
        let Value::Open(container) = &mut self.value else { return };
        let inherited = container.base.map(inherited_members).unwrap_or_default();
        for entry in container.touched_mut() {
            let arrival = entry.arriving_node(old_root).and_then(|node| census.uses_mut(node));
            if let Some(uses) = arrival.filter(|uses| uses.as_entry == 0) {
                uses.as_entry = 1;
                entry.take_comments_of(uses.node, inherited.contains(&uses.node.address()));
            }
            stack::level(|| entry.follow_moves_inside(old_root, census));
        }
    }

    /// A new entry becomes `node`, moved. One that stands in the file gains the comments of `node`.
    /// So does one beside a `<<` that brings `node`, or it would be taken for that inherited member.
    fn take_comments_of(&mut self, node: N, is_inherited: bool) {
        if self.origin.is_some() || is_inherited {
            self.moved_from = Some(Box::new(node));
            return;
        }
        self.origin = Some(node);
        if self.key().is_some_and(|key| node.key().is_some_and(|old| old == key)) {
            self.key = None;
        }
    }
}

/// Tells a format's editor which of the text that it removes stands somewhere else in the result.
#[derive(Debug)]
pub struct Moves<'v, N> {
    draft: &'v Draft<N>,
    /// `None` if no text arrives anywhere, as in an edit that only removes or sets scalars.
    census: OnceCell<Option<Census<N>>>,
}

impl<'v, 'a: 'v, N: Origin<'a>> Moves<'v, N> {
    pub fn of(draft: &'v Draft<N>) -> Self {
        Moves { draft, census: OnceCell::new() }
    }

    /// Whether the comment lines above a removed entry go with it.
    pub fn takes_comments(&self, removed: N) -> bool {
        self.draft.removes_comments || self.entry_arrives(removed)
    }

    /// Whether a removed entry arrives elsewhere, by itself or inside a value that moves.
    pub fn entry_arrives(&self, removed: N) -> bool {
        self.census().is_some_and(|census| census.has_entry(removed))
    }

    /// Whether a value that is replaced arrives elsewhere, and takes along the comments inside it.
    pub fn value_arrives(&self, replaced: N) -> bool {
        self.census().is_some_and(|census| census.has_value(replaced))
    }

    fn census(&self) -> Option<&Census<N>> {
        self.census.get_or_init(|| self.has_arrivals().then(|| Census::of(self.draft))).as_ref()
    }

    fn has_arrivals(&self) -> bool {
        let mut has_arrivals = false;
        self.draft.for_each_step(&mut |step| {
            let (entry, old) = match *step {
                PlanStep::Add(entry) => (Some(entry), None),
                PlanStep::Keep(kept) => (kept.changed, Some(kept.old)),
                PlanStep::Remove(_) => return,
            };
            let Some(view) = entry.map(Entry::view) else { return };
            let mut origins = [view.entry_origin(), view.origin()].into_iter();
            has_arrivals |= view.moved_from().is_some()
                || origins.any(|it| it.is_some() && it.map(N::address) != old.map(N::address));
        });
        has_arrivals
    }
}
