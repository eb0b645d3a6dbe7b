//! Errors, guards, generators, and what reaches outside the filter.

use std::iter;

use jaq_core::Error;
use jaq_core::box_iter::box_once;

use super::{Attempt, Builtin, Cv, Results, arguments, filter, once};
use crate::ErrorKind;
use crate::value::{Val, fault};

/// Calls in tail position take no stack, so they are counted too.
const MOST_CALLS: f64 = 2_000_000.0;

pub(super) fn all() -> Vec<Builtin> {
    vec![
        Builtin::new("empty", "", |_| Box::new(iter::empty())).paths(|_| Box::new(iter::empty())),
        plain!("error", |value| Err(Error::new(value)))
            .paths(|cv| once(cv.1, |it| Err(Error::new(it.0)))),
        plain!("_complain", |value, complaint| Err(fault::one(&value, &complaint.to_text()))),
        Builtin::new("!blamed", "f", |mut cv| {
            let (results, input) = (filter(&mut cv)(cv.1.clone()), cv.1);
            Box::new(results.map(move |result| {
                result.map_err(|exception| match exception.get_err() {
                    Ok(error) => fault::blame(&[&input], error.into_val()).into(),
                    Err(other) => other,
                })
            }))
        }),
        Builtin::new("!deeper", "$", |cv| box_once(deeper(cv))).single(),
        Builtin::new("!last", "f", |mut cv| {
            box_once(filter(&mut cv)(cv.1).try_fold(Val::Null, |_, it| it))
        })
        .paths(|mut cv| {
            let (update, context) = cv.0.pop_fun();
            let none = (Val::Null, cv.1.1.clone());
            box_once(update.paths((context, cv.1)).try_fold(none, |_, it| it))
        }),
        Builtin::new("!otherwise", "ff", |mut cv| {
            let (second, first) = (filter(&mut cv), filter(&mut cv));
            otherwise(first(cv.1.clone()), Val::is_true, || second(cv.1))
        })
        .paths(|mut cv| {
            let (second, first) = (cv.0.pop_fun(), cv.0.pop_fun());
            let first = first.0.paths((first.1, cv.1.clone()));
            otherwise(first, |it| it.0.is_true(), || second.0.paths((second.1, cv.1)))
        }),
        Builtin::new("range", "$$$", |mut cv| range(arguments(&mut cv))),
        Builtin::new("builtins", "", |cv| {
            box_once(Ok(cv
                .0
                .data()
                .program
                .builtins
                .iter()
                .map(|it| Val::from(it.as_str()))
                .collect()))
        }),
        Builtin::new("halt", "", |cv| box_once(Err(cv.0.data().stop(ErrorKind::Halted(0), "")))),
        Builtin::new("halt_error", "$", |mut cv| {
            let Some(status) = cv.0.pop_var().as_number() else {
                return once(cv.1, |it| Err(fault::one(&it, "halt_error/1: number required")));
            };
            let text = match cv.1.plain() {
                Val::Null => String::new(),
                Val::String(text) => text.to_string(),
                _ => format!("{}\n", cv.1),
            };
            box_once(Err(cv.0.data().stop(ErrorKind::Halted(status as i32), text)))
        }),
        Builtin::new("inputs", "", |cv| {
            let state = cv.0.data().clone();
            Box::new(iter::from_fn(move || {
                let input = state.host.as_ref()?.next_input()?.map(|input| input.0);
                Some(input.ok_or_else(|| state.stop(ErrorKind::Failed, "an input cannot be read")))
            }))
        }),
        Builtin::new("input_filename", "", |cv| {
            let name = cv.0.data().host.as_ref().and_then(|host| host.file_name());
            box_once(Ok(name.map_or(Val::Null, Val::from)))
        }),
        Builtin::new("_say", "$", |cv| say(cv)).paths(|cv| say(cv)),
    ]
}

fn say<'a, T: 'a>(mut cv: Cv<'a, T>) -> Results<'a, T> {
    let [text] = arguments(&mut cv);
    cv.0.data().host.iter().for_each(|host| host.say(&text.to_text()));
    box_once(Ok(cv.1))
}

/// Counts a call of one of the filter's own functions.
fn deeper(mut cv: Cv<'_>) -> Attempt<'_> {
    let (depth, state) = (cv.0.pop_var().as_number().unwrap_or_default(), cv.0.data());
    if depth < MOST_CALLS
        && stacker::remaining_stack().is_none_or(|left| left > state.program.stack)
    {
        return Ok(Val::Number(depth + 1.0));
    }
    Err(state.stop(ErrorKind::Limit, "the filter's recursion is too deep, or has no end"))
}

fn otherwise<'a, T: 'a>(
    first: Results<'a, T>,
    is_true: fn(&T) -> bool,
    second: impl FnOnce() -> Results<'a, T>,
) -> Results<'a, T> {
    let mut first = first.filter(move |it| it.as_ref().map_or(true, is_true)).peekable();
    if first.peek().is_some() { Box::new(first) } else { second() }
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
