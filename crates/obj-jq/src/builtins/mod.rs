//! jq's builtins. Names with `_` serve `prelude.jq`, and names with `!` serve `compile`.

/// A builtin with one result, as a closure over the input and the values of the arguments.
macro_rules! plain {
    ($name:literal, |$input:pat_param $(, $argument:ident)*| $body:expr) => {
        super::Builtin::new($name, &super::VALUES[..<[&str]>::len(&[$(stringify!($argument)),*])], |mut cv| {
            let [$($argument),*] = super::arguments(&mut cv);
            super::once(cv.1, |$input| $body)
        })
        .single()
    };
}

mod arrays;
mod control;
mod dates;
mod files;
mod generators;
mod math;
mod objects;
mod paths;
pub(crate) mod prelude;
mod regexes;
mod scalars;
mod strings;

use std::rc::Rc;

use jaq_core::box_iter::box_once;
use jaq_core::{Bind, Exn, Native, PathsPtr, RunPtr, ValX, ValXs};

pub(crate) use self::files::{conversions, is_extension};
pub(crate) use self::objects::MOST_MEMBERS;
pub(crate) use self::paths::{FIRST_PATHS, events};
use crate::program::{Jq, State};
use crate::value::{Outcome, Val};

type Cv<'a, T = Val<'a>> = jaq_core::Cv<'a, Jq, T>;
type Results<'a, T = Val<'a>> = ValXs<'a, T, Val<'a>>;
/// Like `Outcome`, where a filter was run, which may also break or halt.
type Attempt<'a, T = Val<'a>> = ValX<'a, T, Val<'a>>;

/// A start of this stands for the parameters of a builtin that takes only values.
const VALUES: &str = "$$$$$$$$$$$$$$$$$";

#[derive(Clone, Copy)]
pub(crate) struct Builtin {
    pub(crate) name: &'static str,
    /// A `$` for each value and an `f` for each filter.
    parameters: &'static str,
    run: RunPtr<Jq>,
    /// What it does in `path(…)` and left of an assignment.
    paths: Option<PathsPtr<Jq>>,
    /// Whether it has one result for each choice of arguments.
    pub(crate) is_single: bool,
}

impl Builtin {
    fn new(name: &'static str, parameters: &'static str, run: RunPtr<Jq>) -> Self {
        Builtin { name, parameters, run, paths: None, is_single: false }
    }

    fn single(self) -> Self {
        Builtin { is_single: true, ..self }
    }

    fn paths(self, paths: PathsPtr<Jq>) -> Self {
        Builtin { paths: Some(paths), ..self }
    }

    pub(crate) fn arity(&self) -> usize {
        self.parameters.len()
    }

    /// The form that jaq's compiler takes.
    pub(crate) fn to_native<'s>(self) -> (&'s str, Box<[Bind]>, Native<Jq>) {
        let parameter = |it| if it == '$' { Bind::Var(()) } else { Bind::Fun(()) };
        let code =
            self.paths.into_iter().fold(Native::<Jq>::new(self.run), Native::<Jq>::with_paths);
        (self.name, self.parameters.chars().map(parameter).collect(), code)
    }
}

#[inline]
fn arguments<'a, T, const N: usize>(cv: &mut Cv<'a, T>) -> [Val<'a>; N] {
    let mut values = std::array::from_fn(|_| cv.0.pop_var());
    values.reverse();
    values
}

/// The last argument that is not taken yet, which is a filter.
fn filter<'a>(cv: &mut Cv<'a>) -> impl Fn(Val<'a>) -> Results<'a> + use<'a> {
    let (filter, context) = cv.0.pop_fun();
    move |input| match context.data().step() {
        Ok(()) => filter.run((context.clone(), input)),
        Err(stop) => box_once(Err(stop)),
    }
}

/// Counts each of `results` as a step.
#[inline]
fn counted<'a, T: 'a>(state: &Rc<State<'a>>, results: Results<'a, T>) -> Results<'a, T> {
    if !state.is_watched() {
        return results;
    }
    let state = state.clone();
    Box::new(results.map(move |result| state.step().and(result)))
}

#[inline]
fn once<'a, T: 'a>(input: T, run: impl FnOnce(T) -> Outcome<'a, T>) -> Results<'a, T> {
    box_once(run(input).map_err(Exn::from))
}

fn many<'a, T: 'a>(all: Outcome<'a, impl Iterator<Item = T> + 'a>) -> Results<'a, T> {
    match all {
        Ok(all) => Box::new(all.map(Ok)),
        Err(error) => box_once(Err(error.into())),
    }
}

pub(crate) fn natives() -> Vec<Builtin> {
    let groups = [
        paths::all,
        control::all,
        generators::all,
        objects::all,
        arrays::all,
        scalars::all,
        strings::all,
        math::all,
        regexes::all,
        dates::all,
        files::all,
    ];
    groups.iter().flat_map(|all| all()).collect()
}
