//! One run over all inputs in turn, for a filter that may look past the document that it is given.

use std::cell::{Cell, OnceCell, RefCell};
use std::io::{self, IsTerminal, Write};
use std::rc::Rc;

use objkit::format::internal::Origin;
use objkit::format::{File, Format};
use objkit::jq::{self, Data, ErrorKind, Filter};
use objkit::text::Item;

use super::inputs::{Held, Inputs, Reading};
use super::split::Split;
use crate::commands::Answer;
use crate::commands::filter::{self, Job};
use crate::failure::{Failure, Result};
use crate::input::{self, Named};
use crate::notes;
use crate::output::{self, Lines, Printer, Style};

/// Tells the filter's errors from those of reading and printing.
enum Stop {
    Filter(jq::Error),
    Other(Failure),
}

impl From<jq::Error> for Stop {
    fn from(error: jq::Error) -> Self {
        Stop::Filter(error)
    }
}

/// With a `namer`, the results go to the files that it names.
pub(super) fn run(job: &Job<'_>, namer: Option<&Filter>) -> Result<Answer> {
    let paths = &job.flags.target.files.paths;
    let held: Vec<_> = paths
        .iter()
        .map(|path| Held { path, name: input::name(path), file: OnceCell::new() })
        .collect();
    run_on(job, namer, &held)
}

fn run_on<'a>(job: &'a Job<'a>, namer: Option<&'a Filter>, held: &'a [Held<'a>]) -> Result<Answer> {
    let flags = job.flags;
    let styles: Vec<_> = held.iter().map(|it| Style::for_input(job.options, it.path)).collect();
    let inputs =
        Rc::new(Inputs { job, held, reading: RefCell::default(), failure: Cell::new(None) });
    let run = job.prepare().host(inputs.clone());
    let is_prompt = flags.unbuffered || io::stdout().is_terminal();
    let mut split = namer.map(|namer| Split::new(job, namer)).transpose()?;
    let (mut last, mut halted) = (None, None);
    output::with_stdout(Lines::Json, job.options, |out| {
        output::print_to(out, &styles[0], |Printer { out, .. }| {
            let mut print = |result: Data<'a>| -> Result<()> {
                let style = &styles[inputs.reading.borrow().opened.saturating_sub(1)];
                let warn = |format: Format| {
                    result.for_each_spelled(|item| {
                        inputs.source_of(item).inspect(|it| notes::warn_of_loss(*it, format, true));
                    });
                };
                last = Some(result.is_true());
                match &mut split {
                    Some(split) => warn(split.add(&result)?),
                    None => {
                        warn(job.options.to.unwrap_or(Format::Json));
                        job.print(&result, &mut Printer::new(out, style))?;
                    }
                }
                if is_prompt { Ok(out.flush()?) } else { Ok(()) }
            };
            let mut next = if flags.null_input { Some(Data::default()) } else { inputs.next()? };
            while let Some(input) = next {
                let origin = input.item();
                match run.for_each(input, |result| print(result).map_err(Stop::Other)) {
                    Ok(()) => next = if flags.null_input { None } else { inputs.next()? },
                    Err(Stop::Other(failure)) => return Err(failure),
                    Err(Stop::Filter(error)) if let ErrorKind::Halted(status) = error.kind() => {
                        (halted, next) = (Some((status, error)), None);
                    }
                    Err(Stop::Filter(error)) if job.options.keep_going && !flags.null_input => {
                        let path = held[inputs.reading.borrow().opened.saturating_sub(1)].path;
                        job.options.tolerate(path, inputs.explain(&error, origin))?;
                        next = inputs.next()?;
                    }
                    Err(Stop::Filter(error)) => return Err(inputs.explain(&error, origin)),
                }
            }
            Ok(())
        })
    })?;
    // A filter that halts with an error has not given all its results.
    let has_failed = halted.as_ref().is_some_and(|(status, _)| *status != 0);
    split.filter(|_| !has_failed).map(Split::write).transpose()?;
    Ok(match (halted, last) {
        (Some((status, error)), _) => {
            filter::say(error.cause());
            Answer::Status(status as u8)
        }
        (_, None) if flags.exit_status => Answer::Status(4),
        (_, last) => Answer::yes_if(!flags.exit_status || last == Some(true)),
    })
}

impl<'a> Inputs<'a> {
    /// The first `most` documents of each input that is in memory, and those of `--slurpfile`.
    fn documents(&self, most: usize) -> impl Iterator<Item = Named<'a>> {
        let named = move |held: &'a Held<'a>| {
            let roots = held.file.get().into_iter().flat_map(File::roots);
            roots.take(most).map(|item| Named { item, file: &held.name })
        };
        self.held.iter().flat_map(named).chain(self.job.sources().iter().copied())
    }

    /// In JSON each document is a text of its own. In another format, the first of a file will do.
    fn source_of(&self, item: Item<'a>) -> Option<Named<'a>> {
        let mut documents = self.documents(if item.as_node().is_some() { usize::MAX } else { 1 });
        documents.find(|it| it.item.shares_text_with(item)).map(|it| Named { item, ..it })
    }

    /// The error of a run on an input that is the node `origin`, or else is not text.
    fn explain(&self, error: &jq::Error, origin: Option<Item<'a>>) -> Failure {
        let elsewhere =
            self.documents(usize::MAX).find_map(|it| Some((error.placed_in(it.item)?, it.file)));
        let placed = elsewhere.or_else(|| Some((error, self.source_of(origin?)?.file)));
        let (flags, Reading { opened, count, .. }) = (self.job.flags, &*self.reading.borrow());
        match (self.failure.take(), placed) {
            (Some(failure), _) => failure,
            (_, Some((error, file))) => Failure::new(error).about(file),
            _ if *count == 0 || flags.slurp => Failure::new(error),
            _ => {
                let unit = match (flags.raw_input, flags.stream) {
                    (true, _) => "line",
                    (_, true) => "event",
                    _ => "document",
                };
                Failure::new(format_args!("{unit} {count}: {error}"))
                    .about(&self.held[opened - 1].name)
            }
        }
    }
}
