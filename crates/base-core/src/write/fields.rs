//! Setting one field, by the rules of its parent: definitions first, then `type`, then `child`.

use obj_path::internal::printable;
use obj_path::view::Kind;
use obj_path::{Key, Segment};

use super::types::is_constructor;
use super::{TypeWord, Writer, is_bare_null};
use crate::content::{Content, is_raw};
use crate::input::{Built, Form, Input, Words};
use crate::set::Live;
use crate::setting_value::{ChildMode, FieldKind, Setting};
use crate::settings::{self, CHILD_MODE, DEFINITIONS};
use crate::syntax::Word;
use crate::{Error, ErrorKind, NodeId, Result, Stored};

/// How a node treats the fields that are set on it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Rules {
    child: Child,
    has_definitions: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Child {
    #[default]
    Plain,
    Template(NodeId),
    Raw,
}

impl Writer<'_> {
    #[inline]
    pub(super) fn rules(&self, node: NodeId) -> Result<Rules> {
        if self.store.has_rules { self.find_rules(node) } else { Ok(Rules::default()) }
    }

    #[inline(never)]
    fn find_rules(&self, node: NodeId) -> Result<Rules> {
        let stored = self.stored(node)?;
        let Some(annex) = stored.annex() else { return Ok(Rules::default()) };
        // A template's `child` is for the fields that its users add.
        let is_for_users =
            self.scope.in_template && settings::own_entry(stored, CHILD_MODE).is_some();
        let child = if is_for_users { Child::Plain } else { child_of(stored) };
        Ok(Rules { child, has_definitions: annex.field(DEFINITIONS).is_some() })
    }

    /// Sets the entries of `object` that are not among its `words`.
    pub(super) fn set_fields<'i>(
        &mut self,
        node: NodeId,
        object: impl Input<'i>,
        words: Words,
    ) -> Result<()> {
        let mut rules = self.rules(node)?;
        // Fields beside the word would each contain themselves.
        if object.setting(words, Word::Child).is_some_and(is_constructor) {
            rules.child = Child::Plain;
        }
        let syntax = object.syntax();
        let allowed = self.allowed_keys(node)?;
        for (key, input) in object.entries() {
            if !words.is_empty() && syntax.word(&key).is_some_and(|word| words.has(word)) {
                continue;
            }
            if let Some(hint) = syntax.near_miss(&key) {
                let message = format!("`{}` is no setting{hint}", printable(&key));
                let error = Error::new(ErrorKind::InvalidSetting, message);
                return Err(error.about(&key).at_offset(input.offset()));
            }
            let key = syntax.unescape_key(&key);
            if let Some(allowed) = allowed {
                self.check_key(allowed, node, key, input.offset())?;
            }
            self.set_field(node, Key::Name(key), input, rules)?;
        }
        Ok(())
    }

    /// Sets a field whose key is never taken for a setting. Gives its node, if there is one.
    pub(crate) fn set_key<'i>(
        &mut self,
        parent: NodeId,
        key: &str,
        input: impl Input<'i>,
    ) -> Result<Option<NodeId>> {
        let rules = self.rules(parent)?;
        self.set_field(parent, Key::Name(key), input, rules)
    }

    #[inline]
    pub(super) fn set_field<'i>(
        &mut self,
        parent: NodeId,
        key: Key<'_>,
        input: impl Input<'i>,
        rules: Rules,
    ) -> Result<Option<NodeId>> {
        let words = if input.is_object() { input.words() } else { Words::default() };
        let is_ordinary = words.is_empty()
            && rules == Rules::default()
            && !self.store.has_listing_rules
            && input.kind().is_some()
            && !is_bare_null(input);
        if !is_ordinary {
            let result = self.set_by_rules(parent, key, input, words, rules);
            return result
                .map_err(|error| self.locate_field(error.at_offset(input.offset()), parent, key));
        }
        if self.is_fresh && input.is_plain() && self.stored(parent)?.own_field(key).is_none() {
            return self.add_fresh(parent, key, input).map(Some);
        }
        if input.syntax().replaces() && !input.is_object() {
            return self.overwrite(parent, key, input).map(Some);
        }
        let node = self.store.tree.own(parent, key)?;
        self.fill(node, input, words, TypeWord::Field).map(|()| Some(node))
    }

    /// What [`fill`](Self::fill) does with a scalar or an array that replaces, in one step.
    #[inline(never)]
    fn overwrite<'i>(
        &mut self,
        parent: NodeId,
        key: Key<'_>,
        input: impl Input<'i>,
    ) -> Result<NodeId> {
        let locate = |writer: &Self, error: Error| {
            writer.locate_field(error.at_offset(input.offset()), parent, key)
        };
        let is_array = input.kind() == Some(Kind::Array);
        let content = if is_array {
            Content::List
        } else {
            self.content(parent, input).map_err(|error| locate(self, error))?
        };
        let node = self.store.tree.overwrite(parent, key, content)?;
        self.store.layering.record(node, input.offset());
        if is_array {
            self.nested(|writer| writer.add_elements(node, 0, input))
                .map_err(|error| locate(self, error))?;
        }
        Ok(node)
    }

    #[inline(never)]
    fn set_by_rules<'i>(
        &mut self,
        parent: NodeId,
        key: Key<'_>,
        input: impl Input<'i>,
        words: Words,
        rules: Rules,
    ) -> Result<Option<NodeId>> {
        let stored = self.stored(parent)?;
        let find = |name: &str| settings::definition(stored, name).cloned();
        let Some(definition) = rules.has_definitions.then(|| key.with_str(find)).flatten() else {
            return self.set_node(parent, key, input, words, rules.child);
        };
        let target = definition.key.as_deref().map_or(key, Key::Name);
        match &definition.kind {
            FieldKind::Plain => self.set_node(parent, target, input, words, rules.child),
            FieldKind::Raw => self.set_raw(parent, target, input),
            FieldKind::Template => {
                let template =
                    key.with_str(|name| settings::member(stored, Word::Properties, name));
                let child = template.map_or(Child::Plain, |found| Child::Template(found.id()));
                self.set_node(parent, target, input, words, child)
            }
            FieldKind::Handler(handle) => {
                let value = input.to_json(self.store.depth)?;
                self.callback(parent, |node| handle(node, &value)).map(|()| None)
            }
        }
    }

    pub(crate) fn set_raw<'i>(
        &mut self,
        parent: NodeId,
        key: Key<'_>,
        input: impl Input<'i>,
    ) -> Result<Option<NodeId>> {
        let asks_removal = input.setting(input.words(), Word::Remove).map(|remove| remove.form());
        if is_bare_null(input) || matches!(asks_removal, Some(Form::Bool(true))) {
            self.store.tree.remove(parent, key)?;
            return Ok(None);
        }
        let node = self.store.tree.own(parent, key)?;
        self.put_raw(node, input).map(|()| Some(node))
    }

    fn set_node<'i>(
        &mut self,
        parent: NodeId,
        key: Key<'_>,
        input: impl Input<'i>,
        words: Words,
        child: Child,
    ) -> Result<Option<NodeId>> {
        // The value of a secret may itself name a type, which is for the parent to apply.
        if let Some(value) =
            input.setting(words, Word::Secret).filter(|_| words.are_only(&[Word::Secret]))
        {
            let node =
                self.nested(|writer| writer.set_node(parent, key, value, value.words(), child))?;
            return node.map(|node| self.mark_secret(node).map(|()| node)).transpose();
        }
        let existing = self.stored(parent)?.field(key);
        if existing.map_or(child == Child::Raw, is_raw) {
            return self.set_raw(parent, key, input);
        }
        let template = match child {
            Child::Template(template) if existing.is_none() => Some(template),
            _ => None,
        };
        let like = existing.or_else(|| self.stored(template?).ok());
        if self.removes(input, words, || like)? {
            self.store.tree.remove(parent, key)?;
            return Ok(None);
        }
        let names_a_type =
            !like.is_some_and(|like| self.is_redefined(like, input.syntax(), Word::Type));
        if input.kind().is_none()
            && let Form::Live(Live::Node(place)) = input.form()
            && let Some(adopted) = self.adopt(parent, key, place)?
        {
            return Ok(Some(adopted));
        }
        if let Some(name) = input.setting(words, Word::Type).filter(|_| names_a_type)
            && let Some(node) = self.insert_typed(parent, key, name)?
        {
            return self.fill(node, input, words, TypeWord::Applied).map(|()| Some(node));
        }
        let node = self.store.tree.own(parent, key)?;
        if let Some(template) = template {
            self.store.tree.set_fallback(node, template)?;
        }
        self.fill(node, input, words, TypeWord::Field).map(|()| Some(node))
    }

    #[cold]
    pub(super) fn locate_field(&self, error: Error, parent: NodeId, key: Key<'_>) -> Error {
        let Ok(parent) = self.stored(parent) else { return error };
        let path = || {
            let mut path = crate::read::written_path(parent);
            key.with_str(|key| path.push(key));
            path
        };
        error.placed(path, Some(parent))
    }

    /// Creates empty nodes down `steps`, and gives the last. It creates none if a step is an
    /// index, and stops where a raw slot or a handler would take the key.
    pub(crate) fn create_way(
        &mut self,
        mut node: NodeId,
        steps: &[Segment<'_>],
    ) -> Result<Option<NodeId>> {
        if !steps.iter().all(|step| matches!(step, Segment::Key(_))) {
            return Ok(None);
        }
        for step in steps {
            match step.with_str(|key| self.create_empty(node, key))? {
                Some(field) => node = field,
                None => return Ok(None),
            }
        }
        Ok(Some(node))
    }

    fn create_empty(&mut self, parent: NodeId, key: &str) -> Result<Option<NodeId>> {
        let stored = self.stored(parent)?;
        let makes_a_node = match settings::definition(stored, key).map(|found| &found.kind) {
            Some(FieldKind::Raw | FieldKind::Handler(_)) => false,
            Some(FieldKind::Template) => true,
            Some(FieldKind::Plain) | None => child_of(stored) != Child::Raw,
        };
        if makes_a_node && !is_raw(stored) {
            self.set_key(parent, key, Built::EMPTY)
        } else {
            Ok(None)
        }
    }
}

pub(super) fn child_of(node: Stored<'_>) -> Child {
    let Some(entry) = settings::entry(node, CHILD_MODE) else { return Child::Plain };
    let template = match entry.payload().as_setting() {
        Some(Setting::Child(ChildMode::Raw)) => return Child::Raw,
        Some(Setting::Child(ChildMode::Constructor)) => settings::declarer(entry),
        _ => settings::entry(node, Word::Child.name()),
    };
    template.map_or(Child::Plain, |template| Child::Template(template.id()))
}
