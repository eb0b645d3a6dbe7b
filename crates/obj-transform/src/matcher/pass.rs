//! The pass over one container, which decides what becomes of each entry.

use std::borrow::Cow;

use obj_path::limits::MAX_DEPTH;
use obj_path::view::{Kind, NodeView};
use obj_path::{Key, Segment};
use obj_support::stack;
use traverse::engine::Child;

use super::names::{self, RenamedOrRemoved};
use super::{Action, Fault, Scope};
use crate::small_map::SmallMap;

/// Reads and writes one kind of tree. `'t` is the life of the transform, and `'d` of the data.
pub trait Engine<'t, 'd> {
    /// A member or an element.
    type Entry: Child<'d>;
    /// What the engine keeps about the container that a pass is in.
    type Holder;
    /// A value that the input does not have.
    type New;
    /// What came of a pass over a container.
    type Inside;

    /// Runs a [`Pass`] over a container that stands in `depth` others.
    ///
    /// # Errors
    /// If the pass fails.
    fn enter(
        &mut self,
        container: Self::Entry,
        action: &Action<'t>,
        depth: usize,
    ) -> Result<Self::Inside, Fault>;

    /// What the source of `action` gives, or else its default, with the child rules applied.
    ///
    /// # Errors
    /// If the value is past the [`Budget`](super::Budget), or its child rules fail.
    fn new_value(
        &mut self,
        holder: &mut Self::Holder,
        key: Key<'_>,
        old: Option<Self::Entry>,
        action: &Action<'t>,
        depth: usize,
    ) -> Result<Self::New, Fault>;

    /// Lays the rules that the action's handler returns over it.
    ///
    /// # Errors
    /// If a handler fails.
    fn run_handlers(
        &mut self,
        _: &Self::Holder,
        _: Key<'_>,
        _old: Option<Self::Entry>,
        _: &mut Action<'t>,
    ) -> Result<(), Fault> {
        Ok(())
    }

    /// Whether a later member of the same name hides this one, so that its value does not matter.
    fn is_hidden(_: &mut Self::Holder, _: Self::Entry) -> bool {
        false
    }
}

/// What becomes of an entry's value.
#[derive(Debug)]
pub enum Change<New, Inside> {
    /// Nothing.
    Keep,
    /// It goes, with its key.
    Remove,
    /// Another takes its place.
    Replace(New),
    /// Child rules were applied to it.
    Enter(Inside),
}

/// What becomes of an entry's value, and the key's new name.
pub type Outcome<'t, New, Inside> = (Change<New, Inside>, Option<&'t str>);

/// Is shown the entries of one container in order, then finishes it.
#[derive(Debug)]
pub struct Pass<'s, 't> {
    scope: &'s Scope<'t>,
    /// The action for every key that no rule singles out.
    common: Option<Cow<'s, Action<'t>>>,
    changes_all: bool,
    /// The number of containers around the entries.
    depth: usize,
    old_names: RenamedOrRemoved<'t>,
    /// Text is not searched again: these are its keys that are rename targets or could be added.
    seen: SmallMap<&'t str, (), 8>,
}

impl<'s, 't> Pass<'s, 't> {
    /// Starts to apply the child rules of `action` to a container that stands in `depth` others.
    #[inline]
    pub fn new(action: &'s Action<'t>, depth: usize) -> Self {
        let common = action.common_below();
        let changes_all = common.as_deref().is_some_and(Action::changes_value);
        let (old_names, seen) = Default::default();
        Pass { scope: &action.children, common, changes_all, depth: depth + 1, old_names, seen }
    }

    /// A quick test that most entries fail. Those stay as they are, and need not be shown.
    #[inline]
    pub fn concerns<'d, E: Child<'d>>(&self, entry: &E) -> bool {
        self.changes_all
            || (self.common.is_some() && entry.is_container())
            || entry.with_key(|key| {
                self.scope.singles_out(key) || (E::Node::SCANS && self.scope.may_be_target(key))
            })
    }

