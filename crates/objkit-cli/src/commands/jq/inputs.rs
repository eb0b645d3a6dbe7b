//! The documents, lines or events of all inputs, one after another.

use std::cell::{Cell, OnceCell, RefCell};
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use objkit::format::pipeline::Source;
use objkit::format::{File, Format};
use objkit::jq::{Data, Host};
use objkit::path::Segment;
use objkit::text::{self, Event, Item};

use crate::commands::filter::{self, Job, RECORD_SEPARATOR};
use crate::failure::{Failure, Result};
use crate::input::{self, Input};

/// An input, and the part of it that stays in memory, since values point into it.
pub(super) struct Held<'a> {
    pub(super) path: &'a Path,
    pub(super) name: String,
    pub(super) file: OnceCell<File>,
}

pub(super) struct Inputs<'a> {
    pub(super) job: &'a Job<'a>,
    pub(super) held: &'a [Held<'a>],
    pub(super) reading: RefCell<Reading<'a>>,
    /// What stopped `input` or `inputs`.
    pub(super) failure: Cell<Option<Failure>>,
}

#[derive(Default)]
pub(super) struct Reading<'a> {
    /// How many inputs have been opened.
    pub(super) opened: usize,
    /// How many documents, lines or events the latest input gave.
    pub(super) count: u64,
    /// The line on which the latest of them ends, if the filter asks for it.
    line: u64,
    /// The events that are left of a document which is in memory.
    events: Option<Box<dyn Iterator<Item = Data<'a>> + 'a>>,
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
    pub(super) fn next(&self) -> Result<Option<Data<'a>>> {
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
            (reading.ready, reading.rest) = (ready.into_iter(), rest);
            (reading.opened, reading.count) = (reading.opened + 1, 0);
        }
    }

    /// Takes an input that fails for one with nothing more in it, if the options allow that.
    fn tolerate<T: Default>(&self, held: &Held<'_>, failure: Failure) -> Result<T> {
        let failure = failure.in_input(held.name.clone());
        self.job.options.tolerate(held.path, failure).map(|()| T::default())
    }

    fn open(&self, held: &'a Held<'a>) -> Result<(Vec<Item<'a>>, Rest<'a>)> {
        let (Job { flags, options, .. }, mut ready) = (self.job, Vec::new());
        let source = input::open_bytes(held.path)?;
        if flags.raw_input {
            return Ok((ready, Rest::Lines(BufReader::new(source))));
        }
        let source =
            if flags.seq { Source::pipe(Sequence { source, is_one: None }) } else { source };
        let mut input = Input::new(held.path, source, options)?;
        let whole =
            input.content.whole_file().map_err(|it| Failure::from(it).unreadable())?.cloned();
        let (file, rest) = match (whole, input.content.as_stream()) {
            (Some(file), _) => (file, Rest::None),
            // The first document is often the only one, and stays text. So do all that are slurped.
            (_, Some(reader)) if options.each.is_none() && !options.skip_bad && !flags.stream => {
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
        if let Some(event) = reading.events.as_mut().and_then(Iterator::next) {
            return Ok(Some(event));
        }
        if let Some(item) = reading.ready.next() {
            reading.line = self.job.last_line(item);
            if !self.job.flags.stream {
                return Ok(Some(item.into()));
            }
            return Ok(reading.events.insert(Data::from(item).into_events()).next());
        }
        let part = match &mut reading.rest {
            Rest::None => None,
            Rest::Records(input) => self.next_record(input, &mut reading.line)?,
            Rest::Lines(reader) => {
                let mut line = Vec::new();
                let len = reader.read_until(b'\n', &mut line)?;
                line.pop_if(|last| *last == b'\n' && !self.job.flags.slurp);
                reading.line = reading.count + u64::from(len > 0);
                (len > 0).then(|| String::from_utf8_lossy(&line).into_owned().into())
            }
        };
        if part.is_none() {
            reading.rest = Rest::None;
        }
        Ok(part)
    }

    /// The next document of a stream, or with `--stream` the next event.
    fn next_record(&self, input: &mut Input<'a>, line: &mut u64) -> Result<Option<Data<'a>>> {
        let Some(reader) = input.content.as_stream() else { return Ok(None) };
        let mut copy = |document: text::Document<'_>| {
            *line = self.job.last_line(document.root().into());
            Data::copy_of(document.root())
        };
        let record = match self.job.flags.stream {
            true => unless_empty(reader.next_event())?.map(|Event { path, leaf }| {
                let path = path.into_iter().map(key_or_index).collect();
                [path].into_iter().chain(leaf.map(copy)).collect()
            }),
            false => unless_empty(reader.next_document())?.map(&mut copy),
        };
        if record.is_none() {
            input.report_skipped();
        }
        Ok(record)
    }
}

fn key_or_index<'a>(segment: Segment<'_>) -> Data<'a> {
    match segment {
        Segment::Index(index) => Data::from(&serde_json::Value::from(index)),
        key => key.with_str(|key| key.to_owned().into()),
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

/// Reads the record separators of a JSON sequence as spaces. Any other input stays as it is.
struct Sequence {
    source: Source,
    /// Whether the input starts with a separator, once that is known.
    is_one: Option<bool>,
}

impl Read for Sequence {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let len = self.source.read(into)?;
        if len > 0 && *self.is_one.get_or_insert(into[0] == RECORD_SEPARATOR) {
            into[..len].iter_mut().filter(|it| **it == RECORD_SEPARATOR).for_each(|it| *it = b' ');
        }
        Ok(len)
    }
}

impl<'a> Host<'a> for Inputs<'a> {
    fn next_input(&self) -> Option<Option<Data<'a>>> {
        Some(self.next().transpose()?.map_err(|failure| self.failure.set(Some(failure))).ok())
    }

    fn file_name(&self) -> Option<String> {
        Some(filter::file_name(self.held[self.reading.borrow().opened.checked_sub(1)?].path))
    }

    fn line_number(&self) -> u64 {
        self.reading.borrow().line
    }

    fn say(&self, text: &str) {
        filter::say(text);
    }
}
