//! From text to a program. jaq parses and compiles, and in between the filter is given jq's meaning.

mod adapt;
mod names;
mod syntax;

use std::collections::BTreeSet;

use jaq_core::compile::Undefined;
use jaq_core::load::parse::{Def, Term};
use jaq_core::load::{Arena, File, Loader};
use obj_support::{did_you_mean, stack};

use self::adapt::Adapter;
use crate::Error;
use crate::builtins;
use crate::program::{ENVIRONMENT, Jq, Program};

/// The stack that jaq takes at most for one token of a filter, and for the builtins that it calls.
const STACK_PER_TOKEN: usize = if cfg!(debug_assertions) { 16 << 10 } else { 2 << 10 };
const BUILTIN_TOKENS: usize = 64;
/// The stack for a filter's own recursion. Only what is used takes memory.
const STACK_TO_RECURSE: usize = 128 << 20;

pub(crate) fn compile(text: &str, variables: &[&str]) -> Result<Program, Error> {
    stack::levels(BUILTIN_TOKENS + 2 * text.len().min(syntax::MOST_TOKENS), || {
        build(text, variables)
    })
}

fn build(text: &str, variables: &[&str]) -> Result<Program, Error> {
    let (term, tokens) = syntax::parse(text)?;
    let (arena, natives) = (Arena::default(), builtins::natives());
    let prelude = builtins::definitions();
    let functions = natives.iter().map(|it| (it.name, it.parameters.len()));
    let functions = functions.chain(prelude.iter().map(|it| (it.name, it.args.len())));
    let mut functions: BTreeSet<_> = functions.filter(|it| !it.0.starts_with(['!', '_'])).collect();

    let mut adapter = Adapter::new(&arena, text, &natives);
    let (body, names) = adapter.filter(term);
    let mut definitions: Vec<_> = prelude.into_iter().map(|it| adapter.builtin(it)).collect();
    let keys = adapter.keys;
    // jaq loads only text, so the tree goes in as a definition, by a name that it cannot call.
    definitions.push(Def { name: "!main", args: Vec::new(), body });
    definitions.push(Def { name: "main", args: Vec::new(), body: Term::Call("!main", Vec::new()) });
    let modules = Loader::new(definitions).load(&arena, File { code: "main", path: () });
    let modules = modules.unwrap_or_else(|_| unreachable!("`main` is a filter"));

    let declared: BTreeSet<_> =
        variables.iter().map(|name| format!("${name}")).chain([ENVIRONMENT.into()]).collect();
    let variables: Vec<_> =
        declared.iter().filter(|it| names.mentioned.contains(it.as_str())).cloned().collect();
    let builtins = functions
        .iter()
        .filter(|it| names.mentioned.contains("builtins") && !it.0.starts_with('@'));
    let builtins = builtins.map(|(name, arity)| format!("{name}/{arity}")).collect();
    let code = jaq_core::Compiler::<_, Jq>::default()
        .with_funs(natives.into_iter().map(|it| (it.name, it.parameters, it.code)))
        .with_global_vars(variables.iter().map(String::as_str))
        .compile(modules);
    let code = code.map_err(|errors| {
        let errors = errors.into_iter().flat_map(|(_, errors)| errors);
        let (name, what) = errors.min_by_key(|it| it.0.as_ptr()).expect("it has a cause");
        functions.extend(&names.defined);
        let known = declared.iter().map(String::as_str).chain(names.mentioned.iter().copied());
        let cause = match what {
            Undefined::Filter(arity) => unknown_function(name, arity, &functions),
            Undefined::Var => {
                let hint = did_you_mean(
                    name,
                    known.filter(|it| it.starts_with('$') && *it != name && it.len() > 2),
                );
                format!("there is no variable `{name}`{hint}")
            }
            other => format!("there is no {} `{name}`", other.as_str()),
        };
        Error::in_filter(text, name, cause)
    })?;
    let to_recurse = if names.is_recursive { STACK_TO_RECURSE } else { 0 };
    let stack = (tokens + BUILTIN_TOKENS) * STACK_PER_TOKEN + to_recurse;
    let mentioned = names.mentioned.into_iter().map(String::from).collect();
    Ok(Program { code, keys, variables, mentioned, builtins, stack })
}

fn unknown_function(name: &str, arity: usize, known: &BTreeSet<(&str, usize)>) -> String {
    let arities: Vec<_> =
        known.iter().filter(|it| it.0 == name).map(|it| it.1.to_string()).collect();
    if known.contains(&(name, arity)) {
        return format!("`{name}` is not defined at this place");
    }
    if arities.is_empty() {
        let hint = did_you_mean(name, known.iter().map(|it| it.0));
        return format!("there is no function `{name}`{hint}");
    }
    let noun = if arities == ["1"] { "argument" } else { "arguments" };
    format!("`{name}` takes {} {noun}, not {arity}; `;` stands between them", arities.join(" or "))
}
