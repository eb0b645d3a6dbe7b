//! `objkit jq`.

mod documents;
mod sequence;
mod split;

use std::io::Write;
use std::path::Path;

use objkit::format::File;
use objkit::jq::{self, Data, Filter};

use super::Answer;
use super::edited::edit_each;
use super::filter::Job;
use super::filter::variables::{self, Given};
use super::step::Step;
use crate::args::{Jq, JqFlags, Options};
use crate::failure::{Failure, Result};
use crate::input;
use crate::output::{self, Lines};

const READING: [&str; 2] = ["input", "inputs"];
/// A document may be run ahead of its turn, and twice, so these need one after another.
const EFFECTS: [&str; 4] = ["debug", "stderr", "halt", "halt_error"];

pub(super) fn jq(args: &Jq, options: &Options) -> Result<Answer> {
    let (flags, options) = (&args.flags, &args.flags.options(options)?);
    let filter = &compile(flags)?;
    let given = Given::read(args, filter, options)?;
    let job = &Job { filter, variables: given.variables()?, flags, options };
    let (target, uses) =
        (&flags.target, |names: &[&str]| names.iter().any(|it| filter.mentions(it)));
    if target.in_place || target.is_dry_run() {
        if uses(&READING) {
            let failure = Failure::new(
                "an edit runs on each document alone, so it cannot use input or inputs",
            );
            return Err(failure.advise("read another file with --slurpfile NAME FILE"));
        }
        if flags.slurp {
            return documents::edit(job);
        }
        return edit_each(target, &target.files.paths, options, &Step::Jq(job, Path::new("-")));
    }
    if let Some(text) = &flags.split {
        let namer = Filter::with_variables(text, &variables::names(flags));
        let namer = namer.map_err(|error| Failure::new(error).about("--split"))?;
        return sequence::run(job, Some(&namer));
    }
    let is_whole = flags.null_input || flags.slurp || flags.raw_input || flags.exit_status;
    // One run indexes a table from `--slurpfile` once, for all documents.
    if is_whole
        || flags.unbuffered
        || uses(&READING)
        || uses(&EFFECTS)
        || !flags.slurpfile.is_empty()
    {
        return sequence::run(job, None);
    }
    let print = |path: &Path, out: &mut dyn Write| {
        input::with_input(path, options, |input| {
            let outcome = input.process_all(out, |root, is_picked, out| {
                if is_picked && !File::is_unwritten(root) {
                    let print = |result: Data<'_>| {
                        result.for_each_spelled(|item| out.style.warn_of_loss(item));
                        job.print(&result, out.at(root))
                    };
                    job.prepare_for(path).for_each(root, print)?;
                }
                Ok(true)
            });
            outcome.or_else(|failure| if failure.is_empty_input() { Ok(0) } else { Err(failure) })
        })
    };
    output::print_each(&target.files.paths, Lines::Json, options, print, |_, outcome| {
        outcome.map(drop)
    })?;
    Ok(Answer::Yes)
}

fn compile(flags: &JqFlags) -> Result<Filter> {
    let (text, name) = match flags.from_file {
        true => (variables::read_text(Path::new(&flags.filter))?, flags.filter.as_str()),
        false => (flags.filter.clone(), "the filter"),
    };
    let text = text.trim_start_matches('\u{feff}');
    Filter::with_variables(text, &variables::names(flags))
        .map_err(|it| Failure::new(it).about(name))
}

impl From<jq::Error> for Failure {
    fn from(error: jq::Error) -> Self {
        Failure::new(error)
    }
}
