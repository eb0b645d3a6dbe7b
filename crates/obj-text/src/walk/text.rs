//! Text as a tree for the walking loop of `traverse`.

use obj_path::{Key, Segment};
use traverse::engine::{self, Options, Tree};

use super::Walk;
use super::search::Search;
use crate::Node;
use crate::children::{Child, Children};

impl<'d> engine::Child<'d> for Child<'d> {
    type Node = Node<'d>;

    #[inline]
    fn node(&self) -> Node<'d> {
        self.value
    }

    #[inline]
    fn with_key<R>(&self, read: impl FnOnce(Key<'_>) -> R) -> R {
        Child::with_key(self, read)
    }
}

#[derive(Debug)]
pub(super) struct Text<'w> {
    pub(super) options: &'w Options,
    search: Option<Search<'w>>,
}

impl<'w> Text<'w> {
    pub(super) fn new(walk: &'w Walk, root: Node<'_>) -> Self {
        // A subtree that cannot match still uses up steps.
        let key = walk.last_key.as_ref().filter(|_| walk.options.discards() == 0);
        Text { options: &walk.options, search: key.and_then(|key| Search::new(key, root)) }
    }
}

impl<'d> Tree<'d> for Text<'_> {
    type Child = Child<'d>;
    type Children = Children<'d>;

    #[inline]
    fn options(&self) -> &Options {
        self.options
    }

    #[inline]
    fn all(&self, container: Child<'d>) -> Option<Children<'d>> {
        (!container.value.is_empty()).then(|| container.value.children())
    }

    fn only(container: Child<'d>, segment: Segment<'_>) -> Option<Children<'d>> {
        Some(Children::only(container.value, segment))
    }

    #[inline]
    fn jumps_over(&mut self, container: Child<'d>, siblings: &mut Children<'d>) -> bool {
        let end = self.search.as_mut().and_then(|search| search.skips(container.value));
        end.inspect(|&end| siblings.in_text.passed(container.value.start..end)).is_some()
    }

    #[inline]
    fn read_through(container: Child<'d>, mut read: Children<'d>, siblings: &mut Children<'d>) {
        siblings.in_text.passed(container.value.start..read.in_text.offset() + 1);
    }
}
