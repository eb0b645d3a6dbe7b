//! Offers each entry of a walk to the caller, in document order, and carries out the answer.

use std::collections::HashSet;
use std::ptr;

use obj_path::Key;
use serde_json::Value;

use super::{Edit, EntryMut, Trail};
use crate::Walk;
use crate::engine::{GlobState, Tree};
use crate::value::{Children, unkeyed};

type Decide<'e> = &'e mut dyn FnMut(&mut EntryMut<'_>) -> Edit;

/// How many levels are edited in place by recursion, which is the quickest way.
const RECURSION_LEVELS: usize = 32;

pub(super) struct Editor<'e> {
    walk: &'e Walk<'e>,
    decide: Decide<'e>,
    trail: Trail,
    /// How many waiting entries `step` has yet to discard.
    discards: usize,
    edits: usize,
    is_stopped: bool,
}

/// Which children of a container the walk takes. It borrows nothing, so the container can change.
struct Choice {
    /// A flag for each child; `None` takes all.
    flags: Option<Vec<bool>>,
    /// The choice inside the one chosen child, if `read_next` only passes through it.
    detour: Option<Box<Choice>>,
}

impl Choice {
    fn new(container: &Value, children: Children<'_>) -> Self {
        let flags = (!children.are_all()).then(|| {
            let listed: HashSet<_> = children.map(|(_, child)| ptr::from_ref(child)).collect();
            let own = Children::of(container).into_iter().flatten();
            own.map(|(_, child)| listed.contains(&ptr::from_ref(child))).collect()
        });
        Choice { flags, detour: None }
    }
}

/// A container that the walk has entered.
pub(super) struct Level {
    choice: Choice,
    state: GlobState,
    /// The depth of its children.
    depth: usize,
    /// How many of its children the walk has reached.
    reached: usize,
    /// Whether the walk only passes through it, and does not count it as an entry.
    is_detour: bool,
    /// Whether it is offered after its children.
    is_due_last: bool,
}

impl Level {
    fn new(choice: Choice, state: GlobState, depth: usize) -> Self {
        Level { choice, state, depth, reached: 0, is_detour: false, is_due_last: false }
    }
}

/// What the walk does with a child that it has reached.
pub(super) enum Next {
    Keep,
    Remove,
    Enter(Level),
}

#[derive(PartialEq)]
enum Fate {
    Enter,
    Keep,
    Remove,
}

/// Gives the number of entries that were replaced or removed.
pub(super) fn edit(walk: &Walk<'_>, root: &mut Value, decide: Decide<'_>) -> usize {
    let Some(children) = walk.children(unkeyed(root), 0) else { return 0 };
    let mut level = Level::new(Choice::new(root, children), walk.options.glob_start(), 1);
    let trail = Trail::default();
    let mut editor = Editor { walk, decide, trail, discards: 0, edits: 0, is_stopped: false };
    editor.edit_children(root, &mut level);
    editor.edits
}

impl Editor<'_> {
    fn edit_children(&mut self, container: &mut Value, level: &mut Level) {
        if level.depth > RECURSION_LEVELS {
            return self.edit_without_recursion(container, level);
        }
        match container {
            Value::Object(map) => map.retain(|name, child| self.stays(level, name.into(), child)),
            Value::Array(items) => items.retain_mut(|child| {
                let index = level.reached;
                self.stays(level, index.into(), child)
            }),
            _ => {}
        }
    }

    /// Edits the next child of `parent`, and says whether it stays there.
    #[inline]
    fn stays(&mut self, parent: &mut Level, key: Key<'_>, child: &mut Value) -> bool {
        match self.reach(parent, key, child) {
            Next::Keep => true,
            Next::Remove => false,
            Next::Enter(mut level) => {
                self.edit_children(child, &mut level);
                self.leave(&level, key, child)
            }
        }
    }

    /// Does all that is due for the next child of `parent` before the walk goes below that child.
    #[inline]
    pub(super) fn reach(&mut self, parent: &mut Level, key: Key<'_>, child: &mut Value) -> Next {
        let (position, depth) = (parent.reached, parent.depth);
        parent.reached += 1;
        if self.is_stopped || parent.choice.flags.as_ref().is_some_and(|flags| !flags[position]) {
            return Next::Keep;
        }
        let state = self.walk.options.glob_step(&parent.state, key);
        if let Some(inside) = parent.choice.detour.take() {
            self.trail.go_to(depth, key);
            return Next::Enter(Level { is_detour: true, ..Level::new(*inside, state, depth + 1) });
        }
        if self.discards > 0 {
            self.discards -= 1;
            return Next::Keep;
        }
        self.take(key, child, state, depth)
    }

    #[inline]
    fn take(&mut self, key: Key<'_>, value: &mut Value, state: GlobState, depth: usize) -> Next {
        let options = &self.walk.options;
        let is_container = value.is_object() || value.is_array();
        let mut choice = if is_container { self.choice_below(key, value, depth) } else { None };
        let is_pruned = options.can_prune(&state);
        let is_due_last = options.yields_containers() && options.contents_first && !is_pruned;
        let mut fate = Fate::Enter;
        if choice.is_none() || (options.yields_containers() && !is_due_last) {
            let was_lent;
            (fate, was_lent) = self.offer(key, value, &state, depth);
            if was_lent && choice.is_some() && fate == Fate::Enter {
                choice = self.choice_below(key, value, depth);
            }
        }
        if let Some(choice) = choice.filter(|_| fate == Fate::Enter && !is_pruned) {
            self.trail.go_to(depth, key);
            return Next::Enter(Level { is_due_last, ..Level::new(choice, state, depth + 1) });
        }
        self.discards = self.discards.saturating_add(options.discards());
        if fate == Fate::Remove { Next::Remove } else { Next::Keep }
    }

    /// Does all that is due for a container after its children, and says whether it stays.
    pub(super) fn leave(&mut self, level: &Level, key: Key<'_>, container: &mut Value) -> bool {
        if level.is_detour {
            return true;
        }
        let is_removed = level.is_due_last
            && !self.is_stopped
            && self.offer(key, container, &level.state, level.depth - 1).0 == Fate::Remove;
        // An entry discards what waited before its children did, so that is due only now.
        self.discards = self.discards.saturating_add(self.walk.options.discards());
        !is_removed
    }

    fn choice_below(&self, key: Key<'_>, value: &Value, depth: usize) -> Option<Choice> {
        let descent = self.walk.descent((key, value), depth)?;
        Some(match descent.detour {
            None => Choice::new(value, descent.children),
            Some((inner, _)) => Choice {
                detour: Some(Box::new(Choice::new(inner.1, descent.children))),
                ..Choice::new(value, Children::One(Some(inner)))
            },
        })
    }

    /// Asks about an entry if it passes the filters. Also says whether it may have been changed in place.
    fn offer(
        &mut self,
        key: Key<'_>,
        value: &mut Value,
        state: &GlobState,
        depth: usize,
    ) -> (Fate, bool) {
        let trail = &mut self.trail;
        if !self.walk.accepts((key, value), depth, state)
            || !self.walk.accepts_pointer(value, || trail.go_to(depth, key).pointer())
        {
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
