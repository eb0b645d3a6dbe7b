//! Definitions and calls.

use jaq_core::load::parse::BinaryOp;

use super::{Adapter, Term, array, binary, bind, call};
use crate::builtins::conversions;
use crate::compile::Def;
use crate::compile::names::{Binding, Role};
use crate::program::ENVIRONMENT;

/// The hidden last parameter of each function of the filter: how many calls led to it.
const DEPTH: &str = "$!depth";

impl<'s> Adapter<'s, '_> {
    /// The filter's own functions get other names, so that what is not renamed is known to be a
    /// builtin, and the functions of two modules stay apart.
    pub(super) fn binding(&mut self, name: &'s str, arity: usize, role: Role) -> Binding<'s> {
        let unique = self.keep(format_args!("{name}!{}", self.names.defined.len()));
        self.names.defined.push((name, arity));
        Binding { name, arity, role, unique }
    }

    /// Adapts a definition, which then stays in scope.
    pub(super) fn definition(&mut self, definition: Def<'s>) -> Def<'s> {
        if self.source.is_none() {
            return Def { body: self.term(definition.body), ..definition };
        }
        let binding = self.binding(definition.name, definition.args.len(), Role::Closed);
        let adapted = self.function(binding, definition);
        self.names.scope.push(binding);
        adapted
    }

    pub(super) fn function(&mut self, binding: Binding<'s>, definition: Def<'s>) -> Def<'s> {
        let (Def { mut args, body, .. }, outer) = (definition, self.names.scope.len());
        self.names.scope.push(Binding { role: Role::Open, ..binding });
        for parameter in &mut args {
            let binding = match parameter.strip_prefix('$') {
                Some(name) => Binding { unique: parameter, ..self.binding(name, 0, Role::Value) },
                None => self.binding(parameter, 0, Role::Filter),
            };
            *parameter = binding.unique;
            self.names.scope.push(binding);
        }
        let mut body = self.term(body);
        self.names.scope.truncate(outer);
        // A loop of tail calls could nest filter arguments deeper than the stack can free them.
        if args.iter().any(|it| !it.starts_with('$')) {
            body = binary(body, BinaryOp::Pipe(None), Term::Id);
        }
        args.push(DEPTH);
        Def { name: binding.unique, args, body }
    }

    pub(super) fn call(&mut self, name: &'s str, arguments: Vec<Term<'s>>) -> Term<'s> {
        let mut arguments: Vec<_> = arguments.into_iter().map(|it| self.term(it)).collect();
        let Some(Binding { role, unique, .. }) = self.names.call(name, arguments.len()) else {
            return self.call_outside(name, arguments);
        };
        let depth = if self.names.is_in_function() { Term::Var(DEPTH) } else { Term::Num("0") };
        match role {
            Role::Open | Role::Closed => {
                arguments.push(call("!deeper", [depth]));
                Term::Call(unique, arguments)
            }
            Role::Filter => bind(call("!deeper", [depth]), "$!", call(unique, [])),
            Role::Value => Term::Var(unique),
        }
    }

    /// A call of a function that is written in Rust, or else of a builtin.
    fn call_outside(&mut self, name: &'s str, mut arguments: Vec<Term<'s>>) -> Term<'s> {
        let mut functions = self.functions.iter();
        let function = functions.rposition(|it| it.name == name && it.arity == arguments.len());
        match (function.filter(|_| self.source.is_some()), name, arguments.len()) {
            (Some(index), ..) => self.call_rust(index, arguments),
            (_, "select", 1) => {
                let branch = (arguments.remove(0), Term::Id);
                Term::IfThenElse(vec![branch], Some(call("empty", []).into()))
            }
            (_, "env", 0) => self.term(Term::Var(ENVIRONMENT)),
            (_, _, 0) if let Some(it) = conversions().iter().find(|it| it.name == name) => {
                call(it.builtin, [Term::Num(self.keep(it.format))])
            }
            (_, _, 2..) if self.combines_arguments(name, &arguments) => {
                let (names, values) = self.argument_variables(arguments.len());
                let call = Term::Call(name, values);
                // jq's outer loop is over the last argument of a builtin that it has in C.
                let arguments = arguments.into_iter().zip(names);
                arguments.fold(call, |body, (value, name)| bind(value, name, body))
            }
            _ => Term::Call(name, arguments),
        }
    }

    /// Whether this is a call of a native builtin that runs once for each choice of its arguments'
    /// values, and more than one argument may have several values.
    fn combines_arguments(&self, name: &str, arguments: &[Term<'s>]) -> bool {
        self.native(name, arguments).is_some_and(|it| it.is_single)
            && arguments.iter().filter(|it| !self.is_single(it)).count() > 1
    }

    /// Hidden variables for the values of `count` arguments: their names, and the terms that read them.
    fn argument_variables(&self, count: usize) -> (Vec<&'s str>, Vec<Term<'s>>) {
        let names = (0..count).map(|nth| self.keep(format_args!("$!{nth}")));
        names.map(|name| (name, Term::Var(name))).unzip()
    }

    /// The function runs once for each choice of its arguments' values, which it gets as an array.
    fn call_rust(&mut self, index: usize, arguments: Vec<Term<'s>>) -> Term<'s> {
        let (names, values) = self.argument_variables(arguments.len());
        let values = values
            .into_iter()
            .rfold(call("empty", []), |later, value| binary(value, BinaryOp::Comma, later));
        let run = call("!function", [array(values), Term::Num(self.keep(index))]);
        arguments
            .into_iter()
            .zip(names)
            .rev()
            .fold(run, |body, (value, name)| bind(value, name, body))
    }
}
