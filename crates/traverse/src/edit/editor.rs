//! Decides the fate of each child as it is shown, in document order. It holds no part of the document.

use std::collections::HashSet;
use std::ptr;

use obj_path::Key;
use serde_json::Value;

use super::{Edit, EntryMut, Trail};
use crate::Walk;
use crate::children::Children;
use crate::patterns::GlobState;

type Decide<'e> = &'e mut dyn FnMut(&mut EntryMut<'_>) -> Edit;

pub(super) struct Editor<'e> {
    walk: &'e Walk<'e>,
    decide: Decide<'e>,
    /// The open containers, from the root down.
    levels: Vec<Level>,
    trail: Trail,
    /// How many waiting entries `step` has yet to discard.
    discards: usize,
    edits: usize,
    is_stopped: bool,
}

struct Level {
    plan: Plan,
    state: GlobState,
    /// False for the root, and for a container that the walk only passes through.
    is_entry: bool,
}

/// Which children of a container the walk takes.
struct Plan {
    /// A flag for each child that has yet to be shown; `None` takes all.
    chosen: Option<std::vec::IntoIter<bool>>,
    /// The plan for the one chosen child, if `read_next` only passes through it.
    detour: Option<Box<Plan>>,
}

impl Plan {
    fn new(container: &Value, children: Children<'_>) -> Self {
        let is_all = matches!(children, Children::Members(_) | Children::Elements(_));
        let chosen = (!is_all).then(|| {
            let listed: HashSet<_> = children.map(|(_, child)| ptr::from_ref(child)).collect();
            let own = Children::of(container).into_iter().flatten();
            own.map(|(_, child)| listed.contains(&ptr::from_ref(child))).collect::<Vec<_>>()
        });
        Plan { chosen: chosen.map(Vec::into_iter), detour: None }
    }
}

#[derive(PartialEq)]
pub(super) enum Fate {
    Keep,
    Remove,
    /// Show its children, then call [`Editor::leave`].
    Enter,
}

impl<'e> Editor<'e> {
    /// `None` if the walk takes nothing from `root`.
    pub(super) fn new(walk: &'e Walk<'e>, root: &Value, decide: Decide<'e>) -> Option<Self> {
        let plan = Plan::new(root, walk.children(root, 0)?);
        let levels = vec![Level { plan, state: walk.glob_start(), is_entry: false }];
        let trail = Trail::default();
        Some(Editor { walk, decide, levels, trail, discards: 0, edits: 0, is_stopped: false })
    }

    pub(super) fn edits(&self) -> usize {
        self.edits
    }

    /// Shows the next child of the innermost open container.
    pub(super) fn arrive(&mut self, key: Key<'_>, value: &mut Value) -> Fate {
        let Some(level) = self.levels.last_mut() else { return Fate::Keep };
        let is_chosen = level.plan.chosen.as_mut().is_none_or(|flags| flags.next() == Some(true));
        if self.is_stopped || !is_chosen {
            return Fate::Keep;
        }
        let state = self.walk.glob_step(&level.state, key);
        if let Some(plan) = level.plan.detour.take() {
            return self.enter(key, Level { plan: *plan, state, is_entry: false });
        }
        if self.discards > 0 {
            self.discards -= 1;
            return Fate::Keep;
        }
        let mut plan = self.plan_below(key, value);
        let is_pruned = self.walk.can_prune(&state);
        let is_due = self.walk.yields_containers() && (is_pruned || !self.walk.contents_first);
        let mut fate = Fate::Enter;
        if plan.is_none() || is_due {
            let was_lent;
            (fate, was_lent) = self.offer(key, value, &state);
            if was_lent && plan.is_some() && fate == Fate::Enter {
                plan = self.plan_below(key, value);
            }
        }
        match plan {
            Some(plan) if fate == Fate::Enter && !is_pruned => {
                self.enter(key, Level { plan, state, is_entry: true })
            }
            _ => {
                self.discards = self.walk.discards();
                if fate == Fate::Remove { Fate::Remove } else { Fate::Keep }
            }
        }
    }

    /// Closes the innermost open container, and says whether it stays.
    pub(super) fn leave(&mut self, key: Key<'_>, container: &mut Value) -> bool {
        let Some(level) = self.levels.pop().filter(|level| level.is_entry) else { return true };
        self.discards = self.discards.saturating_add(self.walk.discards());
        let is_due = self.walk.contents_first && self.walk.yields_containers() && !self.is_stopped;
        !is_due || self.offer(key, container, &level.state).0 != Fate::Remove
    }

    fn enter(&mut self, key: Key<'_>, level: Level) -> Fate {
        self.trail.go_to(self.levels.len(), key);
        self.levels.push(level);
        Fate::Enter
    }

    #[inline]
    fn plan_below(&self, key: Key<'_>, value: &Value) -> Option<Plan> {
        let descent = self.walk.descent((key, value), self.levels.len())?;
        Some(match descent.detour {
            None => Plan::new(value, descent.children),
            Some(detour) => Plan {
                detour: Some(Box::new(Plan::new(detour.1, descent.children))),
                ..Plan::new(value, Children::One(Some(detour)))
            },
        })
    }

    /// Asks about an entry if it passes the filters. Also says whether it may have been changed in place.
    fn offer(&mut self, key: Key<'_>, value: &mut Value, state: &GlobState) -> (Fate, bool) {
        let depth = self.levels.len();
        let trail = &mut self.trail;
        if !self.walk.accepts((key, value), depth, state, || trail.go_to(depth, key).pointer()) {
            return (Fate::Enter, false);
        }
        let trail = self.trail.go_to(depth, key);
        let mut entry = EntryMut { key, value, trail, was_lent: false };
        let edit = (self.decide)(&mut entry);
        self.edits += usize::from(matches!(edit, Edit::Replace(_) | Edit::Remove));
        self.is_stopped = matches!(edit, Edit::Stop);
        let fate = match edit {
            Edit::Keep => Fate::Enter,
            Edit::Replace(new) => {
                *entry.value = new;
                Fate::Keep
            }
            Edit::Remove => Fate::Remove,
            Edit::SkipSubtree | Edit::Stop => Fate::Keep,
        };
        (fate, entry.was_lent)
    }
}
