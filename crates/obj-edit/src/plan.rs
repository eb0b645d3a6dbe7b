//! What becomes of each entry of a container's text. Origins tell, and values are not compared.

use std::cell::OnceCell;
use std::ops::Range;

use foldhash::{HashMap, HashSet};
use obj_path::view::{Kind, NodeView};
use obj_util::internal::same_meaning;

use crate::{Container, Draft, Entry, Origin, Value};

#[derive(Debug)]
pub enum PlanStep<'v, N> {
    Keep(KeptEntry<'v, N>),
    Remove(N),
    /// It is new here, but may have an origin elsewhere.
    Add(&'v Entry<N>),
}

/// An entry that keeps its place.
#[derive(Clone, Copy, Debug)]
pub struct KeptEntry<'v, N> {
    pub old: N,
    /// What it becomes, if it gets another key.
    pub renamed: Option<&'v Entry<N>>,
    /// What it becomes, if its value may change.
    pub changed: Option<&'v Entry<N>>,
    /// What is to end its line.
    pub comment: Option<&'v str>,
}

impl<'v, 'a: 'v, N: Origin<'a>> KeptEntry<'v, N> {
    fn new(old: N, entry: Option<&'v Entry<N>>, container: N) -> Self {
        let is_borrowed = old.is_alias() || !old.is_written_in(container);
        let renamed = entry.filter(|entry| entry.key.is_some() && container.kind() == Kind::Object);
        let changed = entry.filter(|it| (is_borrowed && it.is_assigned) || it.replaces(old));
        KeptEntry { old, renamed, changed, comment: entry.and_then(|it| it.comment.as_deref()) }
    }
}

impl<'a, N: Origin<'a>> Entry<N> {
    /// Whether the text of `old` may have to change for this value.
    pub fn replaces(&self, old: N) -> bool {
        let is_respelled = || match (old.spelling(), self.view().spelling()) {
            (Some(old), Some(new)) if old.notation == new.notation => {
                (old.text, old.tag) != (new.text, new.tag)
            }
            (old, _) => old.is_some_and(|it| it.nuance.ambiguous.is_some() || it.tag.is_some()),
        };
        match self.value {
            Value::Kept(node) if node.is(old) => false,
            _ if old.kind().is_container() || !old.notation().spelling_matters => true,
            _ => (self.is_pinned && is_respelled()) || !same_meaning(old, self.view()),
        }
    }
}

/// The entries that keep their places, by their old addresses, each with those that come in before it.
type Staying<'v, N> = HashMap<usize, (&'v Entry<N>, Range<usize>)>;

impl<'a, N: Origin<'a>> Container<N> {
    /// Gives `take` a step for each written entry of the base and each new one, in order. Children
    /// that are not written there come last, and only if something happens to them.
    pub fn plan<'v, E>(
        &'v self,
        mut take: impl FnMut(PlanStep<'v, N>) -> Result<(), E>,
    ) -> Result<(), E>
    where
        'a: 'v,
    {
        let Some(base) = self.base else {
            return self.listed().try_for_each(|entry| take(PlanStep::Add(entry)));
        };
        let listed: Vec<_> = self.listed().collect();
        let (staying, rest) = match self.changed {
            Some(_) => (Staying::default(), 0),
            None => staying(base, &listed),
        };
        // `Err` if the entry goes, with any other that takes its place.
        let fate = |old: N| match (&self.changed, self.in_place_of(old)) {
            (None, _) => staying.get(&old.address()).map(|it| Some(it.0)).ok_or(None),
            (_, Some(entry)) if entry.is_removed() => Err(None),
            (_, Some(entry)) if !entry.origin.is_some_and(|it| it.is(old)) => Err(Some(entry)),
            (_, entry) => Ok(entry),
        };
        let is_placed = |entry: &Entry<N>| {
            let found = entry.origin.and_then(|old| staying.get(&old.address()));
            found.is_some_and(|found| std::ptr::eq(found.0, entry))
        };
        // Another use of a repeated key goes and is renamed with the one that wins.
        let winners: Option<HashMap<_, _>> =
            base.hides_entries().then(|| base.children().map(|it| (it.key(), it)).collect());
        let is_own = |child: &N| child.is_written_in(base);
        let borrowed = (winners.is_some() || base.is_alias()).then(|| base.children());
        let mut borrowed = borrowed.into_iter().flatten().filter(|child| !is_own(child));
        let mut seen = HashSet::default();
        let mut decide = |old: N, take: &mut dyn FnMut(PlanStep<'v, N>) -> Result<(), E>| {
            let winner = winners.as_ref().and_then(|all| all.get(&old.key())).map_or(old, |it| *it);
            // A repeated key stands where it first comes.
            let is_first = winners.is_none() || seen.insert(winner.address());
            let stays = staying.get(&winner.address()).filter(|_| is_first);
            let before = stays.map_or(0..0, |it| it.1.clone());
            for entry in listed[before].iter().filter(|entry| !is_placed(entry)) {
                take(PlanStep::Add(entry))?;
            }
            match fate(winner) {
                Ok(entry) => {
                    let stay = KeptEntry::new(winner, entry, base);
                    let changed = stay.changed.filter(|_| winner.is(old));
                    if is_own(&old) || changed.or(stay.renamed).is_some() {
                        take(PlanStep::Keep(KeptEntry { old, changed, ..stay }))?;
                    }
                }
                Err(other) => {
                    take(PlanStep::Remove(old))?;
                    other.filter(|_| is_first).map_or(Ok(()), |it| take(PlanStep::Add(it)))?;
                }
            }
            Ok(())
        };
        let keeps_others = self.changed.is_some() && winners.is_none();
        for old in base.written() {
            if old.is_merged() || (keeps_others && self.in_place_of(old).is_none()) {
                take(PlanStep::Keep(KeptEntry {
                    old,
                    renamed: None,
                    changed: None,
                    comment: None,
                }))?;
            } else {
                decide(old, &mut take)?;
            }
        }
        borrowed.try_for_each(|old| decide(old, &mut take))?;
        let mut last = listed[rest..].iter().filter(|entry| !is_placed(entry));
        last.try_for_each(|entry| take(PlanStep::Add(entry)))
    }
}

