//! Builtins that give a stream of results, or take some of one. Most do the same for values and for paths.

use std::iter;

use jaq_core::box_iter::box_once;
use jaq_core::compile::TermId;

use super::{Builtin, Cv, Results, arguments, counted};
use crate::value::{Val, fault};

/// Runs a filter for its values, or for their paths.
type Run<'a, T> = fn(TermId, Cv<'a, T>) -> Results<'a, T>;

fn run(filter: TermId, cv: Cv<'_>) -> Results<'_> {
    filter.run(cv)
}

/// jaq does not export the type of a path, so no function can do what this closure does.
macro_rules! paths {
    () => {
        |filter, cv| filter.paths(cv)
    };
}

pub(super) fn all() -> Vec<Builtin> {
    vec![
        Builtin::new("range", "$$$", |mut cv| {
            let numbers = range(arguments(&mut cv));
            counted(cv.0.data(), numbers)
        }),
        Builtin::new("first", "f", |cv| first(cv, run)).paths(|cv| first(cv, paths!())),
        Builtin::new("last", "f", |cv| last(cv, run, None)).paths(|cv| last(cv, paths!(), None)),
        Builtin::new("!last", "f", |cv| last(cv, run, Some(Val::Null))).paths(|cv| {
            let null = (Val::Null, cv.1.1.clone());
            last(cv, paths!(), Some(null))
        }),
        Builtin::new("_limit", "$f", |cv| limit(cv, run)).paths(|cv| limit(cv, paths!())),
        Builtin::new("_skip", "$f", |cv| skip(cv, run)).paths(|cv| skip(cv, paths!())),
        Builtin::new("!otherwise", "ff", |cv| otherwise(cv, run, Val::is_true))
            .paths(|cv| otherwise(cv, paths!(), |(value, _)| value.is_true())),
        Builtin::new("!retry", "ff", |cv| retry(cv, run)).paths(|cv| retry(cv, paths!())),
    ]
}

fn range(bounds: [Val<'_>; 3]) -> Results<'_> {
    let [Some(start), Some(end), Some(step)] = bounds.each_ref().map(Val::as_number) else {
        let error = fault::about(&bounds.each_ref(), "Range bounds must be numeric");
        return box_once(Err(error.into()));
    };
    let numbers = iter::successors(Some(start), move |it| Some(it + step));
    let numbers =
        numbers.take_while(move |&it| (step > 0.0 && it < end) || (step < 0.0 && it > end));
    Box::new(numbers.map(|it| Ok(Val::Number(it))))
}

fn first<'a, T: 'a>((mut context, input): Cv<'a, T>, run: Run<'a, T>) -> Results<'a, T> {
    let (filter, context) = context.pop_fun();
    Box::new(run(filter, (context, input)).next().into_iter())
}

/// `default` is the result if the filter has none.
fn last<'a, T: 'a>(
    (mut context, input): Cv<'a, T>,
    run: Run<'a, T>,
    default: Option<T>,
) -> Results<'a, T> {
    let (filter, context) = context.pop_fun();
    let last = run(filter, (context, input)).try_fold(default, |_, result| result.map(Some));
    Box::new(last.transpose().into_iter())
}

/// The count and the results of the filter that `limit` and `skip` are given.
fn count_and_results<'a, T: 'a>(
    (mut context, input): Cv<'a, T>,
    run: Run<'a, T>,
) -> Result<(f64, impl FnOnce() -> Results<'a, T>), Results<'a, T>> {
    let ((filter, filter_context), count) = (context.pop_fun(), context.pop_var());
    match count.as_number() {
        Some(count) => Ok((count, move || run(filter, (filter_context, input)))),
        None => Err(box_once(Err(fault::one(&count, "cannot be a count").into()))),
    }
}

fn limit<'a, T: 'a>(cv: Cv<'a, T>, run: Run<'a, T>) -> Results<'a, T> {
    match count_and_results(cv, run) {
        Ok((count, _)) if count <= 0.0 => Box::new(iter::empty()),
        Ok((count, results)) => Box::new(results().take(count.ceil() as usize)),
        Err(error) => error,
    }
}

/// An error is not skipped.
fn skip<'a, T: 'a>(cv: Cv<'a, T>, run: Run<'a, T>) -> Results<'a, T> {
    match count_and_results(cv, run) {
        Ok((count, results)) => {
            let all = results().enumerate();
            Box::new(
                all.filter(move |(nth, it)| *nth >= count as usize || it.is_err()).map(|it| it.1),
            )
        }
        Err(error) => error,
    }
}

/// The operator `//`.
fn otherwise<'a, T: Clone + 'a>(
    (mut context, input): Cv<'a, T>,
    run: Run<'a, T>,
    is_true: fn(&T) -> bool,
) -> Results<'a, T> {
    let (second, first) = (context.pop_fun(), context.pop_fun());
    let results = run(first.0, (first.1, input.clone()));
    let mut results = results.filter(move |it| it.as_ref().map_or(true, is_true)).peekable();
    if results.peek().is_some() { Box::new(results) } else { run(second.0, (second.1, input)) }
}

/// The results of the first filter, and from its first error on, those of the second.
fn retry<'a, T: Clone + 'a>((mut context, input): Cv<'a, T>, run: Run<'a, T>) -> Results<'a, T> {
    let (second, first) = (context.pop_fun(), context.pop_fun());
    let mut results = run(first.0, (first.1, input.clone()));
    let mut second = Some(move || match context.data().step() {
        Ok(()) => run(second.0, (second.1, input)),
        Err(stop) => box_once(Err(stop)),
    });
    Box::new(iter::from_fn(move || match results.next()?.map_err(jaq_core::Exn::get_err) {
        Ok(result) => Some(Ok(result)),
        Err(Ok(_)) if let Some(second) = second.take() => {
            results = second();
            results.next()
        }
        Err(Ok(error)) => Some(Err(error.into())),
        Err(Err(break_or_halt)) => Some(Err(break_or_halt)),
    }))
}
