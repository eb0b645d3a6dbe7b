//! Works out every edit from the untouched input.
//!
//! These functions recurse to the nesting limit, so they leave bulky work to helpers that do not.

use std::mem;

use obj_path::Key;
use obj_path::limits::MAX_DEPTH;
use serde_json::map::Iter;
use serde_json::{Map, Value};

use super::handlers::Returned;
use super::patch::{Change, Edit, Patch, Place};
use super::probe;
use crate::matcher::{Action, Fault, Growth, Scope};
use crate::program::Program;
use crate::{Context, Transform};

/// How the plan will be carried out.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    InPlace,
    /// A copy goes through every key anyway, and wants its edits by position.
    Copy,
}

pub(super) struct Planner<'t, 'd> {
    pub(super) program: &'t Program,
    pub(super) returned: &'t Returned,
    pub(super) root: &'d Value,
    pub(super) growth: Growth,
}

/// A container whose keys are being planned.
pub(super) struct Site<'s, 't> {
    pub(super) scope: &'s Scope<'t>,
    pub(super) container: &'s Value,
    /// The number of containers around its values.
    pub(super) depth: usize,
    mode: Mode,
    pub(super) patch: Patch<'t>,
}

/// A key that is being planned.
pub(super) struct Entry<'e, 't> {
    pub(super) place: Place<'t>,
    pub(super) key: Key<'e>,
    pub(super) old: &'e Value,
    pub(super) change: Change<'t>,
}

impl<'e, 't> Entry<'e, 't> {
    #[inline]
    pub(super) fn new(place: Place<'t>, key: Key<'e>, old: &'e Value) -> Self {
        Entry { place, key, old, change: Change::Keep }
    }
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
        let site = &mut Site { scope, container: value, depth: depth + 1, mode, patch: Vec::new() };
        match value {
            _ if scope.is_empty() => Ok(()),
            Value::Object(_) | Value::Array(_) if depth >= MAX_DEPTH => Err(Fault::too_deep()),
            Value::Object(map) => match &self.probe(site, map) {
                Some(found) => self.named_members(site, found),
                None => self.all_members(site, &mut map.iter()),
            }
            .and_then(|()| self.finish(site, map)),
            Value::Array(items) if scope.singles_out_elements() => self.elements_apart(site, items),
            Value::Array(items) => self.elements_alike(site, items),
            _ => Ok(()),
        }
        .map(|()| mem::take(&mut site.patch))
    }

    #[inline]
    fn probe<'v>(
        &self,
        site: &Site<'_, 't>,
        map: &'v Map<String, Value>,
    ) -> Option<Vec<(&'t str, &'v Value)>> {
        // Closures are called in the order of the input, which only a full pass can tell.
        let needs_order = self.program.has_closures;
        if site.mode == Mode::Copy { None } else { probe::members(site.scope, map, needs_order) }
    }

    #[inline]
    fn all_members(&mut self, site: &mut Site<'_, 't>, members: &mut Iter) -> Result<(), Fault> {
        let common = site.scope.common();
        for (position, (name, value)) in members.enumerate() {
            let action = match &common {
                _ if site.scope.singles_out(name.len()) => None,
                Some(action) if action.affects(value) => Some(action),
                _ => continue,
            };
            let entry = &mut Entry::new(Place::Position(position), Key::Name(name), value);
            match action {
                Some(action) => self.act(site, action, entry),
                None => self.look_up(site, entry),
            }?;
        }
        Ok(())
    }

    fn named_members(
        &mut self,
        site: &mut Site<'_, 't>,
        members: &[(&'t str, &Value)],
    ) -> Result<(), Fault> {
        for &(name, value) in members {
            self.look_up(site, &mut Entry::new(Place::Name(name), Key::Name(name), value))?;
        }
        Ok(())
    }

    fn elements_alike(&mut self, site: &mut Site<'_, 't>, items: &[Value]) -> Result<(), Fault> {
        let Some(action) = &site.scope.common() else { return Ok(()) };
        for (index, item) in items.iter().enumerate() {
            if action.affects(item) {
                self.act(
                    site,
                    action,
                    &mut Entry::new(Place::Position(index), index.into(), item),
                )?;
            }
        }
        Ok(())
    }

    fn elements_apart(&mut self, site: &mut Site<'_, 't>, items: &[Value]) -> Result<(), Fault> {
        let named = probe::indices(site.scope, items.len());
        for nth in 0..named.as_ref().map_or(items.len(), Vec::len) {
            let index = named.as_ref().map_or(nth, |named| named[nth]);
            self.look_up(
                site,
                &mut Entry::new(Place::Position(index), index.into(), &items[index]),
            )?;
        }
        Ok(())
    }

    #[inline]
    fn look_up(&mut self, site: &mut Site<'_, 't>, entry: &mut Entry<'_, 't>) -> Result<(), Fault> {
        let mut found = match entry.key {
            Key::Name(name) => site.scope.member(name),
            Key::Index(index) => site.scope.element(index),
        };
        let Some(action) = &mut found else { return Ok(()) };
        if action.has_handler() {
            let context = self.context(site);
            self.returned.run(self.program, action, entry, context)?;
        }
        self.act(site, action, entry)
    }

    /// Plans one key of the input, whose handlers have run.
    #[inline]
    fn act(
        &mut self,
        site: &mut Site<'_, 't>,
        action: &Action<'t>,
        entry: &mut Entry<'_, 't>,
    ) -> Result<(), Fault> {
        let children = &action.children;
        let planned = match (&mut entry.change, action.source) {
            (change, _) if action.removes() => {
                *change = Change::Remove;
                Ok(())
            }
            (Change::Replace(from_handler), _) => self.rework(site, children, from_handler),
            (_, Some(source)) => self.replace(site, children, source, entry),
            (change, None) => self
                .container(children, entry.old, site.depth, site.mode)
                .map(|patch| change.enter(patch)),
        };
        match planned {
            Ok(()) => Edit::record(&mut site.patch, action, entry),
            Err(fault) => return Err(fault.within(entry.key)),
        }
        Ok(())
    }

    pub(super) fn context<'c>(&self, site: &Site<'c, 't>) -> Context<'c>
    where
        'd: 'c,
    {
        Context { parent: site.container, root: self.root }
    }
}
