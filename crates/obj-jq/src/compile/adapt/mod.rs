//! Rewrites a syntax tree so that jaq gives it jq's meaning. Names with `!` are out of a filter's reach.

mod functions;
mod literals;
mod paths;
mod patterns;
mod program;

use jaq_core::load::Arena;
use jaq_core::load::lex::StrPart;
use jaq_core::load::parse::{BinaryOp, Pattern};
use jaq_core::path::Path;

pub(super) use self::program::Adapted;
use super::names::Names;
use super::source::Source;
use super::{Term, syntax};
use crate::builder::Function;
use crate::builtins::Builtin;

pub(super) struct Adapter<'s, 'b> {
    arena: &'s Arena,
    natives: &'b [Builtin],
    functions: &'b [Function],
    /// The filter or module that is being adapted. A builtin has none: it is written with jaq's
    /// precedence, and needs no guard since it recurses only in loops.
    source: Option<&'b Source<'s>>,
    keys: Vec<Vec<String>>,
    names: Names<'s>,
}

fn call<'s, const N: usize>(name: &'s str, arguments: [Term<'s>; N]) -> Term<'s> {
    Term::Call(name, arguments.into())
}

fn binary<'s>(left: Term<'s>, operator: BinaryOp<&'s str>, right: Term<'s>) -> Term<'s> {
    Term::BinOp(left.into(), operator, right.into())
}

fn pipe<'s>(left: Term<'s>, right: Term<'s>) -> Term<'s> {
    if matches!(left, Term::Id) { right } else { binary(left, BinaryOp::Pipe(None), right) }
}

/// `value as $name | body`.
fn bind<'s>(value: Term<'s>, name: &'s str, body: Term<'s>) -> Term<'s> {
    binary(value, BinaryOp::Pipe(Some(Pattern::Var(name))), body)
}

fn string(text: &str) -> Term<'_> {
    Term::Str(None, vec![StrPart::Str(text)])
}

