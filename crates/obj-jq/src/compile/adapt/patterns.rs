//! What binds variables by a pattern: `as`, `reduce` and `foreach`.

use std::collections::BTreeSet;

use jaq_core::load::parse::{BinaryOp, Pattern};

use super::{Adapter, Term, array, binary, bind, call, pipe};
use crate::compile::Def;
use crate::compile::tokens::ALTERNATIVE;

/// The patterns that `?//` joins, if it does.
fn alternatives<'s>(pattern: &Pattern<&'s str>) -> Option<Vec<Pattern<&'s str>>> {
    let Pattern::Obj(members) = pattern else { return None };
    matches!(members.first()?.0, Term::Call(ALTERNATIVE, _))
        .then(|| members.iter().map(|(_, pattern)| pattern.clone()).collect())
}

fn variables<'s>(pattern: &Pattern<&'s str>) -> BTreeSet<&'s str> {
    match pattern {
        Pattern::Var(name) => [*name].into(),
        Pattern::Arr(all) => all.iter().flat_map(variables).collect(),
        Pattern::Obj(all) => all.iter().flat_map(|(_, pattern)| variables(pattern)).collect(),
    }
}

impl<'s> Adapter<'s, '_> {
    /// `source as pattern | body`, where the two terms are adapted already.
    ///
    /// With `?//`, each alternative is tried in turn until it and the body give no error, and the
    /// variables of the others are null. The body becomes a function, so that it stands only once.
    pub(super) fn destructure(
        &mut self,
        source: Term<'s>,
        pattern: Pattern<&'s str>,
        body: Term<'s>,
    ) -> Term<'s> {
        let Some(alternatives) = alternatives(&pattern) else {
            return binary(source, BinaryOp::Pipe(Some(self.pattern(pattern))), body);
        };
        let names = Vec::from_iter(variables(&pattern));
        let attempts = alternatives.into_iter().rev().map(|pattern| {
            let own = variables(&pattern);
            let value = |name: &&'s str| {
                if own.contains(name) { Term::Var(name) } else { call("null", []) }
            };
            let run = Term::Call("!body", names.iter().map(value).collect());
            self.destructure(Term::Var("$!value"), pattern, run)
        });
        let attempts = attempts.reduce(|later, first| call("!retry", [first, later]));
        let attempts = bind(source, "$!value", attempts.unwrap_or_default());
        Term::Def(vec![Def { name: "!body", args: names, body }], attempts.into())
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
    pub(super) fn fold(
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
        let source = self.term(source);
        if alternatives(&pattern).is_none() {
            return Term::Fold(name, source.into(), self.pattern(pattern), arguments);
        }
        // The source gives the variables of the first alternative that fits, as an array.
        let names = variables(&pattern);
        let values = names.iter().map(|name| Term::Var(name));
        let values = values.reduce(|left, right| binary(left, BinaryOp::Comma, right));
        let source = self.destructure(source, pattern, array(values.unwrap_or_default()));
        let pattern = Pattern::Arr(names.into_iter().map(Pattern::Var).collect());
        Term::Fold(name, source.into(), pattern, arguments)
    }
}
