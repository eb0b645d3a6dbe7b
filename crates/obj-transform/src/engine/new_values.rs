//! The planning of values that the input does not have: sources, and the keys that are added.

use obj_path::json::{get, member};
use serde_json::{Map, Value};

use super::patch::{self, Change, Edit, Place};
use super::plan::{Entry, Mode, Planner, Site};
use super::{commit, copy};
use crate::matcher::{Addition, Closure, Fault, Scope, Source, count_nodes};
use crate::tree;

impl<'t> Planner<'t, '_> {
    pub(super) fn replace(
        &mut self,
        site: &Site<'_, 't>,
        children: &Scope<'t>,
        source: &Source,
        entry: &mut Entry<'_, 't>,
    ) -> Result<(), Fault> {
        let found = match source {
            Source::Value(literal) => Some(&literal.value),
            Source::Root(path) => get(self.root, path),
            Source::Data(path) => get(site.container, path),
            Source::Closure(Closure::Map(compute)) => {
                let new = entry.change.replace(compute(entry.key, entry.old));
                return self.rework(site, children, new);
            }
            // Handlers have run by now, and left their own sources in their place.
            Source::Closure(Closure::Handler(_)) => Some(entry.old),
        };
        self.copy_of(site, children, found.unwrap_or(&Value::Null), &mut entry.change)
    }

    /// Applies child rules to a value that a closure made.
    pub(super) fn rework(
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

    /// What follows an object's input keys: the check of its renames, and the keys that it gets.
    #[inline]
    pub(super) fn finish(
        &mut self,
        site: &mut Site<'_, 't>,
        map: &Map<String, Value>,
    ) -> Result<(), Fault> {
        let mut additions = Vec::new();
        if site.scope.may_add() {
            self.find_additions(site, map, &mut additions)?;
        }
        if site.scope.may_rename() || self.program.has_closures {
            patch::check_names(&site.patch, map, &mut additions)?;
        }
        for added in &additions {
            self.append(site, added).map_err(|fault| fault.within(added.name()))?;
        }
        Ok(())
    }

    fn find_additions(
        &self,
        site: &Site<'_, 't>,
        map: &Map<String, Value>,
        additions: &mut Vec<Addition<'t>>,
    ) -> Result<(), Fault> {
        for (name, mut action) in site.scope.missing(|name| member(map, name).is_none()) {
            if action.has_handler() {
                let mut entry = Entry::new(Place::Append(name), name.into(), &Value::Null);
                self.returned.run(self.program, &mut action, &mut entry, self.context(site))?;
            }
            additions.extend(Addition::new(name, action));
        }
        Ok(())
    }

    fn append(&mut self, site: &mut Site<'_, 't>, added: &Addition<'t>) -> Result<(), Fault> {
        let (start, action) = (added.start(), added.action());
        let mut entry = Entry::new(Place::Append(added.output_name()), added.name().into(), start);
        match action.source {
            Some(source) => {
                self.charge(start, site.depth)?;
                self.replace(site, &action.children, source, &mut entry)
            }
            None => self.copy_of(site, &action.children, start, &mut entry.change),
        }?;
        Edit::append(&mut site.patch, &mut entry);
        Ok(())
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

    fn charge(&mut self, new: &Value, depth: usize) -> Result<(), Fault> {
        self.growth.charge(count_nodes(new, depth)?, || tree::count_all_nodes(self.root))
    }
}
