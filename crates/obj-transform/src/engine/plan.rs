//! Works out every edit from the untouched input.
//!
//! These functions recurse to the nesting limit, so they leave bulky work to helpers that do not.

use obj_path::Key;
use obj_path::json::{get, member};
use obj_path::limits::MAX_DEPTH;
use serde_json::map::Iter;
use serde_json::{Map, Value};

use super::handlers::Returned;
use super::patch::{self, Change, Edit, Patch, Place};
use super::{commit, copy, probe};
use crate::matcher::{Action, Addition, Closure, Fault, Growth, Scope, Source, count_nodes};
use crate::program::Program;
use crate::{Context, Transform, tree};

/// How the plan will be carried out.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    InPlace,
    /// A copy goes through every key anyway, and wants its edits by position.
    Copy,
}

pub(super) struct Planner<'t, 'd> {
    program: &'t Program,
    returned: &'t Returned,
    root: &'d Value,
    growth: Growth,
}

/// A container whose keys are being planned.
struct Site<'s, 't> {
    scope: &'s Scope<'t>,
    container: &'s Value,
    /// The number of containers around its values.
    depth: usize,
    mode: Mode,
    patch: Patch<'t>,
}

impl<'t, 'd> Planner<'t, 'd> {
    #[inline]
    pub(super) fn new(transform: &'t Transform, root: &'d Value, returned: &'t Returned) -> Self {
        Planner { program: transform.program(), returned, root, growth: Growth::new() }
    }

