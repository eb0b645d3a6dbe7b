//! Deciding what becomes of each entry in a container's text. Origins decide: no values are compared.

use std::ops::Range;

use foldhash::{HashMap, HashSet};
use obj_path::view::{Kind, NodeView, Str};
use obj_util::internal::same_meaning;

use crate::{Container, Draft, Entry, Origin, Value};

/// What to do with one entry of a container's text.
#[derive(Debug)]
pub enum PlanStep<'v, N> {
    Keep(KeptEntry<'v, N>),
    Remove(N),
    /// The entry is new in this place, but may have an origin elsewhere.
    Add(&'v Entry<N>),
}

/// An entry that keeps its place in the text.
#[derive(Clone, Copy, Debug)]
pub struct KeptEntry<'v, N> {
    pub old: N,
    /// What the entry becomes, if it gets another key.
    pub renamed: Option<&'v Entry<N>>,
    /// What the entry becomes, if its value may change.
    pub changed: Option<&'v Entry<N>>,
    /// The comment that is to end the entry's line. An empty one removes the old comment.
    pub comment: Option<&'v str>,
}

impl<'v, 'a: 'v, N: Origin<'a>> KeptEntry<'v, N> {
    pub fn unchanged(old: N) -> Self {
        KeptEntry { old, renamed: None, changed: None, comment: None }
    }

    /// The child `old` of `container`, which becomes `entry`.
    pub fn new(old: N, entry: &'v Entry<N>, container: N) -> Self {
        // An anchor could change these values, so an assignment counts even if it changes nothing.
        let is_inherited = old.is_alias() || !old.is_written_in(container);
        let may_change = entry.replaces(old)
            || entry.moved_from.is_some()
            || (entry.is_assigned && is_inherited)
            || (entry.is_copy && entry.view().continues(old));
        let is_renamed = entry.key.is_some() && container.kind() == Kind::Object;
        KeptEntry {
            old,
            renamed: is_renamed.then_some(entry),
            changed: may_change.then_some(entry),
            comment: entry.comment.as_deref(),
        }
    }
}

impl<'a, N: Origin<'a>> Entry<N> {
    /// Whether the text of `old` may have to change for this entry's value.
    pub fn replaces(&self, old: N) -> bool {
        match self.value {
            Value::Kept(node) if node.is(old) => false,
            _ if old.kind().is_container() || !old.notation().spelling_matters => true,
            _ => (self.is_pinned && self.respells(old)) || !same_meaning(old, self.view()),
        }
    }

    /// Whether this scalar is written otherwise than `old`, in a way that a reader may notice.
    fn respells(&self, old: N) -> bool {
        match (old.spelling(), self.view().spelling()) {
            (Some(old), Some(new)) if old.notation == new.notation => {
                (old.text, old.tag) != (new.text, new.tag)
            }
            (old, _) => old.is_some_and(|it| it.nuance.ambiguous.is_some() || it.tag.is_some()),
        }
    }
}

impl<'a, N: Origin<'a>> Container<N> {
    /// Gives `take` a step for each written entry of the base and for each new one, in order.
    /// Children that a `<<` or an alias brings come last, and only if something happens to them.
    pub fn plan<'v, E>(
        &'v self,
        mut take: impl FnMut(PlanStep<'v, N>) -> Result<(), E>,
    ) -> Result<(), E>
    where
        'a: 'v,
    {
        let mut outcome = Ok(());
        self.for_each_step(&mut |step| {
            if outcome.is_ok() {
                outcome = take(step);
            }
        });
        outcome
    }

    /// Like [`plan`](Self::plan), but if no entry is added, it may leave out those that stay as they
    /// are. The text of the base is then not read again.
    pub fn plan_changes<'v, E>(
        &'v self,
        mut take: impl FnMut(PlanStep<'v, N>) -> Result<(), E>,
    ) -> Result<(), E>
    where
        'a: 'v,
    {
        let base = self.base.filter(|base| !base.is_alias() && !base.hides_entries());
        let (Some(base), Some(mut changed)) = (base, self.changed_with_origins()) else {
            return self.plan(take);
        };
        changed.try_for_each(|(old, entry)| match entry.is_removed() {
            true => take(PlanStep::Remove(old)),
            false => take(PlanStep::Keep(KeptEntry::new(old, entry, base))),
        })
    }

