//! All that a name in a filter can mean, and the error for a name that means nothing.

use std::collections::BTreeSet;

use jaq_core::compile::Undefined;
use obj_support::did_you_mean;

use super::hints;
use super::names::Names;
use super::source::Source;
use crate::builtins::{self, Builtin, prelude};
use crate::program::ENVIRONMENT;
use crate::{Builder, Error, ErrorKind};

pub(super) struct Scope<'c, 's> {
    pub(super) builder: &'c Builder,
    pub(super) natives: &'c [Builtin],
    pub(super) names: &'c Names<'s>,
    pub(super) sources: &'c [Source<'s>],
}

impl<'c> Scope<'c, '_> {
    /// Each name with its number of arguments.
    fn builtins(&self) -> BTreeSet<(&'c str, usize)> {
        let natives = self.natives.iter().map(|it| (it.name, it.arity()));
        let defined =
            prelude::definitions().map(|(name, text)| (name, prelude::parse(text).args.len()));
        let builtins = natives.chain(defined).filter(|(name, _)| !name.starts_with(['!', '_']));
        let builtins = builtins.chain(builtins::conversions().iter().map(|it| (&*it.name, 0)));
        builtins.chain(self.builder.functions.iter().map(|it| (&*it.name, it.arity))).collect()
    }

    /// What the builtin `builtins` gives.
    pub(super) fn listed(&self) -> Vec<String> {
        let functions = self.builtins().into_iter().filter(|(name, _)| !name.starts_with('@'));
        functions.map(|(name, arity)| format!("{name}/{arity}")).collect()
    }

    /// The text that `name` is a slice of, and its offset there.
    fn find(&self, name: &str) -> Option<(&Source<'_>, usize)> {
        let mut places = self.sources.iter().filter_map(|it| Some((it, it.offset_of(name)?)));
        places.find(|(source, offset)| *offset < source.text.len())
    }

    fn dashed_key(&self, name: &str) -> Option<Error> {
        let (source, offset) = self.find(name)?;
        Some(source.error(name, hints::dashed_key(source.text, offset)?))
    }

    /// `.image-tag` does not compile in jq, and must not start to subtract because `tag` is a builtin here.
    pub(super) fn refuse_dashed_keys(&self) -> Result<(), Error> {
        let mut calls = self.names.builtin_calls.iter();
        let error =
            calls.find_map(|name| self.dashed_key(name).filter(|_| builtins::is_extension(name)));
        error.map_or(Ok(()), Err)
    }

    pub(super) fn undefined(&self, name: &str, what: &Undefined) -> Error {
        let cause = match what {
            Undefined::Filter(_) if let Some(error) = self.dashed_key(name) => return error,
            Undefined::Filter(arity) => self.unknown_function(name, *arity),
            Undefined::Var => self.unknown_variable(name),
            // jaq knows of no module, and gives only the prefix of a name such as `lib::f`.
            Undefined::Mod => {
                let mut calls = self.names.builtin_calls.iter();
                let whole = calls.find(|it| it.as_ptr() == name.as_ptr()).unwrap_or(&name);
                let known = self.names.defined.iter().map(|it| it.0).filter(|it| it != whole);
                format!(
                    "there is no function `{whole}` with these arguments{}",
                    did_you_mean(whole, known)
                )
            }
            other => format!("there is no {} `{name}`", other.as_str()),
        };
        match self.find(name) {
            Some((source, _)) => source.error(name, cause),
            None => Error::new(ErrorKind::Syntax, cause),
        }
    }

    fn unknown_function(&self, name: &str, arity: usize) -> String {
        let mut known = self.builtins();
        known.extend(&self.names.defined);
        let after = self.find(name).map_or("", |(source, at)| &source.text[at + name.len()..]);
        hints::unknown_function(name, arity, after, &known)
    }

    fn unknown_variable(&self, name: &str) -> String {
        let declared = self.builder.variables.iter().map(|it| it.name.as_str());
        let known = declared.chain([ENVIRONMENT]).chain(self.names.mentioned.iter().copied());
        let known = known.filter(|it| it.starts_with('$') && *it != name && it.len() > 2);
        format!("there is no variable `{name}`{}", did_you_mean(name, known))
    }
}