    /// The edits inside `value`, which stands in `depth` containers.
    pub(super) fn container(
        &mut self,
        scope: &Scope<'t>,
        value: &Value,
        depth: usize,
        mode: Mode,
    ) -> Result<Patch<'t>, Fault> {
        let mut site = Site { scope, container: value, depth: depth + 1, mode, patch: Vec::new() };
        match value {
            _ if scope.is_empty() => Ok(()),
            Value::Object(_) | Value::Array(_) if depth >= MAX_DEPTH => Err(Fault::too_deep()),
            Value::Object(map) => {
                self.object(&mut site, map).and_then(|()| self.finish(&mut site, map))
            }
            Value::Array(items) => self.array(&mut site, items),
            _ => Ok(()),
        }?;
        Ok(site.patch)
    }

    #[inline]
    fn object(&mut self, site: &mut Site<'_, 't>, map: &Map<String, Value>) -> Result<(), Fault> {
        // Closures are called in the order of the input, which only a full pass can tell.
        let needs_order = self.program.has_closures;
        match site.mode {
            Mode::InPlace if probe::pays(site.scope, map.len()) => {
                match probe::members(site.scope, map, needs_order) {
                    Some(found) => self.named_members(site, &found),
                    None => self.all_members(site, &mut map.iter()),
                }
            }
            _ => self.all_members(site, &mut map.iter()),
        }
    }

    #[inline]
    fn all_members(&mut self, site: &mut Site<'_, 't>, members: &mut Iter) -> Result<(), Fault> {
        for (position, (name, value)) in members.enumerate() {
            if site.scope.may_match(name.len()) {
                self.entry(site, Place::Position(position), Key::Name(name), value)?;
            }
        }
        Ok(())
    }

    fn named_members(
        &mut self,
        site: &mut Site<'_, 't>,
        members: &[(&'t str, &Value)],
    ) -> Result<(), Fault> {
        for &(name, value) in members {
            self.entry(site, Place::Name(name), Key::Name(name), value)?;
        }
        Ok(())
    }

    /// What follows an object's input keys: the check of its renames, and the keys that it gets.
    #[inline]
    fn finish(&mut self, site: &mut Site<'_, 't>, map: &Map<String, Value>) -> Result<(), Fault> {
        let mut additions = Vec::new();
        self.settle(site, map, &mut additions)?;
        for added in &additions {
            self.append(site, added).map_err(|fault| fault.within(added.name()))?;
        }
        Ok(())
    }

    fn array(&mut self, site: &mut Site<'_, 't>, items: &[Value]) -> Result<(), Fault> {
        let named = probe::indices(site.scope, items.len());
        for nth in 0..named.as_ref().map_or(items.len(), Vec::len) {
            let index = named.as_ref().map_or(nth, |named| named[nth]);
            self.entry(site, Place::Position(index), Key::Index(index), &items[index])?;
        }
        Ok(())
    }

    /// Plans one key of the input.
    #[inline]
    fn entry(
        &mut self,
        site: &mut Site<'_, 't>,
        place: Place<'t>,
        key: Key<'_>,
        old: &Value,
    ) -> Result<(), Fault> {
        let mut found = match key {
            Key::Name(name) => site.scope.member(name),
            Key::Index(index) => site.scope.element(index),
        };
        let Some(action) = &mut found else { return Ok(()) };
        let mut change = Change::Keep;
        let planned = if action.has_handler() {
            self.handle(site, action, key, old, &mut change)
        } else {
            self.change(site, action, key, old, &mut change)
        };
        planned.map_err(|fault| fault.within(key))?;
        Edit::record(&mut site.patch, place, key, action, &mut change);
        Ok(())
    }

    #[inline]
    fn change(
        &mut self,
        site: &Site<'_, 't>,
        action: &Action<'t>,
        key: Key<'_>,
        old: &Value,
        change: &mut Change<'t>,
    ) -> Result<(), Fault> {
        if action.removes() {
            *change = Change::Remove;
        } else if let Some(source) = action.source() {
            return self.replace(site, action.children(), source, key, old, change);
        } else if !action.children().is_empty() && (old.is_object() || old.is_array()) {
            change.enter(self.container(action.children(), old, site.depth, site.mode)?);
        }
        Ok(())
    }

    fn handle(
        &mut self,
        site: &Site<'_, 't>,
        action: &mut Action<'t>,
        key: Key<'_>,
        old: &Value,
        change: &mut Change<'t>,
    ) -> Result<(), Fault> {
        let context = Context { parent: site.container, root: self.root };
        self.returned.run(self.program, action, key, Some(old), context, change)?;
        match change {
            Change::Replace(new) if !action.removes() => self.rework(site, action.children(), new),
            _ => self.change(site, action, key, old, change),
        }
    }

    fn replace(
        &mut self,
        site: &Site<'_, 't>,
        children: &Scope<'t>,
        source: &Source,
        key: Key<'_>,
        old: &Value,
        change: &mut Change<'t>,
    ) -> Result<(), Fault> {
        let found = match source {
            Source::Value(literal) => Some(literal),
            Source::Root(path) => get(self.root, path),
            Source::Data(path) => get(site.container, path),
            Source::Closure(Closure::Map(compute)) => {
                return self.rework(site, children, change.replace(compute(key, old)));
            }
            // Handlers have run by now, and left their own sources in their place.
            Source::Closure(Closure::Handler(_)) => Some(old),
        };
        self.copy_of(site, children, found.unwrap_or(&Value::Null), change)
    }

    /// Replaces the value with what the child rules make of `new`, which stays as it is.
    fn copy_of(
        &mut self,
        site: &Site<'_, 't>,
        children: &Scope<'t>,
        new: &Value,
        change: &mut Change<'t>,
    ) -> Result<(), Fault> {
        self.charge(new, site.depth)?;
        let patch = self.container(children, new, site.depth, Mode::Copy)?;
        copy::patched(new, patch, site.depth, change.replace(Value::Null))
    }

    /// Applies child rules to a value that a closure made.
    fn rework(
        &mut self,
        site: &Site<'_, 't>,
        children: &Scope<'t>,
        new: &mut Value,
    ) -> Result<(), Fault> {
        if !children.is_empty() {
            self.charge(new, site.depth)?;
            let patch = self.container(children, new, site.depth, Mode::InPlace)?;
            commit::commit(new, patch);
        }
        Ok(())
    }

    /// Finds the keys to add, and checks the output names.
    #[inline]
    fn settle(
        &self,
        site: &Site<'_, 't>,
        map: &Map<String, Value>,
        additions: &mut Vec<Addition<'t>>,
    ) -> Result<(), Fault> {
        if site.scope.may_add() {
            for name in site.scope.candidates() {
                if member(map, name).is_none() {
                    additions
                        .extend(self.addition(site, name).map_err(|fault| fault.within(name))?);
                }
            }
        }
        if site.scope.may_rename() || self.program.has_closures {
            patch::check_names(&site.patch, map, additions)?;
        }
        Ok(())
    }

    fn addition(&self, site: &Site<'_, 't>, name: &'t str) -> Result<Option<Addition<'t>>, Fault> {
        let Some(mut action) = site.scope.member(name) else { return Ok(None) };
        if action.has_handler() {
            let (key, context) = (name.into(), Context { parent: site.container, root: self.root });
            self.returned.run(self.program, &mut action, key, None, context, &mut Change::Keep)?;
        }
        Ok(Addition::new(name, action))
    }

    fn append(&mut self, site: &mut Site<'_, 't>, added: &Addition<'t>) -> Result<(), Fault> {
        let (start, children) = (added.start(), added.action().children());
        let mut change = Change::Keep;
        match added.action().source() {
            Some(source) => {
                self.charge(start, site.depth)?;
                self.replace(site, children, source, added.name().into(), start, &mut change)
            }
            None => self.copy_of(site, children, start, &mut change),
        }?;
        Edit::append(&mut site.patch, added.output_name(), &mut change);
        Ok(())
    }

    fn charge(&mut self, new: &Value, depth: usize) -> Result<(), Fault> {
        self.growth.charge(count_nodes(new, depth)?, || tree::count_all_nodes(self.root))
    }
}
