//! Following references, from the place that they are read through.

use hashbrown::HashMap;
use obj_path::Path;
use obj_path::limits::MAX_DEPTH;
use obj_support::stack;

use super::{Reader, no_such_field, weight};
use crate::content::link_of;
use crate::link::Link;
use crate::route::{self, Route, Start};
use crate::{Cursor, Error, ErrorKind, Result};

/// Chains shorter than this are cheaper to follow again than to remember.
const WORTH_REMEMBERING: usize = 4;

/// This many steps of a reference's way count as one node of work.
const STEPS_PER_NODE: usize = 32;

/// Where a chain of references ends.
#[derive(Clone)]
pub(crate) enum End<'s> {
    /// At a node that is no reference, or whose placeholders make a string.
    Node(Cursor<'s>),
    /// At this reference, whose target is missing. Unless it is strict, it reads as null.
    Dangling(Cursor<'s>),
}

impl<'s> End<'s> {
    pub(crate) fn into_cursor(self) -> Cursor<'s> {
        let (End::Node(cursor) | End::Dangling(cursor)) = self;
        cursor
    }
}

/// Why a link leads to no node.
pub(crate) enum NoTarget<'s> {
    /// The node that it was given is gone, or its path leads above the root.
    Unreachable,
    /// The last node that it reached, and the number of the step that failed there.
    Missing(Cursor<'s>, usize),
    /// Its placeholders make a string.
    MakesText,
    /// Another reference, which it needs, has no answer.
    Failed(Error),
}

impl<'s> Reader<'s> {
    /// The direct target of the link that `holder` has.
    pub(crate) fn target(
        &mut self,
        holder: &Cursor<'s>,
        link: &Link,
    ) -> Result<Cursor<'s>, NoTarget<'s>> {
        match link {
            Link::Node(place) => self.store.tree.locate(place).map_err(|_| NoTarget::Unreachable),
            Link::Route(route) => self.travel(holder, route, &mut |_| {}),
            Link::Placeholders(_, pieces) => self
                .lone_target(holder, pieces)
                .map_err(NoTarget::Failed)?
                .ok_or(NoTarget::MakesText),
        }
    }

