//! Offers each entry of a walk to the caller, in document order, and carries out the answer.

use std::collections::HashSet;
use std::ptr;

use obj_path::Key;
use obj_support::stack;
use serde_json::Value;

use super::{Edit, EntryMut, Trail};
use crate::Walk;
use crate::engine::{GlobState, Tree};
use crate::value::{Children, unkeyed};

type Decide<'e> = &'e mut dyn FnMut(&mut EntryMut<'_>) -> Edit;

struct Editor<'e> {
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

#[derive(PartialEq)]
enum Fate {
    Enter,
    Keep,
    Remove,
}

/// Gives the number of entries that were replaced or removed.
pub(super) fn edit(walk: &Walk<'_>, root: &mut Value, decide: Decide<'_>) -> usize {
    let Some(children) = walk.children(unkeyed(root), 0) else { return 0 };
    let (choice, trail) = (Choice::new(root, children), Trail::default());
    let mut editor = Editor { walk, decide, trail, discards: 0, edits: 0, is_stopped: false };
    editor.edit_children(root, &choice, &walk.options.glob_start(), 1);
    editor.edits
}

impl Editor<'_> {
    /// `depth` is that of the children.
    fn edit_children(
        &mut self,
        container: &mut Value,
        choice: &Choice,
        state: &GlobState,
        depth: usize,
    ) {
        let mut stays = |position: usize, key: Key<'_>, child: &mut Value| {
            if self.is_stopped || choice.flags.as_ref().is_some_and(|flags| !flags[position]) {
                return true;
            }
            let state = self.walk.options.glob_step(state, key);
            match &choice.detour {
                Some(inside) => self.enter(key, child, inside, &state, depth),
                None if self.discards > 0 => self.discards -= 1,
                None => return self.take(key, child, &state, depth) != Fate::Remove,
            }
            true
        };
        let mut positions = 0..;
        let mut position = || positions.next().unwrap_or_default();
        match container {
            Value::Object(map) => map.retain(|name, child| stays(position(), name.into(), child)),
            Value::Array(items) => items.retain_mut(|child| {
                let index = position();
                stays(index, index.into(), child)
            }),
            _ => {}
        }
    }

    #[inline]
    fn take(&mut self, key: Key<'_>, value: &mut Value, state: &GlobState, depth: usize) -> Fate {
        let options = &self.walk.options;
        let is_container = value.is_object() || value.is_array();
        let mut choice = if is_container { self.choice_below(key, value, depth) } else { None };
        let is_pruned = options.can_prune(state);
        let is_due_last = options.yields_containers() && options.contents_first && !is_pruned;
        let mut fate = Fate::Enter;
        if choice.is_none() || (options.yields_containers() && !is_due_last) {
            let was_lent;
            (fate, was_lent) = self.offer(key, value, state, depth);
            if was_lent && choice.is_some() && fate == Fate::Enter {
                choice = self.choice_below(key, value, depth);
            }
        }
        if let Some(choice) = choice.filter(|_| fate == Fate::Enter && !is_pruned) {
            self.enter(key, value, &choice, state, depth);
            if is_due_last && !self.is_stopped {
                fate = self.offer(key, value, state, depth).0;
            }
        }
        // An entry discards what waited before its children did, so that is due only now.
        self.discards = self.discards.saturating_add(options.discards());
        fate
    }

    fn enter(
        &mut self,
        key: Key<'_>,
        value: &mut Value,
        choice: &Choice,
        state: &GlobState,
        depth: usize,
    ) {
        self.trail.go_to(depth, key);
        stack::level(|| self.edit_children(value, choice, state, depth + 1));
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
