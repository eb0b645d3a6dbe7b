mod beside;
mod diff;
mod differences;
mod edit;
mod edited;
mod filter;
mod get;
mod git;
mod hints;
mod jq;
mod layers;
mod manual;
mod merge;
mod merge3;
mod mv;
mod respace;
mod select;
mod selection;
mod set;
mod step;
mod walk;

use std::io::Write;
use std::path::Path;

use objkit::text::Item;

use crate::args::{Cli, Command, Files, Options};
use crate::failure::Result;
use crate::input;
use crate::output::{self, Lines, Printer};

/// How a command that did not fail ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Answer {
    Yes,
    /// Nothing was found, or the documents differ.
    No,
    /// A jq filter chose the exit status, or `--keep-going` has reported a failure.
    Status(u8),
}

impl Answer {
    fn yes_if(condition: bool) -> Self {
        if condition { Answer::Yes } else { Answer::No }
    }
}

pub(crate) fn run(Cli { command, options }: &Cli) -> Result<Answer> {
    crate::notes::set_quiet(options.quiet);
    hints::warn(options.doc.as_ref().and_then(|doc| doc.warning.as_deref()));
    let outcome = match command {
        Command::Get(args) => get::get(args, options),
        Command::Flatten(files) => get::flatten(files, options),
        Command::Unflatten(files) => get::unflatten(files, options),
        Command::Select(args) => select::select(args, options),
        Command::Jq(args) => jq::jq(args, options),
        Command::Walk(args) => walk::walk(args, options),
        Command::Set(args) => edit::set(args, options),
        Command::Del(args) => edit::del(args, options),
        Command::Mv(args) => mv::mv(args, options),
        Command::Patch(args) => edit::patch(args, options),
        Command::Transform(args) => edit::transform(args, options),
        Command::Merge(args) => merge::merge(args, options),
        Command::Merge3(args) => merge3::merge3(args, options),
        Command::GitSetup(args) => git::setup(args, options),
        Command::GitDiff(args) => git::diff(args, options),
        Command::Diff(args) => diff::diff(args, options),
        Command::Resolve(args) => layers::resolve(args, options),
        Command::Explain(args) => layers::explain(args, options),
        Command::Completions { shell } => manual::completions(*shell, options),
        Command::Man => manual::man(options),
    };
    if options.survey.finish() && outcome.is_ok() {
        return Ok(Answer::Status(2));
    }
    if outcome.is_ok() && options.doc.as_ref().is_some_and(|doc| !doc.pick.has_picked()) {
        crate::notes::say("--doc picks no document");
        return Ok(Answer::No);
    }
    outcome.map_err(|failure| {
        match failure.is_out_of_memory() && options.each.is_none() && command.can_stream_arrays() {
            true => failure.advise("--each PATH reads a large JSON array one element at a time"),
            false => failure,
        }
    })
}

/// Prints the answer to each document, and counts those that had one.
fn answer_each(
    files: &Files,
    lines: Lines,
    options: &Options,
    job: impl Fn(Item<'_>, &mut Printer<'_, '_>) -> Result<bool> + Sync,
) -> Result<u64> {
    let answer = |path: &Path, out: &mut dyn Write| {
        input::with_input(path, options, |input| {
            input.process_all(out, |root, is_picked, out| Ok(is_picked && job(root, out)?))
        })
    };
    let mut count = 0;
    output::print_each(&files.paths, lines, options, answer, |_, found| {
        found.map(|it| count += it)
    })?;
    Ok(count)
}
