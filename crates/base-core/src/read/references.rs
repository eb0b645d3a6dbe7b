//! Following references, from the place that they are read through.

use obj_path::Path;
use obj_path::limits::MAX_DEPTH;

use super::{Reader, no_such_field, weight};
use crate::content::link_of;
use crate::link::{self, Link, Start};
use crate::{Cursor, Error, ErrorKind, Result};

/// Chains shorter than this are cheaper to follow again than to remember.
const WORTH_REMEMBERING: usize = 4;

/// This many steps of a reference's way count as one node of work.
const STEPS_PER_NODE: usize = 32;

/// Where a chain of references ends.
#[derive(Clone)]
pub(crate) enum End<'s> {
    /// At a node that is no reference.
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

/// How far a reference got: the last node, and the number of the step that failed there.
pub(crate) type Miss<'s> = Option<(Cursor<'s>, usize)>;

impl<'s> Reader<'s> {
    /// The direct target of the reference that `holder` has.
    pub(crate) fn aim(&mut self, holder: &Cursor<'s>, link: &Link) -> Result<Cursor<'s>, Miss<'s>> {
        let route = match link {
            Link::Node(place) => return self.store.tree.locate(place).map_err(|_| None),
            Link::Text(route) => route,
        };
        self.work.spend(holder.depth().max(route.path.len()) / STEPS_PER_NODE);
        let mut at = match route.start {
            Start::Root => holder.root(),
            Start::Up(steps) => {
                let mut at = holder.clone();
                (0..steps).all(|_| at.leave()).then_some(at).ok_or(None)?
            }
        };
        for (nth, segment) in route.path.segments().enumerate() {
            match self.step(&at, segment) {
                Some(field) => at.enter(field),
                None => return Err(Some((at, nth))),
            }
        }
        Ok(at)
    }

    /// Follows references from `start` for as long as there are any.
    pub(crate) fn end(&mut self, start: &Cursor<'s>) -> Result<End<'s>> {
        self.loose_end(start).and_then(|end| self.insist(end))
    }

    /// Like [`end`](Self::end), adding each reference passed to `chain`.
    pub(super) fn follow(
        &mut self,
        start: Cursor<'s>,
        chain: &mut Vec<Cursor<'s>>,
    ) -> Result<End<'s>> {
        self.trace(start, chain).and_then(|end| self.insist(end))
    }

    /// Like [`end`](Self::end), but spares itself the costly error for a missing target.
    pub(super) fn loose_end(&mut self, start: &Cursor<'s>) -> Result<End<'s>> {
        let mut chain = Vec::new();
        let end = self.trace(start.clone(), &mut chain);
        if chain.len() >= WORTH_REMEMBERING {
            self.work.spend(chain.iter().map(weight).sum());
            self.ends.extend(chain.into_iter().map(|holder| (holder, end.clone())));
        }
        end
    }

    fn insist(&mut self, end: End<'s>) -> Result<End<'s>> {
        if let End::Dangling(holder) = &end
            && let Some(link @ Link::Text(route)) = link_of(holder.node())
            && route.is_strict
        {
            self.aim(holder, link).map_err(|miss| missing(holder, link, miss))?;
        }
        Ok(end)
    }

    fn trace(&mut self, mut at: Cursor<'s>, chain: &mut Vec<Cursor<'s>>) -> Result<End<'s>> {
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
            let target = self.aim(&at, link);
            self.check_work().map_err(|error| error.at(chain.first().unwrap_or(&at)))?;
            match target {
                Ok(target) if target.depth() > MAX_DEPTH => return Err(Error::too_deep().at(&at)),
                Ok(target) => chain.push(std::mem::replace(&mut at, target)),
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
                Some(link) => self.aim(&holder, link).map_err(|miss| missing(&holder, link, miss)),
                None => Ok(holder),
            },
        }
    }

    /// A reference as the absolute path of its direct target. `None` if that is a node that is gone.
    pub(super) fn spell(&mut self, holder: &Cursor<'s>, link: &Link) -> Option<String> {
        let path = match (self.aim(holder, link), link) {
            (Ok(target), _) => target.path(),
            (Err(Some((reached, step))), Link::Text(route)) => {
                reached.path().join(&route.path.segments().skip(step).collect())
            }
            (Err(None), Link::Text(route)) => return Some(route.text.to_string()),
            (Err(_), Link::Node(_)) => return None,
        };
        Some(link::spell(&path))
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

fn missing(holder: &Cursor<'_>, link: &Link, miss: Miss<'_>) -> Error {
    let message = match (link, miss) {
        (Link::Node(_), _) => "the node that it refers to is gone".into(),
        (Link::Text(route), None) => format!("`{}` leads above the root", route.text),
        (Link::Text(route), Some((reached, step))) => {
            let cause = route.path.get(step).map(|step| no_such_field(&reached, step));
            format!("`{}` leads nowhere: {}", route.text, cause.unwrap_or_default())
        }
    };
    Error::new(ErrorKind::MissingTarget, message).at(holder)
}