/// The most of `listed` that are in their old order, and where those after the last one start.
fn staying<'v, 'a, N: Origin<'a>>(base: N, listed: &[&'v Entry<N>]) -> (Staying<'v, N>, usize) {
    let ranks: HashMap<usize, usize> = base.children().map(N::address).zip(0..).collect();
    let (mut staying, mut ranked) = (Staying::default(), Vec::new());
    for (nth, &entry) in listed.iter().enumerate() {
        let Some(old) = entry.origin else { continue };
        match ranks.get(&old.address()) {
            Some(&rank) if old.is_written_in(base) => ranked.push((rank, nth, old.address())),
            Some(_) if entry.key.is_none() => _ = staying.insert(old.address(), (entry, 0..0)),
            _ => {}
        }
    }
    // For each length, the chain of rising ranks that ends lowest.
    let (mut ends, mut previous) = (Vec::<usize>::new(), vec![None; ranked.len()]);
    let keeps_key = |nth: usize| listed[nth].key.is_none();
    for (at, &(rank, ..)) in ranked.iter().enumerate().filter(|(_, it)| keeps_key(it.1)) {
        let len = ends.partition_point(|&end| ranked[end].0 < rank);
        previous[at] = len.checked_sub(1).map(|shorter| ends[shorter]);
        match ends.get_mut(len) {
            Some(end) if ranked[*end].0 == rank => {}
            Some(end) => *end = at,
            None => ends.push(at),
        }
    }
    let mut chain: Vec<_> = std::iter::successors(ends.pop(), |&at| previous[at]).collect();
    let (mut start, mut lowest) = (0, 0);
    for (at, &(rank, nth, address)) in ranked.iter().enumerate() {
        // One that is renamed, moved or copied stays only where it is in the way of no other.
        let fits =
            (lowest..chain.last().map_or(usize::MAX, |&next| ranked[next].0)).contains(&rank);
        if chain.pop_if(|next| *next == at).is_some() || fits {
            staying.insert(address, (listed[nth], start..nth));
            (start, lowest) = (nth + 1, rank + 1);
        }
    }
    (staying, start)
}

/// Tells which removed entries take the comments above them along.
#[derive(Debug)]
pub struct Moves<'v, N> {
    draft: &'v Draft<N>,
    /// The origins of all entries that are added somewhere.
    arrivals: OnceCell<HashSet<usize>>,
}

impl<'v, 'a: 'v, N: Origin<'a>> Moves<'v, N> {
    pub fn of(draft: &'v Draft<N>) -> Self {
        Moves { draft, arrivals: OnceCell::new() }
    }

    pub fn takes_comments(&self, removed: N) -> bool {
        let arrivals = || {
            let mut arrivals = HashSet::default();
            self.draft.for_each_step(&mut |step| {
                if let PlanStep::Add(entry) = step {
                    arrivals.extend(entry.origin.map(N::address));
                }
            });
            arrivals
        };
        self.draft.removes_comments
            || self.arrivals.get_or_init(arrivals).contains(&removed.address())
    }
}

impl<'a, N: Origin<'a>> Draft<N> {
    /// Shows `visit` the step of the root, and those of each container that steps have gone into.
    pub fn for_each_step<'v>(&'v self, visit: &mut dyn FnMut(&PlanStep<'v, N>))
    where
        'a: 'v,
    {
        let changed = Some(&self.root).filter(|root| root.replaces(self.old));
        let mut pending = vec![&self.root];
        visit(&PlanStep::Keep(KeptEntry { old: self.old, renamed: None, changed, comment: None }));
        while let Some(entry) = pending.pop() {
            let Some(container) = entry.view().container() else { continue };
            let Ok(()) = container.plan(|step| {
                visit(&step);
                Ok::<(), std::convert::Infallible>(())
            });
            pending.extend(container.touched());
        }
    }
}
