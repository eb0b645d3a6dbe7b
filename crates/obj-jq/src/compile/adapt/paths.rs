//! Paths such as `.a[0]`, as calls of builtins.

use jaq_core::path::{Opt, Part};

use super::{Adapter, Term, bind, call, constant, pipe};
use crate::builtins::FIRST_PATHS;

impl<'s> Adapter<'s, '_> {
    pub(super) fn path(&mut self, start: Term<'s>, parts: Vec<(Part<Term<'s>>, Opt)>) -> Term<'s> {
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
            path = match (&path, &index, part.1) {
                (_, Term::Num(_) | Term::Var(_), _) | (Term::Id, _, Opt::Essential) => {
                    pipe(path, step(call("!index", [index])))
                }
                _ => bind(index, "$!", pipe(path, step(call("!index", [Term::Var("$!")])))),
            };
        }
        path
    }
}
