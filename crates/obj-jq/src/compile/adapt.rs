//! Rewrites a syntax tree so that jaq gives it jq's meaning. Names with `!` are out of a filter's reach.

use jaq_core::load::lex::StrPart;
use jaq_core::load::parse::{self, BinaryOp, Pattern};
use jaq_core::load::{Arena, span};
use jaq_core::path::{Opt, Part, Path};

use super::names::{Names, Role};
use super::{ENVIRONMENT, syntax};
use crate::builtins::{Builtin, Class, FIRST_PATHS, MOST_MEMBERS};

type Term<'s> = parse::Term<&'s str>;
type Def<'s> = parse::Def<&'s str>;

/// The hidden last parameter of each function of the filter: how many calls led to it.
const DEPTH: &str = "$!depth";

pub(super) struct Adapter<'s, 'b> {
    arena: &'s Arena,
    text: &'s str,
    natives: &'b [Builtin],
    /// Builtins have jaq's precedence, and need no guard since they recurse only in loops.
    is_builtin: bool,
    pub(super) keys: Vec<Vec<String>>,
    pub(super) names: Names<'s>,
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

impl<'s, 'b> Adapter<'s, 'b> {
    pub(super) fn new(arena: &'s Arena, text: &'s str, natives: &'b [Builtin]) -> Self {
        Adapter {
            arena,
            text,
            natives,
            is_builtin: false,
            keys: Vec::new(),
            names: Names::default(),
        }
    }

    /// The filter comes before the builtins.
    pub(super) fn filter(&mut self, term: Term<'s>) -> (Term<'s>, Names<'s>) {
        let term = self.term(term);
        self.is_builtin = true;
        (term, std::mem::take(&mut self.names))
    }

    pub(super) fn builtin(&mut self, definition: Def<'s>) -> Def<'s> {
        Def { body: self.term(definition.body), ..definition }
    }

    fn keep(&self, text: impl ToString) -> &'s str {
        self.arena.alloc(text.to_string())
    }

    /// The filter's own functions get other names, so that what is not renamed is known to be a builtin.
    fn own(&self, name: &str) -> &'s str {
        self.keep(format_args!("{name}!"))
    }