    /// Like [`plan`](Self::plan). The callback is `dyn`, so that the planner is compiled only once.
    pub fn for_each_step<'v>(&'v self, take: &mut dyn FnMut(PlanStep<'v, N>))
    where
        'a: 'v,
    {
        match self.base {
            Some(base) => Planner::new(self, base, take).run(),
            None => self.listed().for_each(|entry| take(PlanStep::Add(entry))),
        }
    }
}

impl<'a, N: Origin<'a>> Draft<N> {
    /// Shows `visit` the step of the root, and the steps of each container that the edit has gone into.
    pub fn for_each_step<'v>(&'v self, visit: &mut dyn FnMut(&PlanStep<'v, N>))
    where
        'a: 'v,
    {
        let changed = Some(&self.root).filter(|root| root.replaces(self.old));
        visit(&PlanStep::Keep(KeptEntry { changed, ..KeptEntry::unchanged(self.old) }));
        let mut pending = vec![&self.root];
        while let Some(entry) = pending.pop() {
            let Some(container) = entry.view().container() else { continue };
            container.for_each_step(&mut |step| visit(&step));
            pending.extend(container.touched());
        }
    }
}

/// Makes the plan of one container that has a base.
struct Planner<'t, 'v, 'a, N> {
    container: &'v Container<N>,
    base: N,
    /// The entries that the container lists, in their new order.
    listed: Vec<&'v Entry<N>>,
    kept: KeptPlaces<'v, N>,
    /// For a base that repeats a key or has a `<<`: the member that a reader sees under each key.
    visible_members: Option<HashMap<Option<Str<'a>>, N>>,
    /// The addresses of the visible members whose key has come up so far.
    seen: HashSet<usize>,
    take: &'t mut dyn FnMut(PlanStep<'v, N>),
}

/// What becomes of a child of the base.
enum Outcome<'v, N> {
    Unchanged,
    Becomes(&'v Entry<N>),
    Removed,
    /// An entry with another origin takes its place.
    Displaced(&'v Entry<N>),
}

impl<'t, 'v, 'a: 'v, N: Origin<'a>> Planner<'t, 'v, 'a, N> {
    fn new(container: &'v Container<N>, base: N, take: &'t mut dyn FnMut(PlanStep<'v, N>)) -> Self {
        let listed: Vec<_> = container.listed().collect();
        let kept = match container.changed {
            Some(_) => KeptPlaces::none(),
            None => KeptPlaces::choose(base, &listed),
        };
        let visible_members =
            base.hides_entries().then(|| base.children().map(|it| (it.key(), it)).collect());
        Planner { container, base, listed, kept, visible_members, seen: HashSet::default(), take }
    }

    fn run(&mut self) {
        let base = self.base;
        for old in base.written() {
            if old.is_merged() {
                (self.take)(PlanStep::Keep(KeptEntry::unchanged(old)));
            } else {
                self.plan_old_entry(old);
            }
        }
        if self.visible_members.is_some() || base.is_alias() {
            let inherited = base.children().filter(|child| !child.is_written_in(base));
            inherited.for_each(|old| self.plan_old_entry(old));
        }
        self.add(self.kept.end..self.listed.len());
    }

    /// Each use of a repeated key is removed or renamed with the one that a reader sees, and the
    /// key counts as standing where it first comes.
    fn plan_old_entry(&mut self, old: N) {
        let (visible, is_first_use) = match &self.visible_members {
            Some(members) => {
                let visible = members.get(&old.key()).copied().unwrap_or(old);
                (visible, self.seen.insert(visible.address()))
            }
            None => (old, true),
        };
        if is_first_use && let Some(place) = self.kept.places.get(&visible.address()) {
            self.add(place.preceded_by.clone());
        }
        match self.outcome_of(visible) {
            Outcome::Unchanged => self.keep(KeptEntry::unchanged(old)),
            Outcome::Becomes(entry) => {
                let kept = KeptEntry::new(visible, entry, self.base);
                let changed = kept.changed.filter(|_| visible.is(old));
                self.keep(KeptEntry { old, changed, ..kept });
            }
            Outcome::Displaced(entry) if is_first_use => {
                (self.take)(PlanStep::Remove(old));
                (self.take)(PlanStep::Add(entry));
            }
            Outcome::Displaced(_) | Outcome::Removed => (self.take)(PlanStep::Remove(old)),
        }
    }

    fn outcome_of(&self, old: N) -> Outcome<'v, N> {
        if self.container.changed.is_none() {
            let place = self.kept.places.get(&old.address());
            return place.map_or(Outcome::Removed, |place| Outcome::Becomes(place.entry));
        }
        match self.container.in_place_of(old) {
            None => Outcome::Unchanged,
            Some(entry) if entry.is_removed() => Outcome::Removed,
            Some(entry) if entry.origin.is_some_and(|it| it.is(old)) => Outcome::Becomes(entry),
            Some(entry) => Outcome::Displaced(entry),
        }
    }

    fn keep(&mut self, kept: KeptEntry<'v, N>) {
        if kept.changed.or(kept.renamed).is_some() || kept.old.is_written_in(self.base) {
            (self.take)(PlanStep::Keep(kept));
        }
    }

    /// Adds the listed entries at `positions`, except those that have a place already.
    fn add(&mut self, positions: Range<usize>) {
        for &entry in &self.listed[positions] {
            if !self.kept.contains(entry) {
                (self.take)(PlanStep::Add(entry));
            }
        }
    }
}

/// The listed entries whose text stays where it is. All others are removed and added again.
struct KeptPlaces<'v, N> {
    /// By the address of the entry's origin.
    places: HashMap<usize, KeptPlace<'v, N>>,
    /// The position in the list after the last kept entry.
    end: usize,
}