    /// The node at the end of `route`. `passes` gets each reference that the way goes through.
    pub(super) fn travel(
        &mut self,
        holder: &Cursor<'s>,
        route: &Route,
        passes: &mut dyn FnMut(&Cursor<'s>),
    ) -> Result<Cursor<'s>, NoTarget<'s>> {
        self.work.spend(holder.depth().max(route.path.len()) / STEPS_PER_NODE);
        let mut at = match route.start {
            Start::Root => holder.root(),
            Start::Up(steps) => {
                let mut at = holder.clone();
                (0..steps).all(|_| at.leave()).then_some(at).ok_or(NoTarget::Unreachable)?
            }
        };
        for (nth, segment) in route.path.segments().enumerate() {
            let mut field = self.step(&at, segment);
            if field.is_none() && route.is_strict && link_of(at.node()).is_some() {
                passes(&at);
                at = self
                    .wait(holder, |reader| reader.remembered_end(&at))
                    .map_err(NoTarget::Failed)?;
                field = self.step(&at, segment);
            }
            match field {
                Some(field) => at.enter(field),
                None => return Err(NoTarget::Missing(at, nth)),
            }
        }
        Ok(at)
    }

    /// Works out something that `holder` needs. If that needs `holder` in turn, it is a cycle.
    pub(super) fn wait<R>(
        &mut self,
        holder: &Cursor<'s>,
        work: impl FnOnce(&mut Self) -> Result<R>,
    ) -> Result<R> {
        if let Some(&first) = self.waiting.get(holder) {
            let mut round: Vec<_> = self.waiting.iter().filter(|(_, nth)| **nth >= first).collect();
            round.sort_unstable_by_key(|(_, nth)| **nth);
            return Err(cycle(&round.into_iter().map(|(at, _)| at.clone()).collect::<Vec<_>>()));
        }
        self.work.spend(weight(holder));
        self.check_work().map_err(|error| error.at(holder))?;
        self.waiting.insert(holder.clone(), self.waiting.len());
        let result = stack::level(|| work(self));
        self.waiting.remove(holder);
        result
    }

    /// The last node of a chain that other references depend on, and so may ask for many times.
    pub(super) fn remembered_end(&mut self, start: &Cursor<'s>) -> Result<Cursor<'s>> {
        let end = self.end(start);
        if link_of(start.node()).is_some() {
            self.ends.insert(start.clone(), end.clone());
        }
        end.map(End::into_cursor)
    }

    /// Follows references from `start` for as long as there are any.
    pub(crate) fn end(&mut self, start: &Cursor<'s>) -> Result<End<'s>> {
        self.end_or_dangling(start).and_then(|end| self.refuse_dangling(end))
    }

    /// Like [`end`](Self::end), adding each reference passed to `chain`.
    pub(super) fn follow(
        &mut self,
        start: Cursor<'s>,
        chain: &mut Vec<Cursor<'s>>,
    ) -> Result<End<'s>> {
        self.follow_chain(start, chain).and_then(|end| self.refuse_dangling(end))
    }

    /// Like [`end`](Self::end), but spares itself the costly error for a missing target.
    pub(super) fn end_or_dangling(&mut self, start: &Cursor<'s>) -> Result<End<'s>> {
        let mut chain = Vec::new();
        let end = self.follow_chain(start.clone(), &mut chain);
        if chain.len() >= WORTH_REMEMBERING {
            self.work.spend(chain.iter().map(weight).sum());
            self.ends.extend(chain.into_iter().map(|holder| (holder, end.clone())));
        }
        end
    }

    fn refuse_dangling(&mut self, end: End<'s>) -> Result<End<'s>> {
        if let End::Dangling(holder) = &end
            && let Some(link @ Link::Route(route)) = link_of(holder.node())
            && route.is_strict
        {
            self.target(holder, link).map_err(|miss| miss.into_error(holder, Some(route)))?;
        }
        Ok(end)
    }

    fn follow_chain(&mut self, mut at: Cursor<'s>, chain: &mut Vec<Cursor<'s>>) -> Result<End<'s>> {
        while let Some(link) = link_of(at.node()) {
            if let Some(end) = self.ends.get(&at) {
                return end.clone();
            }
            // A walker at half the speed is met within two rounds of any cycle.
            if chain.get(chain.len() / 2) == Some(&at) {
                return Err(cycle(&chain[chain.len() / 2..]));
            }
            if chain.len() > self.work.limit() {
                return Err(Error::too_large(self.work.limit()).at(&chain[0]));
            }
            let target = self.target(&at, link);
            self.check_work().map_err(|error| error.at(chain.first().unwrap_or(&at)))?;
            match target {
                Ok(target) if target.depth() > MAX_DEPTH => return Err(Error::too_deep().at(&at)),
                Ok(target) => chain.push(std::mem::replace(&mut at, target)),
                Err(NoTarget::MakesText) => break,
                Err(NoTarget::Failed(error)) => return Err(error),
                Err(_) => return Ok(End::Dangling(at)),
            }
        }
        Ok(End::Node(at))
    }

    /// The last node of the chain. A missing target is an error in any syntax.
    pub(crate) fn origin(&mut self, start: &Cursor<'s>) -> Result<Cursor<'s>> {
        match self.end(start)? {
            End::Node(origin) => Ok(origin),
            End::Dangling(holder) => match link_of(holder.node()) {
                Some(link) => self
                    .target(&holder, link)
                    .map_err(|miss| miss.into_error(&holder, link.as_route())),
                None => Ok(holder),
            },
        }
    }

    /// A reference as the absolute path of its direct target. `None` if that is a node that is gone.
    pub(super) fn spell(&mut self, holder: &Cursor<'s>, link: &Link) -> Option<String> {
        let path = match (self.target(holder, link), link) {
            (Ok(target), _) => target.path(),
            (Err(NoTarget::Missing(reached, step)), Link::Route(route)) => {
                reached.path().join(&route.path.segments().skip(step).collect())
            }
            (Err(_), _) => return link.as_written().map(String::from),
        };
        Some(route::spell(&path))
    }
}

/// The error for `rounds`: a cycle, passed one or more times.
fn cycle(rounds: &[Cursor<'_>]) -> Error {
    let len =
        rounds[1..].iter().position(|at| *at == rounds[0]).map_or(rounds.len(), |nth| nth + 1);
    let mut paths: Vec<Path> = rounds[..len].iter().map(Cursor::path).collect();
    // The same cycle reads the same, wherever it was entered.
    let first = (0..len).min_by_key(|&nth| &paths[nth]).unwrap_or(0);
    paths.rotate_left(first);
    Error::circle("a cycle of references", paths).at(&rounds[first])
}

impl NoTarget<'_> {
    pub(crate) fn into_error(self, holder: &Cursor<'_>, route: Option<&Route>) -> Error {
        let message = match (self, route) {
            (NoTarget::Failed(error), _) => return error,
            (NoTarget::Missing(reached, step), Some(route)) => {
                let cause = route.path.get(step).map(|step| no_such_field(&reached, step));
                format!("`{}` leads nowhere: {}", route.text, cause.unwrap_or_default())
            }
            (_, Some(route)) => format!("`{}` leads above the root", route.text),
            (_, None) => "the node that it refers to is gone".into(),
        };
        Error::new(ErrorKind::MissingTarget, message).at(holder)
    }
}

/// The error for a way that passes one stored node twice, and so would go on for ever.
pub(super) fn endless(at: &Cursor<'_>) -> Option<Error> {
    let mut seen = HashMap::new();
    let mut steps = at.trail().enumerate();
    let (first, again, node) =
        steps.find_map(|(depth, node)| Some((seen.insert(node, depth)?, depth, node)))?;
    let path = at.path();
    let prefix = |depth| path.segments().take(depth).collect();
    let round = (first..again).map(prefix).collect();
    let error = Error::spiral("a node contains itself, without end", round, Some(prefix(again)));
    Some(error.placed(|| prefix(first), Some(node)))
}
