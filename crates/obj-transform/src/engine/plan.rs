//! The engine for a `Value`. It works out every edit from the untouched input.

use std::mem;

use obj_path::Key;
use obj_path::json::get;
use serde_json::Value;

use super::handlers::Returned;
use super::patch::{Edit, Patch, Place};
use super::{commit, copy, probe};
use crate::matcher::{Action, Budget, Change, Closure, Engine, Fault, Pass, Source};
use crate::program::Program;
use crate::{Context, Transform};

type Entry<'d> = (Key<'d>, &'d Value);

/// How the plan will be carried out.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    InPlace,
    /// A copy goes through every key anyway, and wants its edits by position.
    Copy,
}

struct Planner<'t, 'r> {
    program: &'t Program,
    returned: &'t Returned,
    root: &'r Value,
    mode: Mode,
    budget: Budget,
    /// The new value that the latest handler gave, until it is asked for.
    from_handler: Value,
    /// The edits of the containers that are being planned, and of those that are done.
    open: Vec<Edit<'t>>,
    done: Vec<Edit<'t>>,
}

pub(super) fn plan<'t>(
    transform: &'t Transform,
    root: &Value,
    returned: &'t Returned,
    mode: Mode,
) -> Result<(Vec<Edit<'t>>, Patch), Fault> {
    let (program, budget) = (transform.program(), Budget::default());
    let mut planner = Planner {
        program,
        returned,
        root,
        mode,
        budget,
        from_handler: Value::Null,
        open: Vec::new(),
        done: Vec::new(),
    };
    planner.inside(root, &Action::top(transform), 0, mode)
}

impl<'t> Planner<'t, '_> {
    /// The edits inside a whole document or a new value.
    fn inside(
        &mut self,
        value: &Value,
        action: &Action<'t>,
        depth: usize,
        mode: Mode,
    ) -> Result<(Vec<Edit<'t>>, Patch), Fault> {
        if !action.has_children() {
            return Ok(Default::default());
        }
        let outer = (mem::replace(&mut self.mode, mode), mem::take(&mut self.done));
        let patch = self.enter((Key::Index(0), value), action, depth)?;
        self.mode = outer.0;
        Ok((mem::replace(&mut self.done, outer.1), patch))
    }

    /// Applies child rules to a value that a closure made.
    fn rework(
        &mut self,
        mut new: Value,
        action: &Action<'t>,
        depth: usize,
    ) -> Result<Value, Fault> {
        if action.has_children() {
            self.budget.charge(&new, depth, self.root)?;
            let (mut edits, patch) = self.inside(&new, action, depth, Mode::InPlace)?;
            commit::commit(&mut new, &mut edits, patch);
        }
        Ok(new)
    }
}

impl<'t, 'd> Engine<'t, 'd> for Planner<'t, '_> {
    type Entry = Entry<'d>;
    type Holder = &'d Value;
    type New = Value;
    type Inside = Patch;

    fn enter(
        &mut self,
        container: Entry<'d>,
        action: &Action<'t>,
        depth: usize,
    ) -> Result<Patch, Fault> {
        let (mut pass, mut holder, first) =
            (Pass::new(action, depth), container.1, self.open.len());
        // Closures are called in the order of the input, which only a full pass can tell.
        let named = match self.mode {
            Mode::InPlace => probe::named(&action.children, holder, self.program.has_closures),
            Mode::Copy => None,
        };
        let mut record = |pass: &mut Pass<'_, 't>, place, entry: Entry<'d>| {
            match pass.entry(self, &mut holder, entry)? {
                (Change::Keep, None) => {}
                (Change::Enter(inside), None) if inside.is_empty() => {}
                (change, new) => {
                    let rename = entry.0.as_name().zip(new).map(|(old, new)| (old.into(), new));
                    self.open.push(Edit { place, change, rename });
                }
            }
            Ok(())
        };
        match (named, container.1) {
            (Some(named), _) => {
                named.into_iter().try_for_each(|(place, entry)| record(&mut pass, place, entry))?;
            }
            (None, Value::Object(map)) => {
                for (at, (name, value)) in map.iter().enumerate() {
                    if pass.concerns(&(Key::Name(name), value)) {
                        record(&mut pass, Place::Position(at), (Key::Name(name), value))?;
                    }
                }
            }
            (None, Value::Array(items)) => {
                for (at, item) in items.iter().enumerate() {
                    if pass.concerns(&(Key::Index(at), item)) {
                        record(&mut pass, Place::Position(at), (Key::Index(at), item))?;
                    }
                }
            }
            (None, _) => {}
        }
        for (name, new) in pass.finish(self, &mut holder, container)? {
            self.open.push(Edit {
                place: Place::Append(name),
                change: Change::Replace(new),
                rename: None,
            });
        }
        let start = self.done.len();
        if self.open.len() > first {
            self.done.extend(self.open.drain(first..));
        }
        Ok(start..self.done.len())
    }

    fn new_value(
        &mut self,
        holder: &mut &'d Value,
        key: Key<'_>,
        old: Option<Entry<'d>>,
        action: &Action<'t>,
        depth: usize,
    ) -> Result<Value, Fault> {
        let start = old.map(|(_, old)| old).or(action.default().map(|literal| &literal.value));
        let found = match action.source() {
            None => start,
            Some(Source::Value(literal)) => Some(&literal.value),
            Some(Source::Root(path)) => get(self.root, path),
            Some(Source::Data(path)) => get(holder, path),
            Some(Source::Closure(closure)) => {
                let new = match closure {
                    Closure::Map(compute) => compute(key, start.unwrap_or(&Value::Null)),
                    Closure::Handler(_) => self.from_handler.take(),
                };
                return self.rework(new, action, depth);
            }
        };
        let found = found.unwrap_or(&Value::Null);
        self.budget.charge(found, depth, self.root)?;
        let (mut edits, patch) = self.inside(found, action, depth, Mode::Copy)?;
        copy::patched(found, &mut edits, patch, depth)
    }

    fn run_handlers(
        &mut self,
        parent: &&'d Value,
        key: Key<'_>,
        old: Option<Entry<'d>>,
        action: &mut Action<'t>,
    ) -> Result<(), Fault> {
        let (handler, context) = (action.source, Context { parent, root: self.root });
        if let Some(new) =
            self.returned.run(self.program, action, key, old.map(|(_, old)| old), context)?
        {
            (self.from_handler, action.source) = (new, handler);
        }
        Ok(())
    }
}
