//! `properties`: definitions for single keys.

use super::fields::{Child, child_of};
use super::{Writer, invalid};
use crate::input::{Form, Input};
use crate::set::Live;
use crate::setting_value::{Definition, FieldKind, Setting};
use crate::settings::{self, DEFINITIONS};
use crate::syntax::Word;
use crate::{Error, ErrorKind, NodeId, Result};
use obj_support::did_you_mean;

const OPTIONS: [&str; 3] = ["key", "reset", "val"];

impl Writer<'_> {
    pub(super) fn define_properties<'i>(
        &mut self,
        node: NodeId,
        argument: impl Input<'i>,
    ) -> Result<()> {
        if !argument.is_object() {
            return Err(invalid(Word::Properties, "an object", argument));
        }
        self.store.has_rules = true;
        let syntax = argument.syntax();
        let is_define = |key: &str| syntax.word(key) == Some(Word::Define);
        for (name, input) in argument.entries().filter(|(key, _)| !is_define(key)) {
            self.define_property(node, syntax.unescape_key(&name), input)?;
        }
        for (_, all) in argument.entries().filter(|(key, _)| is_define(key)) {
            let mut options = all.entries().map(|(_, options)| options).chain([all]);
            if let Some(found) = options.find(|options| !options.is_object()) {
                return Err(invalid(Word::Define, "an object of objects here", found));
            }
            for (name, options) in all.entries() {
                self.define_with_options(node, syntax.unescape_key(&name), options)?;
            }
        }
        Ok(())
    }

    fn definition(&self, node: NodeId, name: &str) -> Result<Option<Definition>> {
        Ok(settings::definition(self.stored(node)?, name).cloned())
    }

    fn put_definition(&mut self, node: NodeId, name: &str, definition: Definition) -> Result<()> {
        let definitions = self.own_setting(node, DEFINITIONS)?;
        self.store.tree.insert(definitions, name, Setting::Definition(definition).into())?;
        Ok(())
    }

    fn define_property<'i>(
        &mut self,
        node: NodeId,
        name: &str,
        input: impl Input<'i>,
    ) -> Result<()> {
        let old = self.definition(node, name)?;
        let kind = match input.form() {
            Form::Null if crate::Syntax::Bare.word(name).is_some() => {
                if !matches!(old, Some(Definition { kind: FieldKind::Plain, key: None })) {
                    self.drop_definition(node, name)?;
                }
                return self.put_definition(node, name, Definition::default());
            }
            Form::Null => return self.drop_definition(node, name),
            Form::Bool(true) => FieldKind::Raw,
            Form::Live(Live::Handler(handler)) => FieldKind::Handler(handler.clone()),
            _ => {
                let stored = self.stored(node)?;
                let is_new = settings::member(stored, Word::Properties, name).is_none();
                let child = match child_of(stored) {
                    Child::Template(child) if is_new => Some(child),
                    _ => None,
                };
                let templates = self.own_setting(node, Word::Properties.name())?;
                let template = self.store.tree.own(templates, name)?;
                self.fill_template(template, input, child)?;
                FieldKind::Template
            }
        };
        self.put_definition(node, name, Definition { kind, key: old.and_then(|old| old.key) })
    }

    /// Drops a definition together with its template and its field.
    fn drop_definition(&mut self, node: NodeId, name: &str) -> Result<()> {
        let Some(definition) = self.definition(node, name)? else { return Ok(()) };
        self.store.tree.remove(node, definition.key.as_deref().unwrap_or(name))?;
        for group in [DEFINITIONS, Word::Properties.name()] {
            let group = self.own_setting(node, group)?;
            self.store.tree.remove(group, name)?;
        }
        Ok(())
    }

    fn define_with_options<'i>(
        &mut self,
        node: NodeId,
        name: &str,
        options: impl Input<'i>,
    ) -> Result<()> {
        if let Some((unknown, _)) = options.entries().find(|(key, _)| !OPTIONS.contains(&&**key)) {
            let hint = did_you_mean(&unknown, OPTIONS);
            let message = format!(
                "the definition of `{name}` takes `key`, `reset` and `val`, found `{unknown}`{hint}"
            );
            return Err(Error::new(ErrorKind::InvalidSetting, message));
        }
        let [key, reset, val] =
            OPTIONS.map(|option| options.entries().find(|(key, _)| key == option).map(|(_, v)| v));
        let reset = reset.map(|reset| reset.form());
        if let Some(val) = val {
            if let Some(Form::Bool(true)) = reset {
                self.drop_definition(node, name)?;
            }
            self.define_property(node, name, val)?;
        }
        let Some(key) = key else { return Ok(()) };
        let new = match key.form() {
            Form::Text(new) => Some(new),
            Form::Null => None,
            _ => return Err(invalid(Word::Key, "a string or null", key)),
        };
        let Definition { kind, key: old } = self.definition(node, name)?.unwrap_or_default();
        let (from, to) = (old.as_deref().unwrap_or(name), new.as_deref().unwrap_or(name));
        if from != to && !matches!(reset, Some(Form::Bool(false))) {
            self.store.tree.rename(node, from, to)?;
        }
        self.put_definition(node, name, Definition { kind, key: new.map(Box::from) })
    }
}
