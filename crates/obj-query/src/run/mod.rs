//! Running a compiled query. It goes depth first and hands each match over as it finds it, which
//! gives the RFC's order with no list of nodes between one segment and the next.

mod children;
mod compare;
mod filter;
mod search;
mod select;
mod slice;

use std::cell::{Cell, RefCell};

use obj_path::internal::{Growth, Size};
use obj_path::view::NodeView;

use self::filter::Slot;
use crate::found::Trail;
use crate::syntax::{Needs, Segment, Test};
use crate::{Error, ErrorKind};

/// Looking into a container of text may read through it, so this many bytes count as a step.
const TEXT_BYTES_PER_STEP: usize = 1024;

/// Why a run ends early.
pub(crate) enum Stop {
    /// Whoever takes the matches wants no more.
    Enough,
    /// The error is in [`Run::failure`], so that the results of hot calls stay small.
    Failed,
}

pub(crate) type Flow<T = ()> = Result<T, Stop>;

/// Takes the matches.
pub(crate) type Sink<'s, N> = dyn FnMut(N, &Trail<'_>) -> Flow + 's;

/// The state of one run over one document.
pub(crate) struct Run<'a, N> {
    root: N,
    slots: Box<[Slot<'a, N>]>,
    budget: Option<RefCell<Growth>>,
    failure: Cell<Option<Error>>,
}

impl<'a, N: NodeView<'a>> Run<'a, N> {
    #[inline]
    pub(crate) fn new(root: N, needs: Needs) -> Self {
        Run {
            root,
            slots: (0..needs.slots).map(|_| Slot::new()).collect(),
            budget: needs.budget.then(RefCell::default),
            failure: Cell::new(None),
        }
    }

    pub(crate) fn query(&self, segments: &[Segment], sink: &mut Sink<'_, N>) -> Result<(), Error> {
        _ = self.follow(segments, self.root, &Trail::root(self.root), sink);
        self.failure.take().map_or(Ok(()), Err)
    }

    pub(crate) fn filter(&self, test: &Test, node: N) -> Result<bool, Error> {
        let passes = self.passes(test, node);
        self.failure.take().map_or(Ok(matches!(passes, Ok(true))), Err)
    }

    #[cold]
    fn fail(&self, error: Error) -> Stop {
        self.failure.set(Some(error));
        Stop::Failed
    }

    /// Counts the work of coming to `node`.
    #[inline]
    fn visit(&self, node: N) -> Flow {
        self.spend(|| 1 + node.span().map_or(0, |span| span.len() / TEXT_BYTES_PER_STEP))
    }

    #[inline]
    fn spend(&self, steps: impl FnOnce() -> usize) -> Flow {
        self.budget.as_ref().map_or(Ok(()), |budget| self.charge(budget, steps()))
    }

    #[inline(never)]
    fn charge(&self, budget: &RefCell<Growth>, steps: usize) -> Flow {
        budget.borrow_mut().charge(steps, || Size::of(self.root).nodes).map_err(|limit| {
            let message = format!(
                "the query comes to the same values so often that it is past the limit of \
                 {limit} steps for this document"
            );
            self.fail(Error::new(ErrorKind::Limit, message))
        })
    }
}
