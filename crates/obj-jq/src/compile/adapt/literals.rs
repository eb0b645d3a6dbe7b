//! Strings, arrays and objects that a filter builds.

use jaq_core::load::lex::StrPart;
use jaq_core::load::parse::BinaryOp;
use jaq_core::path::{Opt, Part};

use super::{Adapter, Term, binary, bind, call, constant, pipe, string};
use crate::builtins::MOST_MEMBERS;

impl<'s> Adapter<'s, '_> {
    /// The value of `$__loc__`, where `name` stands.
    pub(super) fn location(&self, name: &str) -> Term<'s> {
        let before = self.source.and_then(|it| Some(&it.text[..it.offset_of(name)?]));
        let line = before.unwrap_or_default().matches('\n').count() + 1;
        let file = self.source.and_then(|it| it.module).unwrap_or("<top-level>");
        Term::Obj(vec![
            (string("file"), Some(string(file))),
            (string("line"), Some(Term::Num(self.keep(line)))),
        ])
    }

    /// What stands in `[…]`. These commas multiply no work, so they need not count as steps.
    pub(super) fn elements(&mut self, term: Term<'s>) -> Term<'s> {
        match term {
            Term::BinOp(left, BinaryOp::Comma, right) => {
                binary(self.elements(*left), BinaryOp::Comma, self.elements(*right))
            }
            other => self.term(other),
        }
    }

    pub(super) fn interpolation(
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

    pub(super) fn object(&mut self, members: Vec<(Term<'s>, Option<Term<'s>>)>) -> Term<'s> {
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
}