    /// The index of `keys` in the program.
    fn keys(&mut self, keys: Vec<String>) -> Term<'s> {
        self.keys.push(keys);
        Term::Num(self.keep(self.keys.len() - 1))
    }

    fn class(&self, name: &str, arity: usize) -> Class {
        let native = self.natives.iter().find(|it| it.name == name && it.parameters.len() == arity);
        native.map_or(Class::Other, |it| it.class)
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
            Term::Call("!assign" | "!blamed", arguments) => {
                arguments.last().is_some_and(|it| self.is_single(it))
            }
            Term::Call(name, arguments) => {
                self.class(name, arguments.len()) != Class::Other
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
            Term::Var(name @ "$__loc__") => {
                let line = self.text[..span(self.text, name).start].matches('\n').count() + 1;
                let line = Term::Num(self.keep(line));
                Term::Obj(vec![
                    (string("file"), Some(string("<top-level>"))),
                    (string("line"), Some(line)),
                ])
            }
            Term::Var(name) => {
                self.names.mentioned.insert(name);
                term
            }
            Term::Str(..) if let Some(text) = constant(&term) => string(self.keep(text)),
            Term::Str(format, parts) => self.interpolation(format, parts),
            Term::Arr(None) => array(call("empty", [])),
            Term::Arr(Some(elements)) => array(self.term(*elements)),
            Term::Obj(members) => self.object(members),
            Term::Neg(inner) => Term::Neg(self.boxed(*inner)),
            Term::BinOp(left, operator, right) if self.is_builtin => {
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

    fn definition(&mut self, definition: Def<'s>) -> Def<'s> {
        if self.is_builtin {
            return self.builtin(definition);
        }
        let (Def { name, mut args, body }, at) = (definition, self.names.scope.len());
        self.names.define(name, args.len(), Role::Open);
        for parameter in &mut args {
            match parameter.strip_prefix('$') {
                Some(name) => self.names.define(name, 0, Role::Value),
                None => {
                    self.names.define(parameter, 0, Role::Filter);
                    *parameter = self.own(parameter);
                }
            }
        }
        let mut body = self.term(body);
        self.names.scope.truncate(at + 1);
        self.names.scope[at].2 = Role::Closed;
        // A loop of tail calls could nest filter arguments deeper than the stack can free them.
        if args.iter().any(|it| !it.starts_with('$')) {
            body = binary(body, BinaryOp::Pipe(None), Term::Id);
        }
        args.push(DEPTH);
        Def { name: self.own(name), args, body }
    }

    fn call(&mut self, name: &'s str, arguments: Vec<Term<'s>>) -> Term<'s> {
        let mut arguments: Vec<_> = arguments.into_iter().map(|it| self.term(it)).collect();
        let depth = if self.names.is_in_function() { Term::Var(DEPTH) } else { Term::Num("0") };
        match self.names.call(name, arguments.len()) {
            Some(Role::Open | Role::Closed) => {
                arguments.push(call("!deeper", [depth]));
                Term::Call(self.own(name), arguments)
            }
            Some(Role::Filter) => bind(call("!deeper", [depth]), "$!", call(self.own(name), [])),
            Some(Role::Value) => Term::Var(self.keep(format_args!("${name}"))),
            None if name == "select" && arguments.len() == 1 => {
                let branch = (arguments.remove(0), Term::Id);
                Term::IfThenElse(vec![branch], Some(call("empty", []).into()))
            }
            None if name == "env" && arguments.is_empty() => self.term(Term::Var(ENVIRONMENT)),
            None if self.class(name, arguments.len()) == Class::Borrowed => {
                call("!blamed", [Term::Call(name, arguments)])
            }
            None => Term::Call(name, arguments),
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
            bind(right, "$!", call("!modify", [left, binary(Term::Id, operator, Term::Var("$!"))]))
        };
        match operator {
            BinaryOp::Pipe(None) => pipe(left, right),
            BinaryOp::Pipe(Some(pattern)) => {
                binary(left, BinaryOp::Pipe(Some(self.pattern(pattern))), right)
            }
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

    fn pattern(&mut self, pattern: Pattern<&'s str>) -> Pattern<&'s str> {
        match pattern {
            Pattern::Var(name) => {
                self.names.mentioned.insert(name);
                pattern
            }
            Pattern::Arr(all) => Pattern::Arr(all.into_iter().map(|it| self.pattern(it)).collect()),
            Pattern::Obj(all) => Pattern::Obj(
                all.into_iter().map(|(key, it)| (self.term(key), self.pattern(it))).collect(),
            ),
        }
    }

    /// jq goes on with the last result of an update, or with null. jaq would go on with each.
    fn fold(
        &mut self,
        name: &'s str,
        source: Term<'s>,
        pattern: Pattern<&'s str>,
        arguments: Vec<Term<'s>>,
    ) -> Term<'s> {
        let mut arguments: Vec<_> = arguments.into_iter().map(|it| self.term(it)).collect();
        if matches!(arguments.len(), 2 | 3) && !self.is_single(&arguments[1]) {
            let mut all = arguments.into_iter();
            let [start, update] = [(); 2].map(|()| all.next().unwrap_or_default());
            arguments = match (name, all.next()) {
                ("reduce", extra) => {
                    [start, call("!last", [update])].into_iter().chain(extra).collect()
                }
                (_, extract) => vec![
                    pipe(start, array(Term::Id)),
                    array(pipe(call("!index", [Term::Num("-1")]), update)),
                    pipe(call("!each", []), extract.unwrap_or_default()),
                ],
            };
        }
        Term::Fold(name, self.boxed(source), self.pattern(pattern), arguments)
    }

    fn interpolation(
        &mut self,
        format: Option<&'s str>,
        parts: Vec<StrPart<&'s str, Term<'s>>>,
    ) -> Term<'s> {
        let (mut bound, mut adapted) = (Vec::new(), Vec::new());
        for part in parts {
            let StrPart::Term(term) = part else {
                adapted.push(part);
                continue;
            };
            let term =
                self.term(format.into_iter().fold(term, |it, format| pipe(it, call(format, []))));
            adapted.push(StrPart::Term(if self.is_single(&term) {
                term
            } else {
                let name = self.keep(format_args!("$!{}", bound.len()));
                bound.push((term, name));
                Term::Var(name)
            }));
        }
        // jq's outer loop is over the last part.
        bound
            .into_iter()
            .fold(Term::Str(None, adapted), |body, (value, name)| bind(value, name, body))
    }

    fn object(&mut self, members: Vec<(Term<'s>, Option<Term<'s>>)>) -> Term<'s> {
        let member = |(key, value): (Term<'s>, Option<Term<'s>>)| match (key, value) {
            (Term::Var(name), None) => (string(&name[1..]), Some(self.term(Term::Var(name)))),
            (key, None) if constant(&key).is_some() => {
                (key.clone(), Some(self.path(Term::Id, vec![(Part::Index(key), Opt::Essential)])))
            }
            (key, value) => (self.term(key), value.map(|it| self.term(it))),
        };
        let members: Vec<_> = members.into_iter().map(member).collect();
        match members.iter().map(|it| constant(&it.0)).collect::<Option<Vec<_>>>() {
            // jaq would make an object of each member, and add them up.
            Some(keys) if (1..=MOST_MEMBERS).contains(&keys.len()) => {
                let values = members.into_iter().filter_map(|it| it.1);
                Term::Call("!object", values.chain([self.keys(keys)]).collect())
            }
            _ => Term::Obj(members),
        }
    }

    fn path(&mut self, start: Term<'s>, parts: Vec<(Part<Term<'s>>, Opt)>) -> Term<'s> {
        let key = |part: &(Part<Term<'s>>, Opt)| match part {
            (Part::Index(key), Opt::Essential) => constant(key),
            _ => None,
        };
        let (mut path, mut parts) = (self.term(start), parts.into_iter().peekable());
        while let Some(part) = parts.next() {
            if let Some(first) = key(&part) {
                let more = std::iter::from_fn(|| key(&parts.next_if(|it| key(it).is_some())?));
                let index = self.keys([first].into_iter().chain(more).collect());
                let quick = FIRST_PATHS.get(self.keys.len() - 1);
                path = pipe(path, quick.map_or(call("!keys", [index]), |name| call(name, [])));
                continue;
            }
            let step = |step: Term<'s>| match part.1 {
                Opt::Essential => step,
                Opt::Optional => Term::TryCatch(step.into(), Some(call("empty", []).into())),
            };
            let index = match part.0 {
                Part::Range(None, None) => {
                    path = pipe(path, step(call("!each", [])));
                    continue;
                }
                Part::Index(index) => self.term(index),
                Part::Range(start, end) => {
                    let bounds =
                        [start, end].map(|it| it.map_or(call("null", []), |it| self.term(it)));
                    call("!bounds", bounds)
                }
            };
            // An index is computed from the input of the whole path.
            path = match index {
                Term::Num(_) | Term::Var(_) => pipe(path, step(call("!index", [index]))),
                _ => bind(index, "$!", pipe(path, step(call("!index", [Term::Var("$!")])))),
            };
        }
        path
    }
}
