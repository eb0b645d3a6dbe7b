//! The command line. Doc comments in this module's types are the help text.

mod commands;
mod jq;
mod options;
mod rules;
mod text_value;

use clap::{CommandFactory, FromArgMatches, Parser};

pub(crate) use self::commands::*;
pub(crate) use self::jq::{Flags as JqFlags, Jq};
pub(crate) use self::options::Options;
use crate::failure::Result;

const AFTER_HELP: &str = r#"A PATH is dotted (users[0].name, users[-1], files["a.b"]) or a JSON pointer (/users/0/name).
With no FILE, or with -, input comes from standard input. It may hold one value or many.

Exit status: 0 done, 1 nothing found or a difference found, 2 an error.

Examples:
  objkit get -r version package.json
  objkit set -i replicas 3 values.yaml
  objkit jq --to yaml . package.json"#;

/// Query, edit and layer JSON, YAML, TOML and .env files.
#[derive(Debug, Parser)]
#[command(name = "objkit", version, after_help = AFTER_HELP)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    pub(crate) options: Options,
}

impl Command {
    /// Whether `--each` is a way out when a document does not fit in memory.
    pub(crate) fn can_stream_arrays(&self) -> bool {
        !matches!(self, Command::Diff(_) | Command::Resolve(_) | Command::Explain(_))
    }
}

/// The whole command line, with each command showing only the options that apply to it.
pub(crate) fn definition() -> clap::Command {
    rules::hide_what_does_not_apply(Cli::command())
}

pub(crate) fn parse() -> Result<Cli> {
    if let Some(cli) = text_value::parse() {
        return Ok(cli);
    }
    let matches = definition().get_matches();
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    if let Some((name, matches)) = matches.subcommand() {
        rules::check(name, matches, &cli.options)?;
    }
    Ok(cli)
}