struct KeptPlace<'v, N> {
    entry: &'v Entry<N>,
    /// The positions of the listed entries between the previous kept entry and this one.
    preceded_by: Range<usize>,
}

/// A listed entry whose origin is written in the base.
struct Candidate {
    old_position: usize,
    new_position: usize,
    address: usize,
}

impl<'v, 'a, N: Origin<'a>> KeptPlaces<'v, N> {
    fn none() -> Self {
        KeptPlaces { places: HashMap::default(), end: 0 }
    }

    /// Keeps as many entries as are still in their old order.
    fn choose(base: N, listed: &[&'v Entry<N>]) -> Self {
        let mut kept = KeptPlaces::none();
        let candidates = kept.find_candidates(base, listed);
        let keeps_key = |candidate: &&Candidate| listed[candidate.new_position].key.is_none();
        let run = longest_increasing_run(&candidates.iter().filter(keeps_key).collect::<Vec<_>>());
        let (mut run, mut first_free) = (run.into_iter().peekable(), 0);
        for candidate in &candidates {
            // An entry outside the run, such as a renamed one, stays only if it is in no other's way.
            let limit = run.peek().map_or(usize::MAX, |next| next.old_position);
            let is_in_run = run.next_if(|next| std::ptr::eq(*next, candidate)).is_some();
            if is_in_run || (first_free..limit).contains(&candidate.old_position) {
                let (entry, preceded_by) =
                    (listed[candidate.new_position], kept.end..candidate.new_position);
                kept.places.insert(candidate.address, KeptPlace { entry, preceded_by });
                (kept.end, first_free) = (candidate.new_position + 1, candidate.old_position + 1);
            }
        }
        kept
    }

    /// A member that a `<<` brings has no place in the order, so it is kept at once.
    fn find_candidates(&mut self, base: N, listed: &[&'v Entry<N>]) -> Vec<Candidate> {
        let old_positions: HashMap<_, _> = base.children().map(N::address).zip(0..).collect();
        let mut candidates = Vec::new();
        for (new_position, &entry) in listed.iter().enumerate() {
            let Some(old) = entry.origin else { continue };
            let address = old.address();
            let Some(&old_position) = old_positions.get(&address) else { continue };
            if old.is_written_in(base) {
                candidates.push(Candidate { old_position, new_position, address });
            } else if entry.key.is_none() {
                self.places.insert(address, KeptPlace { entry, preceded_by: 0..0 });
            }
        }
        candidates
    }

    fn contains(&self, entry: &Entry<N>) -> bool {
        let place = entry.origin.and_then(|old| self.places.get(&old.address()));
        place.is_some_and(|place| std::ptr::eq(place.entry, entry))
    }
}

/// The longest subsequence of `candidates` whose old positions increase, by patience sorting.
fn longest_increasing_run<'c>(candidates: &[&'c Candidate]) -> Vec<&'c Candidate> {
    // `ends[n]` is the last index of the run of length `n + 1` that ends lowest.
    let mut ends = Vec::<usize>::new();
    let mut predecessors = Vec::with_capacity(candidates.len());
    for (index, candidate) in candidates.iter().enumerate() {
        let position = candidate.old_position;
        let len = ends.partition_point(|&end| candidates[end].old_position < position);
        predecessors.push(len.checked_sub(1).map(|shorter| ends[shorter]));
        match ends.get_mut(len) {
            // Of an entry and its copy, the first stays.
            Some(end) if candidates[*end].old_position == position => {}
            Some(end) => *end = index,
            None => ends.push(index),
        }
    }
    let backwards = std::iter::successors(ends.pop(), |&index| predecessors[index]);
    let mut run: Vec<_> = backwards.map(|index| candidates[index]).collect();
    run.reverse();
    run
}