fn array(elements: Term<'_>) -> Term<'_> {
    Term::Arr(Some(elements.into()))
}

/// The text of a string that has nothing to compute.
fn constant(term: &Term<'_>) -> Option<String> {
    let Term::Str(None, parts) = term else { return None };
    let text = |part: &StrPart<&str, _>| match part {
        StrPart::Str(text) => Some((*text).to_owned()),
        StrPart::Char(c) => Some(c.to_string()),
        StrPart::Term(_) => None,
    };
    parts.iter().map(text).collect()
}

impl<'s> Adapter<'s, '_> {
    fn keep(&self, text: impl ToString) -> &'s str {
        self.arena.alloc(text.to_string())
    }

    /// The index of `keys` in the program.
    fn keys(&mut self, keys: Vec<String>) -> Term<'s> {
        self.keys.push(keys);
        Term::Num(self.keep(self.keys.len() - 1))
    }

    fn native(&self, name: &str, arguments: &[Term<'s>]) -> Option<&Builtin> {
        self.natives.iter().find(|it| it.name == name && it.arity() == arguments.len())
    }

    /// Whether an adapted term is sure to give exactly one result, or an error.
    fn is_single(&self, term: &Term<'s>) -> bool {
        match term {
            Term::Id | Term::Num(_) | Term::Var(_) | Term::Arr(_) => true,
            Term::Neg(inner) => self.is_single(inner),
            Term::BinOp(_, BinaryOp::Comma, _) => false,
            Term::BinOp(left, _, right) => self.is_single(right) && self.is_single(left),
            Term::Str(None, parts) => {
                parts.iter().all(|part| !matches!(part, StrPart::Term(it) if !self.is_single(it)))
            }
            Term::Obj(members) => members.is_empty(),
            Term::IfThenElse(branches, other) => {
                branches.iter().all(|(test, then)| self.is_single(test) && self.is_single(then))
                    && other.as_deref().is_none_or(|it| self.is_single(it))
            }
            Term::Call("!modify" | "map", _) => true,
            Term::Call("!assign", arguments) => {
                arguments.last().is_some_and(|it| self.is_single(it))
            }
            Term::Call(name, arguments) => {
                self.native(name, arguments).is_some_and(|it| it.is_single)
                    && arguments.iter().all(|it| self.is_single(it))
            }
            _ => false,
        }
    }

    fn boxed(&mut self, term: Term<'s>) -> Box<Term<'s>> {
        self.term(term).into()
    }

    fn term(&mut self, term: Term<'s>) -> Term<'s> {
        match term {
            Term::Id | Term::Num(_) | Term::Break(_) => term,
            Term::Recurse => call("recurse", []),
            Term::Var(name @ "$__loc__") => self.location(name),
            Term::Var(name) => {
                self.names.mentioned.insert(name);
                term
            }
            Term::Str(..) if let Some(text) = constant(&term) => string(self.keep(text)),
            Term::Str(format, parts) => self.interpolation(format, parts),
            Term::Arr(None) => array(call("empty", [])),
            Term::Arr(Some(elements)) => array(self.elements(*elements)),
            Term::Obj(members) => self.object(members),
            Term::Neg(inner) => Term::Neg(self.boxed(*inner)),
            Term::BinOp(left, operator, right) if self.source.is_none() => {
                self.operation(*left, operator, *right)
            }
            Term::BinOp(left, operator, right) => {
                let (left, operator, right) = syntax::regroup((*left, operator, *right));
                self.operation(left, operator, right)
            }
            Term::Label(name, body) => Term::Label(name, self.boxed(*body)),
            Term::Fold(name, source, pattern, arguments) => {
                self.fold(name, *source, pattern, arguments)
            }
            Term::TryCatch(body, handler) => {
                let handler = handler.map_or(call("empty", []), |it| self.term(*it));
                Term::TryCatch(self.boxed(*body), Some(handler.into()))
            }
            Term::IfThenElse(branches, other) => {
                let branches =
                    branches.into_iter().map(|(test, then)| (self.term(test), self.term(then)));
                Term::IfThenElse(branches.collect(), other.map(|it| self.boxed(*it)))
            }
            Term::Def(definitions, body) => {
                let outer = self.names.scope.len();
                let definitions = definitions.into_iter().map(|it| self.definition(it)).collect();
                let body = self.boxed(*body);
                self.names.scope.truncate(outer);
                Term::Def(definitions, body)
            }
            Term::Call(name, arguments) => self.call(name, arguments),
            Term::Path(start, Path(parts)) => self.path(*start, parts),
        }
    }

    fn operation(
        &mut self,
        left: Term<'s>,
        operator: BinaryOp<&'s str>,
        right: Term<'s>,
    ) -> Term<'s> {
        let (left, right) = (self.term(left), self.term(right));
        let update = |left, operator, right| {
            let modify = |right| call("!modify", [left, binary(Term::Id, operator, right)]);
            match right {
                Term::Num(_) | Term::Var(_) => modify(right),
                _ => bind(right, "$!", modify(Term::Var("$!"))),
            }
        };
        match operator {
            BinaryOp::Pipe(None) => pipe(left, right),
            BinaryOp::Pipe(Some(pattern)) => self.destructure(left, pattern, right),
            // Commas can multiply the work without limit, so each counts as a step.
            BinaryOp::Comma => binary(left, operator, pipe(call("!step", []), right)),
            BinaryOp::Assign => call("!assign", [left, right]),
            BinaryOp::Update => call("!modify", [left, right]),
            BinaryOp::UpdateMath(operator) => update(left, BinaryOp::Math(operator), right),
            BinaryOp::UpdateAlt => update(left, BinaryOp::Alt, right),
            // As a path, jaq's `//` takes all of its left side if any of that is true.
            BinaryOp::Alt if !self.is_single(&left) => call("!otherwise", [left, right]),
            // jq's outer loop is over the right side.
            BinaryOp::Math(_) | BinaryOp::Cmp(_)
                if !matches!(right, Term::Num(_) | Term::Var(_)) && !self.is_single(&left) =>
            {
                bind(right, "$!", binary(left, operator, Term::Var("$!")))
            }
            _ => binary(left, operator, right),
        }
    }
}
