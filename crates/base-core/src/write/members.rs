//! Behaviour attached to a node: modules, and hidden members and methods.

use std::sync::Arc;

use super::{Writer, invalid};
use crate::callback::Body;
use crate::content::Content;
use crate::input::{Built, Form, Input};
use crate::read::method_of;
use crate::set::Live;
use crate::setting_value::Setting;
use crate::settings;
use crate::syntax::Word;
use crate::{Error, ErrorKind, Method, NodeId, Result, Syntax};

impl Writer<'_> {
    pub(crate) fn inject<'i>(&mut self, node: NodeId, input: impl Input<'i>) -> Result<()> {
        let module = match input.form() {
            Form::Live(Live::Module(module)) => module,
            Form::Object | Form::Live(Live::Node(_)) => return self.set(node, input),
            _ => return Err(invalid(Word::Inject, "modules or objects", input)),
        };
        let injected = settings::entry(self.stored(node)?, Word::Inject.name());
        if injected.is_some_and(|injected| injected.field(module.identity()).is_some()) {
            return Ok(());
        }
        let injected = self.own_setting(node, Word::Inject.name())?;
        let mark = Setting::Injected(module.clone()).into();
        self.store.tree.insert(injected, module.identity(), mark)?;
        match &*module.0 {
            Body::Set(set) => self.set(node, Built::of(set, Syntax::Bare)),
            Body::Closure(run) => self.callback(node, run).map_err(|e| self.locate(e, node)),
        }
    }

    pub(crate) fn define<'i>(&mut self, node: NodeId, members: impl Input<'i>) -> Result<()> {
        if !members.is_object() {
            return Err(self.locate(invalid(Word::Define, "an object", members), node));
        }
        // Last, so that an extension can wrap a method of the same object.
        let (extend, plain): (Vec<_>, Vec<_>) =
            members.entries().partition(|(name, member)| name == "extend" && member.is_object());
        let extensions = extend.into_iter().flat_map(|(_, all)| all.entries());
        for (name, member) in plain.into_iter().chain(extensions) {
            let content = self.member(node, &name, member).map_err(|e| self.locate(e, node))?;
            let members = self.own_setting(node, Word::Define.name())?;
            self.store.tree.insert(members, &*name, content)?;
        }
        Ok(())
    }

    fn member<'i>(&self, node: NodeId, name: &str, member: impl Input<'i>) -> Result<Content> {
        Ok(match member.form() {
            Form::Live(Live::Method(method)) => Setting::Method(method.clone()).into(),
            Form::Live(Live::Function(function)) => Content::Function(Box::new(function.clone())),
            Form::Live(Live::Extension(extension)) => {
                let Some(wrapped) = method_of(self.stored(node)?, name).cloned() else {
                    let message = format!("there is no method `{name}` to extend");
                    return Err(Error::new(ErrorKind::InvalidSetting, message));
                };
                let extension = extension.clone();
                let method = Method(Arc::new(move |node, args| extension(&wrapped, node, args)));
                Setting::Method(method).into()
            }
            _ => Content::Json(Arc::new(member.to_json(self.store.depth)?)),
        })
    }
}
