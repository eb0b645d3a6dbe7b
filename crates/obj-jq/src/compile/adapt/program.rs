//! A filter with its modules and the builtins, as one list of definitions.
//!
//! A definition can call only those before it. So the list is adapted from its end, and what nothing
//! has called by its turn is left out. That is why a short filter compiles quickly.

use std::mem;

use jaq_core::load::Arena;

use super::{Adapter, Term, bind};
use crate::builder::Function;
use crate::builtins::{Builtin, prelude};
use crate::compile::Def;
use crate::compile::modules::{Import, Loaded, Module};
use crate::compile::names::{Binding, Names, Role};
use crate::compile::source::Source;

pub(in crate::compile) struct Adapted<'s> {
    pub(in crate::compile) definitions: Vec<Def<'s>>,
    pub(in crate::compile) filter: Term<'s>,
    /// The keys of each constant path and of each object that is built.
    pub(in crate::compile) keys: Vec<Vec<String>>,
    /// What the filter and its modules define and use.
    pub(in crate::compile) names: Names<'s>,
}

impl<'s, 'b> Adapter<'s, 'b> {
    pub(in crate::compile) fn new(
        arena: &'s Arena,
        natives: &'b [Builtin],
        functions: &'b [Function],
    ) -> Self {
        let (keys, names) = Default::default();
        Adapter { arena, natives, functions, source: None, keys, names }
    }

    pub(in crate::compile) fn program(
        mut self,
        Loaded { filter, modules }: Loaded<'s>,
        sources: &'b [Source<'s>],
    ) -> Adapted<'s> {
        let exports: Vec<_> = modules.iter().map(|module| self.exports(module)).collect();
        self.enter(&sources[filter.source], &filter.imports, &exports);
        let filter = with_data(self.term(filter.body), &filter.imports, &[]);

        let mut definitions = Vec::new();
        for (module, own) in modules.into_iter().zip(&exports).rev() {
            self.enter(&sources[module.source], &module.imports, &exports);
            self.module(module, own, &mut definitions);
        }
        let names = mem::take(&mut self.names);
        self.source = None;
        for (name, text) in prelude::definitions().rev() {
            if names.mentioned.contains(name) || self.names.mentioned.contains(name) {
                definitions.push(self.definition(prelude::parse(text)));
            }
        }
        definitions.reverse();
        Adapted { definitions, filter, keys: self.keys, names }
    }

    fn exports(&mut self, module: &Module<'s, Vec<Def<'s>>>) -> Vec<Binding<'s>> {
        module.body.iter().map(|it| self.binding(it.name, it.args.len(), Role::Closed)).collect()
    }

    /// Starts on `source`, with only what it imports in scope.
    fn enter(
        &mut self,
        source: &'b Source<'s>,
        imports: &[Import<'s>],
        exports: &[Vec<Binding<'s>>],
    ) {
        self.source = Some(source);
        self.names.scope.clear();
        for import in imports {
            let Import::Code { module, alias } = import else { continue };
            for &binding in &exports[*module] {
                let name = alias.map(|alias| self.keep(format_args!("{alias}::{}", binding.name)));
                self.names.defined.extend(name.map(|name| (name, binding.arity)));
                self.names.scope.push(Binding { name: name.unwrap_or(binding.name), ..binding });
            }
        }
    }

    /// Adds the definitions of `module` that are called to `adapted`, the last first.
    fn module(
        &mut self,
        module: Module<'s, Vec<Def<'s>>>,
        own: &[Binding<'s>],
        adapted: &mut Vec<Def<'s>>,
    ) {
        self.names.scope.extend(own);
        for (definition, &binding) in module.body.into_iter().zip(own).rev() {
            self.names.scope.pop();
            if self.names.called.contains(binding.unique) {
                let Def { name, args, body } = self.function(binding, definition);
                adapted.push(Def { name, body: with_data(body, &module.imports, &args), args });
            }
        }
    }
}

/// Binds the names of imported data around `body`, unless one of its `parameters` has that name.
fn with_data<'s>(body: Term<'s>, imports: &[Import<'s>], parameters: &[&str]) -> Term<'s> {
    imports.iter().rev().fold(body, |body, import| match *import {
        Import::Data { name, variable } if !parameters.contains(&name) => {
            bind(Term::Var(variable), name, body)
        }
        _ => body,
    })
}
