//! Errors, guards, and what reaches outside the filter.

use std::iter;

use jaq_core::Error;
use jaq_core::box_iter::box_once;

use super::{Attempt, Builtin, Cv, Results, arguments, once};
use crate::value::{Val, fault};
use crate::{Data, ErrorKind};

/// Calls in tail position take no stack, so they are counted too.
const MOST_CALLS: f64 = 2_000_000.0;

pub(super) fn all() -> Vec<Builtin> {
    vec![
        Builtin::new("empty", "", |_| Box::new(iter::empty())).paths(|_| Box::new(iter::empty())),
        plain!("error", |value| Err(Error::new(value)))
            .paths(|cv| once(cv.1, |it| Err(Error::new(it.0)))),
        plain!("_complain", |value, complaint| Err(fault::one(&value, &complaint.to_text()))),
        Builtin::new("!step", "", |cv| step(cv)).paths(|cv| step(cv)),
        Builtin::new("_step", "", |cv| step(cv)).paths(|cv| step(cv)),
        Builtin::new("!function", "$$", |cv| box_once(call_function(cv))).single(),
        Builtin::new("!deeper", "$", |cv| box_once(deeper(cv))).single(),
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
        Builtin::new("input_line_number", "", |cv| {
            let number = cv.0.data().host.as_ref().map_or(0, |host| host.line_number());
            box_once(Ok(Val::Number(number as f64)))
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
    state.step()?;
    if depth < MOST_CALLS
        && stacker::remaining_stack().is_none_or(|left| left > state.program.stack)
    {
        return Ok(Val::Number(depth + 1.0));
    }
    Err(state.stop(ErrorKind::Limit, "the filter's recursion is too deep, or has no end"))
}

fn step<'a, T: 'a>(cv: Cv<'a, T>) -> Results<'a, T> {
    box_once(cv.0.data().step().map(|()| cv.1))
}

/// Calls a function that is written in Rust, by its index, with an array of arguments.
fn call_function(mut cv: Cv<'_>) -> Attempt<'_> {
    let [values, index] = arguments(&mut cv);
    let function = &cv.0.data().program.functions[index.as_number().unwrap_or_default() as usize];
    let values: Vec<_> = values.each()?.map(Data).collect();
    let result = (function.code)(Data(cv.1.clone()), &values);
    Ok(result.map_err(|error| fault::about(&[&cv.1], error.to_string()))?.0)
}
