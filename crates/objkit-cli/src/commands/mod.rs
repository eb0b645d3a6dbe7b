mod edit;
mod layers;
mod query;
mod whole;

use std::io::Write;

use clap::CommandFactory;

use crate::args::{Cli, Command};
use crate::colour::Lines;
use crate::failure::Result;
use crate::output;

/// How a command that did not fail ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Answer {
    Yes,
    /// Nothing was found, or the documents differ.
    No,
}

impl Answer {
    fn yes_if(condition: bool) -> Self {
        if condition { Answer::Yes } else { Answer::No }
    }
}

pub(crate) fn run(Cli { command, options }: Cli) -> Result<Answer> {
    match command {
        Command::Get(args) => query::get(&args, options),
        Command::Walk(args) => query::walk(&args, options),
        Command::Flatten(files) => query::flatten(&files, options),
        Command::Set(args) => edit::set(&args, options),
        Command::Del(args) => edit::del(&args, options),
        Command::Transform(args) => edit::transform(&args, options),
        Command::Merge(args) => whole::merge(args, options),
        Command::Diff(args) => whole::diff(&args, options),
        Command::Unflatten(files) => whole::unflatten(&files, options),
        Command::Resolve(args) => layers::resolve(&args, options),
        Command::Explain(args) => layers::explain(&args, options),
        Command::Completions { shell } => {
            // clap_complete panics if its writer fails.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "objkit", &mut script);
            output::print(Lines::Text, options, |out| Ok(out.write_all(&script)?))?;
            Ok(Answer::Yes)
        }
    }
}
