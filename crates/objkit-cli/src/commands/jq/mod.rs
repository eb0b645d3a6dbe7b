//! `objkit jq`.

mod documents;
mod inputs;
mod sequence;
mod split;

use std::io::Write;
use std::path::{Path, PathBuf};

use objkit::format::File;
use objkit::jq::{self, Builder, Data, Filter};

use super::Answer;
use super::edited::edit_each;
use super::filter::Job;
use super::filter::variables::{self, Given};
use super::step::Step;
use crate::args::{Jq, JqFlags, Options, yq_spelling};
use crate::failure::{Failure, Result};
use crate::input;
use crate::output::{self, Lines};

const READING: [&str; 2] = ["input", "inputs"];
/// A document may be run ahead of its turn, and twice, so these need one after another.
const EFFECTS: [&str; 4] = ["debug", "stderr", "halt", "halt_error"];
/// A stream keeps only the data of the records that are read in turn, so these need JSON to be read whole.
const PLACES: [&str; 4] = ["line", "column", "line_comment", "head_comment"];
/// Where jq looks for modules if no `-L` is given.
const LIBRARY_PATH: [&str; 3] = ["~/.jq", "$ORIGIN/../lib/jq", "$ORIGIN/../lib"];

pub(super) fn jq(args: &Jq, options: &Options) -> Result<Answer> {
    let (flags, mut options) = (&args.flags, args.options(options)?);
    let builder = builder(args);
    let filter = &compile(flags, builder.clone())?;
    let namer = flags.split.as_ref().map(|text| builder.build(text)).transpose();
    let namer = namer.map_err(|error| Failure::new(error).about("--split"))?;
    let mentions = |name: &str| [filter].into_iter().chain(&namer).any(|it| it.mentions(name));
    let uses = |names: &[&str]| names.iter().any(|name| mentions(name));
    let runs_in_turn =
        !flags.edits() && (flags.needs_one_run() || uses(&READING) || uses(&EFFECTS));
    options.reads_whole = !(options.skip_bad || flags.stream)
        && (uses(&["document_index"]) || (runs_in_turn && uses(&PLACES)));

    let (target, options) = (&flags.target, &options);
    let given = Given::read(args, mentions, options)?;
    let counts_lines = uses(&["input_line_number"]);
    let job = &Job { filter, variables: given.variables(), flags, options, counts_lines };
    if flags.edits() {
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
    if runs_in_turn {
        return sequence::run(job, namer.as_ref());
    }
    let print = |path: &Path, out: &mut dyn Write| {
        input::with_input(path, options, |input| {
            let outcome = input.process_all(out, |root, is_picked, out| {
                if is_picked && !File::is_unwritten(root) {
                    let print = |result: Data<'_>| {
                        result.for_each_spelled(|item| out.style.warn_of_loss(item));
                        job.print(&result, out.at(root))
                    };
                    job.prepare_for(path, job.last_line(root)).for_each(root, print)?;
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

fn builder(Jq { flags, named, .. }: &Jq) -> Builder {
    let mut folders = vec![PathBuf::from(".")];
    match &flags.library_path[..] {
        [] => folders.extend(LIBRARY_PATH.map(PathBuf::from)),
        given => folders.extend_from_slice(given),
    }
    let builder = Filter::builder().library_path(folders).declare("ARGS");
    named.iter().fold(builder, |builder, (name, _)| builder.declare(name))
}

fn compile(flags: &JqFlags, builder: Builder) -> Result<Filter> {
    let (builder, text, name) = match flags.from_file {
        true => {
            let text = variables::read_text(Path::new(&flags.filter))?;
            (builder.file(&flags.filter), text, flags.filter.as_str())
        }
        false => (builder, flags.filter.clone(), "the filter"),
    };
    let filter = builder.build(text.trim_start_matches('\u{feff}'));
    filter.map_err(|error| yq_spelling(&text).unwrap_or_else(|| Failure::new(error).about(name)))
}

impl From<jq::Error> for Failure {
    fn from(error: jq::Error) -> Self {
        Failure::new(error)
    }
}
