//! From text to a program. jaq parses and compiles, and in between the filter is given jq's meaning.

mod adapt;
mod hints;
mod modules;
mod names;
mod scope;
mod source;
mod syntax;
mod tokens;

use jaq_core::load::{self, Arena, parse};
use obj_support::stack;

use self::adapt::{Adapted, Adapter};
use self::modules::Loader;
use self::names::Names;
use self::scope::Scope;
use crate::builtins::{self, Builtin};
use crate::program::{ENVIRONMENT, Jq, Program, Variable};
use crate::{Builder, Error};

type Term<'s> = parse::Term<&'s str>;
type Def<'s> = parse::Def<&'s str>;

/// jaq recurses over a filter, so its length must be known to fit the stack.
const MOST_TOKENS: usize = 20_000;
/// The stack that jaq takes at most for one token of a filter, and for the builtins that it calls.
const STACK_PER_TOKEN: usize = if cfg!(debug_assertions) { 16 << 10 } else { 2 << 10 };
const BUILTIN_TOKENS: usize = 64;
/// The stack for a filter's own recursion. Only what is used takes memory.
const STACK_TO_RECURSE: usize = 128 << 20;

pub(crate) fn compile(text: &str, builder: &Builder) -> Result<Program, Error> {
    let may_load = text.contains("import") || text.contains("include");
    let most_tokens = if may_load { MOST_TOKENS } else { text.len().min(MOST_TOKENS) };
    stack::levels(BUILTIN_TOKENS + 2 * most_tokens, || build(text, builder))
}

fn build(text: &str, builder: &Builder) -> Result<Program, Error> {
    let (arena, natives) = (Arena::default(), builtins::natives());
    let mut loader = Loader::new(&arena, builder);
    let loaded = loader.load(text)?;
    let Adapted { definitions, filter, keys, names } =
        Adapter::new(&arena, &natives, &builder.functions).program(loaded, &loader.sources);
    let scope = Scope { builder, natives: &natives, names: &names, sources: &loader.sources };
    scope.refuse_dashed_keys()?;

    let mut variables = used_variables(builder, &names);
    variables.extend(loader.data);
    let code = jaq_core::Compiler::<_, Jq>::default()
        .with_funs(natives.iter().copied().map(Builtin::to_native))
        .with_global_vars(variables.iter().map(|it| it.name.as_str()))
        .compile(as_modules(definitions, filter, &arena));
    let code = code.map_err(|errors| {
        let errors = errors.into_iter().flat_map(|(_, errors)| errors);
        let (name, what) = errors.min_by_key(|it| it.0.as_ptr()).expect("it has a cause");
        scope.undefined(name, &what)
    })?;

    let to_recurse = if names.is_recursive { STACK_TO_RECURSE } else { 0 };
    Ok(Program {
        code,
        keys,
        variables,
        functions: builder.functions.clone(),
        mentioned: names.mentioned.iter().map(|&name| name.into()).collect(),
        builtins: if names.mentioned.contains("builtins") { scope.listed() } else { Vec::new() },
        stack: (loader.token_count + BUILTIN_TOKENS) * STACK_PER_TOKEN + to_recurse,
        max_steps: builder.max_steps,
    })
}

/// jaq loads only text, so the filter goes in as a definition, by a name that it cannot call.
fn as_modules<'s>(
    mut definitions: Vec<Def<'s>>,
    filter: Term<'s>,
    arena: &'s Arena,
) -> load::Modules<&'s str, ()> {
    definitions.push(Def { name: "!main", args: Vec::new(), body: filter });
    definitions.push(Def { name: "main", args: Vec::new(), body: Term::Call("!main", Vec::new()) });
    let modules = load::Loader::new(definitions).load(arena, load::File { code: "main", path: () });
    modules.unwrap_or_else(|_| unreachable!("`main` is a filter"))
}

/// Of two variables with one name, the later counts.
fn used_variables(builder: &Builder, names: &Names<'_>) -> Vec<Variable> {
    let environment = Variable { name: ENVIRONMENT.into(), preset: None };
    let declared = || [&environment].into_iter().chain(&builder.variables);
    names
        .mentioned
        .iter()
        .filter_map(|name| declared().rfind(|it| it.name == *name))
        .cloned()
        .collect()
}
