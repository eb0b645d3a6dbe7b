//! One run over all inputs in turn, for a filter that may look past the document that it is given.

use std::cell::{Cell, OnceCell, RefCell};
use std::io::{self, BufRead, BufReader, IsTerminal, Write};
use std::path::Path;
use std::rc::Rc;

use objkit::format::internal::Origin;
use objkit::format::pipeline::Source;
use objkit::format::{File, Format};
use objkit::jq::{self, Data, ErrorKind, Filter, Host};
use objkit::text::{self, Item};

use super::split::Split;
use crate::commands::Answer;
use crate::commands::filter::{self, Alone, Job};
use crate::failure::{Failure, Result};
use crate::input::{self, Input, Named};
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
                result.for_each_spelled(|item| {
                    inputs.source_of(item).into_iter().for_each(|it| style.warn_of_source(it))
                });
                last = Some(result.is_true());
                match &mut split {
                    Some(split) => split.add(&result)?,
                    None => job.print(&result, &mut Printer::new(out, style))?,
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

/// An input, and the part of it that stays in memory, since values point into it.
struct Held<'a> {
    path: &'a Path,
    name: String,
    file: OnceCell<File>,
}

struct Inputs<'a> {
    job: &'a Job<'a>,
    held: &'a [Held<'a>],
    reading: RefCell<Reading<'a>>,
    /// What stopped `input` or `inputs`.
    failure: Cell<Option<Failure>>,
}

#[derive(Default)]
struct Reading<'a> {
    opened: usize,
    /// How many documents or lines the latest input gave.
    count: u64,
    /// These come first, and then the rest.
    ready: std::vec::IntoIter<Item<'a>>,
    rest: Rest<'a>,
    is_slurped: bool,
}

#[derive(Default)]
enum Rest<'a> {
    #[default]
    None,
    /// Each is copied, so that memory stays bounded.
    Records(Box<Input<'a>>),
    Lines(BufReader<Source>),
}

impl<'a> Inputs<'a> {
    /// What the filter gets next: with `--slurp`, all at once.
    fn next(&self) -> Result<Option<Data<'a>>> {
        let (flags, reading) = (self.job.flags, &mut *self.reading.borrow_mut());
        if !flags.slurp {
            return self.next_part(reading);
        }
        if std::mem::replace(&mut reading.is_slurped, true) {
            return Ok(None);
        }
        let parts = std::iter::from_fn(|| self.next_part(reading).transpose());
        match flags.raw_input {
            true => parts
                .map(|line| Ok(line?.as_str().unwrap_or_default().to_owned()))
                .collect::<Result<String>>()
                .map(Data::from),
            false => parts.collect(),
        }
        .map(Some)
    }

    fn next_part(&self, reading: &mut Reading<'a>) -> Result<Option<Data<'a>>> {
        loop {
            let current = reading.opened.checked_sub(1).map(|nth| &self.held[nth]);
            if let Some(held) = current
                && let Some(part) = self.read(reading).or_else(|it| self.tolerate(held, it))?
            {
                reading.count += 1;
                return Ok(Some(part));
            }
            let Some(held) = self.held.get(reading.opened) else { return Ok(None) };
            let (ready, rest) = self.open(held).or_else(|it| self.tolerate(held, it))?;
            *reading = Reading {
                opened: reading.opened + 1,
                count: 0,
                ready: ready.into_iter(),
                rest,
                ..*reading
            };
        }
    }

    /// Takes an input that fails for one with nothing more in it, if the options allow that.
    fn tolerate<T: Default>(&self, held: &Held<'_>, failure: Failure) -> Result<T> {
        let failure = failure.in_input(held.name.clone());
        self.job.options.tolerate(held.path, failure).map(|()| T::default())
    }

    fn open(&self, held: &'a Held<'a>) -> Result<(Vec<Item<'a>>, Rest<'a>)> {
        let (Job { flags, options, .. }, mut ready) = (self.job, Vec::new());
        if flags.raw_input {
            return Ok((ready, Rest::Lines(BufReader::new(input::open_bytes(held.path)?))));
        }
        let mut input = input::open(held.path, options)?;
        let whole = input.content.as_file().cloned();
        let (file, rest) = match (whole, input.content.as_stream()) {
            (Some(file), _) => (file, Rest::None),
            // The first document is often the only one, and stays text. So do all that are slurped.
            (_, Some(reader)) if options.each.is_none() && !options.skip_bad => {
                let mut text = String::new();
                while (flags.slurp || text.is_empty())
                    && let Some(doc) = unless_empty(reader.next_document())?
                {
                    text.push_str(doc.as_str());
                }
                (File::parse(text, Format::Json)?, Rest::Records(Box::new(input)))
            }
            _ => return Ok((ready, Rest::Records(Box::new(input)))),
        };
        options.pipeline().for_each_in(held.file.get_or_init(|| file), |root, is_picked| {
            ready.extend((is_picked && !File::is_unwritten(root)).then_some(root));
            Ok::<_, Failure>(())
        })?;
        Ok((ready, rest))
    }

    fn read(&self, reading: &mut Reading<'a>) -> Result<Option<Data<'a>>> {
        if let Some(item) = reading.ready.next() {
            return Ok(Some(item.into()));
        }
        let part = match &mut reading.rest {
            Rest::None => None,
            Rest::Records(input) => {
                let next = input.content.as_stream().map_or(Ok(None), |it| it.next_document());
                let record = unless_empty(next)?.map(|doc| Data::copy_of(doc.root()));
                if record.is_none() {
                    input.report_skipped();
                }
                record
            }
            Rest::Lines(reader) => {
                let mut line = Vec::new();
                let len = reader.read_until(b'\n', &mut line)?;
                line.pop_if(|last| *last == b'\n' && !self.job.flags.slurp);
                (len > 0).then(|| String::from_utf8_lossy(&line).into_owned().into())
            }
        };
        if part.is_none() {
            reading.rest = Rest::None;
        }
        Ok(part)
    }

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
                let unit = if flags.raw_input { "line" } else { "document" };
                Failure::new(format_args!("{unit} {count}: {error}"))
                    .about(&self.held[opened - 1].name)
            }
        }
    }
}

/// As in jq, an input may hold nothing.
fn unless_empty<T>(next: std::result::Result<Option<T>, text::Error>) -> Result<Option<T>> {
    next.or_else(|error| {
        if error.kind() == text::ErrorKind::Empty {
            Ok(None)
        } else {
            Err(Failure::from(error).unreadable())
        }
    })
}

impl<'a> Host<'a> for Inputs<'a> {
    fn next_input(&self) -> Option<Option<Data<'a>>> {
        Some(self.next().transpose()?.map_err(|failure| self.failure.set(Some(failure))).ok())
    }

    fn file_name(&self) -> Option<String> {
        Alone(self.held[self.reading.borrow().opened.checked_sub(1)?].path).file_name()
    }

    fn say(&self, text: &str) {
        filter::say(text);
    }
}