    /// Decides about an entry.
    ///
    /// # Errors
    /// If the engine fails on it, or it nests too deep.
    #[inline]
    pub fn entry<'d, E: Engine<'t, 'd>>(
        &mut self,
        engine: &mut E,
        holder: &mut E::Holder,
        entry: E::Entry,
    ) -> Result<Outcome<'t, E::New, E::Inside>, Fault> {
        entry.with_key(|key| {
            self.decide(engine, holder, key, entry).map_err(|fault| fault.within(key))
        })
    }

    #[inline]
    fn decide<'d, E: Engine<'t, 'd>>(
        &mut self,
        engine: &mut E,
        holder: &mut E::Holder,
        key: Key<'_>,
        entry: E::Entry,
    ) -> Result<Outcome<'t, E::New, E::Inside>, Fault> {
        let mut own = if self.scope.singles_out(key) { self.scope.action(key) } else { None };
        if let Some(action) = own.as_mut().filter(|action| action.has_handler()) {
            engine.run_handlers(holder, key, Some(entry), action)?;
        }
        if let Key::Name(name) = key {
            self.note::<E::Entry>(name, own.as_ref());
        }
        let Some(action) = own.as_ref().or(self.common.as_deref()) else {
            return Ok((Change::Keep, None));
        };
        let (is_entered, depth) = (entry.is_container() && action.has_children(), self.depth);
        let change = match action.source {
            _ if action.removes() => return Ok((Change::Remove, None)),
            None if !is_entered => Change::Keep,
            _ if E::is_hidden(holder, entry) => Change::Keep,
            None if depth >= MAX_DEPTH => return Err(Fault::too_deep()),
            None => Change::Enter(stack::level(|| engine.enter(entry, action, depth))?),
            Some(_) => Change::Replace(stack::level(|| {
                engine.new_value(holder, key, Some(entry), action, depth)
            })?),
        };
        Ok((change, action.rename))
    }

    /// Remembers what [`finish`](Self::finish) needs to know of a member.
    #[inline]
    fn note<'d, E: Child<'d>>(&mut self, name: &str, own: Option<&Action<'t>>) {
        let in_spec = own.and_then(|action| action.name);
        if E::Node::SCANS
            && let Some(name) =
                in_spec.filter(|_| self.scope.may_add()).or_else(|| self.scope.target(name))
        {
            self.seen.claim(name, ());
        }
        if self.scope.may_rename()
            && let Some(action) = own.or(self.common.as_deref())
            && (action.removes() || action.rename.is_some())
        {
            let old = in_spec.map_or_else(|| name.to_owned().into(), Cow::Borrowed);
            self.old_names.push((old, action.rename.filter(|_| !action.removes())));
        }
    }

    /// Ends `container`, and gives the members to append to it, in order.
    ///
    /// # Errors
    /// If two keys get one name, or the engine fails on a new member.
    #[inline]
    pub fn finish<'d, E: Engine<'t, 'd>>(
        &self,
        engine: &mut E,
        holder: &mut E::Holder,
        container: E::Entry,
    ) -> Result<Vec<(&'t str, E::New)>, Fault> {
        let is_due = self.scope.may_add() || !self.old_names.is_empty();
        if is_due && container.node().kind() == Kind::Object {
            self.finish_object(engine, holder, container.node())
        } else {
            Ok(Vec::new())
        }
    }

    fn finish_object<'d, E: Engine<'t, 'd>, N: NodeView<'d>>(
        &self,
        engine: &mut E,
        holder: &mut E::Holder,
        object: N,
    ) -> Result<Vec<(&'t str, E::New)>, Fault> {
        let has = |name: &str| {
            if N::SCANS {
                self.seen.contains(name)
            } else {
                object.child(Segment::Key(name)).is_some()
            }
        };
        let mut additions = Vec::new();
        if self.scope.may_add() {
            for (name, mut action) in self.scope.missing(|name| !has(name)) {
                if action.has_handler() {
                    engine
                        .run_handlers(holder, name.into(), None, &mut action)
                        .map_err(|fault| fault.within(name))?;
                }
                additions.extend(action.for_missing_key().map(|action| (name, action)));
            }
        }
        names::settle(&self.old_names, &mut additions, has)?;
        let mut append = |&(name, ref action): &(&'t str, Action<'t>)| {
            let new =
                stack::level(|| engine.new_value(holder, name.into(), None, action, self.depth));
            Ok((action.rename.unwrap_or(name), new.map_err(|fault| fault.within(name))?))
        };
        additions.iter().map(&mut append).collect()
    }
}
