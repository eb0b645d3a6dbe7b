//! jq's builtins: jaq's where they do as jq does, and ours where they differ, are missing or would
//! lose origins. Names with `_` serve `prelude.jq`, and names with `!` serve `compile`.

/// A builtin with one result, as a closure over the input and the values of the arguments.
macro_rules! plain {
    ($name:literal, |$input:pat_param $(, $argument:ident)*| $body:expr) => {
        super::Builtin::new($name, &"$".repeat(<[&str]>::len(&[$(stringify!($argument)),*])), |mut cv| {
            let [$($argument),*] = super::arguments(&mut cv);
            super::once(cv.1, |$input| $body)
        })
        .single()
    };
}

mod arrays;
mod control;
mod objects;
mod paths;
mod regexes;
mod scalars;

use jaq_core::box_iter::box_once;
use jaq_core::load::parse::Def;
use jaq_core::{Bind, Exn, Native, PathsPtr, RunPtr, ValX, ValXs};

pub(crate) use self::objects::MOST_MEMBERS;
pub(crate) use self::paths::FIRST_PATHS;
use crate::program::Jq;
use crate::value::{Outcome, Val};

type Cv<'a, T = Val<'a>> = jaq_core::Cv<'a, Jq, T>;
type Results<'a, T = Val<'a>> = ValXs<'a, T, Val<'a>>;
/// Like `Outcome`, where a filter was run, which may also break or halt.
type Attempt<'a, T = Val<'a>> = ValX<'a, T, Val<'a>>;

pub(crate) struct Builtin {
    pub(crate) name: &'static str,
    pub(crate) parameters: Box<[Bind]>,
    pub(crate) code: Native<Jq>,
    pub(crate) class: Class,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Class {
    /// It has one result for each choice of arguments.
    Single,
    /// So has this one of jaq's, whose errors do not say which value they are about.
    Borrowed,
    Other,
}

impl Builtin {
    /// `parameters` has a `$` for each value and an `f` for each filter.
    fn new(name: &'static str, parameters: &str, run: RunPtr<Jq>) -> Self {
        let parameter = |it| if it == '$' { Bind::Var(()) } else { Bind::Fun(()) };
        let parameters = parameters.chars().map(parameter).collect();
        Builtin { name, parameters, code: Native::<Jq>::new(run), class: Class::Other }
    }

    fn single(self) -> Self {
        Builtin { class: Class::Single, ..self }
    }

    /// What it does in `path(…)` and left of an assignment.
    fn paths(self, paths: PathsPtr<Jq>) -> Self {
        Builtin { code: self.code.with_paths(paths), ..self }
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
    move |input| filter.run((context.clone(), input))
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

/// jaq's functions that jq has too, or that `prelude.jq` builds on.
const BORROWED: &str = "acos acosh asin asinh atan atan2 atanh cbrt copysign cos cosh erf erfc exp exp10 \
    exp2 expm1 fabs fdim fma fmax fmin fmod frexp hypot j0 j1 jn ldexp lgamma log log10 log1p log2 \
    modf nextafter pow remainder rint scalbln sin sinh sqrt tan tanh tgamma trunc y0 y1 yn \
    ascii_downcase ascii_upcase endswith explode ltrim ltrimstr rtrim rtrimstr startswith trim \
    utf8bytelength fromdateiso8601 gmtime localtime _mktime now strflocaltime strftime strptime \
    _decode_base64 _decode_uri _encode_base64 _encode_uri _escape_html _ilogb";
const BORROWED_CONTROL: &str = "first last path _limit _skip";
const BORROWED_DEFINITIONS: &str = "select/1 repeat/1 recurse/1 recurse/2 while/2 until/2 map_values/1 \
    first/0 last/0 nth/1 with_entries/1 isempty/1 all/0 all/1 all/2 any/0 any/1 any/2";

pub(crate) fn natives() -> Vec<Builtin> {
    let ours = [paths::all, control::all, objects::all, arrays::all, scalars::all, regexes::all];
    let mut all: Vec<_> = ours.iter().flat_map(|all| all()).collect();
    let wanted = |names: &'static str, class| names.split(' ').map(move |name| (name, class));
    let wanted: Vec<_> =
        wanted(BORROWED, Class::Borrowed).chain(wanted(BORROWED_CONTROL, Class::Other)).collect();
    for (theirs, parameters, code) in jaq_core::funs().chain(jaq_std::funs()) {
        if let Some(&(name, class)) =
            wanted.iter().find(|it| it.0.trim_start_matches('_') == theirs)
        {
            all.push(Builtin { name, parameters, code, class });
        }
    }
    all
}

/// The builtins that are written as filters.
pub(crate) fn definitions() -> Vec<Def<&'static str>> {
    let is_wanted = |it: &Def<_>| {
        let signature = format!("{}/{}", it.name, it.args.len());
        BORROWED_DEFINITIONS.split(' ').any(|wanted| wanted == signature)
    };
    let ours = jaq_core::load::parse(include_str!("prelude.jq"), |parser| parser.defs());
    jaq_core::defs().filter(is_wanted).chain(ours.expect("the prelude parses")).collect()
}
