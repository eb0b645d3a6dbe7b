//! Templates: named types, and `child`.
//!
//! A type's declarations wait until its first use, so that it may name types declared after it.

use std::sync::Arc;

use obj_path::Key;

use super::{TypeWord, Writer, blame, invalid};
use crate::content::Content;
use crate::input::{Built, Form, Input};
use crate::read::written_path;
use crate::set::Live;
use crate::setting_value::{ChildMode, Setting};
use crate::settings::{self, CHILD_MODE, PENDING};
use crate::syntax::Word;
use crate::{Error, ErrorKind, NodeId, Result, Stored, Syntax};
use obj_support::did_you_mean;

/// What the argument of `type` names.
enum Named {
    Type(NodeId),
    /// `base`, the empty type.
    Empty,
    /// Nothing, which in the bare syntax makes the word data.
    Unknown,
}

impl Writer<'_> {
    pub(super) fn declare_types<'i>(
        &mut self,
        node: NodeId,
        argument: impl Input<'i>,
    ) -> Result<()> {
        let types = self.own_setting(node, Word::Types.name())?;
        let mut due = Vec::new();
        for batch in argument.items() {
            if !batch.is_object() {
                return Err(invalid(Word::Types, "an object or an array of objects", batch));
            }
            for (name, declaration) in batch.entries() {
                let name = &*name;
                if self.removes(declaration, declaration.words(), || None)? {
                    self.store.tree.remove(types, name)?;
                    continue;
                }
                let is_in_use = self.stored(types)?.own_field(name).is_some_and(|t| !is_pending(t));
                let template = self.store.tree.own(types, name)?;
                self.add_pending(template, declaration)?;
                // A config file is checked whole, used or not.
                if is_in_use || batch.syntax().has_prefix() {
                    due.push(template);
                }
            }
        }
        due.retain(|&template| self.stored(template).is_ok());
        due.into_iter().try_for_each(|template| self.build_type(template))
    }

    fn add_pending<'i>(&mut self, template: NodeId, declaration: impl Input<'i>) -> Result<()> {
        let set = declaration.to_set(self.store.depth).map_err(|e| self.locate(e, template))?;
        let pending = self.own_setting(template, PENDING)?;
        self.store.tree.seal(pending)?;
        let nth = self.stored(pending)?.list_len().unwrap_or(0);
        self.store.tree.insert(pending, nth, Setting::Pending(Arc::new(set)).into())?;
        Ok(())
    }

    /// Applies the waiting declarations of a type, and first those of the ones it extends.
    fn build_type(&mut self, template: NodeId) -> Result<()> {
        let waiting = self.stored(template)?.chain().take_while(|&layer| is_pending(layer));
        for layer in waiting.map(Stored::id).collect::<Vec<_>>().into_iter().rev() {
            let Some(pending) = settings::own_entry(self.stored(layer)?, PENDING) else { continue };
            let declarations: Vec<_> = (pending.own_fields())
                .filter_map(|entry| match entry.payload().as_setting()? {
                    Setting::Pending(set) => Some(set.clone()),
                    _ => None,
                })
                .collect();
            self.drop_setting(layer, PENDING)?;
            for set in declarations {
                self.fill_template(layer, Built::of(&set, Syntax::Bare), None)?;
            }
        }
        Ok(())
    }

    /// Looks a type up from `scope` upwards.
    fn find_type<'i>(&self, scope: NodeId, name: impl Input<'i>) -> Result<Named> {
        let is_strict = name.syntax() != Syntax::Bare;
        let Form::Text(text) = name.form() else {
            let error = || blame(invalid(Word::Type, "the name of a type", name), Word::Type, name);
            return if is_strict { Err(error()) } else { Ok(Named::Unknown) };
        };
        let (scope, text) = (self.stored(scope)?, &*text);
        let declared =
            || settings::owners(scope).filter_map(|at| settings::entry(at, Word::Types.name()));
        match declared().find_map(|types| types.field(text)) {
            Some(template) => Ok(Named::Type(template.id())),
            None if text == "base" => Ok(Named::Empty),
            None if is_strict => {
                let names = declared().flat_map(Stored::fields).filter_map(Stored::key);
                let message = format!("no type `{text}` is declared{}", did_you_mean(text, names));
                Err(blame(Error::new(ErrorKind::UnknownType, message), Word::Type, name))
            }
            None => Ok(Named::Unknown),
        }
    }

    /// Replaces a field with an instance of the type `name`, if there is such a type.
    pub(super) fn insert_typed<'i>(
        &mut self,
        parent: NodeId,
        key: Key<'_>,
        name: impl Input<'i>,
    ) -> Result<Option<NodeId>> {
        let template = match self.find_type(parent, name)? {
            Named::Type(template) => Some(template),
            Named::Empty => None,
            Named::Unknown => return Ok(None),
        };
        template.map_or(Ok(()), |template| self.build_type(template))?;
        let node = self.store.tree.insert(parent, key, Content::Empty)?;
        if let Some(template) = template {
            self.store.tree.set_prototype(node, template)?;
        }
        Ok(Some(node))
    }

    /// Merges `input` into a template. One that names no type or node is built on `fallback`.
    pub(super) fn fill_template<'i>(
        &mut self,
        template: NodeId,
        input: impl Input<'i>,
        fallback: Option<NodeId>,
    ) -> Result<()> {
        let outer = std::mem::replace(&mut self.scope.in_template, true);
        let result = self.merge_template(template, input, fallback);
        self.scope.in_template = outer;
        result.map_err(|error| self.locate(error, template))
    }

    fn merge_template<'i>(
        &mut self,
        template: NodeId,
        input: impl Input<'i>,
        fallback: Option<NodeId>,
    ) -> Result<()> {
        if let Form::Live(Live::Node(place)) = input.form() {
            let prototype = self.store.tree.claim(place)?;
            return self.extend(template, prototype);
        }
        let words = input.words();
        let scope = self.stored(template)?.owner().map_or(template, Stored::id);
        let name = input.setting(words, Word::Type);
        let type_word = match name.map_or(Ok(Named::Unknown), |name| self.find_type(scope, name))? {
            Named::Type(base) => {
                self.extend(template, base)?;
                self.nested(|writer| writer.build_type(base))?;
                TypeWord::Applied
            }
            Named::Empty => TypeWord::Applied,
            Named::Unknown => {
                if let Some(fallback) = fallback {
                    self.store.tree.set_fallback(template, fallback)?;
                }
                TypeWord::Field
            }
        };
        self.fill(template, input, words, type_word)
    }

    fn extend(&mut self, template: NodeId, base: NodeId) -> Result<()> {
        match self.store.tree.set_prototype(template, base) {
            Err(error) if error.kind() == base_context::ErrorKind::Cycle => {
                let template = self.stored(template)?;
                let bases = self.stored(base)?.chain().take_while(|&at| at != template);
                Err(Error::circle(
                    "a cycle of types",
                    bases.chain([template]).map(written_path).collect(),
                ))
            }
            other => Ok(other?),
        }
    }

    pub(super) fn set_child<'i>(&mut self, node: NodeId, argument: impl Input<'i>) -> Result<()> {
        self.store.has_rules = true;
        let mode = match argument.form() {
            Form::Null => return self.drop_setting(node, CHILD_MODE),
            Form::Bool(true) => ChildMode::Raw,
            _ if is_constructor(argument) => ChildMode::Constructor,
            _ => {
                let template = self.own_setting(node, Word::Child.name())?;
                self.fill_template(template, argument, None)?;
                ChildMode::Template
            }
        };
        self.put_setting(node, CHILD_MODE, Setting::Child(mode).into())
    }
}

pub(super) fn is_constructor<'i>(child: impl Input<'i>) -> bool {
    matches!(child.form(), Form::Text(text) if text == "Constructor")
}

fn is_pending(template: Stored<'_>) -> bool {
    settings::own_entry(template, PENDING).is_some()
}
