//! The command line. Doc comments in this module's types are the help text.

mod commands;
mod jq;
mod merge3;
mod options;
mod rules;
mod text_value;

use clap::{CommandFactory, FromArgMatches, Parser};

pub(crate) use self::commands::*;
pub(crate) use self::jq::words::yq_spelling;
pub(crate) use self::jq::{Argument, Flags as JqFlags, Jq};
pub(crate) use self::merge3::{GitDiff, GitSetup, Merge3};
pub(crate) use self::options::Options;
use crate::failure::{Failure, Result};
use crate::input::Survey;

const AFTER_HELP: &str = r#"A PATH is dotted (users[0].name, users[-1], files["a.b"]) or a JSON pointer (/users/0/name).
With no FILE, or with -, input comes from standard input. It may hold one value or many.
A folder stands for the files in it whose names tell a format.

Exit status: 0 done, 1 nothing found or a difference found, 2 an error.

Examples:
  objkit get -r version package.json
  objkit set -i replicas 3 values.yaml
  objkit jq --to yaml . package.json"#;

/// Query, edit and layer JSON, YAML, TOML, .env, INI and Java properties files.
#[derive(Debug, Parser)]
#[command(name = "objkit", version, after_help = AFTER_HELP)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    pub(crate) options: Options,
}

impl Command {
    /// The arguments of a command that can edit files.
    fn target(&mut self) -> Option<&mut EditedFiles> {
        match self {
            Command::Set(Set { target, .. })
            | Command::Del(Del { target, .. })
            | Command::Mv(Mv { target, .. })
            | Command::Patch(Patch { target, .. })
            | Command::Merge(Merge { target, .. })
            | Command::Transform(Transform { target, .. }) => Some(target),
            Command::Jq(jq) => Some(&mut jq.flags.target),
            _ => None,
        }
    }

    /// The inputs of a command that takes any number of them.
    fn files(&mut self) -> Option<&mut Files> {
        match self {
            Command::Get(Get { files, .. })
            | Command::Select(Select { files, .. })
            | Command::Walk(Walk { files, .. })
            | Command::Flatten(files)
            | Command::Unflatten(files) => Some(files),
            Command::Resolve(Resolve { layers, .. }) | Command::Explain(Explain { layers, .. }) => {
                Some(&mut layers.files)
            }
            other => Some(&mut other.target()?.files),
        }
    }

    /// Whether `--each` is a way out when a document does not fit in memory.
    pub(crate) fn can_stream_arrays(&self) -> bool {
        !matches!(
            self,
            Command::Diff(_) | Command::Merge3(_) | Command::Resolve(_) | Command::Explain(_)
        )
    }
}

/// The whole command line, with each command showing only the options that apply to it.
pub(crate) fn definition() -> clap::Command {
    definition_of(&|_| true)
}

/// Like [`definition`], but right only for the commands that this run names. Defining all commands
/// takes a large part of a short run.
fn definition_of_this_run() -> clap::Command {
    let words: Vec<_> = std::env::args_os().collect();
    definition_of(&|name| words.iter().any(|word| word == name))
}

fn definition_of(is_needed: &dyn Fn(&str) -> bool) -> clap::Command {
    let root = Cli::command().mut_subcommands(|command| match is_needed(command.get_name()) {
        true => with_own_arguments(command),
        false => command,
    });
    rules::hide_what_does_not_apply(root, is_needed)
}

pub(crate) fn parse() -> Result<Cli> {
    let mut cli = text_value::parse().map_or_else(parse_and_check, Ok)?;
    cli.expand_folders().map(|()| cli)
}

fn parse_and_check() -> Result<Cli> {
    let definition = definition_of_this_run();
    let words = jq::words::marked(&definition, std::env::args_os());
    let matches = definition
        .try_get_matches_from(words)
        .map_err(|error| jq::words::yq_spelling_in(&error).unwrap_or_else(|| error.exit()))?;
    let mut cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    if let Some((name, matches)) = matches.subcommand() {
        rules::check(name, matches, &cli.options)?;
        // A file that is edited keeps its own format.
        let edits_files = cli.command.target().is_some_and(|it| it.in_place || it.is_dry_run());
        if rules::prints_documents(name, matches) && !edits_files {
            cli.options.to = cli.options.to.or(cli.options.piped_format());
        }
    }
    Ok(cli)
}

impl Cli {
    /// Puts the files of each folder in its place, and names them in the output as `-H` does.
    fn expand_folders(&mut self) -> Result<()> {
        let is_merge = matches!(self.command, Command::Merge(_));
        let options = &mut self.options;
        if let Some(target) = self.command.target() {
            options.needs_all_files = target.all_or_none;
            let first = &target.files.paths[0];
            if is_merge && (target.in_place || target.is_dry_run()) && first.is_dir() {
                return Err(Failure::new("a merge goes into one file, and not a folder")
                    .about(first.display()));
            }
        }
        let Some(files) = self.command.files() else { return Ok(()) };
        options.survey = Survey::expand(&mut files.paths, options)?.into();
        let answers = matches!(
            self.command,
            Command::Get(_)
                | Command::Select(_)
                | Command::Walk(_)
                | Command::Flatten(_)
                | Command::Jq(_)
        );
        options.names_files =
            answers && options.survey.has_folders() && options.converts_to().is_none();
        Ok(())
    }
}
